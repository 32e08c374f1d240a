package tally

import (
	"iter"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// failuresSevering yields once each failure that is judged, has only risks among some sorted ones, and severs a cut.
// It is given the risks that take down each link.
//
// A failure must take down the first link that is still up, so it tries each risk on that. Once the cut is
// down, any risk may be added.
func failuresSevering(m *model.Model, cut model.Cut, risksOn map[network.LinkID][]network.RiskID, among []network.RiskID) iter.Seq[[]network.RiskID] {
	return func(yield func([]network.RiskID) bool) {
		isTried := map[network.RiskID]bool{} // an earlier branch has the failures that hold it
		var extend func(failure []network.RiskID, up []network.LinkID) bool
		extend = func(failure []network.RiskID, up []network.LinkID) bool {
			suspects := among
			if len(up) > 0 {
				suspects = risksOn[up[0]]
			} else if !yield(slices.Sorted(slices.Values(failure))) {
				return false
			}
			if len(failure) == m.K {
				return true
			}
			suspects = slices.DeleteFunc(slices.Clone(suspects), func(risk network.RiskID) bool {
				_, isAmong := slices.BinarySearch(among, risk)
				return !isAmong || isTried[risk] || m.Spares(cut, risk) || m.Acceptance.AcceptsWith(failure, risk)
			})
			for _, risk := range suspects {
				isTried[risk] = true
				stillUp := slices.DeleteFunc(slices.Clone(up), func(link network.LinkID) bool { return slices.Contains(risksOn[link], risk) })
				if !extend(append(failure, risk), stillUp) {
					return false
				}
			}
			for _, risk := range suspects {
				isTried[risk] = false
			}
			return true
		}
		extend(nil, cut.Links)
	}
}
