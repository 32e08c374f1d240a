package repair

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// wavelengths offers one more wavelength on a fiber that has a limit, by its id.
type wavelengths struct {
	in      *network.Instance
	limited []network.FiberID
	enough  int // a limit that is of no use to exceed
}

func newWavelengths(in *network.Instance) *wavelengths {
	m := model.New(in)
	return &wavelengths{in: in, limited: m.TooNarrow(network.MaxWavelengths + 1), enough: min(m.TotalWidth(), network.MaxWavelengths)}
}

func (c *wavelengths) apply(p plan) *network.Instance {
	in := *c.in
	in.Fibers = slices.Clone(in.Fibers)
	for fiber, gain := range p.amounts() {
		in.Fibers[fiber].Wavelengths = new(*in.Fibers[fiber].Wavelengths + gain)
	}
	return &in
}

func (c *wavelengths) cost(addition) Cost     { return UnitCost }
func (c *wavelengths) longest() int           { return unbounded }
func (c *wavelengths) isUsable(addition) bool { return true }
func (c *wavelengths) name(a addition) string { return c.in.Fibers[a].Name }

func (c *wavelengths) most(a addition) int {
	return network.MaxWavelengths - *c.in.Fibers[a].Wavelengths
}

func (c *wavelengths) all(yield func(addition) bool) {
	for _, fiber := range c.limited {
		if !yield(addition(fiber)) {
			return
		}
	}
}

func (c *wavelengths) adapt(mapping network.Mapping, _, _ plan) network.Mapping { return mapping }

func (c *wavelengths) suspects(in *network.Instance, r *certificate.Refutation) func(addition) bool {
	named := evidence.Full(in, r)
	return func(a addition) bool { return slices.Contains(named, network.FiberID(a)) }
}

// suggest picks the fiber that the trial's mapping, which ignores limits, would overload most.
func (c *wavelengths) suggest(_ context.Context, s *Search, t *trial, n *need, _ []reroute.HotCut) (best addition, found bool) {
	loads, most := t.Residual.Loads(t.Mapping), 0.0
	for a := range c.all {
		limit := *c.in.Fibers[a].Wavelengths + t.plan.count(a)
		if score := float64(1+max(0, loads[a]-limit)) * (1 + s.random.Float64()); score > most && limit < c.enough && (n == nil || n.helps(a)) {
			best, most, found = a, score, true
		}
	}
	return best, found
}

func (c *wavelengths) stillHot(*trial, []reroute.HotCut, addition) []reroute.HotCut { return nil }
