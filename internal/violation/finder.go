// Package violation finds the cuts that a mapping lets a failure sever.
package violation

// Vertices are settled one at a time, nearest first. A failure that cuts the next
// vertex off from the settled ones must hit any path between them, so the search
// branches on the risks of one short path, k deep. Every violated cut separates
// some vertex from all earlier ones, so a mapping with no finding survives.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// findingsPerVertex stops the search around one vertex, where many failures
// tend to sever the same few cuts.
const findingsPerVertex = 8

// Violation is a cut and a failure that takes all of its links down.
type Violation struct {
	model.Cut
	Failure []network.RiskID
}

// Finder holds the scratch space for one goroutine's searches.
type Finder struct {
	// Steps counts the vertices visited so far.
	Steps work.Steps

	model   *model.Model
	graph   *model.Residual
	risksOf [][]network.RiskID // by link
	linksOf [][]network.LinkID // by risk
	hits    []int32            // by link: how many failed risks it rides
	failed  []bool             // by risk
	cleared []bool             // by risk: an earlier branch has covered it
	marked  graph.Marks[network.RiskID]
	failure []network.RiskID

	order    []model.Vertex
	settled  []bool
	nSettled int
	reached  graph.Marks[model.Vertex]
	probed   graph.Marks[model.Vertex]
	via      []model.Hop
	queue    []model.Vertex
	path     []network.LinkID
	suspects []network.RiskID // a stack, with a frame for each level of the search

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
		if g.NodeFailures {
			cut.Spared = []network.NodeID{g.Members[f.order[0]][0], g.Members[apart][0]}
		}
		return []Violation{{Cut: cut}}, nil
	}
	f.load(mapping)
	defer f.unload()
	for i, vertex := range f.order {
		f.nSettled, f.findings = i, 0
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

// orderVertices lists the vertices breadth first from the one with most links.
func (f *Finder) orderVertices() (apart model.Vertex, connected bool) {
	root := model.Vertex(0)
	for vertex, hops := range f.graph.Hops {
		if len(hops) > len(f.graph.Hops[root]) {
			root = model.Vertex(vertex)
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
	for vertex := range model.Vertex(f.graph.Size()) {
		if !f.reached.Has(vertex) {
			return vertex, false
		}
	}
	return root, true
}

func (f *Finder) load(mapping network.Mapping) {
	for _, edge := range f.graph.Edges {
		f.risksOf[edge.Link] = f.model.RisksOn(mapping[edge.Link], f.risksOf[edge.Link], &f.marked)
		for _, risk := range f.risksOf[edge.Link] {
			f.linksOf[risk] = append(f.linksOf[risk], edge.Link)
		}
	}
}

func (f *Finder) unload() {
	for _, edge := range f.graph.Edges {
		for _, risk := range f.risksOf[edge.Link] {
			f.linksOf[risk] = f.linksOf[risk][:0]
		}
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
	for _, link := range f.path {
		for _, risk := range f.risksOf[link] {
			if !f.cleared[risk] && !f.failed[risk] && f.marked.Add(risk) {
				f.suspects = append(f.suspects, risk)
			}
		}
	}
	next := frame
	for ; next < len(f.suspects) && f.findings < findingsPerVertex && (budget == 1 || ctx.Err() == nil); next++ {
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

// survivor returns a router of the vertices that the present failure leaves, or -1.
func (f *Finder) survivor(vertices ...model.Vertex) network.NodeID {
	for _, vertex := range vertices {
		for _, router := range f.graph.Members[vertex] {
			if !f.model.NodeFailures || !f.failed[f.model.NodeRisk(router)] {
				return router
			}
		}
	}
	return -1
}

// findPath looks for working links from vertex to a settled one. It leaves them
// in f.path, or else leaves the vertex's component in f.queue and f.reached.
func (f *Finder) findPath(vertex model.Vertex) bool {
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
			if f.settled[hop.To] {
				for f.path = append(f.path[:0], hop.Link); from != vertex; from = f.via[from].To {
					f.path = append(f.path, f.via[from].Link)
				}
				return true
			}
			f.reached.Add(hop.To)
			f.via[hop.To] = model.Hop{To: from, Link: hop.Link}
			f.queue = append(f.queue, hop.To)
		}
	}
	return false
}

// record turns the stranded component into a minimal cut.
func (f *Finder) record(vertex model.Vertex) {
	outside := f.survivor(f.order[:f.nSettled]...)
	if outside < 0 {
		return
	}
	f.findings++
	f.absorbPockets()
	var cut model.Cut
	inside := 0
	for _, member := range f.queue {
		inside += len(f.graph.Members[member])
		for _, hop := range f.graph.Hops[member] {
			if !f.reached.Has(hop.To) {
				cut.Links = append(cut.Links, hop.Link)
			}
		}
	}
	slices.Sort(cut.Links)
	if f.model.NodeFailures {
		if inside <= f.model.K {
			cut.Spared = append(cut.Spared, f.survivor(vertex))
		}
		if len(f.model.Routers)-inside <= f.model.K {
			cut.Spared = append(cut.Spared, outside)
		}
	}
	if key := cut.Key(); !f.seen[key] {
		f.seen[key] = true
		f.found = append(f.found, Violation{cut, slices.Clone(f.failure)})
	}
}

// absorbPockets adds to the component all that it walls off from the settled
// vertices, so that both sides of the cut are connected.
func (f *Finder) absorbPockets() {
	for _, member := range f.queue { // the range is fixed before the queue grows
		for _, hop := range f.graph.Hops[member] {
			if !f.reached.Has(hop.To) && !f.settled[hop.To] {
				f.absorbIfPocket(hop.To)
			}
		}
	}
}

func (f *Finder) absorbIfPocket(start model.Vertex) {
	size := len(f.queue)
	f.probed.Clear()
	f.probed.Add(start)
	f.queue = append(f.queue, start)
	for next := size; next < len(f.queue); next++ {
		f.Steps++
		for _, hop := range f.graph.Hops[f.queue[next]] {
			if f.settled[hop.To] {
				f.queue = f.queue[:size]
				return
			}
			if !f.reached.Has(hop.To) && f.probed.Add(hop.To) {
				f.queue = append(f.queue, hop.To)
			}
		}
	}
	for _, vertex := range f.queue[size:] {
		f.reached.Add(vertex)
	}
}
