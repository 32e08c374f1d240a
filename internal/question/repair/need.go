package repair

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/network"
)

// need says that every repair has helpful additions beyond some, as a [certificate.Need] does.
type need struct {
	with plan
	// items are the helpful additions that are no links, in order. A helpful link joins two parts.
	items plan
	parts parts
	// spare is how many helpful links are still too few, since the failures that the refutation spares can take them down.
	spare int
	// crowded says that the links of with take room, or have no lightpath. The need does not bind a plan that lacks one.
	crowded bool

	refutation *certificate.Refutation
	in         *network.Instance // with the additions of the plan that was refuted
	limit      *proof.Limit      // once the checker has accepted it
}

// parts is a partition of the routers. The zero value has them all in one part.
type parts struct {
	// listed has all parts but a largest, and of has, by node, a router's place in listed plus 1.
	listed [][]network.NodeID
	of     []int32
}

func newParts(nodes int, all [][]network.NodeID) parts {
	if len(all) < 2 {
		return parts{}
	}
	p := parts{slices.SortedStableFunc(slices.Values(all), func(a, b []network.NodeID) int { return len(b) - len(a) })[1:], make([]int32, nodes)}
	for i, routers := range p.listed {
		for _, router := range routers {
			p.of[router] = int32(i + 1)
		}
	}
	return p
}

func (n *need) helps(a addition) bool {
	if a >= linkBit {
		source, target := endsOf(a)
		return n.parts.of != nil && n.parts.of[source] != n.parts.of[target]
	}
	_, found := slices.BinarySearch(n.items, a)
	return found
}

// count is what the credits of a plan's additions must add up to.
func (n *need) count() int { return n.spare + 1 }

// credit returns what an amount of one addition does toward the need.
func (n *need) credit(a addition, amount int) int {
	beyond := amount - n.with.count(a)
	switch source, target := endsOf(a); {
	case beyond < 0 && n.crowded && a >= linkBit:
		return n.count()
	case beyond <= 0 || !n.helps(a):
		return 0
	case a >= linkBit && n.in.Site(source) != n.in.Site(target):
		return min(beyond, n.count())
	}
	return n.count()
}

func (n *need) isMetBy(p plan) bool {
	if _, links := n.with.split(); n.crowded && len(matching(links, p)) < len(links) {
		return true
	}
	credits := 0
	for a, amount := range p.amounts() {
		credits += n.credit(a, amount)
	}
	return credits >= n.count()
}

// unmet returns the needs that a plan does not meet.
func (s *Search) unmet(p plan) []*need {
	return slices.DeleteFunc(slices.Clone(s.needs), func(n *need) bool { return n.isMetBy(p) })
}

// spell returns a need as the checker reads it. Its new links and fibers have the names that they had in the refuted plan.
func (s *Search) spell(n *need, refuted plan) *certificate.Need {
	written := &certificate.Need{Certificate: n.refutation, Spare: n.spare, Crowded: n.crowded}
	for _, a := range n.items {
		written.Helpful = append(written.Helpful, s.catalog.name(a))
	}
	for _, routers := range n.parts.listed {
		written.Parts = append(written.Parts, n.in.NodeNames(routers))
	}
	if s.offer.Add == AddWavelengths {
		for a, amount := range n.with.amounts() {
			written.With = append(written.With, s.spellAmount(a, amount))
		}
		return written
	}
	places := matching(n.with, refuted)
	for i, a := range n.with {
		one := s.spellAmount(a, 1)
		one.ID = s.idOf(n.in, refuted, places[i])
		written.With = append(written.With, one)
	}
	return written
}

func (s *Search) spellAmount(a addition, amount int) certificate.Addition {
	if source, target := endsOf(a); a >= linkBit {
		return certificate.Addition{Between: s.in.NodeNames([]network.NodeID{source, target}), Amount: int64(amount)}
	}
	return certificate.Addition{Item: s.catalog.name(a), Amount: int64(amount)}
}

// idOf returns the name that a plan's instance has for the new fiber or link at some place in it.
func (s *Search) idOf(in *network.Instance, p plan, place int) string {
	if fibers, _ := p.split(); place >= len(fibers) {
		return in.Links[len(s.in.Links)+place-len(fibers)].Name
	}
	return in.Fibers[len(s.in.Fibers)+place].Name
}
