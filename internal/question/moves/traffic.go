package moves

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// addCongestion adds to an effect what moving a link now would do to the traffic. It passes over
// the failures that the effect has already. The error is ctx's, or [traffic.ErrTooClose].
func (m *migration) addCongestion(ctx context.Context, effect *Effect, link network.LinkID) error {
	counted := census.Set{}
	for _, h := range slices.Concat(effect.Mends.hazards, effect.Adds.hazards) {
		for _, failure := range h.failures {
			counted[model.KeyOf(failure)] = true
		}
	}
	old, next := m.now.Mapping[link], m.to.Mapping[link]
	simulator, unlit := census.New(m.model, m.now.Mapping), unlitIn(m.now.Mapping)
	// fitsWith tells whether the traffic fits after a failure with the link up, and with it down.
	fitsWith := func(failure []network.RiskID) (up, down bool, err error) {
		after := simulator.After(failure...)
		others := slices.DeleteFunc(slices.Concat(after.Down, unlit), func(other network.LinkID) bool { return other == link })
		if up, err = m.fits(ctx, others, after.Dead); err == nil {
			down, err = m.fits(ctx, append(others, link), after.Dead)
		}
		return up, down, err
	}
	for failure := range simulator.Failures(ctx) {
		wasDown := isDown(m.model, failure, link, old)
		if wasDown == isDown(m.model, failure, link, next) || counted.Has(failure...) {
			continue
		}
		switch up, down, err := fitsWith(failure); {
		case err != nil:
			return err
		case up == down:
		case wasDown == up: // under ECMP, it can also be the link's loss that helps
			effect.Relieves.add(slices.Clone(failure))
		default:
			effect.Congests.add(slices.Clone(failure))
		}
	}
	up, down, err := fitsWith(nil)
	effect.CongestsWhileDown = old != nil && up && !down
	return err
}

func (m *migration) fits(ctx context.Context, down []network.LinkID, dead []network.NodeID) (bool, error) {
	fits, _, err := m.tester.Test(ctx, traffic.State{Down: slices.Compact(slices.Sorted(slices.Values(down))), Dead: dead})
	return fits, err
}
