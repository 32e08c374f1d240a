// Package generate draws seeded instances: a map of fibers, routers that pass the
// screens, and a design of links between them.
package generate

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Map is a source of physical layers.
type Map struct {
	Name string
	// layer returns an instance whose routers and links do not matter. Only a random map looks at the seed.
	layer func(seed uint64) *network.Instance
}

// ReadMap reads the physical layer of src, with its risks.
func ReadMap(src format.Source) (m Map, notes []string, err error) {
	src.Logical, src.Stdin = "-", strings.NewReader(`{"nodes": [], "edges": []}`)
	in, notes, err := format.Load(src)
	name := strings.TrimSuffix(filepath.Base(src.Physical), filepath.Ext(src.Physical))
	return FixedMap(name, in), notes, err
}

// FixedMap returns the map that is the physical layer of in for every seed.
func FixedMap(name string, in *network.Instance) Map {
	fixed := in.Part(nil, nil)
	fixed.MaxUtilization, fixed.Routing = nil, network.OptimalRouting // they go with the demands
	if slices.ContainsFunc(in.Nodes, func(node network.Node) bool { return node.Optional }) {
		fixed.Nodes = slices.Clone(in.Nodes)
		for id := range fixed.Nodes {
			fixed.Nodes[id].Optional = false
		}
	}
	return Map{name, func(uint64) *network.Instance { return fixed }}
}

// ParseMap reads a description such as "lattice:4x6".
func ParseMap(spec string) (Map, error) {
	kind, size, _ := strings.Cut(spec, ":")
	first, second, paired := strings.Cut(size, "x")
	a, b := positive(first), positive(second)
	m := Map{Name: kind + size}
	nodes, fibers := a*b, 2*a*b
	switch {
	case kind == "lattice" && a*b >= 2:
		m.layer = func(uint64) *network.Instance { return lattice(int(a), int(b), false) }
	case kind == "torus" && min(a, b) >= 3:
		m.layer = func(uint64) *network.Instance { return lattice(int(a), int(b), true) }
	case kind == "harary" && 2 <= b && b < a:
		nodes, fibers = a, a*b/2
		m.layer = func(uint64) *network.Instance { return layerOf(int(a), harary(int(a), int(b))) }
	case kind == "gabriel" && a >= 2 && !paired:
		nodes = a
		m.layer = func(seed uint64) *network.Instance { return gabriel(seeded(seed, spec), int(a)) }
	default:
		return m, fmt.Errorf("the map %s is none of lattice:ROWSxCOLUMNS, torus:ROWSxCOLUMNS (3 or more each), harary:NODESxDEGREE (2 <= DEGREE < NODES) and gabriel:NODES", text.Quote(spec))
	}
	if nodes > text.MaxNodes || fibers > text.MaxEdges {
		return m, fmt.Errorf("the map %s is over the limit of %d nodes and %d fibers", text.Quote(spec), text.MaxNodes, text.MaxEdges)
	}
	return m, nil
}

// positive returns 0 for anything but a positive number.
func positive(digits string) int64 {
	n, err := strconv.ParseUint(digits, 10, 30)
	if err != nil {
		return 0
	}
	return int64(n)
}

// seeded gives each purpose a stream of its own, so that a draw does not depend on the others.
func seeded(seed uint64, purpose string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(purpose))
	return rand.New(rand.NewPCG(seed, hash.Sum64()))
}

func layerOf(nodes int, fibers []edge) *network.Instance {
	in := &network.Instance{Nodes: make([]network.Node, nodes), Fibers: make([]network.Fiber, len(fibers))}
	for id := range in.Nodes {
		in.Nodes[id].Name = "n" + strconv.Itoa(id)
	}
	for id, e := range fibers {
		in.Fibers[id] = network.Fiber{Name: "f" + strconv.Itoa(id), Source: network.NodeID(e.A), Target: network.NodeID(e.B), Length: new(1.0)}
	}
	return in
}

func lattice(rows, columns int, wraps bool) *network.Instance {
	var fibers []edge
	for node := range rows * columns {
		row, column := node/columns, node%columns
		if wraps || column+1 < columns {
			fibers = append(fibers, between(node, row*columns+(column+1)%columns))
		}
		if wraps || row+1 < rows {
			fibers = append(fibers, between(node, (row+1)%rows*columns+column))
		}
	}
	in := layerOf(rows*columns, fibers)
	for node := range in.Nodes {
		in.Nodes[node].Pos = &network.Position{X: float64(node % columns), Y: float64(node / columns)}
	}
	return in
}

// harary returns a degree-connected graph with the fewest edges. If size and degree
// are both odd, one vertex has an edge more.
func harary(size, degree int) []edge {
	var edges []edge
	for step := 1; step <= degree/2; step++ {
		for v := range size {
			edges = append(edges, between(v, (v+step)%size))
		}
	}
	for v := range degree % 2 * ((size + 1) / 2) {
		edges = append(edges, between(v, v+size/2))
	}
	return edges
}
