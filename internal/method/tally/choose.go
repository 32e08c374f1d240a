package tally

import (
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// chooser gives each link one of its options, so that the fewest listed failures sever a cut. It is
// branch and bound: a link is sure to be down under the failures that all its options have.
type chooser struct {
	// best, unless nil, has an option for each link, under which ceiling failures sever a cut.
	best    []exposure
	ceiling int
	floor   int // no choice does better
	steps   work.Steps

	cuts   []listedCut
	cutsOf [][]listedCut // by link
	firm   *bitset.BitSet
	size   uint // of the sets
	// These are scratch space.
	sure                   []exposure // by link
	severing, danger, part *bitset.BitSet
}

// listedCut is a cut by the places of its links, with the failures that do not kill a router which it spares.
type listedCut struct {
	links []int
	fatal *bitset.BitSet
}

func newChooser(m *model.Model, cuts []model.Cut, links []network.LinkID, failures [][]network.RiskID, floor, ceiling int) *chooser {
	those := func(holds func([]network.RiskID) bool) *bitset.BitSet {
		set := bitset.New(uint(len(failures)))
		for place, failure := range failures {
			set.SetTo(uint(place), holds(failure))
		}
		return set
	}
	c := &chooser{ceiling: ceiling, floor: floor, cutsOf: make([][]listedCut, len(links)), firm: those(m.IsFirm), size: uint(len(failures))}
	c.severing, c.danger, c.part = bitset.New(c.size), bitset.New(c.size), bitset.New(c.size)
	for range links {
		c.sure = append(c.sure, bitset.New(c.size))
	}
	for _, cut := range cuts {
		listed := listedCut{fatal: those(func(failure []network.RiskID) bool {
			return !slices.ContainsFunc(failure, func(risk network.RiskID) bool { return m.Spares(cut, risk) })
		})}
		for _, link := range cut.Links {
			listed.links = append(listed.links, slices.Index(links, link))
		}
		c.cuts = append(c.cuts, listed)
		for _, link := range listed.links {
			c.cutsOf[link] = append(c.cutsOf[link], listed)
		}
	}
	return c
}

const noLink = -1

// choose lowers the ceiling as far as some options allow. It reports false if the budget or ctx ends first.
func (c *chooser) choose(ctx context.Context, options [][]exposure, budget work.Steps) bool {
	if c.steps > budget || ctx.Err() != nil {
		return false
	}
	for link, list := range options {
		list[0].CopyFull(c.sure[link])
		for _, option := range list[1:] {
			c.sure[link].InPlaceIntersection(option)
		}
		c.steps += work.Steps(1 + len(list)/4)
	}
	c.sever(c.severing, c.cuts, noLink)
	count := int(c.severing.Count())
	if count >= c.ceiling || c.severing.IntersectionCardinality(c.firm) > 0 {
		return true
	}
	options, next := slices.Clone(options), noLink
	for link, list := range options {
		if len(list) == 1 {
			continue
		}
		if options[link] = c.promising(link, list, c.ceiling-count); len(options[link]) == 0 {
			return true
		}
		if next == noLink || len(options[link]) < len(options[next]) {
			next = link
		}
	}
	if next == noLink {
		c.best, c.ceiling = slices.Concat(options...), count
		return true
	}
	for list := options[next]; len(list) > 0 && c.ceiling > c.floor; list = list[1:] {
		if options[next] = list[:1]; !c.choose(ctx, options, budget) {
			return false
		}
	}
	return true
}

// promising returns the options of a link that add fewer than so many failures to those that are sure to sever a cut.
func (c *chooser) promising(link int, options []exposure, room int) (left []exposure) {
	c.sever(c.danger, c.cutsOf[link], link)
	c.danger.InPlaceDifference(c.severing)
	c.danger.CopyFull(c.part)
	c.part.InPlaceIntersection(c.firm)
	anyFirm := c.part.Any()
	for _, option := range options {
		if int(option.IntersectionCardinality(c.danger)) < room && (!anyFirm || option.IntersectionCardinality(c.part) == 0) {
			left = append(left, option)
		}
	}
	return left
}

// sever sets a set to the failures that are sure to sever one of some cuts, if one link is always down.
func (c *chooser) sever(set *bitset.BitSet, cuts []listedCut, alwaysDown int) {
	set.ClearAll()
	for _, cut := range cuts {
		cut.fatal.CopyFull(c.part)
		for _, link := range cut.links {
			if link != alwaysDown {
				c.part.InPlaceIntersection(c.sure[link])
			}
		}
		set.InPlaceUnion(c.part)
	}
	c.steps += work.Steps(len(cuts) / 2)
}
