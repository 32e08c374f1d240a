package census

import (
	"context"
	"iter"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// side is the vertices that a search from one end of an edge has reached, in order.
type side struct {
	vertices []model.Vertex
	graph.Marks[model.Vertex]
}

// partingEnds applies in turn each failure that would part an edge's ends by taking it down too, unless it
// does so on every lightpath. The edge is down meanwhile. It yields the vertices that are joined to one end,
// and whether the failure does just what the last one did, as the next fiber of a chain does.
func (s *Simulator) partingEnds(ctx context.Context, edge model.Edge) iter.Seq2[*side, bool] {
	return func(yield func(*side, bool) bool) {
		s.hits[edge.Link]++
		defer func() { s.hits[edge.Link]-- }()
		search := endSearch{Simulator: s, edge: edge, isCleared: make([]bool, len(s.linksOf)), yield: yield}
		for _, risk := range slices.Concat(s.graph.FixedOn[edge.Link], s.graph.KillersOf[s.graph.Routers[edge.A]], s.graph.KillersOf[s.graph.Routers[edge.B]]) {
			search.isCleared[risk] = true
		}
		search.branch(ctx)
	}
}

type endSearch struct {
	*Simulator
	edge      model.Edge
	isCleared []bool           // by risk: the failures that hold it are left out, or belong to another branch
	way       []network.LinkID // the last that was found between the ends
	yield     func(*side, bool) bool
	isStopped bool
}

// branch yields the present failure if it parts the ends, and returns the side then. It goes on to the failures
// that hold it. They must take down any way that is up, so it tries each risk on one.
func (e *endSearch) branch(ctx context.Context) *side {
	var smaller *side
	if e.way == nil || slices.ContainsFunc(e.way, func(link network.LinkID) bool { return !e.isUp(link) }) {
		if smaller = e.connect(); smaller != nil && !e.yield(smaller, false) {
			e.isStopped = true
		}
	}
	if e.Steps++; len(e.failure) == e.graph.K {
		return smaller
	}
	suspects := e.suspects(smaller != nil)
	var last *side
	for i := 0; i < len(suspects) && !e.isStopped && ctx.Err() == nil; i++ {
		risk := suspects[i]
		e.fail(risk)
		e.isCleared[risk] = true
		if i == 0 || len(e.failure) < e.graph.K || !e.areAlike(suspects[i-1], risk) {
			last = e.branch(ctx)
		} else if last != nil && !e.yield(last, true) {
			e.isStopped = true
		}
		e.repair()
	}
	for _, risk := range suspects {
		e.isCleared[risk] = false
	}
	return nil
}

// suspects lists the risks that may fail next: those on the way, or all once the ends are parted.
func (e *endSearch) suspects(isParted bool) (risks []network.RiskID) {
	if isParted {
		risks = graph.AllIDs[network.RiskID](len(e.linksOf))
	} else {
		for _, link := range e.way {
			risks = append(risks, e.risksOf[link]...)
		}
	}
	e.seen.Clear()
	e.Steps += work.Steps(len(risks) / 4)
	return slices.DeleteFunc(risks, func(risk network.RiskID) bool {
		return e.isCleared[risk] || !e.seen.Add(risk) || e.graph.Acceptance.AcceptsWith(e.failure, risk)
	})
}

func (s *Simulator) areAlike(a, b network.RiskID) bool {
	return slices.Equal(s.linksOf[a], s.linksOf[b]) && slices.Equal(s.graph.Risks[a].Routers, s.graph.Risks[b].Routers)
}

// connect finds a way between the ends, or else returns the vertices that are joined to one of them. It searches
// from each end in turn, so its time is that of the smaller side.
func (e *endSearch) connect() (smaller *side) {
	sides, via := &e.ways.sides, e.ways.via
	for i, end := range [...]model.Vertex{e.edge.A, e.edge.B} {
		sides[i].Clear()
		sides[i].Add(end)
		sides[i].vertices = append(sides[i].vertices[:0], end)
	}
	for next := 0; ; next++ {
		for i := range sides {
			near, far := &sides[i], &sides[1-i]
			if next == len(near.vertices) {
				return near
			}
			e.Steps++
			at := near.vertices[next]
			for _, hop := range e.graph.Hops[at] {
				switch {
				case !e.isUp(hop.Link):
				case far.Has(hop.To):
					e.way = append(e.way[:0], hop.Link)
					e.traceBack(at)
					e.traceBack(hop.To)
					return nil
				case near.Add(hop.To):
					via[hop.To], near.vertices = model.Hop{To: at, Link: hop.Link}, append(near.vertices, hop.To)
				}
			}
		}
	}
}

// traceBack adds to the way the links by which a vertex was reached from an end.
func (e *endSearch) traceBack(at model.Vertex) {
	for ; at != e.edge.A && at != e.edge.B; at = e.ways.via[at].To {
		e.way = append(e.way, e.ways.via[at].Link)
	}
}
