package sizing

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// region is the repairs in which each link rides some fibers, avoids others, and gains within some bounds.
// It shares its lists with other regions, so they are copied before a change.
type region struct {
	rides, avoids [][]network.FiberID // by link
	least, most   Gains
	*proof.Case
	// Its program starts from these. Each link has a lightpath, which need not ride all that it is assumed to.
	rows  []*row
	paths [][]network.Lightpath
}

// regions holds every repair that may be cheaper than the best.
type regions struct {
	root *proof.Case
	open []*region // the last has the lowest bound
	// unsettled is the lowest bound of those that could be neither split nor ruled out.
	unsettled Cost
}

func (all *regions) bound() Cost {
	if len(all.open) == 0 {
		return all.unsettled
	}
	return min(all.unsettled, all.open[len(all.open)-1].Least)
}

// add puts a region before others of its bound, so that the search dives.
func (all *regions) add(r *region) {
	at, _ := slices.BinarySearchFunc(all.open, r.Least-1, func(other *region, bound Cost) int { return cmp.Compare(bound, other.Least) })
	all.open = slices.Insert(all.open, at, r)
}

// everything returns the region of all repairs, without lightpaths.
func (s *Search) everything() *region {
	links := len(s.offers)
	return &region{
		rides: make([][]network.FiberID, links), avoids: make([][]network.FiberID, links), paths: make([][]network.Lightpath, links),
		least: make(Gains, links), most: MostOf(s.offers), Case: &proof.Case{},
	}
}

// only returns the region of one mapping.
func (s *Search) only(mapping network.Mapping) *region {
	r := s.everything()
	for link, path := range mapping {
		r.rides[link], r.paths[link] = path, []network.Lightpath{path}
	}
	return r
}

// isSureToLose reports whether a failure takes a link down throughout the region.
func (r *region) isSureToLose(m *model.Model, link network.LinkID, failure []network.RiskID) bool {
	return slices.ContainsFunc(failure, func(risk network.RiskID) bool { return m.TakesDown(risk, link, r.rides[link]) })
}

// cheapest returns nil if the region allows a link no lightpath, or ctx ends.
func (s *Search) cheapest(ctx context.Context, r *region, link network.LinkID, costs route.Costs) network.Lightpath {
	defer costs.Block(r.avoids[link])()
	before := s.paths.Steps
	path := s.paths.Cheapest(ctx, link, costs)
	s.spent += s.paths.Steps - before
	return path
}

// explore works on the region of the lowest bound, until the search has spent so much in all.
func (s *Search) explore(ctx context.Context, end work.Steps) error {
	err := s.refineUntil(ctx, end)
	return cmp.Or(s.Bound.Raise(ctx, s.regions.root, s.Best.Cost), err)
}

