package report

import (
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/audit"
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
	Unsafe bool              `json:"unsafe,omitempty"`
	// Separates and Shares are diverse links, as in the move's effect.
	Separates []network.LinkID `json:"separates,omitempty"`
	Shares    []network.LinkID `json:"shares,omitempty"`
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
			drawn.Unsafe = !move.Effect.IsSafe()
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
