package tally

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Lightpaths are too many to try, but those that the same failures take down are alike. So a fault lists only a
// few failures at first. It finds the best routes against those, and lists more of the failures that
// sever a cut on these routes, until there are no others.

// fault is some cuts, and the failures that are listed against them.
type fault struct {
	*Survey
	cuts     []model.Cut
	links    []network.LinkID               // those of the cuts
	costs    map[network.LinkID]route.Costs // by the harm that each fiber would do in the mapping
	failures [][]network.RiskID
	isListed census.Set
	named    []network.RiskID // those of the failures, in order

	proved Tally
	// best has the routes on which the fewest failures, listed or not, are known to sever a cut. That number is ceiling.
	best    model.Mend
	ceiling int
}

// forbidden counts the failures on routes that a firm one disconnects.
const forbidden = math.MaxInt32

func newFault(s *Survey) *fault {
	return &fault{Survey: s, isListed: census.Set{}, costs: map[network.LinkID]route.Costs{}}
}

func holds(cuts []model.Cut, cut model.Cut) bool {
	return slices.ContainsFunc(cuts, func(other model.Cut) bool {
		return slices.Equal(other.Links, cut.Links) && slices.Equal(other.Spared, cut.Spared)
	})
}

// gain takes those of some cuts that add no links, or else the one that adds the fewest. It reports whether it took any.
func (f *fault) gain(ctx context.Context, cuts []model.Cut) bool {
	newLinks := func(cut model.Cut) []network.LinkID {
		return slices.DeleteFunc(slices.Clone(cut.Links), func(link network.LinkID) bool { return slices.Contains(f.links, link) })
	}
	cuts = slices.DeleteFunc(slices.Clone(cuts), func(cut model.Cut) bool { return holds(f.cuts, cut) })
	if len(cuts) == 0 {
		return false
	}
	more := newLinks(slices.MinFunc(cuts, func(a, b model.Cut) int { return len(newLinks(a)) - len(newLinks(b)) }))
	if len(f.links)+len(more) > tuning.MostFaultLinks {
		return false
	}
	for _, link := range more {
		p, costs := f.ledger.Position(ctx, link), route.Uniform(f.model, tuning.HopCost)
		f.ledger.Charge(p, costs, func(stake census.Stake) float64 { return f.ledger.Weight(p, stake) })
		f.links, f.costs[link] = append(f.links, link), costs
	}
	f.cuts = append(f.cuts, slices.DeleteFunc(cuts, func(cut model.Cut) bool { return len(newLinks(cut)) > 0 })...)
	return true
}

// solve raises the bound until best reaches it. It reports false if the steps or ctx end first.
func (f *fault) solve(ctx context.Context, end work.Steps) bool {
	f.best, f.ceiling = routesOf(f.mapping, f.links), forbidden
	f.ceiling, _ = f.severing(ctx, f.best, 0)
	for f.proved.Least < f.ceiling {
		trial, least, isExact := f.fewestListed(ctx, end)
		if !isExact {
			return false
		}
		if least > f.proved.Least {
			f.proved = Tally{slices.Clip(f.cuts), slices.Clip(f.failures), least}
		}
		if trial == nil {
			break
		}
		count, unlisted := f.severing(ctx, trial, least+tuning.FailuresPerRound)
		if count < f.ceiling {
			f.best, f.ceiling = trial, count
		}
		f.list(unlisted)
	}
	return ctx.Err() == nil
}

// fewestListed returns the routes on which the fewest listed failures sever a cut, and that number.
// If it is the ceiling or more, it returns no routes, and the ceiling.
func (f *fault) fewestListed(ctx context.Context, end work.Steps) (trial model.Mend, least int, isExact bool) {
	e := newExposures(f.model, f.failures)
	c := newChooser(f.model, f.cuts, f.links, f.failures, f.proved.Least, f.ceiling)
	defer func() { f.steps += e.steps + c.steps }()
	options := make([][]exposure, len(f.links))
	for i, link := range f.links {
		if options[i], isExact = e.least(ctx, link, end-f.spent()); !isExact {
			return nil, 0, false
		}
	}
	if !c.choose(ctx, options, end-f.spent()-e.steps) {
		return nil, 0, false
	}
	if c.best == nil {
		return nil, f.ceiling, true
	}
	trial = routesOf(f.mapping, f.links)
	for i, link := range f.links {
		trial[link] = f.pathWithin(ctx, e, link, c.best[i], trial)
	}
	return trial, c.ceiling, ctx.Err() == nil
}

// pathWithin returns a lightpath that is exposed to no other listed failures than some: the present one, if
// that is. A new one keeps clear of the fault's other routes where it can.
func (f *fault) pathWithin(ctx context.Context, e *exposures, link network.LinkID, allowed exposure, routes model.Mend) network.Lightpath {
	costs := slices.Clone(f.costs[link])
	for _, other := range f.links {
		for i := 0; other != link && i < len(routes[other]); i++ {
			costs[routes[other][i]] += route.Cost(tuning.FaultSharingCost)
		}
	}
	for _, fiber := range e.fibers {
		if !allowed.IsSuperSet(e.onFiber[fiber]) {
			costs[fiber] = route.Blocked
		}
	}
	if costs.Of(f.mapping[link]) != route.Blocked {
		return f.mapping[link]
	}
	return f.paths.Cheapest(ctx, link, costs)
}

func (f *fault) list(failures [][]network.RiskID) {
	for _, failure := range failures {
		f.isListed[model.KeyOf(failure)], f.failures = true, append(f.failures, failure)
		f.named = append(f.named, failure...)
	}
	slices.Sort(f.named)
	f.named = slices.Compact(f.named)
}

// severing counts the failures of no other tally that sever a cut on some routes, up to the ceiling. It also
// returns a few that are not listed. Those of named risks come first, since each new risk makes more lightpaths differ.
func (f *fault) severing(ctx context.Context, routes model.Mend, most int) (count int, unlisted [][]network.RiskID) {
	isMet, risksOn := census.Set{}, map[network.LinkID][]network.RiskID{}
	seen := graph.NewMarks[network.RiskID](len(f.model.Risks))
	for _, link := range f.links {
		risksOn[link] = f.model.RisksOn(link, routes[link], nil, &seen)
	}
	for _, among := range [][]network.RiskID{f.named, graph.AllIDs[network.RiskID](len(f.model.Risks))} {
		for _, cut := range f.cuts {
			for failure := range failuresSevering(f.model, cut, risksOn, among) {
				key := model.KeyOf(failure)
				if f.steps++; isMet[key] || f.counted[key] {
					continue
				}
				isMet[key], count = true, count+1
				if f.model.IsFirm(failure) {
					return forbidden, append(unlisted, failure)
				}
				if !f.isListed[key] && len(unlisted) < most {
					unlisted = append(unlisted, failure)
				}
				if (count >= f.ceiling && len(unlisted) > 0) || ctx.Err() != nil {
					return count, unlisted
				}
			}
		}
	}
	return count, unlisted
}