func (s *Search) refineUntil(ctx context.Context, end work.Steps) error {
	all := &s.regions
	for len(all.open) > 0 && len(all.open) < tuning.MostRegions && s.spent < end {
		last := len(all.open) - 1
		r := all.open[last]
		if r.Least >= min(s.Best.Cost, all.unsettled) {
			break
		}
		parts, err := s.refine(ctx, r, end)
		if err != nil {
			parts = []*region{r}
		}
		all.open = all.open[:last]
		for _, part := range parts {
			all.add(part)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// refine returns regions that hold all of r's repairs that are cheaper than the best.
func (s *Search) refine(ctx context.Context, r *region, end work.Steps) ([]*region, error) {
	if !s.complete(ctx, r) {
		return nil, ctx.Err()
	}
	p := s.newProgram(r)
	isTight, err := p.tighten(ctx, end)
	if err != nil || r.Least >= s.Best.Cost {
		return nil, err
	}
	gains := make([]float64, len(p.gains))
	for link, column := range p.gains {
		gains[link] = min(max(p.lp.Value(column), float64(r.least[link])), float64(r.most[link]))
	}
	if len(s.regions.open) == 1 {
		s.descent.guide = gains
	}
	if p.save(isTight); !isTight {
		return []*region{r}, nil
	}
	return s.split(ctx, r, p.spread(), gains)
}

// complete gives each link a lightpath of the region, and no more gain than the best repair costs. It reports
// whether that can be done, and otherwise raises the region's bound.
func (s *Search) complete(ctx context.Context, r *region) bool {
	r.paths, r.most = slices.Clone(r.paths), slices.Clone(r.most)
	for link := range network.LinkID(len(r.paths)) {
		if price := s.offers[link].Price; price > 0 {
			r.most[link] = min(r.most[link], Gigabits(s.Best.Cost/price))
		}
		r.paths[link] = slices.DeleteFunc(slices.Clone(r.paths[link]), func(path network.Lightpath) bool {
			return slices.ContainsFunc(path, func(fiber network.FiberID) bool { return slices.Contains(r.avoids[link], fiber) })
		})
		if len(r.paths[link]) == 0 {
			r.paths[link] = []network.Lightpath{s.cheapest(ctx, r, link, route.Uniform(s.model, 1))}
		}
		switch {
		case ctx.Err() != nil:
			return false
		case r.paths[link][0] == nil:
			r.Raise(proof.Leaf{Least: proof.Never})
			return false
		case r.least[link] > r.most[link]:
			r.Raise(proof.Leaf{Least: s.Best.Cost, Weight: 1})
			return false
		}
	}
	return true
}

// split parts a region by something that keeps its solution from being a repair, when each link takes the
// lightpath of its largest share. If nothing does, it is one.
func (s *Search) split(ctx context.Context, r *region, spread [][]share, gains []float64) ([]*region, error) {
	mapping := make(network.Mapping, len(spread))
	for link, shares := range spread {
		mapping[link] = shares[0].path
	}
	faults, err := s.faultsOf(ctx, r, mapping, gains)
	if err != nil {
		return nil, err
	}
	var doubts []ride
	for _, f := range faults {
		if len(f.doubts) == 0 && f.fatal != nil {
			r.Raise(proof.Leaf{Least: proof.Never, Limits: []*proof.Limit{{Limit: *f.fatal}}, Tolls: []int64{2}}) // a node's toll is halved
			return nil, nil
		}
		doubts = append(doubts, f.doubts...)
	}
	if len(doubts) > 0 {
		// The most capacity that is spread elsewhere says most of why the program is too hopeful.
		elsewhere := func(d ride) float64 {
			return s.capacityOf(d.link)*(1+tolerance) + gains[d.link] - spread[d.link][0].capacity
		}
		return r.byRide(s.model, slices.MaxFunc(doubts, func(a, b ride) int { return cmp.Compare(elsewhere(a), elsewhere(b)) })), nil
	}
	whole := make(Gains, len(gains))
	for link, gain := range gains {
		if whole[link] = roundedUp(gain); float64(whole[link])-gain > nearlyWhole {
			return r.byGain(s.model, link, whole[link]), nil
		}
	}
	if err := s.attempt(ctx, whole, model.Plan{Mapping: mapping}); err != nil {
		return nil, err
	}
	s.regions.unsettled = min(s.regions.unsettled, r.Least)
	return nil, nil
}

// ride is that a link rides a fiber.
type ride struct {
	link  network.LinkID
	fiber network.FiberID
}

// fault is one way in which a mapping is no repair.
type fault struct {
	// doubts are the rides that it rests on, and that the region does not assume.
	doubts []ride
	// fatal, if set, is the limit that it breaks whatever capacity is added.
	fatal *certificate.Limit
}

// faultsOf judges optimal routing, so that it finds no fault that ECMP could be without.
func (s *Search) faultsOf(ctx context.Context, r *region, mapping network.Mapping, gains []float64) (faults []fault, err error) {
	in := *s.model.Instance
	in.Links, in.Routing = slices.Clone(in.Links), network.OptimalRouting
	for link := range network.LinkID(len(gains)) {
		in.Links[link].Capacity = new((s.capacityOf(link) + gains[link]) * (1 + 2*tolerance))
	}
	m := model.New(&in)
	inspector := requirement.OnWhole(m)
	found, err := inspector.Inspect(ctx, m.Whole(), mapping)
	if s.spent += inspector.Steps(); err != nil && !work.IsOutOfReach(err) {
		return nil, err
	}
	for _, v := range found {
		f, fibers := fault{fatal: limitBrokenBy(m, v)}, fibersOf(m, v.Failure)
		for _, link := range v.Links {
			if !r.isSureToLose(m, link, v.Failure) {
				at := slices.IndexFunc(mapping[link], func(fiber network.FiberID) bool { return slices.Contains(fibers, fiber) })
				f.doubts = append(f.doubts, ride{link, mapping[link][at]})
			}
		}
		faults = append(faults, f)
	}
	for _, fiber := range m.Overloaded(mapping) {
		f := fault{fatal: &certificate.Limit{Fibers: []string{m.Fibers[fiber].Name}}}
		for link := range network.LinkID(len(mapping)) {
			if slices.Contains(mapping[link], fiber) && !slices.Contains(r.rides[link], fiber) {
				f.doubts = append(f.doubts, ride{link, fiber})
			}
		}
		faults = append(faults, f)
	}
	return faults, nil
}

// limitBrokenBy returns nil for a congestion.
func limitBrokenBy(m *model.Model, v violation.Violation) *certificate.Limit {
	if v.Bottleneck != nil {
		return nil
	}
	riders := slices.DeleteFunc(slices.Clone(v.Links), func(link network.LinkID) bool {
		return !v.Diverse && slices.ContainsFunc(v.Failure, func(risk network.RiskID) bool { return m.TakesDown(risk, link, nil) })
	})
	return &certificate.Limit{Links: m.LinkNames(riders), Risks: m.RiskNames(v.Failure), Diverse: v.Diverse}
}

func (r *region) byRide(m *model.Model, d ride) []*region {
	with := func(lists [][]network.FiberID) [][]network.FiberID {
		lists = slices.Clone(lists)
		lists[d.link] = append(slices.Clip(lists[d.link]), d.fiber)
		return lists
	}
	avoiding, riding := *r, *r
	avoiding.avoids, riding.rides = with(r.avoids), with(r.rides)
	avoiding.Case, riding.Case = r.Split(certificate.Case{Link: m.Links[d.link].Name, Fiber: m.Fibers[d.fiber].Name})
	return []*region{&avoiding, &riding}
}

func (r *region) byGain(m *model.Model, link int, gain Gigabits) []*region {
	less, enough := *r, *r
	less.most, enough.least = slices.Clone(r.most), slices.Clone(r.least)
	less.most[link], enough.least[link] = gain-1, gain
	less.Case, enough.Case = r.Split(certificate.Case{Addition: &certificate.Addition{Item: m.Links[link].Name, Amount: int64(gain)}})
	return []*region{&less, &enough}
}
