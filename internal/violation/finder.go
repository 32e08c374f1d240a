// Package violation finds the cuts that a mapping lets a failure sever.
package violation

// Vertices are settled one at a time, nearest first. A failure that cuts the next
// vertex off from the settled ones must hit any path between them, so the search
// branches on the risks of one short path, k deep. Every violated cut separates
// some vertex from all earlier ones, so a mapping with no finding survives.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Violation is a cut and a failure that takes all of its links down.
type Violation struct {
	model.Cut
	Failure []network.RiskID
}

// Finder holds the scratch space for one goroutine's searches.
type Finder struct {
	// Steps counts the vertices visited so far.
	Steps work.Steps
	// RequireAll makes optional routers count as required, as those of a piece are.
	RequireAll bool

	model     *model.Model
	graph     *model.Residual
	risksOf   [][]network.RiskID // by link
	linksOf   [][]network.LinkID // by risk
	riskStore []network.RiskID   // behind risksOf
	linkStore []network.LinkID   // behind linksOf
	loads     []int32            // by risk; 0 between uses
	hits      []int32            // by link: how many failed risks it rides
	failed    []bool             // by risk
	cleared   []bool             // by risk: an earlier branch has covered it
	marked    graph.Marks[network.RiskID]
	failure   []network.RiskID

	order    []model.Vertex
	settled  []bool
	nSettled int
	reached  graph.Marks[model.Vertex]
	probed   graph.Marks[model.Vertex]
	via      []model.Hop
	queue    []model.Vertex
	blocked  []network.LinkID
	path     []network.LinkID
	// known holds paths that have been found from the present vertex, in knownLinks. One that
	// is still up saves a search.
	known      [][]network.LinkID
	knownLinks []network.LinkID
	// pathKillers would kill the required router that makes the path's far end count as settled.
	pathKillers []network.RiskID
	suspects    []network.RiskID // a stack, with a frame for each level of the search

	findings int
	seen     map[model.Key]bool
	found    []Violation
}

// NewFinder returns a finder for the residual graphs of m.
func NewFinder(m *model.Model) *Finder {
	return &Finder{
		model:   m,
		risksOf: make([][]network.RiskID, len(m.Links)),
		linksOf: make([][]network.LinkID, len(m.Risks)),
		loads:   make([]int32, len(m.Risks)),
		hits:    make([]int32, len(m.Links)),
		failed:  make([]bool, len(m.Risks)),
		cleared: make([]bool, len(m.Risks)),
		marked:  graph.NewMarks[network.RiskID](len(m.Risks)),
		settled: make([]bool, len(m.Routers)),
		reached: graph.NewMarks[model.Vertex](len(m.Routers)),
		probed:  graph.NewMarks[model.Vertex](len(m.Routers)),
		via:     make([]model.Hop, len(m.Routers)),
		seen:    map[model.Key]bool{},
	}
}

