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
	for stranded := range s.harmful(ctx) {
		total = total.Plus(s.presentHarm(ctx, stranded))
	}
	return total
}

func (s *Simulator) presentHarm(ctx context.Context, stranded int32) Harm {
	if stranded > 0 {
		return s.outage(stranded)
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
	var more Harm
	for _, isLikeLast := range s.partingEnds(ctx, edge) {
		if !isLikeLast {
			more = s.harmIfDown(edge)
		}
		stakes = s.withStake(stakes, more)
	}
	return stakes
}

// harmIfDown returns what the present failure, which parts an edge's ends, does beyond what it would if they were joined.
func (s *Simulator) harmIfDown(edge model.Edge) Harm {
	largest := s.splitAll()
	joined := s.parts.sizes[s.parts.of(edge.A)] + s.parts.sizes[s.parts.of(edge.B)]
	return s.harmOf(s.living - largest).Minus(s.harmOf(s.living - max(largest, joined)))
}

func (s *Simulator) withStake(stakes []Stake, more Harm) []Stake {
	if more == (Harm{}) {
		return stakes
	}
	return append(stakes, Stake{s.sortedFailure(), more})
}

func (s *Simulator) sortedFailure() []network.RiskID {
	sorted := slices.Clone(s.failure)
	slices.Sort(sorted)
	return sorted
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
		up := s.presentHarm(ctx, s.living-s.splitAll())
		s.hits[link] = 1
		down := s.presentHarm(ctx, s.living-s.splitAll())
		s.hits[link] = hits
		stakes = s.withStake(stakes, down.Minus(up))
	}
	return stakes
}
