package moves

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// addSharing adds to an effect what moving a link now would do to the links that it must be diverse from.
func (m *migration) addSharing(effect *Effect, link network.LinkID) {
	for _, pair := range m.model.DiversePairs {
		place := slices.Index(pair.Links, link)
		if place < 0 {
			continue
		}
		other := pair.Links[1-place]
		before, after := m.sharedRisks(pair, place, m.now.Mapping[link]), m.sharedRisks(pair, place, m.to.Mapping[link])
		if len(before) > 0 && len(after) == 0 {
			effect.Separates = append(effect.Separates, other)
		}
		if added := slices.DeleteFunc(after, func(risk network.RiskID) bool { return slices.Contains(before, risk) }); len(added) > 0 {
			effect.Shares, effect.SharedRisks = append(effect.Shares, other), append(effect.SharedRisks, added...)
		}
	}
	slices.Sort(effect.SharedRisks)
	effect.SharedRisks = slices.Compact(effect.SharedRisks)
}

// sharedRisks lists the risks that must not take down both of a pair, and do if its link at place takes
// path. A link that is not up shares none.
func (m *migration) sharedRisks(pair model.Cut, place int, path network.Lightpath) (shared []network.RiskID) {
	other := pair.Links[1-place]
	if path == nil || m.now.Mapping[other] == nil {
		return nil
	}
	seen := graph.NewMarks[network.RiskID](len(m.model.Risks))
	for _, risk := range m.model.RisksOn(pair.Links[place], path, nil, &seen) {
		if m.model.TakesDown(risk, other, m.now.Mapping[other]) && !m.model.Spares(pair, risk) {
			shared = append(shared, risk)
		}
	}
	return shared
}
