package audit

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// eachFailure calls visit with every set of at most k risks that disconnects the
// routers under mapping, smallest first. The slice is reused between calls.
func eachFailure(ctx context.Context, m *model.Model, mapping network.Mapping, returns []network.Mapping, visit func([]network.RiskID)) error {
	e := enumeration{
		graph:   m.Whole(),
		linksOf: make([][]network.LinkID, len(m.Risks)),
		hits:    make([]int32, len(m.Links)),
		visit:   visit,
	}
	seen := graph.NewMarks[network.RiskID](len(m.Risks))
	for link, path := range mapping {
		for _, back := range returns {
			path = slices.Concat(path, back[link])
		}
		for _, risk := range m.RisksOn(network.LinkID(link), path, nil, &seen) {
			e.linksOf[risk] = append(e.linksOf[risk], network.LinkID(link))
		}
	}
	e.sets = e.graph.Singletons()
	e.deaths = make([]int32, len(m.Nodes))
	for size := range min(m.K, len(m.Risks)) + 1 {
		e.extend(ctx, 0, size)
	}
	return ctx.Err()
}

type enumeration struct {
	graph   *model.Residual
	linksOf [][]network.LinkID // by risk
	deaths  []int32            // by node
	hits    []int32            // by link
	failure []network.RiskID
	sets    graph.Sets[model.Vertex]
	visit   func([]network.RiskID)
}

// extend adds more risks to the failure, from first on, in every way.
func (e *enumeration) extend(ctx context.Context, first network.RiskID, more int) {
	if more == 0 {
		if e.disconnected() {
			e.visit(e.failure)
		}
		return
	}
	for risk := first; int(risk)+more <= len(e.linksOf) && ctx.Err() == nil; risk++ {
		e.failure = append(e.failure, risk)
		e.apply(risk, +1)
		e.extend(ctx, risk+1, more-1)
		e.apply(risk, -1)
		e.failure = e.failure[:len(e.failure)-1]
	}
}

func (e *enumeration) apply(risk network.RiskID, change int32) {
	for _, link := range e.linksOf[risk] {
		e.hits[link] += change
	}
	for _, router := range e.graph.Risks[risk].Routers {
		e.deaths[router] += change
	}
}

func (e *enumeration) disconnected() bool {
	for vertex := range e.sets {
		e.sets[vertex] = model.Vertex(vertex)
	}
	for _, edge := range e.graph.Edges {
		if e.hits[edge.Link] == 0 {
			e.sets.Join(edge.A, edge.B)
		}
	}
	first := model.Vertex(-1)
	for vertex, router := range e.graph.Routers {
		switch {
		case e.deaths[router] > 0 || e.graph.Nodes[router].Optional:
		case first < 0:
			first = model.Vertex(vertex)
		case !e.sets.Together(first, model.Vertex(vertex)):
			return true
		}
	}
	return false
}
