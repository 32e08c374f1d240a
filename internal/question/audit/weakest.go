// Package audit measures how robust a given mapping is, beyond yes or no.
package audit

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// MinCut is what is known of a mapping's minimum cross-layer cut: the fewest
// risks whose failure disconnects the routers.
type MinCut struct {
	// LowerBound is a size that no disconnecting failure is below.
	LowerBound int `json:"lower_bound"`
	// Size is set once it is known, and Breach is then a failure of that size.
	Size *int `json:"size,omitempty"`
	*certificate.Breach
	// None says that no failure of any size disconnects the routers.
	None bool `json:"none,omitempty"`
}

// Known reports whether the search is complete.
func (m *MinCut) Known() bool { return m.Size != nil || m.None }

// Raise checks mapping against ever larger failures, until one breaks it or those
// of most risks are cleared. The error is ctx's, or says that the mapping is malformed.
func (m *MinCut) Raise(ctx context.Context, in *network.Instance, most int, mapping network.Mapping, returns ...network.Mapping) error {
	at, risks, pairs := *withoutRules(in).WithoutLimits(), len(in.Risks()), partnersIn(in)
	for !m.Known() && m.LowerBound <= most {
		at.K = m.LowerBound
		err := certificate.CheckMapping(ctx, &at, mapping, returns...)
		if errors.As(err, &m.Breach) {
			m.Size, m.Down = new(len(m.Failure)), pairs.outOfService(m.Down)
			return nil
		}
		if err != nil {
			return err
		}
		m.LowerBound++
		if m.None = at.K >= risks; !m.None && at.K == 0 && isMonotone(model.New(model.WithK(&at, risks))) {
			// One greedy search settles whether any failure does it.
			at.K = risks
			m.None = certificate.CheckMapping(ctx, &at, mapping, returns...) == nil
		}
	}
	return nil
}

// isMonotone reports whether a failure that disconnects the routers still does so, and is still judged, with any more risks.
func isMonotone(m *model.Model) bool { return !m.Mortal() && m.Acceptance.IsEmpty() }
