package requirement

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// diverse asks that no one risk takes down two links of a diverse group, whatever k is. It blames the two.
type diverse struct{}

func (diverse) IsAsked(in *network.Instance) bool { return in.HasDiversity() }

// Couples holds because a link inside a piece may have to give way to one outside.
func (diverse) Couples() bool { return true }

func (diverse) Dropped(in *network.Instance) *network.Instance { return in.WithoutDiversity() }

// Fit judges it too, since it binds even a plan that need not survive.
func (diverse) Fit(m *model.Model, plan *model.Plan, _ []channel.Choice) bool {
	return len(newSharingFinder(m).find(plan.Mapping)) == 0
}

func (diverse) NewInspector(m *model.Model) Inspector { return newSharingFinder(m) }

type sharingFinder struct {
	model *model.Model
	seen  graph.Marks[network.RiskID]
	steps work.Steps
}

func newSharingFinder(m *model.Model) *sharingFinder {
	return &sharingFinder{model: m, seen: graph.NewMarks[network.RiskID](len(m.Risks))}
}

func (s *sharingFinder) Steps() work.Steps { return s.steps }

func (s *sharingFinder) Inspect(_ context.Context, _ *model.Residual, mapping network.Mapping) ([]violation.Violation, error) {
	return s.find(mapping), nil
}

// find returns each pair that shares a risk, with the first such risk.
func (s *sharingFinder) find(mapping network.Mapping) (found []violation.Violation) {
	for _, pair := range s.model.DiversePairs {
		a, b := pair.Links[0], pair.Links[1]
		onA, onB := s.model.RisksOn(a, mapping[a], nil, &s.seen), s.model.RisksOn(b, mapping[b], nil, &s.seen)
		at := slices.IndexFunc(onA, func(risk network.RiskID) bool { return slices.Contains(onB, risk) && !s.model.Spares(pair, risk) })
		if at >= 0 {
			found = append(found, violation.Violation{Cut: pair, Failure: []network.RiskID{onA[at]}})
		}
		s.steps += work.Steps(2 + len(onA)*len(onB)/64)
	}
	return found
}
