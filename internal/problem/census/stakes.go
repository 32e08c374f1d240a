package census

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Harm is what some failures do. Fewer firm outages are better, then fewer of all, and then fewer stranded routers.
type Harm struct{ Firm, Outages, Stranded int64 }

// Plus adds two harms.
func (h Harm) Plus(other Harm) Harm {
	return Harm{h.Firm + other.Firm, h.Outages + other.Outages, h.Stranded + other.Stranded}
}

// Minus takes one harm from another.
func (h Harm) Minus(other Harm) Harm {
	return Harm{h.Firm - other.Firm, h.Outages - other.Outages, h.Stranded - other.Stranded}
}

// Compare orders harms from the least.
func (h Harm) Compare(other Harm) int {
	return cmp.Or(cmp.Compare(h.Firm, other.Firm), cmp.Compare(h.Outages, other.Outages), cmp.Compare(h.Stranded, other.Stranded))
}

// harmOf returns that of the present failure, if it strands so many routers.
func (s *Simulator) harmOf(stranded int32) Harm {
	if stranded == 0 {
		return Harm{}
	}
	return s.outage(stranded)
}

func (s *Simulator) outage(stranded int32) Harm {
	harm := Harm{Outages: 1, Stranded: int64(stranded)}
	if s.graph.IsFirm(s.failure) {
		harm.Firm = 1
	}
	return harm
}

// Harm adds up all failures. It means nothing if ctx ends.
func (s *Simulator) Harm(ctx context.Context) (total Harm) {
	for range s.Failures(ctx) {
		total = total.Plus(s.presentHarm(ctx))
	}
	return total
}

func (s *Simulator) presentHarm(ctx context.Context) Harm {
	if living, largest := s.split(); living > largest {
		return s.harmOf(living - largest)
	}
	if _, isCongested := s.congestion(ctx); isCongested {
		return s.outage(0)
	}
	return Harm{}
}

// Stake is a failure, and what more it does if it takes one link down.
type Stake struct {
	Failure []network.RiskID
	Harm
}

// Stakes lists the failures whose harm depends on a link's lightpath. It means nothing if ctx ends.
func (s *Simulator) Stakes(ctx context.Context, edge model.Edge) []Stake {
	if s.tester != nil {
		return s.stakesWithTraffic(ctx, edge.Link)
	}
	var stakes []Stake
	s.hits[edge.Link]++
	defer func() { s.hits[edge.Link]-- }()
	// Most failures leave up the last way around the link that was found.
	var detour []network.LinkID
	for failure := range s.Failures(ctx) {
		s.Steps++
		if detour != nil && !slices.ContainsFunc(detour, func(link network.LinkID) bool { return s.hits[link] > 0 }) {
			continue
		}
		if other := s.detour(edge); other != nil {
			detour = other
			continue
		}
		if slices.ContainsFunc(failure, func(risk network.RiskID) bool { return s.graph.Unavoidable(edge.Link, risk) }) {
			continue
		}
		living, largest := s.split()
		joined := s.sizes[s.parts.Find(edge.A)] + s.sizes[s.parts.Find(edge.B)]
		if down, up := s.harmOf(living-largest), s.harmOf(living-max(largest, joined)); down != up {
			stakes = append(stakes, Stake{slices.Clone(failure), down.Minus(up)})
		}
	}
	return stakes
}

// stakesWithTraffic tries each failure both ways, since a way around the link need not have room.
// Under ECMP a stake can be negative.
func (s *Simulator) stakesWithTraffic(ctx context.Context, link network.LinkID) (stakes []Stake) {
	for failure := range s.Failures(ctx) {
		if len(failure) == 0 || slices.ContainsFunc(failure, func(risk network.RiskID) bool { return s.graph.Unavoidable(link, risk) }) {
			continue
		}
		hits := s.hits[link]
		s.hits[link] = 0
		up := s.presentHarm(ctx)
		s.hits[link] = 1
		down := s.presentHarm(ctx)
		s.hits[link] = hits
		if down != up {
			stakes = append(stakes, Stake{slices.Clone(failure), down.Minus(up)})
		}
	}
	return stakes
}

// detour returns the fewest links that are up between an edge's ends, or nil.
func (s *Simulator) detour(edge model.Edge) []network.LinkID {
	s.reached.Clear()
	s.reached.Add(edge.A)
	s.queue = append(s.queue[:0], edge.A)
	for next := 0; next < len(s.queue) && !s.reached.Has(edge.B); next++ {
		s.Steps++
		for _, hop := range s.graph.Hops[s.queue[next]] {
			if s.hits[hop.Link] == 0 && s.reached.Add(hop.To) {
				s.via[hop.To], s.queue = model.Hop{To: s.queue[next], Link: hop.Link}, append(s.queue, hop.To)
			}
		}
	}
	if !s.reached.Has(edge.B) {
		return nil
	}
	var links []network.LinkID
	for at := edge.B; at != edge.A; at = s.via[at].To {
		links = append(links, s.via[at].Link)
	}
	return links
}
