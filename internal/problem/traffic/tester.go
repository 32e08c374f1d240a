package traffic

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/network"
)

// Tester tells in which states the traffic fits, under either routing. One goroutine may use it at a time.
type Tester struct {
	limit network.Utilization
	judge *Judge // nil under ECMP
	meter *Meter // nil under optimal routing
}

// NewTester returns a tester for a routing and a limit.
func (l *Layer) NewTester(routing network.Routing, limit network.Utilization) *Tester {
	if routing == network.ECMP {
		return &Tester{limit: limit, meter: l.NewMeter(routing)}
	}
	return &Tester{limit: limit, judge: l.NewJudge(limit)}
}

// Steps returns the work done so far.
func (t *Tester) Steps() work.Steps {
	if t.judge == nil {
		return t.meter.Steps()
	}
	return t.judge.Steps()
}

// Test reports whether a state's traffic fits. If not, then under optimal routing a bottleneck shows
// why. The error is ctx's, or [ErrTooClose].
func (t *Tester) Test(ctx context.Context, s State) (fits bool, exceeded *Bottleneck, err error) {
	if t.judge == nil {
		needs, err := t.needsUnderECMP(ctx, s)
		return err == nil && needs <= t.limit, nil, err
	}
	exceeded, err = t.judge.Test(ctx, s)
	return err == nil && exceeded == nil, exceeded, err
}

func (t *Tester) needsUnderECMP(ctx context.Context, s State) (network.Utilization, error) {
	m, key := &t.meter.memo, s.Key()
	m.lock.Lock()
	needs, isKnown := m.underECMP[key]
	m.lock.Unlock()
	if t.meter.steps++; isKnown {
		return needs, nil
	}
	loads, err := t.meter.Measure(ctx, s)
	if err != nil {
		return Never, err
	}
	needs = loads.Needs()
	m.lock.Lock()
	defer m.lock.Unlock()
	if len(m.underECMP) >= tuning.MostFindings {
		clear(m.underECMP)
	}
	m.underECMP[key] = needs
	return needs, nil
}

// Peak is the least limit under which the traffic fits in each of some states.
type Peak struct {
	Needs network.Utilization // Never if some demand has no path
	// At is the index of a state that needs that much. Under optimal routing, By shows it.
	At int
	By *Bottleneck
}

// PeakOf returns the peak of some states, rounded up to a multiple of grain. The hardest should come first.
func (l *Layer) PeakOf(ctx context.Context, routing network.Routing, states []State, grain network.Utilization) (peak Peak, spent work.Steps, err error) {
	t := l.NewTester(routing, 0)
	raise := func(at int, needs network.Utilization, by *Bottleneck) {
		if needs != Never {
			needs = (needs + grain - 1) / grain * grain
		}
		if peak, t.limit = (Peak{needs, at, by}), needs; t.judge != nil {
			t.judge.Limit(needs)
		}
	}
	// What is known already raises the limit for free, and a higher limit is sooner met.
	for at := 0; t.judge != nil && at < len(states) && peak.Needs != Never; at++ {
		if exceeded, _ := t.judge.Recall(states[at]); exceeded != nil {
			raise(at, exceeded.Needs(states[at].Down), exceeded)
		}
	}
	for at := 0; at < len(states) && peak.Needs != Never; {
		fits, exceeded, err := t.Test(ctx, states[at])
		switch {
		case err != nil:
			return peak, t.Steps(), err
		case fits:
			at++
		case exceeded != nil:
			raise(at, exceeded.Needs(states[at].Down), exceeded)
		default:
			needs, err := t.needsUnderECMP(ctx, states[at])
			if err != nil {
				return peak, t.Steps(), err
			}
			raise(at, needs, nil)
		}
	}
	return peak, t.Steps(), nil
}

// Singles returns the state with nothing down, and that of each of some links by itself, without those
// that are plainly no harder than another: a link with a parallel one of as much capacity.
func (l *Layer) Singles(links []network.LinkID) []State {
	states, widest := []State{{}}, map[arc]int{}
	for _, link := range slices.DeleteFunc(slices.Clone(links), func(link network.LinkID) bool { return l.arcOf[link] == noArc || l.isProtected(link) }) {
		trunk := min(l.arcOf[link], l.arcOf[link].reverse())
		switch at, isKnown := widest[trunk]; {
		case !isKnown:
			widest[trunk], states = len(states), append(states, State{Down: []network.LinkID{link}})
		case l.in.Links[link].Bandwidth() > l.in.Links[states[at].Down[0]].Bandwidth():
			states[at].Down[0] = link
		}
	}
	return states
}
