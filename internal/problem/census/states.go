package census

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Aftermath is what the traffic is left with after a failure, and after any other that takes down
// the same links and kills the same routers.
type Aftermath struct {
	traffic.State
	Failure []network.RiskID // in order; no other has fewer risks
}

func (a Aftermath) and(other Aftermath) Aftermath {
	return Aftermath{traffic.State{Down: union(a.Down, other.Down), Dead: union(a.Dead, other.Dead)}, union(a.Failure, other.Failure)}
}

func union[ID ~int32](a, b []ID) []ID {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// After returns what some risks leave.
func (s *Simulator) After(failure ...network.RiskID) (a Aftermath) {
	for _, risk := range failure {
		a = a.and(Aftermath{traffic.State{Down: s.linksOf[risk], Dead: s.graph.Risks[risk].Routers}, []network.RiskID{risk}})
	}
	return a
}

// Aftermaths lists those of all failures, each once and by the fewest risks. With ctx's error, or
// [work.ErrTooLarge], it returns those that it had listed.
func (s *Simulator) Aftermaths(ctx context.Context) ([]Aftermath, error) {
	return s.combine(ctx, s.singles())
}

// Hardest is like [Simulator.Aftermaths], but puts the hardest first and leaves out many that are within
// another. So it will do where losing a link never helps, as under optimal routing.
func (s *Simulator) Hardest(ctx context.Context) ([]Aftermath, error) {
	singles := s.singles()
	withDown := make([][]int, len(s.risksOf))
	for i, single := range singles {
		for _, link := range single.Down {
			withDown[link] = append(withDown[link], i)
		}
	}
	var hardest []Aftermath
	for i, single := range singles {
		isHarder := func(other int) bool {
			return other != i && !s.graph.Acceptance.Involves(singles[other].Failure[0]) && single.IsWithin(singles[other].State)
		}
		if len(single.Down) > 0 && !slices.ContainsFunc(withDown[single.Down[0]], isHarder) {
			hardest = append(hardest, single)
		}
	}
	all, err := s.combine(ctx, hardest)
	slices.SortStableFunc(all, func(a, b Aftermath) int { return traffic.HardestFirst(a.State, b.State) })
	return all, err
}

// keyOf is the same for two failures that can stand for each other, whatever else fails: they leave one
// state, and have the same risks of accepted failures.
func (s *Simulator) keyOf(a Aftermath) traffic.StateKey {
	if s.graph.Acceptance.IsEmpty() {
		return a.Key()
	}
	involved := slices.DeleteFunc(slices.Clone(a.Failure), func(risk network.RiskID) bool { return !s.graph.Acceptance.Involves(risk) })
	return traffic.StateKey(model.KeyOf(involved)) + "\x00" + a.Key()
}

// singles lists the different aftermaths of one risk.
func (s *Simulator) singles() (singles []Aftermath) {
	seen := map[traffic.StateKey]bool{}
	for risk := range network.RiskID(len(s.linksOf)) {
		if a := s.After(risk); !seen[s.keyOf(a)] {
			seen[s.keyOf(a)], singles = true, append(singles, a)
		}
	}
	s.Steps += work.Steps(6 * len(s.linksOf))
	return singles
}

// combine returns the different aftermaths of up to k of some.
func (s *Simulator) combine(ctx context.Context, singles []Aftermath) ([]Aftermath, error) {
	all := []Aftermath{{}}
	seen := map[traffic.StateKey]bool{s.keyOf(all[0]): true}
	for size, first := 1, 0; size <= s.graph.K && first < len(all); size++ {
		smaller := all[first:]
		first = len(all)
		for _, a := range smaller {
			for _, single := range singles {
				larger := a.and(single)
				if key := s.keyOf(larger); !seen[key] && !s.graph.Acceptance.Accepts(larger.Failure) {
					seen[key], all = true, append(all, larger)
				}
			}
			s.Steps += work.Steps(6 * len(singles))
			if len(all) > tuning.MostStates {
				return all, work.ErrTooLarge
			}
			if err := ctx.Err(); err != nil {
				return all, err
			}
		}
	}
	return all, nil
}
