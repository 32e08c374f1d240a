package main

// A fiber is listed if a listed risk has it. For one link, a region is the nodes that are joined by fibers which
// are neither listed nor avoided. The variables speak of two paths between the link's sites.
//
// It *takes* a simple path that avoids what it must, and has as few listed fibers as it can. So that path enters no region twice.
// It *rides* an allowed lightpath, which no listed risk takes down unless that risk takes down the mapping's.
//
//   - A link with candidates or a reach rides the mapping's lightpath, and takes only listed fibers that it rides.
//   - Any other link is free. It rides the path that it takes, which is one of those that meet no new listed
//     risk and have the fewest listed fibers. Among these, it has the most shortcuts.

import (
	"math"
	"slices"
)

func (l *link) isFree() bool { return l.Candidates == nil && l.MaxHops == nil && l.MaxLength == nil }

func (l *link) avoids(fiber string) bool { return slices.Contains(l.Avoid, fiber) }

func (f *formula) isListed(fiber string) bool { return len(f.risksOn[fiber]) > 0 }

// shortcut returns the first fiber between two nodes that a free link may ride, and whose listed risks are just
// those two nodes, or else "". If the link visits both it rides that fiber, since any other way has more listed fibers or fewer shortcuts.
func (f *formula) shortcut(link, a, b string) string {
	for _, e := range f.physical[a] {
		risks := f.risksOn[e.ID]
		if l := f.links[link]; e.other(a) == b && l.isFree() && !l.avoids(e.ID) && len(risks) == 2 && risks[0].node != "" && risks[1].node != "" {
			return e.ID
		}
	}
	return ""
}

func (f *formula) rides(link, fiber string) fact {
	e := f.fibers[fiber]
	if shortcut := f.shortcut(link, e.Source, e.Target); f.links[link].avoids(fiber) || shortcut != "" && shortcut != fiber {
		return -f.always()
	}
	return f.atom("rides", link, fiber)
}

func (f *formula) ridesEach(link string, fibers []string) []fact {
	return each(fibers, func(fiber string) fact { return f.rides(link, fiber) })
}

func (f *formula) takes(link, fiber string) fact {
	require(f.isListed(fiber), "fiber %q is not listed", fiber)
	if f.links[link].isFree() {
		return f.rides(link, fiber)
	}
	return f.all(f.rides(link, fiber), f.atom("takes", link, fiber))
}

// skips returns what is true if a link does not ride a fiber.
func (f *formula) skips(link, fiber string) []fact {
	if e := f.fibers[fiber]; f.shortcut(link, e.Source, e.Target) == fiber {
		return []fact{-f.rides(link, fiber), -f.all(f.downBy(link, f.risksOn[fiber][0]), f.downBy(link, f.risksOn[fiber][1]))}
	}
	return []fact{-f.rides(link, fiber)}
}

// way is a fiber out of a region, with the node beyond it, and what is true if a link takes it or not.
type way struct {
	beyond       string
	taken, other []fact
}

// regionCases: a link takes one way out of a region that has one of its sites, and none if it has both. Out of any other it takes
// none or two, but not two whose far nodes have a shortcut: that would close a cycle.
func (f *formula) regionCases(link, node string) (cases [][]fact) {
	l := f.links[link]
	isInside := f.physical.component(node, func(fiber string) bool { return !f.isListed(fiber) && !l.avoids(fiber) })
	var ways []way
	for _, e := range f.Physical.Fibers {
		if isInside(e.Source) == isInside(e.Target) || l.avoids(e.ID) {
			continue
		}
		w := way{e.Source, []fact{f.takes(link, e.ID)}, []fact{-f.takes(link, e.ID)}}
		if isInside(e.Source) {
			w.beyond = e.Target
		}
		if l.isFree() {
			w.other = f.skips(link, e.ID)
		}
		ways = append(ways, w)
	}
	addCase := func(taken ...int) {
		facts := each(ways, func(w way) []fact { return w.other })
		for _, i := range taken {
			facts[i] = ways[i].taken
		}
		cases = append(cases, slices.Concat(facts...))
	}
	source, target := f.sites(l)
	if isInside(source) == isInside(target) {
		addCase()
	}
	for i := range ways {
		if isInside(source) != isInside(target) {
			addCase(i)
		}
		for j := range i {
			if !isInside(source) && !isInside(target) && f.shortcut(link, ways[i].beyond, ways[j].beyond) == "" {
				addCase(i, j)
			}
		}
	}
	return cases
}

// wallCases: a link takes one of some fibers, if no path joins its sites without them.
func (f *formula) wallCases(link string, fibers []string) [][]fact {
	l := f.links[link]
	source, target := f.sites(l)
	isReached := f.physical.component(source, func(fiber string) bool { return !slices.Contains(fibers, fiber) && !l.avoids(fiber) })
	require(!isReached(target), "the link can go around the wall")
	return oneOf(each(fibers, func(fiber string) fact { return f.takes(link, fiber) }))
}

// needsCases: a link rides one of some fibers, if it has no allowed lightpath without them.
func (f *formula) needsCases(link string, fibers []string) [][]fact {
	l := f.links[link]
	source, target := f.sites(l)
	length, canRoute := f.physical.distances(source, valueOr(l.MaxHops, math.MaxInt), func(e *edge, _ string) int64 {
		if slices.Contains(fibers, e.ID) || l.avoids(e.ID) {
			return closed
		}
		return millionths(f.fibers[e.ID].Length)
	})[target]
	canRoute = canRoute && length <= l.mostLength()
	if l.Candidates != nil {
		canRoute = slices.ContainsFunc(f.allowedCandidates(l), func(path []string) bool { return !intersects(path, fibers) })
	}
	require(!canRoute, "the link has an allowed lightpath without those fibers")
	return oneOf(f.ridesEach(link, fibers))
}

// candidateCases: a link with candidates rides one that obeys its other rules.
func (f *formula) candidateCases(link string) [][]fact {
	require(f.links[link].Candidates != nil, "the link has no candidates")
	return each(f.allowedCandidates(f.links[link]), func(path []string) []fact { return f.ridesEach(link, path) })
}

func (in *instance) allowedCandidates(l *link) (allowed [][]string) {
	for _, path := range l.Candidates {
		var length int64
		for _, fiber := range distinct(path) {
			length += millionths(in.fibers[fiber].Length)
		}
		if !intersects(path, l.Avoid) && len(path) <= valueOr(l.MaxHops, math.MaxInt) && length <= l.mostLength() {
			allowed = append(allowed, path)
		}
	}
	return allowed
}

func (l *link) mostLength() int64 { return millionths(valueOr(l.MaxLength, math.Inf(1))) }
