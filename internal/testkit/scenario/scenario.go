// Package scenario writes test instances in one line each, and has stand-ins for solvers.
package scenario

import (
	"strings"

	"github.com/ksmart/ksmart/network"
)

// New builds an instance from edge lists such as "A-B B-C C-A". A lone name is
// a node, or among the links a router, with no edge.
func New(k int, fibers, links string) *network.Instance {
	var b network.Builder
	for _, word := range strings.Fields(fibers) {
		if source, target, isEdge := strings.Cut(word, "-"); isEdge {
			b.Fiber(source, target)
		} else {
			b.Node(word)
		}
	}
	for _, word := range strings.Fields(links) {
		if source, target, isEdge := strings.Cut(word, "-"); isEdge {
			b.Link(source, target)
		} else {
			b.Router(word)
		}
	}
	return b.Instance(k)
}

// CrossingLinks is two triangles of routers on a ring of fibers, joined by two links that
// must share a fiber. It passes the screens and the search for tolls, so a back end must refute it.
func CrossingLinks() *network.Instance {
	return New(1, "A-B B-C C-D D-E E-F F-A", "A-B B-C C-A D-E E-F F-D A-D C-F")
}
