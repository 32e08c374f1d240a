package census

// Most failures part no routers, and the rest do so in a few places that have nothing to do with each other.
// Put the routers in an order. After any failure each part has a first router, which is parted from all
// earlier ones. The least failures that do that to a router are few, and are found near it. So only the
// failures that hold one need a look, and those that they hold say where each part begins.

import (
	"context"
	"iter"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// parting is some risks that leave a vertex no way to any earlier one, whatever else fails.
type parting struct {
	vertex model.Vertex
	risks  []network.RiskID // in order
}

// always is held by every failure, and parts no vertex.
var always = parting{vertex: noVertex}

const noVertex model.Vertex = -1

// nearestFirst lists all vertices breadth first, from the one with most links. Any order is correct. This one
// keeps the ways to earlier vertices short, and the first vertex is seldom in a small part.
func (s *Simulator) nearestFirst() []model.Vertex {
	roots, listed := graph.AllIDs[model.Vertex](s.graph.Size()), make([]bool, s.graph.Size())
	slices.SortStableFunc(roots, func(a, b model.Vertex) int { return len(s.graph.Hops[b]) - len(s.graph.Hops[a]) })
	order := make([]model.Vertex, 0, len(roots))
	list := func(vertex model.Vertex) {
		if !listed[vertex] {
			listed[vertex], order = true, append(order, vertex)
		}
	}
	next := 0
	for _, root := range roots {
		for list(root); next < len(order); next++ {
			for _, hop := range s.graph.Hops[order[next]] {
				list(hop.To)
			}
		}
	}
	return order
}

// partings lists enough of them that each failure of up to some size, which parts one of some vertices from all
// before it, holds one for that vertex. If they are too many to keep, it says instead that any failure may
// part any of the vertices. It means nothing if ctx ends.
func (s *Simulator) partings(ctx context.Context, order []model.Vertex, size int) []parting {
	search := partingSearch{Simulator: s, isEarlier: make([]bool, s.graph.Size()), isCleared: make([]bool, len(s.linksOf))}
	for i := 1; i < len(order); i++ {
		search.isEarlier[order[i-1]] = true
		search.branch(ctx, order[i], size)
	}
	if len(search.found) <= tuning.MostPartings {
		return search.found
	}
	var anywhere []parting
	for _, vertex := range order {
		anywhere = append(anywhere, parting{vertex: vertex})
	}
	return anywhere
}

type partingSearch struct {
	*Simulator
	isEarlier []bool           // by vertex
	isCleared []bool           // by risk: an earlier branch has tried the failures that hold it
	suspects  []network.RiskID // a stack, with a frame for each level of the search
	found     []parting
}

// branch finds the ways to part a vertex with some more risks. They must take down any way that is up, so
// it tries each risk on one. It reports whether there is such a way. With no more risks, those on it are left in p.seen.
func (p *partingSearch) branch(ctx context.Context, vertex model.Vertex, more int) (isJoined bool) {
	way, isJoined := p.wayFrom(vertex, func(other model.Vertex) bool { return p.isEarlier[other] }, p.isUp)
	if !isJoined {
		p.found = append(p.found, parting{vertex, slices.Sorted(slices.Values(p.failure))})
		return false
	}
	frame := len(p.suspects)
	p.seen.Clear()
	for _, link := range way {
		for _, risk := range p.risksOf[link] {
			if p.seen.Add(risk) && more > 0 && !p.isCleared[risk] && !p.graph.Acceptance.AcceptsWith(p.failure, risk) {
				p.suspects = append(p.suspects, risk)
			}
		}
	}
	next := frame
	for ; next < len(p.suspects) && len(p.found) <= tuning.MostPartings && ctx.Err() == nil; next++ {
		risk := p.suspects[next]
		p.fail(risk)
		hasDetour := p.branch(ctx, vertex, more-1)
		p.repair()
		p.isCleared[risk] = true
		if hasDetour && more == 1 { // the last risk to fail must take down the detour too
			left := slices.DeleteFunc(p.suspects[next+1:], func(other network.RiskID) bool { return !p.seen.Has(other) })
			p.suspects = p.suspects[:next+1+len(left)]
		}
	}
	for _, risk := range p.suspects[frame:next] {
		p.isCleared[risk] = false
	}
	p.suspects = p.suspects[:frame]
	return true
}

// holding applies in turn each failure that is judged and holds a parting, smallest first, until ctx ends. It
// yields the vertices of the partings that it holds. Find gives those for the failures of one size.
func (s *Simulator) holding(ctx context.Context, find func(size int) []parting) iter.Seq[[]model.Vertex] {
	return func(yield func([]model.Vertex) bool) {
		for size := range min(s.graph.K, len(s.linksOf)) + 1 {
			w := watch{Simulator: s, waiting: make([][]parting, len(s.linksOf)), completedBy: make([][]model.Vertex, len(s.linksOf))}
			partings := find(size)
			for _, p := range partings {
				w.add(p)
			}
			if len(partings) > 0 && !w.extend(ctx, 0, size, yield) || ctx.Err() != nil {
				return
			}
		}
	}
}

// watch knows which partings a failure holds, while that gains risks in order. Each parting is filed
// under the first of its risks that has not failed.
type watch struct {
	*Simulator
	parted      []model.Vertex   // those of the partings that lack no risk
	completedBy [][]model.Vertex // by risk: those of the partings that lack only it
	waiting     [][]parting      // by risk: the others, with the risks that they lack
}

func (w *watch) add(p parting) {
	switch len(p.risks) {
	case 0:
		w.parted = append(w.parted, p.vertex)
	case 1:
		w.completedBy[p.risks[0]] = append(w.completedBy[p.risks[0]], p.vertex)
	default:
		w.waiting[p.risks[0]] = append(w.waiting[p.risks[0]], p)
	}
}

// takeBack undoes the last add under the first of some risks.
func (w *watch) takeBack(risks []network.RiskID) {
	if first := risks[0]; len(risks) == 1 {
		w.completedBy[first] = w.completedBy[first][:len(w.completedBy[first])-1]
	} else {
		w.waiting[first] = w.waiting[first][:len(w.waiting[first])-1]
	}
}

// extend adds so many more risks to the present failure, from first on, in each way that holds a parting.
// It reports whether to go on.
func (w *watch) extend(ctx context.Context, first network.RiskID, more int, yield func([]model.Vertex) bool) (goOn bool) {
	if more == 0 {
		return yield(w.parted)
	}
	w.Steps += work.Steps(1 + (len(w.linksOf)-int(first))/32)
	held := len(w.parted)
	for risk := first; int(risk)+more <= len(w.linksOf); risk++ {
		if more == 1 && held+len(w.completedBy[risk]) == 0 || w.graph.Acceptance.AcceptsWith(w.failure, risk) {
			continue
		}
		if ctx.Err() != nil {
			return false
		}
		var advanced []parting
		if more > 1 {
			advanced = w.waiting[risk]
		}
		w.fail(risk)
		w.parted = append(w.parted, w.completedBy[risk]...)
		for _, p := range advanced {
			w.add(parting{p.vertex, p.risks[1:]})
		}
		goOn = w.extend(ctx, risk+1, more-1, yield)
		for _, p := range advanced {
			w.takeBack(p.risks[1:])
		}
		w.parted = w.parted[:held]
		w.repair()
		if !goOn {
			return false
		}
	}
	return true
}
