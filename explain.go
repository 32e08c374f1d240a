package ksmart

import (
	"context"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/network"
)

// Explanation is a result that also says why, and what does survive. Its Mapping
// routes the links inside the pieces.
type Explanation struct {
	Result
	// Conflict is set if the verdict is infeasible.
	Conflict *Conflict `json:"conflict,omitempty"`
	// Pieces are sets of routers that survive on their own links, largest first.
	// Each router is in one, and counts as required there. Their lightpaths fit together and are diverse, and each
	// carries the demands between its own routers.
	Pieces [][]string `json:"pieces"`
	// PiecesMaximal says that no larger set of routers survives on its own links. An
	// infeasible instance whose routers can fail never has it, as its pieces can overlap,
	// and nor has one whose pieces had to be split for the wavelengths, the traffic or diversity.
	PiecesMaximal bool `json:"pieces_maximal"`
	_             struct{}
}

// Conflict is a part of an instance that is infeasible by itself: with every other
// link contracted, and with only these fibers, groups, nodes and routers able to fail.
type Conflict struct {
	Links   []string `json:"links"`
	Fibers  []string `json:"fibers"`
	Groups  []string `json:"srlgs,omitempty"`
	Nodes   []string `json:"nodes,omitempty"`
	Routers []string `json:"routers,omitempty"`
	// Risks is all four lists as indexes into [network.Instance.Risks].
	Risks []network.RiskID `json:"-"`
	// Parts are the groups of routers that only these links join, smallest first.
	Parts [][]string `json:"parts,omitempty"`
	// Rules keep these links infeasible when all other rules are lifted, and any risk can fail.
	Rules []Rule `json:"rules,omitempty"`
	// FullFibers is set if the instance is feasible without wavelength limits or, unless the conflict is
	// Minimal, may be. It stays infeasible when only these fibers keep theirs, and the other lists assume just that.
	FullFibers []string `json:"full_fibers,omitempty"`
	// Continuity says that the conflict needs continuity too.
	Continuity bool `json:"continuity,omitempty"`
	// Diverse is set if the instance, with those limits, is feasible without diversity or, unless the conflict is
	// Minimal, may be. It stays infeasible when only these links of these groups are diverse, and the other lists assume just that.
	Diverse []ConflictGroup `json:"diverse,omitempty"`
	// Demands is set if the instance is feasible without any or, unless the conflict is Minimal, may be. These
	// links and risks stay infeasible with only these, under optimal routing. A contracted link has ample capacity.
	Demands []ConflictDemand `json:"demands,omitempty"`
	// Cut is set if there are Demands, and just two Parts.
	Cut *ConflictCut `json:"cut,omitempty"`
	// Minimal says that lifting continuity, or any one more limit, or taking a link out of Diverse, or
	// contracting any one more link, makes the instance feasible and that, for these links, so does protecting
	// any one more risk, or lifting any one more rule, or dropping any one more of Demands. With no Demands, it
	// speaks of the instance without its traffic.
	Minimal bool `json:"minimal"`
	_       struct{}
}

// ConflictGroup is some links of a diverse group, or a 1+1 pair under the name of its working link.
type ConflictGroup struct {
	Group string   `json:"group"`
	Links []string `json:"links"`
	_     struct{}
}

// ConflictDemand is one of the instance's demands, by name.
type ConflictDemand struct {
	ID     string  `json:"id,omitempty"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Rate   float64 `json:"rate"` // in Gbit/s
	_      struct{}
}

// ConflictCut is what a conflict's links must carry, in the busier of their two directions.
type ConflictCut struct {
	// From is the part that sends it.
	From []string `json:"from"`
	// Traffic is that of all demands from there to the other part, and Capacity that of all the links, in Gbit/s.
	Traffic  float64 `json:"traffic"`
	Capacity float64 `json:"capacity"`
	_        struct{}
}

// Rule is one rule of one link.
type Rule struct {
	Link string `json:"link"`
	// Key is the rule's key in an instance file: candidates, avoid, max_length or max_hops.
	Key string `json:"key"`
	// Fiber is the one that is avoided.
	Fiber string `json:"fiber,omitempty"`
	_     struct{}
}

// Explain decides the instance like [Solve], and then finds its conflict and its
// pieces. If ctx ends first, it returns what is known.
func Explain(ctx context.Context, instance *network.Instance, options Options) (*Explanation, error) {
	if err := options.refuseThoseOfSolve(); err != nil {
		return nil, err
	}
	a, err := explain.Ask(ctx, instance, options.common())
	if err != nil {
		return nil, err
	}
	e := newExplanation(a)
	if c := e.Conflict; c != nil && instance.AcceptUnavoidable { // the caller's list of risks still has those
		c.Risks = model.IDsOf(model.New(evidence.Judged(instance, &a.Claim)).RiskNames(c.Risks), model.New(instance).RiskIDs())
	}
	return e, nil
}

func newExplanation(a *explain.Answer) *Explanation {
	e := &Explanation{Result: *newResult(a.Result), Conflict: newConflict(a.Conflict), Pieces: a.Pieces, PiecesMaximal: a.PiecesMaximal}
	e.FeasibleIfAccepted = a.FeasibleIfAccepted
	return e
}

func newConflict(c *explain.NamedConflict) *Conflict {
	if c == nil {
		return nil
	}
	return &Conflict{
		Links: c.Links, Fibers: c.Fibers, Groups: c.Groups, Nodes: c.Nodes, Routers: c.Routers, Risks: c.Risks,
		Parts: c.Parts, Rules: copyEach(c.Rules, newRule), FullFibers: c.FullFibers, Continuity: c.Continuity, Minimal: c.Minimal,
		Diverse: copyEach(c.Diverse, newConflictGroup), Demands: copyEach(c.Demands, newConflictDemand), Cut: newConflictCut(c.Cut),
	}
}

func newConflictGroup(g explain.NamedGroup) ConflictGroup {
	return ConflictGroup{Group: g.Group, Links: g.Links}
}

func newConflictDemand(d explain.NamedDemand) ConflictDemand {
	return ConflictDemand{ID: d.ID, Source: d.Source, Target: d.Target, Rate: d.Rate}
}

func newConflictCut(c *explain.NamedCut) *ConflictCut {
	if c == nil {
		return nil
	}
	return &ConflictCut{From: c.From, Traffic: c.Traffic, Capacity: c.Capacity}
}

func newRule(r explain.NamedRule) Rule { return Rule{Link: r.Link, Key: string(r.Key), Fiber: r.Fiber} }
