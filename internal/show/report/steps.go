package report

import (
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/network"
)

// sceneFailure is one of an audit, or one that a move mends.
type sceneFailure struct {
	Risks       []network.RiskID `json:"risks"`
	CutOff      []network.NodeID `json:"cutOff,omitempty"`
	Unavoidable bool             `json:"unavoidable,omitempty"`
	Minutes     *float64         `json:"minutes,omitempty"`
	MendedBy    *int             `json:"mendedBy,omitempty"` // a place among the moves
	// Relieved says that the move lets the traffic fit after it, where the routers were connected already.
	Relieved bool `json:"relieved,omitempty"`
}

type sceneMove struct {
	Link   network.LinkID    `json:"link"`
	Before network.Lightpath `json:"before,omitzero"` // absent if it is not up today
	// Separates and Shares are diverse links, as in the move's effect.
	Separates []network.LinkID `json:"separates,omitempty"`
	Shares    []network.LinkID `json:"shares,omitempty"`
	Risk      *sceneRiskOfMove `json:"risk,omitempty"` // nil unless it is unsafe
}

// sceneRiskOfMove is what an unsafe move does. Its failures are in words, since the maps show the network
// only before all moves and after them.
type sceneRiskOfMove struct {
	Adds              string            `json:"adds,omitempty"`
	CutsOff           []network.NodeID  `json:"cutsOff,omitempty"`
	MendedBy          *network.LinkID   `json:"mendedBy,omitempty"`
	Congests          string            `json:"congests,omitempty"`
	CongestsWhileDown bool              `json:"congestsWhileDown,omitempty"`
	Overloads         []network.FiberID `json:"overloads,omitempty"`
	Clashes           []network.LinkID  `json:"clashes,omitempty"`
}

// mostFailuresOfMove is how many of each kind the page names.
const mostFailuresOfMove = 12

func newRiskOfMove(e *moves.NamedEffect, index network.Index) *sceneRiskOfMove {
	risk := &sceneRiskOfMove{
		Adds: prose.Failures(e.Adds, e.Added, mostFailuresOfMove), CutsOff: model.IDsOf(e.CutsOff, index.Nodes),
		Congests: prose.Congestions(e.Congests, e.Congested, mostFailuresOfMove), CongestsWhileDown: e.CongestsWhileDown,
		Overloads: model.IDsOf(e.Overloads, index.Fibers), Clashes: model.IDsOf(e.Clashes, index.Links),
	}
	if e.MendedBy != "" {
		risk.MendedBy = new(index.Links[e.MendedBy])
	}
	return risk
}

func newFailures(failures []audit.Failure, index network.Index, riskIDs map[string]network.RiskID) (drawn []sceneFailure) {
	for _, f := range failures {
		drawn = append(drawn, sceneFailure{Risks: model.IDsOf(f.Failure, riskIDs), CutOff: model.IDsOf(f.Isolated, index.Nodes), Unavoidable: f.Unavoidable, Minutes: f.Minutes})
	}
	return drawn
}

// addSteps adds what the reader can step through.
func (s *scene) addSteps(page *Page) {
	index, riskIDs := page.Instance.Index(), model.New(page.Instance).RiskIDs()
	if page.Audit != nil {
		s.Failures = newFailures(page.Audit.Worst, index, riskIDs)
	}
	if page.Plan == nil {
		return
	}
	for place, move := range page.Plan.Moves {
		drawn := sceneMove{Link: index.Links[move.Link]}
		if move.Old != nil {
			drawn.Before = model.IDsOf(move.Old.Fibers, index.Fibers)
		}
		if move.Effect != nil {
			if !move.Effect.IsSafe() {
				drawn.Risk = newRiskOfMove(move.Effect, index)
			}
			drawn.Separates, drawn.Shares = model.IDsOf(move.Effect.Separates, index.Links), model.IDsOf(move.Effect.Shares, index.Links)
			for _, failure := range move.Effect.Mends {
				s.Failures = append(s.Failures, sceneFailure{Risks: model.IDsOf(failure, riskIDs), MendedBy: &place})
			}
			for _, failure := range move.Effect.Relieves {
				s.Failures = append(s.Failures, sceneFailure{Risks: model.IDsOf(failure, riskIDs), MendedBy: &place, Relieved: true})
			}
		}
		s.Moves = append(s.Moves, drawn)
	}
}
