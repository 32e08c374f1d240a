package format

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// linkFinder serves mappings that spell nodes their own way, or know a link only
// by its ends.
type linkFinder struct {
	in                   *network.Instance
	index                network.Index
	nodes, fibers, links *spellings
	fibersAt             func() [][]network.FiberID
	unrouted             map[[2]network.NodeID][]network.LinkID
}

func newLinkFinder(in *network.Instance, exactNames bool) *linkFinder {
	index := in.Index()
	return &linkFinder{
		in: in, index: index, fibersAt: sync.OnceValue(in.FibersAt),
		nodes: spellingsOf("node", index.Nodes, exactNames), fibers: spellingsOf("fiber", index.Fibers, exactNames), links: spellingsOf("link", index.Links, exactNames),
	}
}

// spellings knows the names of one kind of thing in the instance.
type spellings struct {
	noun      string
	isExact   func(string) bool
	exactOnly bool
	loose     func() *text.Respeller
	near      func() *text.Speller
	respelled []string // the names that only matched loosely
}

func spellingsOf[ID ~int32](noun string, index map[string]ID, exactOnly bool) *spellings {
	return &spellings{
		noun: noun, exactOnly: exactOnly,
		isExact: func(name string) bool {
			_, known := index[name]
			return known
		},
		loose: sync.OnceValue(func() *text.Respeller { return text.NewRespeller(slices.Collect(maps.Keys(index))) }),
		near:  sync.OnceValue(func() *text.Speller { return text.NewSpeller(slices.Sorted(maps.Keys(index))) }),
	}
}

// has reports whether just one name fits.
func (s *spellings) has(name string) bool {
	return s.isExact(name) || s.isExact(s.loose().Respell(name))
}

// own returns the instance's spelling of a name, or else the name.
func (s *spellings) own(name string) (own string, known bool) {
	if s.isExact(name) || s.exactOnly || !s.has(name) {
		return name, s.isExact(name)
	}
	s.respelled = append(s.respelled, name)
	return s.loose().Respell(name), true
}

func (s *spellings) unknown(name string) error {
	return fmt.Errorf("there is no %s %s%s", s.noun, text.Quote(name), s.near().Hint(name))
}

func (f *linkFinder) nodeName(name string) string {
	if f.nodes.isExact(name) {
		return name
	}
	return f.nodes.loose().Respell(name)
}

func (f *linkFinder) noteRespelled(notes *text.Notes) {
	if names := slices.Concat(f.nodes.respelled, f.fibers.respelled, f.links.respelled); len(names) > 0 {
		notes.Guessf("matched names %s: %s", text.LooseRule, text.Some(layer.Distinct(names)))
	}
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
