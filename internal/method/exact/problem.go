// Package exact holds the complete methods: a back end in a lazy loop, and a tree of cases.
// Given enough turns, either solves its problem or refutes it.
package exact

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/relax"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Problem is a question for either method.
type Problem struct {
	graph *model.Residual
	// asked is the model that a plan must do for. The graph's may be easier: see [requirement.Provable].
	asked *model.Model
	start model.Plan
	// whole says that nothing is contracted, and that limits and channels count.
	whole bool
	// goal has no costs for the fibers if any answer will do.
	goal route.Objective
	// excused, unless nil, holds failures that need not be survived.
	excused  census.Set
	portable bool
}

// Survival asks whether a residual graph has a survivable mapping, whatever the fibers'
// limits. The start gives every link a lightpath; those inside pieces keep theirs, as
// Theorem 3 allows.
func Survival(g *model.Residual, start network.Mapping) Problem {
	return Problem{graph: g, asked: g.Model, start: model.Plan{Mapping: start}}
}

// Fitting asks for any plan that survives and fits. Limits couple the links, so it takes
// a whole model and never a residual graph. The start gives every link a lightpath.
func Fitting(m *model.Model, start network.Mapping) Problem {
	return Cheapest(m, route.Objective{}, model.Plan{Mapping: start})
}

// Cheapest is like [Fitting], but asks for the least cost. The start must survive and fit.
func Cheapest(m *model.Model, goal route.Objective, start model.Plan) Problem {
	return Problem{graph: requirement.Provable(m).Whole(), asked: m, start: start, whole: true, goal: goal}
}

// Excusing is like [Fitting], but the plan need not survive some failures. Only a [Tree]
// takes it. Its refutation is a core, and none of the instance.
func Excusing(m *model.Model, start network.Mapping, excused census.Set) Problem {
	p := Fitting(m, start)
	p.excused = excused
	return p
}

// Portable returns the problem whose tree argues only about what an outside proof can hold: loads, but no
// channels or packings.
func (p Problem) Portable() Problem {
	p.portable = true
	if p.whole && p.graph.Continuity {
		loadsOnly := *p.graph.Instance
		loadsOnly.Continuity = false
		p.graph = p.graph.Like(&loadsOnly).Whole()
	}
	return p
}

// Rerouted returns a model whose plans that survive and fit answer the problem, or nil.
// Rerouting can excuse a risk, but no failure of several, and it would let diverse links share that risk.
func (p *Problem) Rerouted() *model.Model {
	m := p.asked
	switch {
	case !p.whole:
		return nil
	case p.excused == nil:
		return m
	case m.K > 1 || m.HasDiversity() || m.IsBeyond():
		return nil
	}
	return m.WithOnly(slices.DeleteFunc(graph.AllIDs[network.RiskID](len(m.Risks)), func(risk network.RiskID) bool { return p.excused.Has(risk) }))
}

// admits reports whether a plan that does for the graph also does for the model that was asked about.
// It adds the channels if only that model has them.
func (p *Problem) admits(ctx context.Context, plan *model.Plan) bool {
	if p.asked == p.graph.Model {
		return true
	}
	if p.asked.Continuity && !p.graph.Continuity {
		if plan.Channels, _ = channel.Assign(p.asked, plan.Mapping, nil); plan.Channels == nil {
			return false
		}
	}
	for o := range census.New(p.asked, plan.Mapping).HeedTraffic().Outages(ctx) {
		if !p.excused.Has(o.Failure...) {
			return false
		}
	}
	return ctx.Err() == nil
}

// inspector judges the problem's requirements on a model with the same links.
func (p *Problem) inspector(m *model.Model) requirement.Inspector {
	if p.whole {
		return requirement.OnWhole(m)
	}
	return requirement.OnResidual(m)
}

func (p *Problem) isOptimizing() bool { return p.goal.Fibers != nil }

// ShortestBound returns the bound that the links' cheapest lightpaths give, or 0 if ctx ends.
func ShortestBound(ctx context.Context, m *model.Model, goal route.Objective) *certificate.Bound {
	basis, err := relax.NewBasis(ctx, relax.Question{Graph: m.Whole(), Goal: goal})
	if err != nil {
		return &certificate.Bound{}
	}
	root := node{proof: basis.Untolled()}
	return &certificate.Bound{Least: int64(root.proof.Least), Argument: root.written(m, root.proof.Least).Argument}
}
