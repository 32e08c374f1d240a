package ksmart

import (
	"context"
	"slices"
	"time"

	"github.com/ksmart/ksmart/internal/explain"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/pipeline"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Explanation is a result that also says why, and what does survive. Its Mapping
// routes the links inside the pieces.
type Explanation struct {
	Result
	// Conflict is set if the verdict is infeasible.
	Conflict *Conflict `json:"conflict,omitempty"`
	// Pieces are sets of routers that survive on their own links, largest first.
	// Each router is in one.
	Pieces [][]string `json:"pieces"`
	// PiecesMaximal says that no larger set of routers survives on its own links. An
	// infeasible instance with node failures never has it, as its pieces can overlap.
	PiecesMaximal bool `json:"pieces_maximal"`
	_             struct{}
}

// Conflict is a part of an instance that is infeasible by itself: with every other
// link contracted, and with only these fibers, groups and nodes able to fail.
type Conflict struct {
	Links  []string `json:"links"`
	Fibers []string `json:"fibers"`
	Groups []string `json:"srlgs,omitempty"`
	Nodes  []string `json:"nodes,omitempty"`
	// Risks is all three lists as indexes into [network.Instance.Risks].
	Risks []network.RiskID `json:"-"`
	// Minimal says that contracting any one more link makes the instance feasible
	// and that, for these links, so does protecting any one more risk.
	Minimal bool `json:"minimal"`
	_       struct{}
}

// Explain decides the instance like [Solve], and then finds its conflict and its
// pieces. If ctx ends first, it returns what is known.
func Explain(ctx context.Context, instance *network.Instance, options Options) (*Explanation, error) {
	start := time.Now()
	settings, err := options.forDiagnosis(instance)
	if err != nil {
		return nil, err
	}
	s := search.Decide(ctx, model.New(instance).Whole(), settings)
	answer, err := pipeline.Certify(ctx, s)
	if err != nil {
		return nil, err
	}
	d, err := explain.Diagnose(ctx, s, answer.Verdict, settings)
	if err != nil {
		return nil, err
	}
	e := &Explanation{Result: *newResult(instance, answer, start), Pieces: [][]string{}, PiecesMaximal: d.PiecesMaximal}
	for _, routers := range d.Pieces {
		e.Pieces = append(e.Pieces, instance.NodeNames(routers))
	}
	if e.Verdict != Feasible {
		e.Mapping = d.Routes
	}
	if d.Conflict != nil {
		e.Conflict = newConflict(instance, d.Conflict)
	}
	return e, nil
}

func newConflict(in *network.Instance, found *explain.Conflict) *Conflict {
	c := &Conflict{Links: in.LinkNames(found.Links), Fibers: []string{}, Risks: found.Risks, Minimal: found.Minimal}
	risks := in.Risks()
	firstGroup := slices.IndexFunc(risks, func(r network.Risk) bool { return r.Kind == network.GroupRisk })
	for _, id := range found.Risks {
		switch risk := &risks[id]; risk.Kind {
		case network.FiberRisk:
			c.Fibers = append(c.Fibers, risk.Name)
		case network.GroupRisk:
			c.Groups = append(c.Groups, in.Groups[int(id)-firstGroup].Name)
		case network.NodeRisk:
			c.Nodes = append(c.Nodes, in.Nodes[risk.Node].Name)
		}
	}
	return c
}
