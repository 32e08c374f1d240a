package census

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// HeedTraffic makes a failure an outage also if it leaves the routers connected, and the traffic does not
// fit. Such an outage strands no router. It returns s.
func (s *Simulator) HeedTraffic() *Simulator {
	if m := s.graph.Model; m.HasTraffic() {
		s.tester = m.Traffic.NewTester(m.Routing, m.UtilizationLimit())
	}
	return s
}

// present returns the state that is applied.
func (s *Simulator) present() (state traffic.State) {
	for link, hits := range s.hits {
		if hits > 0 {
			state.Down = append(state.Down, network.LinkID(link))
		}
	}
	for _, risk := range s.failure {
		state.Dead = union(state.Dead, s.graph.Risks[risk].Routers)
	}
	return state
}

// congestion returns the outage that the traffic makes of the present failure, if it is heeded and not
// shown to fit. Only under optimal routing does that have a cut. It means nothing if ctx ends.
func (s *Simulator) congestion(ctx context.Context) (o Outage, isCongested bool) {
	if s.tester == nil || !s.graph.MustCarry(s.failure) {
		return o, false
	}
	before, state := s.tester.Steps(), s.present()
	fits, exceeded, _ := s.tester.Test(ctx, state)
	s.Steps += s.tester.Steps() - before
	if fits || ctx.Err() != nil {
		return o, false
	}
	o = Outage{Failure: slices.Clone(s.failure), Down: state.Down}
	if exceeded != nil {
		o.Cut = s.graph.CoverOf(exceeded, state.Down)
	}
	return o, true
}

// StatesOf returns the states of some aftermaths.
func StatesOf(aftermaths []Aftermath) []traffic.State {
	states := make([]traffic.State, len(aftermaths))
	for i, a := range aftermaths {
		states[i] = a.State
	}
	return states
}

// Peak is the least limit on utilization under which a mapping carries the traffic.
type Peak struct {
	traffic.Peak
	// After is a failure that needs it.
	After Aftermath
	Steps work.Steps
}

// PeakOf returns a mapping's peak, rounded up to a multiple of grain. The model must have demands. The
// error is ctx's, [work.ErrTooLarge] or [traffic.ErrTooClose].
func PeakOf(ctx context.Context, m *model.Model, mapping network.Mapping, grain network.Utilization) (Peak, error) {
	s := New(m, mapping)
	list := s.Hardest
	if m.Routing == network.ECMP {
		list = s.Aftermaths
	}
	aftermaths, err := list(ctx)
	if err != nil {
		return Peak{}, err
	}
	peak, spent, err := m.Traffic.PeakOf(ctx, m.Routing, StatesOf(aftermaths), grain)
	return Peak{peak, aftermaths[peak.At], s.Steps + spent}, err
}
