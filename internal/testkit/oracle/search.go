package oracle

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// The searches route one link after another. Links not yet routed count as unbreakable, so
// a failure that dooms the layer now does so in every completion.

// Feasible reports whether any mapping is k-survivable, fits, and keeps the diverse links apart.
func (q Question) Feasible() bool {
	_, feasible := q.CheapestBy(free)
	return feasible
}

func free(network.LinkID, network.Lightpath) float64 { return 0 }

// Cheapest returns the least total cost of a k-survivable mapping that fits.
func (q Question) Cheapest(cost func(network.Lightpath) float64) (least float64, feasible bool) {
	return q.CheapestBy(func(_ network.LinkID, path network.Lightpath) float64 { return cost(path) })
}

type choice struct {
	uses fiberSet
	cost float64
}

// openLink is a link not yet routed, with its choices from the cheapest.
type openLink struct {
	id      network.LinkID
	choices []choice
}

func (q Question) openLinks(cost func(network.LinkID, network.Lightpath) float64) []openLink {
	open := make([]openLink, len(q.Links))
	for link := range network.LinkID(len(open)) {
		var choices []choice
		for _, path := range Lightpaths(q.Instance, link) {
			choices = append(choices, choice{setOf(path), cost(link, path)})
		}
		slices.SortFunc(choices, func(a, b choice) int {
			return cmp.Or(cmp.Compare(a.cost, b.cost), bits.OnesCount64(uint64(a.uses))-bits.OnesCount64(uint64(b.uses)))
		})
		open[link] = openLink{link, choices}
	}
	return open
}

// fatalFibers returns the fibers of each failure that only link keeps harmless. It looks
// only at the failures that touch some fibers.
//
//go:norace
func (l layer) fatalFibers(link network.LinkID, failures []failure, touched fiberSet, uses []fiberSet) (fatal fiberSet) {
	for _, f := range failures {
		if f.fibers&touched == 0 || f.fibers&^fatal == 0 {
			continue
		}
		f.links |= 1 << link
		if l.dooms(f.cutting(uses)) {
			fatal |= f.fibers
		}
	}
	return fatal
}

// CheapestBy is Cheapest for a cost that depends on the link.
func (q Question) CheapestBy(cost func(network.LinkID, network.Lightpath) float64) (least float64, feasible bool) {
	least, best := q.search(q.layer(), cost)
	return least, best != nil
}

// search returns the cheapest survivable mapping, or nil. It routes first the link with
// the fewest choices left for each dead end that it has met, so a conflict is not found again
// under every routing of the other links.
func (q Question) search(layer layer, cost func(network.LinkID, network.Lightpath) float64) (least float64, best []fiberSet) {
	failures := slices.Concat(q.failures(q.K)...)
	if layer.isHopeless(failures) {
		return 0, nil
	}
	uses, deadEnds := make([]fiberSet, len(q.Links)), make([]int, len(q.Links))
	freedom := func(link openLink) float64 { return float64(len(link.choices)) / float64(1+deadEnds[link.id]) }
	least = math.Inf(1)
	// A failure that misses the latest lightpath rules out no more choices than it did before.
	var try func(open []openLink, latest fiberSet, spent float64)
	try = func(open []openLink, latest fiberSet, spent float64) {
		if len(open) == 0 {
			if spent < least && layer.survives(failures, uses) {
				least, best = spent, slices.Clone(uses)
			}
			return
		}
		left, tightest, bound := make([]openLink, len(open)), 0, spent
		for i, link := range open {
			if fatal := layer.fatalFibers(link.id, failures, latest, uses); fatal != 0 {
				link.choices = slices.DeleteFunc(slices.Clone(link.choices), func(c choice) bool { return c.uses&fatal != 0 })
			}
			if len(link.choices) == 0 {
				deadEnds[link.id]++
				return
			}
			left[i] = link
			bound += link.choices[0].cost
			if freedom(link) < freedom(left[tightest]) {
				tightest = i
			}
		}
		next := left[tightest]
		left = slices.Delete(left, tightest, tightest+1)
		for _, c := range next.choices {
			if bound-next.choices[0].cost+c.cost < least {
				uses[next.id] = c.uses
				if layer.admits(uses) {
					try(left, c.uses, spent+c.cost)
				}
				uses[next.id] = 0
			}
		}
	}
	try(q.openLinks(cost), math.MaxUint64, 0)
	return least, best
}

// FewestBreaches returns the least sum of [Question.Breaches]
// over all mappings that fit and keep the diverse links apart, and whether there is such a mapping.
func (q Question) FewestBreaches() (least int, routable bool) {
	layer, failures := q.layer(), slices.Concat(q.failures(q.K)...)
	uses := make([]fiberSet, len(q.Links))
	least = math.MaxInt
	var try func(open []openLink, harmless []failure)
	try = func(open []openLink, harmless []failure) {
		harmless = slices.DeleteFunc(slices.Clone(harmless), func(f failure) bool { return layer.dooms(f.cutting(uses)) })
		breaches := len(failures) - len(harmless)
		if len(open) == 0 {
			least = min(least, breaches+layer.breaches(harmless, uses))
			return
		}
		for _, c := range open[0].choices {
			uses[open[0].id] = c.uses
			if breaches < least && layer.admits(uses) {
				try(open[1:], harmless)
			}
		}
		uses[open[0].id] = 0
	}
	try(q.openLinks(free), failures)
	return least, least < math.MaxInt
}

// FewestBeyond returns the least [Question.Disconnections] of up to some risks over the mappings that
// [Question.Feasible] asks for, and whether there is one.
func (q Question) FewestBeyond(upTo int) (least int, feasible bool) {
	layer, firm, counted := q.layer(), slices.Concat(q.failures(q.K)...), slices.Concat(q.failures(upTo)...)
	uses := make([]fiberSet, len(q.Links))
	least = math.MaxInt
	var try func(open []openLink)
	try = func(open []openLink) {
		if !layer.admits(uses) || slices.ContainsFunc(firm, func(f failure) bool { return layer.dooms(f.cutting(uses)) }) {
			return
		}
		count := layer.disconnections(counted, uses)
		switch {
		case count >= least:
		case len(open) > 0:
			for _, c := range open[0].choices {
				uses[open[0].id] = c.uses
				try(open[1:])
			}
			uses[open[0].id] = 0
		case layer.survives(firm, uses):
			least = count
		}
	}
	try(q.openLinks(free))
	return least, least < math.MaxInt
}
