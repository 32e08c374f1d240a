package downtime

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// vertex numbers the routers: first the required ones, those with the most links first, and then the others.
type vertex int32

// causeID is an index into a layer's causes.
type causeID int32

// cause is all the risks that take down the same links and kill the same routers, as one.
type cause struct {
	// The two add up to 1. Both are kept, since subtracting would lose the digits of a small one.
	failed, working float64
}

// edge is a link, or several that join the same routers and go down together.
type edge struct {
	a, b   vertex
	causes []causeID
}

// layer is the logical layer under one mapping.
type layer struct {
	required       []network.NodeID // by vertex
	listed         []vertex         // the required ones in the instance's order, which settles ties
	causes         []cause
	edges          []edge
	edgesAt        [][]*edge   // by vertex, the most reliable first
	killers        [][]causeID // by vertex
	risks, unrated int
}

func newLayer(in *network.Instance, mapping network.Mapping) *layer {
	l := &layer{edgesAt: make([][]*edge, len(in.Routers)), killers: make([][]causeID, len(in.Routers))}
	vertexOf := l.number(in)
	causesOn := l.mergeRisks(in, mapping, vertexOf)
	type likeness struct {
		a, b   vertex
		causes model.Key
	}
	isKnown := map[likeness]bool{}
	for id := range in.Links {
		a, b := vertexOf[in.Links[id].Source], vertexOf[in.Links[id].Target]
		if like := (likeness{min(a, b), max(a, b), model.KeyOf(causesOn[id])}); a != b && !isKnown[like] {
			isKnown[like], l.edges = true, append(l.edges, edge{a, b, causesOn[id]})
		}
	}
	slices.SortStableFunc(l.edges, func(e, f edge) int { return cmp.Compare(l.chanceOfAny(e.causes), l.chanceOfAny(f.causes)) })
	for i := range l.edges {
		e := &l.edges[i]
		l.edgesAt[e.a], l.edgesAt[e.b] = append(l.edgesAt[e.a], e), append(l.edgesAt[e.b], e)
	}
	return l
}

// number puts the routers with many links first, so that most others have an earlier one for a neighbor.
func (l *layer) number(in *network.Instance) (vertexOf []vertex) {
	standing := make([]int, len(in.Nodes))
	for id := range in.Links {
		standing[in.Links[id].Source]++
		standing[in.Links[id].Target]++
	}
	for _, router := range in.Routers {
		if in.Nodes[router].Optional {
			standing[router] = -1
		}
	}
	routers := slices.Clone(in.Routers)
	slices.SortStableFunc(routers, func(a, b network.NodeID) int { return standing[b] - standing[a] })
	vertexOf = make([]vertex, len(in.Nodes))
	for v, router := range routers {
		vertexOf[router] = vertex(v)
	}
	for _, router := range in.Routers {
		if !in.Nodes[router].Optional {
			l.listed = append(l.listed, vertexOf[router])
		}
	}
	l.required = routers[:len(l.listed)]
	return vertexOf
}

// mergeRisks sets the causes and the killers, and returns the causes that take each link down.
func (l *layer) mergeRisks(in *network.Instance, mapping network.Mapping, vertexOf []vertex) (causesOn [][]causeID) {
	riders := graph.Group(len(in.Fibers), func(put func(network.FiberID, network.LinkID)) {
		for link, path := range mapping {
			for _, fiber := range path {
				put(fiber, network.LinkID(link))
			}
		}
	})
	causesOn = make([][]causeID, len(in.Links))
	causeOf := map[[2]model.Key]causeID{}
	for _, risk := range in.AllRisks() {
		l.risks++
		if risk.Unavailability == nil {
			l.unrated++
			continue
		}
		down := slices.Clone(risk.Links)
		for _, fiber := range risk.Fibers {
			down = append(down, riders[fiber]...)
		}
		slices.Sort(down)
		if down = slices.Compact(down); *risk.Unavailability == 0 || len(down)+len(risk.Routers) == 0 {
			continue
		}
		effect := [2]model.Key{model.KeyOf(down), model.KeyOf(risk.Routers)}
		id, isKnown := causeOf[effect]
		if !isKnown {
			id = causeID(len(l.causes))
			causeOf[effect], l.causes = id, append(l.causes, cause{working: 1})
			for _, link := range down {
				causesOn[link] = append(causesOn[link], id)
			}
			for _, router := range risk.Routers {
				l.killers[vertexOf[router]] = append(l.killers[vertexOf[router]], id)
			}
		}
		l.causes[id] = l.causes[id].or(cause{*risk.Unavailability, 1 - *risk.Unavailability})
	}
	return causesOn
}

func (c cause) or(other cause) cause {
	return cause{c.failed + c.working*other.failed, c.working * other.working}
}

func (l *layer) chanceOfAny(causes []causeID) float64 {
	all := cause{working: 1}
	for _, id := range causes {
		all = all.or(l.causes[id])
	}
	return all.failed
}
