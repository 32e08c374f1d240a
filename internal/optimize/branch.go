package optimize

// This is conflict-based search, as in multi-agent path finding. Each link takes
// its cheapest path. If a failure then severs a cut, one of the cut's links must
// avoid that failure, and the search branches on which. Branches are taken
// cheapest first, so the least open bound holds for all. It is exact in integers.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

const (
	// maxBranches keeps the search tree within about 1 GiB.
	maxBranches = 4_000_000
	// fewBranches, divided by the number of links, is a short turn.
	fewBranches = 30_000
	// branchesPerRepair is how often a branch's mapping is repaired, for a better incumbent.
	branchesPerRepair = 200
)

// branch keeps one more link off some fibers.
type branch struct {
	parent *branch // nil at the root, which constrains nothing
	link   network.LinkID
	barred []network.FiberID
	path   network.Lightpath
	cost   route.Cost
}

// conflict is the ways to mend one violation, cheapest first.
type conflict struct {
	links    []network.LinkID
	branches []*branch
}

func (p *Problem) branch(ctx context.Context, most int) error {
	var open graph.Heap[route.Cost, *branch]
	open.Push(p.Bound, &branch{cost: p.Bound})
	for made, taken := 1, 1; open.Len() > 0 && open.Least() < p.Cost; taken++ {
		p.Bound = max(p.Bound, open.Least())
		if made > most {
			return nil
		}
		bound, b := open.Pop()
		mapping, barred := p.unfold(b)
		found, err := p.violations.ViolatedCuts(ctx, p.graph, mapping)
		if err != nil {
			return err
		}
		if len(found) == 0 {
			p.Best, p.Cost = mapping, b.cost
			continue
		}
		if taken%branchesPerRepair == 0 {
			if _, err := p.repair(ctx, mapping); err != nil {
				return err
			}
		}
		conflicts := p.conflicts(ctx, b, found, mapping, barred)
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, extra := range boundsOfFirst(b, conflicts) {
			child := conflicts[0].branches[i]
			if least := max(bound, child.cost+extra); least < p.Cost {
				open.Push(least, child)
				made++
			}
		}
	}
	p.Bound = p.Cost
	return nil
}

func (p *Problem) unfold(b *branch) (network.Mapping, map[network.LinkID][]network.FiberID) {
	mapping, barred := slices.Clone(p.shortest), map[network.LinkID][]network.FiberID{}
	for ; b.parent != nil; b = b.parent {
		if _, newer := barred[b.link]; !newer {
			mapping[b.link] = b.path
		}
		barred[b.link] = append(barred[b.link], b.barred...)
	}
	return mapping, barred
}

// conflicts returns the dearest first, or none if one of them cannot be mended.
func (p *Problem) conflicts(ctx context.Context, b *branch, found []violation.Violation, mapping network.Mapping, barred map[network.LinkID][]network.FiberID) []conflict {
	conflicts := make([]conflict, len(found))
	for i, v := range found {
		c, fibers := &conflicts[i], p.fibersOf(v.Failure)
		for _, link := range v.Links {
			if path := p.avoiding(ctx, link, slices.Concat(barred[link], fibers)); path != nil {
				c.links = append(c.links, link)
				c.branches = append(c.branches, &branch{b, link, fibers, path, b.cost + p.costs.Of(path) - p.costs.Of(mapping[link])})
			}
		}
		if c.branches == nil || ctx.Err() != nil {
			return nil
		}
		slices.SortStableFunc(c.branches, func(x, y *branch) int { return cmp.Compare(x.cost, y.cost) })
	}
	slices.SortStableFunc(conflicts, func(x, y conflict) int {
		return cmp.Or(cmp.Compare(y.branches[0].cost, x.branches[0].cost), len(x.branches)-len(y.branches))
	})
	return conflicts
}

// boundsOfFirst returns, for each branch of the first conflict, what the other
// conflicts must add to it. Those with no link in common add up.
func boundsOfFirst(b *branch, conflicts []conflict) []route.Cost {
	if len(conflicts) == 0 {
		return nil
	}
	extras := make([]route.Cost, len(conflicts[0].branches))
	for i, child := range conflicts[0].branches {
		counted := map[network.LinkID]bool{child.link: true}
		for _, c := range conflicts[1:] {
			if !slices.ContainsFunc(c.links, func(link network.LinkID) bool { return counted[link] }) {
				extras[i] += c.branches[0].cost - b.cost
				for _, link := range c.links {
					counted[link] = true
				}
			}
		}
	}
	return extras
}
