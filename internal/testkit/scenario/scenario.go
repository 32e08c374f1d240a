// Package scenario writes test instances in one line each.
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
