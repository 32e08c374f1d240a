package ksmart

import (
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/network"
)

// Verdict is the answer to an instance. Its zero value is [Unknown].
type Verdict = certificate.Verdict

// The three verdicts.
const (
	Unknown    = certificate.Unknown
	Feasible   = certificate.Feasible
	Infeasible = certificate.Infeasible
)

// Result is a verdict with its evidence. Its JSON is that of `verify solve --json`,
// and [certificate.Check] checks its Claim again.
type Result struct {
	certificate.Claim
	// Certified says that the trusted checker accepted the evidence.
	Certified bool `json:"certified"`
	// Reason says why the verdict is unknown, or why the largest k is.
	Reason string `json:"reason,omitempty"`
	// Cost is set only under [Options.Minimize], with a mapping. Otherwise it is
	// nil, and reading Optimal, Objective, LowerBound or Metric panics: test Cost first.
	// It is nil too if the search was stopped before it had counted a mapping's [Failures].
	*Cost
	// Moved lists, for [Moves], the links whose lightpaths are not today's.
	Moved []string `json:"moved,omitzero"`
	// Residual holds the routers that contraction merged into each vertex of the residual graph.
	Residual [][]network.NodeID `json:"-"`
	Stats    Stats              `json:"stats"`
	// FeasibleIfAccepted lists the unavoidable failures of an infeasible instance, if a moment's search has
	// shown that it is feasible under [network.Instance.AcceptUnavoidable]. Nil proves nothing.
	FeasibleIfAccepted [][]string `json:"feasible_if_accepted,omitempty"`
	_                  struct{}
}

// Cost is what a minimized mapping costs, and how far that may be from the least.
type Cost struct {
	Metric    Metric  `json:"metric"`
	Objective float64 `json:"objective"`
	// LowerBound holds for every survivable mapping, and Optimal says that it is the objective.
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	// UpTo repeats [Options.UpTo].
	UpTo int `json:"up_to,omitzero"`
	// Bound is the evidence for the lower bound, which the trusted checker has accepted.
	Bound *certificate.Bound `json:"bound,omitzero"`
	_     struct{}
}

// ClaimedCost returns the cost as [certificate.CheckCost] takes it, or nil if there is none.
func (r *Result) ClaimedCost() *certificate.Cost {
	c := r.Cost
	if c == nil {
		return nil
	}
	return &certificate.Cost{Metric: string(c.Metric), Objective: c.Objective, LowerBound: c.LowerBound, Optimal: c.Optimal, UpTo: c.UpTo, Moved: r.Moved, Bound: c.Bound}
}

// Stats says how a result came about.
type Stats struct {
	Routers int `json:"routers"`
	Links   int `json:"links"`
	// The residual graph is what contraction left. Each of its routers is a piece.
	ResidualRouters int `json:"residual_routers"`
	ResidualLinks   int `json:"residual_links"`
	// DecidedBy is the stage that reached the verdict: screen, contract, reroute, tolls or solve.
	DecidedBy string  `json:"decided_by,omitempty"`
	Seconds   float64 `json:"seconds"`
	// Stages gives the seconds in each stage that ran, and in "check". With several
	// workers they overlap.
	Stages map[string]float64 `json:"stage_seconds"`
	_      struct{}
}

func newResult(r *verdict.Result) *Result {
	s := r.Stats
	result := &Result{
		Claim: r.Claim, Certified: r.Certified, Reason: r.Reason, Moved: r.Moved, Residual: r.Residual,
		Stats: Stats{
			Routers: s.Routers, Links: s.Links, ResidualRouters: s.ResidualRouters, ResidualLinks: s.ResidualLinks,
			DecidedBy: string(s.DecidedBy), Seconds: s.Seconds, Stages: s.Stages,
		},
	}
	if c := r.Cost; c != nil {
		result.Cost = &Cost{Metric: Metric(c.Metric), Objective: c.Objective, LowerBound: c.LowerBound, Optimal: c.Optimal, UpTo: c.UpTo, Bound: c.Bound}
	}
	return result
}
