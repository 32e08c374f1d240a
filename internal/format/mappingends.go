package format

import (
	"maps"
	"slices"
	"sync"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// linkFinder serves mappings that spell nodes their own way, or know a link only
// by its ends.
type linkFinder struct {
	in                   *network.Instance
	index                network.Index
	nodes, fibers, links spellings
	unrouted             map[[2]network.NodeID][]network.LinkID
}

func newLinkFinder(in *network.Instance) *linkFinder {
	index := in.Index()
	return &linkFinder{in: in, index: index, nodes: spellingsOf(index.Nodes), fibers: spellingsOf(index.Fibers), links: spellingsOf(index.Links)}
}

// spellings returns the instance's spelling of a name, and whether just one fits it.
type spellings func(name string) (own string, known bool)

func spellingsOf[ID ~int32](index map[string]ID) spellings {
	loose := sync.OnceValue(func() *text.Respeller { return text.NewRespeller(slices.Collect(maps.Keys(index))) })
	return func(name string) (string, bool) {
		if _, exact := index[name]; !exact {
			name = loose().Respell(name)
		}
		_, known := index[name]
		return name, known
	}
}

func (s spellings) has(name string) bool {
	_, known := s(name)
	return known
}

func (f *linkFinder) isFiber(name string) bool {
	_, known := f.index.Fibers[name]
	return known
}

func (f *linkFinder) nodeName(name string) string {
	own, _ := f.nodes(name)
	return own
}

// assign gives a route to the first link between its ends that has none yet.
func (f *linkFinder) assign(route *certificate.Route, from, to string) (found bool) {
	pair := func(a, b network.NodeID) [2]network.NodeID { return [2]network.NodeID{min(a, b), max(a, b)} }
	if f.unrouted == nil {
		f.unrouted = map[[2]network.NodeID][]network.LinkID{}
		for i, link := range f.in.Links {
			ends := pair(link.Source, link.Target)
			f.unrouted[ends] = append(f.unrouted[ends], network.LinkID(i))
		}
	}
	source, knownSource := f.index.Nodes[f.nodeName(from)]
	target, knownTarget := f.index.Nodes[f.nodeName(to)]
	waiting := f.unrouted[pair(source, target)]
	if !knownSource || !knownTarget || len(waiting) == 0 {
		return false
	}
	f.unrouted[pair(source, target)] = waiting[1:]
	link := &f.in.Links[waiting[0]]
	route.Link = link.Name
	if link.Source != source {
		slices.Reverse(route.Fibers)
		slices.Reverse(route.Nodes)
	}
	return true
}

const noLinkLeft = "no link between %s and %s is left for this route"
