package linear

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/network"
)

// These are the rows about one link. They hold for every allowed lightpath, whatever fails.

func once(row *vipr.Row) vipr.Multiple { return vipr.Multiple{Row: row, Times: 1} }

func times(factor int64, row *vipr.Row) vipr.Multiple { return vipr.Multiple{Row: row, Times: factor} }

func minus(a, b vipr.Sum) vipr.Sum { return slices.Concat(a, b.Times(-1)) }

// pathRow conserves a link's flow at a node, within a layer. With marks, the node is not the link's target.
func (p *program) pathRow(link network.LinkID, node network.NodeID, in layer) *vipr.Row {
	name := label("path", p.linkName(link), p.nodeName(node), p.FiberNames(in.marks), p.FiberNames(in.passedFibers()))
	return p.Equal(name, func() (vipr.Sum, int64) {
		var leaving, entering vipr.Sum
		for _, arc := range p.Arcs[node] {
			leaving = append(leaving, p.flow(link, arc.Fiber, node, in)...)
			if bit := in.bitOf(arc.Fiber); in.passed&bit == bit {
				entering = append(entering, p.flow(link, arc.Fiber, arc.To, layer{in.marks, in.passed &^ bit})...)
			}
		}
		source, target := p.Ends(link)
		return minus(leaving, entering), oneIf(node == source && in.passed == 0) - oneIf(node == target)
	})
}

// layersRow says that a flow is the sum of its layers.
func (p *program) layersRow(link network.LinkID, fiber network.FiberID, from network.NodeID, marks []network.FiberID) *vipr.Row {
	return p.Equal(label("layers", p.linkName(link), p.fiberName(fiber), p.nodeName(from), p.FiberNames(marks)), func() (vipr.Sum, int64) {
		var layers vipr.Sum
		for passed := range markSet(1 << len(marks)) {
			layers = append(layers, p.flow(link, fiber, from, layer{marks, passed})...)
		}
		return minus(layers, p.flow(link, fiber, from, layer{})), 0
	})
}

// onceRow lets a link ride a fiber only once.
func (p *program) onceRow(link network.LinkID, fiber network.FiberID) *vipr.Row {
	return p.AtMost(label("once", p.linkName(link), p.fiberName(fiber)), func() (vipr.Sum, int64) { return p.riding(link, fiber), 1 })
}

// ruleRow keeps a link from riding all of some fibers, one of which it avoids, or which no candidate has.
func (p *program) ruleRow(link network.LinkID, fibers ...network.FiberID) *vipr.Row {
	return p.AtMost(label("rule", p.linkName(link), p.FiberNames(fibers)), func() (vipr.Sum, int64) {
		return p.riding(link, fibers...), int64(len(fibers)) - 1
	})
}

// reach is a link's limit on its hops or its length.
type reach struct {
	rule  string
	costs []int64 // by fiber
	most  int64
}

func (p *program) reachesOf(link network.LinkID) (reaches []reach) {
	if most := p.Links[link].MaxHops; most != nil {
		reaches = append(reaches, reach{"max_hops", p.hops(), int64(*most)})
	}
	if most := p.Links[link].MaxLength; most != nil {
		reaches = append(reaches, reach{"max_length", p.lengths(1), int64(network.DistanceOf(*most))})
	}
	return reaches
}

func (p *program) hops() []int64 { return slices.Repeat([]int64{1}, len(p.Fibers)) }

func (p *program) lengths(unit network.Distance) []int64 {
	lengths := make([]int64, len(p.Fibers))
	for id := range p.Fibers {
		lengths[id] = int64(p.Fibers[id].Distance() / unit)
	}
	return lengths
}

func (p *program) costOf(link network.LinkID, costs []int64) (sum vipr.Sum) {
	for fiber, cost := range costs {
		sum = append(sum, p.riding(link, network.FiberID(fiber)).Times(cost)...)
	}
	return sum
}

func (p *program) reachRow(link network.LinkID, r reach) *vipr.Row {
	return p.AtMost(label(r.rule, p.linkName(link)), func() (vipr.Sum, int64) { return p.costOf(link, r.costs), r.most })
}

// causeRow says that an event of several fibers happens if the link rides one of them.
func (p *program) causeRow(e *event, fiber network.FiberID) *vipr.Row {
	name := label("takes", p.linkName(e.link), p.fiberName(fiber), p.RiskNames(e.failure))
	if e.isMove {
		name = label("strays", p.linkName(e.link), p.fiberName(fiber))
	}
	return p.AtMost(name, func() (vipr.Sum, int64) { return minus(p.riding(e.link, fiber), p.happens(e)), 0 })
}

// enterRow says that a link is hit if it enters a node whose fibers all fail. It enters at most once.
func (p *program) enterRow(e *event, node network.NodeID) *vipr.Row {
	return p.AtMost(label("enters", p.linkName(e.link), p.nodeName(node), p.RiskNames(e.failure)), func() (vipr.Sum, int64) {
		var entering vipr.Sum
		for _, arc := range p.Arcs[node] {
			entering = append(entering, p.flow(e.link, arc.Fiber, arc.To, layer{})...)
		}
		return minus(entering, p.happens(e)), 0
	})
}

// halfAboveRow bounds a half from above, and halfBelowRow from below. Together they define it.
func (p *program) halfAboveRow(h *half) *vipr.Row {
	return p.AtMost(p.halfLabel("half_above", h), func() (vipr.Sum, int64) {
		return minus(p.halved(h).Times(2), p.riding(h.link, h.fibers...)), h.offset
	})
}

func (p *program) halfBelowRow(h *half) *vipr.Row {
	return p.AtMost(p.halfLabel("half_below", h), func() (vipr.Sum, int64) {
		return minus(p.riding(h.link, h.fibers...), p.halved(h).Times(2)), 1 - h.offset
	})
}
