package ksmart

import (
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/search"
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
	// Cost is set for a feasible verdict under [Options.Minimize].
	*Cost
	// Residual holds the routers that contraction merged into each vertex of the residual graph.
	Residual [][]network.NodeID `json:"-"`
	Stats    Stats              `json:"stats"`
	_        struct{}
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

// newResult returns an unknown verdict with the search's figures.
func newResult(instance *network.Instance, s *search.Search) *Result {
	result := &Result{
		Claim:    certificate.Claim{Version: certificate.Version, K: instance.K},
		Residual: s.Residual.Members,
		Stats: Stats{
			Routers:         len(instance.Routers),
			Links:           len(instance.Links),
			ResidualRouters: s.Residual.Size(),
			ResidualLinks:   len(s.Residual.Edges),
			DecidedBy:       string(s.DecidedBy),
			Stages:          map[string]float64{},
		},
	}
	for stage, spent := range s.Spent {
		result.Stats.Stages[string(stage)] = spent.Seconds()
	}
	return result
}
