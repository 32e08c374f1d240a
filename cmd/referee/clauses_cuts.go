package main

import (
	"cmp"
	"math"
	"math/big"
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
	if e.Lengths != nil {
		require(f.overloads(links, e), "the lengths do not show that the traffic needs those links")
		return
	}
	// The links must part two components that each keep a required router: a spared one, or more than k risks can kill.
	mostKilled, lasting := 0, 0
	for _, r := range f.risks {
		mostKilled = max(mostKilled, len(r.routers))
	}
	for left := slices.DeleteFunc(slices.Clone(f.Logical.Routers), func(r router) bool { return r.Optional }); len(left) > 0; {
		has, before := f.logical.component(left[0].ID, func(link string) bool { return !slices.Contains(links, link) }), len(left)
		left = slices.DeleteFunc(left, func(r router) bool { return has(r.ID) })
		isKept := func(spared string) bool { return has(spared) && !f.routers[spared].Optional }
		if before-len(left) > min(f.K, len(f.risks))*mostKilled || slices.ContainsFunc(e.Spared, isKept) {
			lasting++
		}
	}
	require(lasting >= 2, "the links are no cut")
}

// overloads adds up load times length over both directions of the links that are up. Each demand whose ends live adds at least
// its rate times its distance, and each link at most the limit times its capacity times its two lengths.
func (f *formula) overloads(down []string, e entry) bool {
	isUp, mayDie := map[string]bool{}, map[string]bool{}
	for _, l := range f.links {
		if !slices.Contains(down, l.ID) {
			isUp[cmp.Or(l.Protects, l.ID)] = true // a 1+1 pair is its working link
		}
	}
	for _, r := range f.risks {
		for _, router := range r.routers {
			mayDie[router] = mayDie[router] || !intersects(r.routers, e.Spared)
		}
	}
	excess := new(big.Int)
	add := func(percent, gigabits float64, length int64, sign int64) {
		term := big.NewInt(sign * millionths(percent))
		excess.Add(excess, term.Mul(term, big.NewInt(int64(math.Round(gigabits*1e9)))).Mul(term, big.NewInt(length)))
	}
	for link := range isUp {
		for _, length := range e.Lengths[link] {
			require(length >= 0, "a length is negative")
			add(valueOr(f.MaxUtilization, 100), f.links[link].Capacity, length, -1)
		}
	}
	length := func(l *edge, from string) int64 {
		switch {
		case !isUp[l.ID]:
			return closed
		case from == l.Source:
			return e.Lengths[l.ID][0]
		}
		return e.Lengths[l.ID][1]
	}
	distances := map[string]map[string]int64{}
	for _, d := range f.Demands {
		if mayDie[d.Source] || mayDie[d.Target] || math.Round(d.Rate*1e9) == 0 {
			continue
		}
		if distances[d.Source] == nil {
			distances[d.Source] = f.logical.distances(d.Source, math.MaxInt, length)
		}
		distance, isCarried := distances[d.Source][d.Target]
		if !isCarried {
			return true
		}
		add(100, d.Rate, distance, 1)
	}
	return excess.Sign() > 0
}
