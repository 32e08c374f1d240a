package requirement

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// carried asks that each demand whose ends live is carried within the limit on utilization.
type carried struct{}

func (carried) IsAsked(in *network.Instance) bool { return in.HasTraffic() }

// Couples holds because a piece that stays connected may still lose the capacity that others need.
func (carried) Couples() bool { return true }

func (carried) Dropped(in *network.Instance) *network.Instance { return in.WithoutTraffic() }

// Fit leaves the failure of nothing to the inspector, like any other.
func (carried) Fit(*model.Model, *model.Plan, []channel.Choice) bool { return true }

func (carried) NewInspector(m *model.Model) Inspector {
	if m.Routing == network.ECMP {
		return &ecmpInspector{model: m, tester: m.Traffic.NewTester(network.ECMP, m.UtilizationLimit())}
	}
	return &flowInspector{model: m, judge: m.Traffic.NewJudge(m.UtilizationLimit())}
}

// flowInspector judges optimal routing. It blames the fewest links that exceed a bottleneck.
type flowInspector struct {
	model *model.Model
	judge *traffic.Judge
	steps work.Steps
}

func (f *flowInspector) Steps() work.Steps { return f.steps + f.judge.Steps() }

// Inspect routes no traffic for as long as the known bottlenecks show a fault, since that is far slower.
func (f *flowInspector) Inspect(ctx context.Context, _ *model.Residual, mapping network.Mapping) (found []violation.Violation, err error) {
	simulator := census.New(f.model, mapping)
	aftermaths, err := simulator.Hardest(ctx)
	if f.steps += simulator.Steps; err != nil {
		return nil, err
	}
	blamed := map[model.Key]bool{}
	blame := func(a census.Aftermath, exceeded *traffic.Bottleneck) {
		if exceeded == nil {
			return
		}
		if cover := f.model.CoverOf(exceeded, a.Down); !blamed[cover.Key()] {
			blamed[cover.Key()], found = true, append(found, violation.Violation{Cut: cover, Failure: a.Failure})
		}
	}
	open := slices.DeleteFunc(aftermaths, func(a census.Aftermath) bool {
		exceeded, isKnown := f.judge.Recall(a.State)
		blame(a, exceeded)
		return isKnown
	})
	if len(found) > 0 {
		return found, nil
	}
	for _, a := range open {
		exceeded, err := f.judge.Test(ctx, a.State)
		if err != nil {
			return nil, err
		}
		if blame(a, exceeded); len(found) >= tuning.CongestionsPerInspection {
			break
		}
	}
	return found, nil
}

// ecmpInspector finds the failures after which ECMP does not fit. Losing one more link can lower a
// peak, so its blame is only a guess, which serves rerouting and no proof.
type ecmpInspector struct {
	model  *model.Model
	tester *traffic.Tester
	steps  work.Steps
}

func (e *ecmpInspector) Steps() work.Steps { return e.steps + e.tester.Steps() }

func (e *ecmpInspector) Inspect(ctx context.Context, _ *model.Residual, mapping network.Mapping) (found []violation.Violation, err error) {
	simulator := census.New(e.model, mapping)
	aftermaths, err := simulator.Aftermaths(ctx)
	if e.steps += simulator.Steps; err != nil {
		return nil, err
	}
	for _, a := range aftermaths {
		if !e.fitsIn(ctx, a.State) {
			found = append(found, violation.Violation{Cut: e.blame(ctx, a.State), Failure: a.Failure})
		}
		if ctx.Err() != nil || len(found) >= tuning.CongestionsPerInspection {
			break
		}
	}
	return found, ctx.Err()
}

// fitsIn means nothing if ctx ends.
func (e *ecmpInspector) fitsIn(ctx context.Context, s traffic.State) bool {
	fits, _, _ := e.tester.Test(ctx, s)
	return fits
}

// blame brings each link up again that the traffic does not fit with either.
func (e *ecmpInspector) blame(ctx context.Context, s traffic.State) model.Cut {
	isDead := func(router network.NodeID) bool { return slices.Contains(s.Dead, router) }
	for _, link := range s.Down {
		easier := traffic.State{Down: slices.DeleteFunc(slices.Clone(s.Down), func(other network.LinkID) bool { return other == link }), Dead: s.Dead}
		if l := &e.model.Links[link]; !isDead(l.Source) && !isDead(l.Target) && !e.fitsIn(ctx, easier) {
			s = easier
		}
	}
	return model.Cut{Links: s.Down, Spared: e.model.Mortals(slices.DeleteFunc(slices.Clone(e.model.Routers), isDead))}
}
