package main

import (
	"slices"
)

// down says that a listed risk takes down the lightpath that a link rides. It then takes the link down under the mapping too.
func (f *formula) down(link, risk string) fact {
	require(slices.Contains(f.listed, risk), "risk %q is not listed", risk)
	return f.downBy(link, f.risks[risk])
}

func (f *formula) downBy(link string, r *risk) fact {
	if slices.Contains(r.links, link) {
		return f.always()
	}
	return f.some(f.ridesEach(link, r.fibers)...)
}

func (f *formula) up(link string, risks []string) fact {
	return -f.some(each(risks, func(risk string) fact { return f.down(link, risk) })...)
}

// shared says that one listed risk takes down all of some links, and kills none of the spared routers.
func (f *formula) shared(links, spared []string) fact {
	return f.sharedUnless(links, func(r *risk) bool { return intersects(r.routers, spared) })
}

func (f *formula) sharedUnless(links []string, isExcused func(*risk) bool) fact {
	var ways []fact
	for _, name := range f.listed {
		if r := f.risks[name]; !isExcused(r) {
			ways = append(ways, f.all(each(links, func(link string) fact { return f.downBy(link, r) })...))
		}
	}
	return f.some(ways...)
}

// diverseCases: no risk takes down two diverse links, unless it kills an end of both.
func (f *formula) diverseCases(links []string) [][]fact {
	require(len(links) == 2 && links[0] != links[1], "it needs two links")
	a, b := f.links[links[0]], f.links[links[1]]
	require(f.areDiverse(a, b), "the links are not diverse")
	return [][]fact{{-f.sharedUnless(links, func(r *risk) bool { return a.endsAmong(r.routers) && b.endsAmong(r.routers) })}}
}

// failureCases: one link of a cut stays up after a failure that kills no spared router.
func (f *formula) failureCases(e entry) [][]fact {
	f.requireCut(e.Links, e)
	killsSpared := func(risk string) bool { return intersects(f.risks[risk].routers, e.Spared) }
	require(f.isFailure(e.Risks) && !slices.ContainsFunc(e.Risks, killsSpared), "the risks are no failure, or kill a spared router")
	return oneOf(each(e.Links, func(link string) fact { return f.up(link, e.Risks) }))
}

// splitCases: if a cut is dealt into at most k blocks, one of them shares no risk. Otherwise a risk for each would take the cut down.
// That block is not one link that some risk which kills no router takes down on any path.
func (f *formula) splitCases(e entry) (cases [][]fact) {
	f.requireCut(slices.Concat(e.Blocks...), e)
	require(len(e.Blocks) <= f.K, "it has more than k blocks")
	require(len(e.Blocks) <= 1 || !f.acceptsSeveral(), "the blocks' risks could be an accepted failure")
	for _, block := range e.Blocks {
		if len(block) != 1 || !f.isExposed(block[0]) {
			cases = append(cases, []fact{-f.shared(block, e.Spared)})
		}
	}
	return cases
}

// requireCut confirms that a mapping does not survive a failure which takes down these links and kills no spared router.
func (f *formula) requireCut(links []string, e entry) {
	var mayDie []string
	mostKilled := 0
	for _, r := range f.risks {
		if !intersects(r.routers, e.Spared) {
			mayDie, mostKilled = append(mayDie, r.routers...), max(mostKilled, len(r.routers))
		}
	}
	if e.Lengths != nil {
		offered := f.offered(e.Lengths, millionths(valueOr(f.MaxUtilization, 100)), links)
		require(offered.Cmp(f.needed(e.Lengths, mayDie)) < 0, "the lengths do not show that the traffic needs those links")
		return
	}
	// Two parts must each keep a router: a spared one, or one of more than k risks can kill.
	lasting := slices.DeleteFunc(f.parts(links, nil), func(part []string) bool {
		return !intersects(part, e.Spared) && len(part) <= min(f.K, len(f.risks))*mostKilled
	})
	require(len(lasting) >= 2, "the links are no cut")
}