// ViolatedCuts returns some distinct cuts of g that mapping violates. It returns
// none only if the mapping of g is k-survivable, or with ctx's error.
func (f *Finder) ViolatedCuts(ctx context.Context, g *model.Residual, mapping network.Mapping) ([]Violation, error) {
	if g.Size() < 2 {
		return nil, nil
	}
	f.graph, f.found = g, nil
	if apart, connected := f.orderVertices(); !connected {
		var cut model.Cut
		if g.Mortal() {
			cut.Spared = []network.NodeID{f.survivor(f.order[0]), f.survivor(apart)}
		}
		return []Violation{{Cut: cut}}, nil
	}
	f.load(mapping)
	defer f.unload()
	for i, vertex := range f.order {
		f.nSettled, f.findings = i, 0
		f.known, f.knownLinks = f.known[:0], f.knownLinks[:0]
		if i > 0 {
			f.strand(ctx, vertex, g.K)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.settled[vertex] = true
	}
	return f.found, nil
}

// orderVertices lists the vertices that have a required router, breadth first from the
// one with most links.
func (f *Finder) orderVertices() (apart model.Vertex, connected bool) {
	mayBeCutOff := func(vertex model.Vertex) bool { return f.survivor(vertex) < 0 }
	root := model.Vertex(0)
	for vertex := range model.Vertex(f.graph.Size()) {
		if !mayBeCutOff(vertex) && (len(f.graph.Hops[vertex]) > len(f.graph.Hops[root]) || mayBeCutOff(root)) {
			root = vertex
		}
	}
	f.reached.Clear()
	f.reached.Add(root)
	f.order = append(f.order[:0], root)
	for next := 0; next < len(f.order); next++ {
		for _, hop := range f.graph.Hops[f.order[next]] {
			if f.reached.Add(hop.To) {
				f.order = append(f.order, hop.To)
			}
		}
	}
	f.order = slices.DeleteFunc(f.order, mayBeCutOff)
	for vertex := range model.Vertex(f.graph.Size()) {
		if !f.reached.Has(vertex) && !mayBeCutOff(vertex) {
			return vertex, false
		}
	}
	return root, true
}

// load lists the links' risks and the risks' links, each in one array.
func (f *Finder) load(mapping network.Mapping) {
	edges, size := f.graph.Edges, 0
	for _, edge := range edges {
		size += len(mapping[edge.Link])
	}
	risks := slices.Grow(f.riskStore[:0], size)
	for _, edge := range edges {
		on := f.model.RisksOn(edge.Link, mapping[edge.Link], risks[len(risks):], &f.marked)
		risks = append(risks, on...)
		f.risksOf[edge.Link] = risks[len(risks)-len(on):]
	}
	for _, risk := range risks {
		f.loads[risk]++
	}
	f.riskStore, f.linkStore = risks, slices.Grow(f.linkStore[:0], len(risks))
	free := f.linkStore[:len(risks)]
	for _, edge := range edges {
		for _, risk := range f.risksOf[edge.Link] {
			if load := f.loads[risk]; load > 0 {
				f.linksOf[risk], free, f.loads[risk] = free[:0], free[load:], 0
			}
			f.linksOf[risk] = append(f.linksOf[risk], edge.Link)
		}
	}
}

func (f *Finder) unload() {
	for _, risk := range f.riskStore {
		f.linksOf[risk] = nil
	}
	clear(f.settled[:f.graph.Size()])
	clear(f.seen)
}

// strand records the ways to cut vertex off with at most budget more risks. It
// reports whether a path is up under the present failure; with a budget of 0,
// that path is left in f.path.
func (f *Finder) strand(ctx context.Context, vertex model.Vertex, budget int) bool {
	if !f.findPath(vertex) {
		f.record(vertex)
		return false
	}
	if budget == 0 {
		return true
	}
	frame := len(f.suspects)
	f.marked.Clear()
	suspect := func(risks []network.RiskID) {
		for _, risk := range risks {
			if !f.cleared[risk] && !f.failed[risk] && f.marked.Add(risk) && !f.model.Acceptance.AcceptsWith(f.failure, risk) {
				f.suspects = append(f.suspects, risk)
			}
		}
	}
	for _, link := range f.path {
		suspect(f.risksOf[link])
	}
	suspect(f.pathKillers)
	if budget > 1 && f.hasMoreWays(vertex, budget) {
		f.suspects = f.suspects[:frame]
		return true
	}
	next := frame
	for ; next < len(f.suspects) && f.findings < tuning.FindingsPerVertex && (budget == 1 || ctx.Err() == nil); next++ {
		risk := f.suspects[next]
		f.fail(risk)
		detoured := f.survivor(vertex) >= 0 && f.strand(ctx, vertex, budget-1)
		f.repair(risk)
		f.cleared[risk] = true
		if detoured && budget == 1 {
			f.keepSuspectsOnPath(next + 1)
		}
	}
	for _, risk := range f.suspects[frame:next] {
		f.cleared[risk] = false
	}
	f.suspects = f.suspects[:frame]
	return true
}

// keepSuspectsOnPath uses that the last risk to fail must hit every path.
func (f *Finder) keepSuspectsOnPath(from int) {
	f.marked.Clear()
	for _, link := range f.path {
		for _, risk := range f.risksOf[link] {
			f.marked.Add(risk)
		}
	}
	for _, risk := range f.pathKillers {
		f.marked.Add(risk)
	}
	kept := f.suspects[:from]
	for _, risk := range f.suspects[from:] {
		if f.marked.Has(risk) {
			kept = append(kept, risk)
		}
	}
	f.suspects = kept
}

func (f *Finder) fail(risk network.RiskID) {
	f.failure, f.failed[risk] = append(f.failure, risk), true
	for _, link := range f.linksOf[risk] {
		f.hits[link]++
	}
}

func (f *Finder) repair(risk network.RiskID) {
	f.failure, f.failed[risk] = f.failure[:len(f.failure)-1], false
	for _, link := range f.linksOf[risk] {
		f.hits[link]--
	}
}

func (f *Finder) isRequired(router network.NodeID) bool {
	return f.RequireAll || !f.model.HasOptional || !f.model.Nodes[router].Optional
}

// isAnchor reports whether a settled vertex is known to reach the others. One that lives
// only in its optional routers is not.
func (f *Finder) isAnchor(vertex model.Vertex) bool {
	if f.RequireAll || !f.model.HasOptional {
		return true
	}
	router := f.survivor(vertex)
	if router >= 0 {
		f.pathKillers = f.model.KillersOf[router]
	}
	return router >= 0
}

// survivor returns a required router of the vertices that the present failure leaves, or -1.
func (f *Finder) survivor(vertices ...model.Vertex) network.NodeID {
	for _, vertex := range vertices {
		for _, router := range f.graph.Members[vertex] {
			if f.isRequired(router) && !slices.ContainsFunc(f.model.KillersOf[router], func(risk network.RiskID) bool { return f.failed[risk] }) {
				return router
			}
		}
	}
	return -1
}

// findPath looks for working links from vertex to a settled one. It leaves them
// in f.path, or else leaves the vertex's component in f.queue and f.reached.
func (f *Finder) findPath(vertex model.Vertex) bool {
	if f.recallPath() {
		return true
	}
	f.reached.Clear()
	f.reached.Add(vertex)
	f.queue = append(f.queue[:0], vertex)
	for next := 0; next < len(f.queue); next++ {
		from := f.queue[next]
		f.Steps++
		for _, hop := range f.graph.Hops[from] {
			if f.hits[hop.Link] > 0 || f.reached.Has(hop.To) {
				continue
			}
			if f.settled[hop.To] && f.isAnchor(hop.To) {
				f.tracePath(hop.Link, from, vertex)
				return true
			}
			f.reached.Add(hop.To)
			f.via[hop.To] = model.Hop{To: from, Link: hop.Link}
			f.queue = append(f.queue, hop.To)
		}
	}
	return false
}

// tracePath sets f.path to a last link, and the way back from its near end to vertex.
func (f *Finder) tracePath(last network.LinkID, from, vertex model.Vertex) {
	start := len(f.knownLinks)
	for f.knownLinks = append(f.knownLinks, last); from != vertex; from = f.via[from].To {
		f.knownLinks = append(f.knownLinks, f.via[from].Link)
	}
	f.path = f.knownLinks[start:]
	// Among optional routers, whether a path's end counts as settled depends on the failure.
	if len(f.known) < tuning.KnownPaths && (f.RequireAll || !f.model.HasOptional) {
		f.known = append(f.known, f.path)
	} else {
		f.knownLinks = f.knownLinks[:start]
	}
}

// recallPath sets f.path to the first known path that is up, if there is one.
func (f *Finder) recallPath() bool {
	for _, path := range f.known {
		var hits int32
		for _, link := range path {
			hits |= f.hits[link]
		}
		if hits == 0 {
			f.path = path
			f.Steps++
			return true
		}
	}
	return false
}
