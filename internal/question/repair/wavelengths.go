package repair

import (
	"context"
	"slices"
	"sort"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// wavelengths offers one more wavelength on a fiber, by its id, until its limit cannot bind.
type wavelengths struct {
	in       *network.Instance
	fillable []network.FiberID
	enough   int // a limit that is of no use to exceed
}

// Wavelengths returns the catalog of higher limits.
func Wavelengths(in *network.Instance) Catalog {
	m := model.New(in)
	return &wavelengths{in: in, fillable: m.Fillable(), enough: min(m.TotalWidth(), network.MaxWavelengths)}
}

func (c *wavelengths) apply(p plan) *network.Instance {
	in := *c.in
	in.Fibers = slices.Clone(in.Fibers)
	for _, fiber := range c.fillable {
		in.Fibers[fiber].Wavelengths = new(*in.Fibers[fiber].Wavelengths + p.count(addition(fiber)))
	}
	return &in
}

// raised returns the instance with so many more wavelengths on each of some fibers.
func raised(in *network.Instance, fibers plan, more int) *network.Instance {
	easier := *in
	easier.Fibers = slices.Clone(in.Fibers)
	for _, fiber := range fibers {
		easier.Fibers[fiber].Wavelengths = new(min(*in.Fibers[fiber].Wavelengths+more, network.MaxWavelengths))
	}
	return &easier
}

func (c *wavelengths) cost(addition) Cost { return UnitCost }
func (c *wavelengths) longest() int       { return unbounded }

func (c *wavelengths) offers(p plan, yield func(addition) bool) {
	for _, fiber := range c.fillable {
		if a := addition(fiber); *c.in.Fibers[fiber].Wavelengths+p.count(a) < c.enough && !yield(a) {
			return
		}
	}
}

func (c *wavelengths) adapt(mapping network.Mapping, _, _ plan) network.Mapping { return mapping }

func (c *wavelengths) obstacle(ctx context.Context, s *Search) (*Obstacle, error) {
	refutation, err := s.refute(ctx, c.in.WithoutLimits())
	if refutation == nil {
		return nil, err
	}
	obstacle := obstacleShownBy(refutation)
	obstacle.Refutation = refutation
	return obstacle, nil
}

func (c *wavelengths) demandOf(ctx context.Context, s *Search, t *trial) (*demand, error) {
	in, r := t.Residual.Instance, t.Refutation
	stands := func(fibers plan, more int) bool {
		return ctx.Err() == nil && s.accepts(ctx, raised(in, fibers, more), r)
	}
	named := evidence.Full(in, r)
	var helpful, doubtful plan
	c.offers(t.plan, func(a addition) bool {
		if _, isNamed := slices.BinarySearch(named, network.FiberID(a)); isNamed {
			helpful = append(helpful, a)
		} else {
			doubtful = append(doubtful, a)
		}
		return true
	})
	helpful = append(helpful, sift(doubtful, func(fibers plan) bool { return stands(fibers, c.enough) })...)
	slices.Sort(helpful)
	in = raised(in, slices.DeleteFunc(doubtful, func(a addition) bool { return slices.Contains(helpful, a) }), c.enough)
	d := &demand{choices: helpful, missing: min(c.enough, network.MaxWavelengths-c.enough)} // so that no limit is cut short
	// lower finds how many wavelengths on each of some fibers topple r, if fewer than d asks for do.
	lower := func(fibers plan) {
		if d.missing > 1 && !stands(fibers, d.missing-1) {
			d.missing = sort.Search(d.missing-1, func(more int) bool { return !stands(fibers, more) })
		}
	}
	if len(helpful) > tuning.MostFibersWeighed || !isLinear(in, r) {
		lower(helpful)
		return d, ctx.Err()
	}
	for i := range helpful {
		lower(helpful[i : i+1])
	}
	return d, ctx.Err()
}

// isLinear reports whether each wavelength on a fiber takes the same amount off a leaf of r.
// Wavelengths that are spread over several fibers then do no more than on the best one.
func isLinear(in *network.Instance, r *certificate.Refutation) bool {
	return len(evidence.Narrow(in)) == 0 &&
		!slices.ContainsFunc(r.Limits, func(l certificate.Limit) bool { return len(l.Half) > 0 || len(l.Fibers) > 1 || evidence.IsPacking(l) }) &&
		!slices.ContainsFunc(r.Cases, func(c certificate.Case) bool { return c.Channel != 0 })
}

// suggest picks the fiber that the trial's mapping, which ignores limits, would overload most.
func (c *wavelengths) suggest(_ context.Context, s *Search, t *trial, d *demand, _ []reroute.HotCut) (best addition, found bool) {
	loads, most := t.Residual.Loads(t.Mapping), 0.0
	c.offers(t.plan, func(a addition) bool {
		excess := loads[a] - *c.in.Fibers[a].Wavelengths - t.plan.count(a)
		if score := float64(1+max(0, excess)) * (1 + s.random.Float64()); score > most && (d == nil || d.helps(a)) {
			best, most, found = a, score, true
		}
		return true
	})
	return best, found
}

func (c *wavelengths) stillHot(*trial, []reroute.HotCut, addition) []reroute.HotCut { return nil }
