package format

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// linkFinder serves mappings that spell nodes their own way, or know a link only
// by its ends.
type linkFinder struct {
	in       *network.Instance
	index    network.Index
	loose    map[string][]string // node names by their loose form; built on first use
	unrouted map[[2]network.NodeID][]network.LinkID
}

func newLinkFinder(in *network.Instance) *linkFinder { return &linkFinder{in: in, index: in.Index()} }

func (f *linkFinder) isFiber(name string) bool {
	_, known := f.index.Fibers[name]
	return known
}

func (f *linkFinder) isNode(name string) bool {
	_, known := f.index.Nodes[f.nodeName(name)]
	return known
}

// nodeName returns the instance's spelling of a name, if just one node fits it.
func (f *linkFinder) nodeName(name string) string {
	if _, exact := f.index.Nodes[name]; exact {
		return name
	}
	if f.loose == nil {
		f.loose = make(map[string][]string, len(f.in.Nodes))
		for _, node := range f.in.Nodes {
			key := text.Loose(node.Name)
			f.loose[key] = append(f.loose[key], node.Name)
		}
	}
	if fits := f.loose[text.Loose(name)]; len(fits) == 1 {
		return fits[0]
	}
	return name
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
	if route.Link = link.Name; link.Source != source {
		slices.Reverse(route.Fibers)
		slices.Reverse(route.Nodes)
	}
	return true
}

const noLinkLeft = "no link between %s and %s is left for this route"
