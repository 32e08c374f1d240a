package evidence

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Squeeze is a bottleneck in a planner's terms: some links that the traffic cannot do without.
type Squeeze struct {
	Links []network.LinkID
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

func newSqueeze(in *network.Instance, index network.Index, b *certificate.Bottleneck) (s Squeeze) {
	directions := make([]direction, 0, 2*len(in.Links))
	for _, link := range in.Links {
		directions = append(directions, direction{from: link.Source, to: link.Target}, direction{from: link.Target, to: link.Source})
	}
	for _, length := range b.Lengths {
		link := index.Links[length.Link]
		directions[2*link].length, directions[2*link+1].length = length.Forth, length.Back
		s.Links, s.Capacity = append(s.Links, link), s.Capacity+in.Links[link].Bandwidth()
	}
	slices.Sort(s.Links)
	isInside := sideLeftBy(directions)
	if isInside == nil {
		return s
	}
	for _, router := range in.Routers {
		if isInside[router] {
			s.From = append(s.From, router)
		} else {
			s.To = append(s.To, router)
		}
	}
	for i := range in.Demands {
		if d := &in.Demands[i]; isInside[d.Source] && !isInside[d.Target] {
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
