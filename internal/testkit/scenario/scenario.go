// Package scenario writes test instances in one line each, and has stand-ins for solvers.
package scenario

import (
	"strconv"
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

// WithTraffic gives each link of an instance a capacity, and adds demands such as "A>B:10 B>C:2.5", in Gbit/s.
func WithTraffic(in *network.Instance, capacity float64, demands string) *network.Instance {
	for id := range in.Links {
		in.Links[id].Capacity = new(capacity)
	}
	nodes := in.Index().Nodes
	for _, word := range strings.Fields(demands) {
		source, rest, _ := strings.Cut(word, ">")
		target, number, _ := strings.Cut(rest, ":")
		rate, err := strconv.ParseFloat(number, 64)
		if err != nil {
			panic(err)
		}
		in.Demands = append(in.Demands, network.Demand{Source: nodes[source], Target: nodes[target], Rate: rate})
	}
	return in
}

// CrossingLinks is two triangles of routers on a ring of fibers, joined by two links that
// must share a fiber. It passes the screens and the search for tolls, so a back end must refute it.
func CrossingLinks() *network.Instance {
	return New(1, "A-B B-C C-D D-E E-F F-A", "A-B B-C C-A D-E E-F F-D A-D C-F")
}

// ChannelPuzzles have loads that fit, and continuity decides them.
func ChannelPuzzles() []*network.Instance {
	star := func(links string) *network.Instance { return New(0, "H-A H-B H-C", links) }
	// The first two links meet only on the fiber that has no limit.
	unlimitedMiddle := New(0, "A-M B-M M-N N-C N-D", "A-C B-D A-B").WithLimit(2)
	unlimitedMiddle.Fibers[2].Wavelengths = nil
	wide := star("A-B B-C C-A")
	wide.Links[0].Wavelengths = new(2)
	// Taken in order, the links would need a third channel.
	trap := New(0, "A-B B-C C-D D-E E-F", "A-C D-F B-D C-E")
	for id := range trap.Nodes {
		trap.Nodes[id].Optional = true
	}
	puzzles := []*network.Instance{star("A-B B-C C-A").WithLimit(2), unlimitedMiddle, wide.WithLimit(3), wide.WithLimit(4), trap.WithLimit(2)}
	for _, in := range puzzles {
		in.Continuity = true
	}
	return puzzles
}
