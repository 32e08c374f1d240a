package evidence

import (
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Squeeze is a bottleneck in a planner's terms: some links that the traffic cannot do without.
type Squeeze struct {
	Links []network.LinkID // with both of a 1+1 pair
	// From is nil unless Links are a plain cut. Then they are the only ways from these routers to those
	// in To, which are all others. Traffic must go that way, and Capacity is that of Links.
	From, To          []network.NodeID
	Traffic, Capacity network.Bandwidth
}

// Squeezes retells the bottlenecks of a refutation and of its cases. Of those on the same links, it keeps
// one, and a plain cut if there is any. The cuts come first.
func Squeezes(in *network.Instance, r *certificate.Refutation) []Squeeze {
	var cuts, others []Squeeze
	index := in.Index()
	for _, b := range bottlenecksOf(&r.Argument) {
		if s := newSqueeze(in, index, &b); s.From != nil {
			cuts = append(cuts, s)
		} else if len(s.Links) > 0 {
			others = append(others, s)
		}
	}
	seen := map[model.Key]bool{}
	return slices.DeleteFunc(slices.Concat(cuts, others), func(s Squeeze) bool {
		key := model.KeyOf(s.Links)
		isRepeat := seen[key]
		seen[key] = true
		return isRepeat
	})
}

func bottlenecksOf(a *certificate.Argument) []certificate.Bottleneck {
	all := slices.Clone(a.Bottlenecks)
	for i := range a.Limits {
		if core := a.Limits[i].Core; core != nil {
			all = append(all, bottlenecksOf(core)...)
		}
	}
	for i := range a.Cases {
		if part := a.Cases[i].Certificate; part != nil {
			all = append(all, bottlenecksOf(&part.Argument)...)
		}
	}
	return all
}

// direction is one way along a link.
type direction struct {
	from, to network.NodeID
	length   int64
}

func newSqueeze(in *network.Instance, index network.Index, b *certificate.Bottleneck) Squeeze {
	var links []network.LinkID
	standbys, directions := in.Standbys(), make([]direction, 0, 2*len(in.Links))
	for _, link := range in.Links {
		directions = append(directions, direction{from: link.Source, to: link.Target}, direction{from: link.Target, to: link.Source})
	}
	for _, standby := range standbys { // it goes where its working link does
		directions[2*standby], directions[2*standby+1] = direction{}, direction{}
	}
	for _, length := range b.Lengths {
		link := index.Links[length.Link]
		if standby, isPair := standbys[link]; isPair {
			links = append(links, standby)
		}
		directions[2*link].length, directions[2*link+1].length = length.Forth, length.Back
		links = append(links, link)
	}
	links = slices.Compact(slices.Sorted(slices.Values(links)))
	if isInside := sideLeftBy(directions); isInside != nil {
		return squeezeOutOf(in, links, func(router network.NodeID) bool { return isInside[router] })
	}
	return Squeeze{Links: links, Capacity: capacityOf(in, links)}
}

// CutOf returns the cut between the two vertices of g, in its busier direction. It is nil if g has more
// or fewer, or no traffic crosses.
func CutOf(g *model.Residual) *Squeeze {
	if g.Size() != 2 {
		return nil
	}
	var busier *Squeeze
	side := g.VertexOf()
	for from := range model.Vertex(2) {
		s := squeezeOutOf(g.Instance, g.LinkIDs(), func(router network.NodeID) bool { return side[router] == from })
		if s.Traffic > 0 && (busier == nil || s.Traffic > busier.Traffic) {
			busier = &s
		}
	}
	return busier
}

// capacityOf leaves standbys out, since a 1+1 pair has only its working link's.
func capacityOf(in *network.Instance, links []network.LinkID) (capacity network.Bandwidth) {
	for _, id := range links {
		if link := &in.Links[id]; link.Protects == nil {
			capacity += link.Bandwidth()
		}
	}
	return capacity
}

// squeezeOutOf takes the links that are the only ways out of some routers.
func squeezeOutOf(in *network.Instance, links []network.LinkID, isInside func(network.NodeID) bool) Squeeze {
	s := Squeeze{Links: links, Capacity: capacityOf(in, links)}
	for _, router := range in.Routers {
		if isInside(router) {
			s.From = append(s.From, router)
		} else {
			s.To = append(s.To, router)
		}
	}
	for i := range in.Demands {
		if d := &in.Demands[i]; isInside(d.Source) && !isInside(d.Target) {
			s.Traffic += d.Bandwidth()
		}
	}
	return s
}

// sideLeftBy returns a set of routers that just the directions with a length lead out of. It is nil if
// there is none, or if those lengths differ.
func sideLeftBy(directions []direction) map[network.NodeID]bool {
	long := slices.DeleteFunc(slices.Clone(directions), func(d direction) bool { return d.length == 0 })
	isInside := map[network.NodeID]bool{}
	for _, d := range long {
		isInside[d.from] = true
	}
	for before := 0; before < len(isInside); {
		before = len(isInside)
		for _, d := range directions {
			if d.length == 0 && isInside[d.from] {
				isInside[d.to] = true
			}
		}
	}
	if len(long) == 0 || slices.ContainsFunc(long, func(d direction) bool { return isInside[d.to] || d.length != long[0].length }) {
		return nil
	}
	return isInside
}

// Loss is capacity that some failure takes from a cut, however its links are routed.
type Loss struct {
	Capacity network.Bandwidth
	// IsShared says that it is the busiest risks' share of all links, and not just the largest links.
	IsShared bool
}

// FatalLoss returns a loss to some risks that leaves a plain cut too little for its traffic, or nil if counting shows
// none. Each link must ride one of the risks, so k failures can take the k largest, or the k busiest risks' even share.
func (s *Squeeze) FatalLoss(m *model.Model, risks []network.RiskID) *Loss {
	barrier, isCountable := fibersToCount(m, risks)
	if !isCountable {
		return nil
	}
	var capacities []network.Bandwidth
	var largest network.Bandwidth
	r := newRegions(m.Instance, barrier)
	for _, link := range s.Links {
		if r.fewestCrossings(link) == 0 || m.Links[link].Protects != nil { // a pair is lost only with both of its links
			return nil
		}
		capacities = append(capacities, m.Links[link].Bandwidth())
	}
	slices.Sort(capacities)
	for _, capacity := range capacities[max(0, len(capacities)-m.K):] {
		largest += capacity
	}
	shared := s.Capacity / network.Bandwidth(max(1, len(risks))) * network.Bandwidth(min(m.K, len(risks)))
	loss := &Loss{Capacity: max(largest, shared), IsShared: shared > largest}
	left := new(big.Int).Mul(big.NewInt(int64(s.Capacity-loss.Capacity)), big.NewInt(int64(m.UtilizationLimit())))
	if left.Cmp(new(big.Int).Mul(big.NewInt(int64(s.Traffic)), big.NewInt(int64(network.Full)))) >= 0 {
		return nil
	}
	return loss
}
