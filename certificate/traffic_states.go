package certificate

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// state is all that matters to the traffic about a failure. Each list is in order.
type state struct {
	down []network.LinkID
	dead []network.NodeID
	// failure is a smallest one that leaves this state.
	failure []network.RiskID
}

// stateKey is the same for two states just if they have the same links down and routers dead.
type stateKey string

func (s state) key() stateKey {
	key := binary.AppendUvarint(nil, uint64(len(s.down)))
	for _, link := range s.down {
		key = binary.AppendUvarint(key, uint64(link))
	}
	for _, router := range s.dead {
		key = binary.AppendUvarint(key, uint64(router))
	}
	return stateKey(key)
}

// and returns the state in which the risks of both have failed.
func (s state) and(other state) state {
	return state{union(s.down, other.down), union(s.dead, other.dead), union(s.failure, other.failure)}
}

func union[ID ~int32](a, b []ID) []ID {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// isWithin reports whether a routing for other serves s too: it rides no link that is down in s,
// and leaves out no router that lives in s.
func (s state) isWithin(other state) bool {
	return isSubset(s.down, other.down) && isSubset(other.dead, s.dead)
}

func isSubset[ID ~int32](some, all []ID) bool {
	for _, id := range some {
		if _, found := slices.BinarySearch(all, id); !found {
			return false
		}
	}
	return true
}

// hardestFirst puts each state before all others that are within it.
func hardestFirst(a, b state) int {
	return cmp.Or(len(b.down)-len(a.down), len(a.dead)-len(b.dead))
}

// stateOf returns the state that some risks leave.
func (o *outage) stateOf(failure ...network.RiskID) (s state) {
	for _, risk := range failure {
		s = s.and(state{o.linksOf[risk], o.risks[risk].Routers, []network.RiskID{risk}})
	}
	return s
}

// states lists each state that a judged failure can leave, by the fewest risks.
//
// A state that takes n risks is one that takes n-1, with that of one more risk. Two failures with the
// same state can stand for each other, unless they differ in risks that are in accepted failures.
func (o *outage) states(ctx context.Context, b *budget) ([]state, error) {
	var singles []state
	seen := map[stateKey]bool{}
	isNew := func(s state) bool {
		key := s.key()
		if !o.acceptance.IsEmpty() {
			key = stateKey(keyOfFailure(slices.DeleteFunc(slices.Clone(s.failure), func(risk network.RiskID) bool { return !o.acceptance.Involves(risk) }))) + key
		}
		wasSeen := seen[key]
		seen[key] = true
		return !wasSeen
	}
	for risk := range network.RiskID(len(o.risks)) {
		if s := o.stateOf(risk); isNew(s) {
			singles = append(singles, s)
		}
	}
	clear(seen)
	states := []state{{}}
	isNew(states[0])
	for size, first := 1, 0; size <= o.in.K && first < len(states); size++ {
		smaller := states[first:]
		first = len(states)
		for _, s := range smaller {
			for _, single := range singles {
				if larger := s.and(single); !o.acceptance.Accepts(larger.failure) && isNew(larger) {
					states = append(states, larger)
					b.spend(larger.size())
				}
			}
			if err := b.check(ctx); err != nil {
				return nil, err
			}
		}
	}
	return states, nil
}

// size is what a state that is kept counts toward [maxUnfolded].
func (s state) size() int { return 16 + len(s.down) + len(s.dead) }

// servedStates holds states in which the traffic is known to fit, and so in all that are within them.
type servedStates struct {
	all      []state
	withDown [][]int // by link: places in all
}

func newServedStates(links int) *servedStates { return &servedStates{withDown: make([][]int, links)} }

func (known *servedStates) add(s state) {
	for _, link := range s.down {
		known.withDown[link] = append(known.withDown[link], len(known.all))
	}
	known.all = append(known.all, s)
}

func (known *servedStates) has(s state) bool {
	if len(s.down) == 0 {
		return slices.ContainsFunc(known.all, s.isWithin)
	}
	rarest := slices.MinFunc(s.down, func(a, b network.LinkID) int { return len(known.withDown[a]) - len(known.withDown[b]) })
	return slices.ContainsFunc(known.withDown[rarest], func(place int) bool { return s.isWithin(known.all[place]) })
}
