package certificate

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

func (d drawer) anyBundle() Bundle {
	bundle := Bundle{Links: oneOf(d, d.anyCut(), d.anyCut(), d.someLinks(d.IntN(8)))}
	for range 1 + d.IntN(3) {
		toll := Toll{Fiber: d.someFibers(1)[0], Amount: oneOf[int64](d, 1, 1, 1, 2, 3, -1)}
		if d.oneIn(2) {
			toll.Fiber, toll.Around = "", d.someNodes(1+d.IntN(2))
		}
		bundle.Tolls = append(bundle.Tolls, toll)
	}
	return bundle
}

// refutationDraws leaves out the clausal kind, whose parts have tests of their own.
var refutationDraws = map[Kind]func(drawer) *Refutation{
	LinkCut: func(d drawer) *Refutation {
		return &Refutation{Kind: LinkCut, Routers: d.someNodes(2), Links: d.anyCut()}
	},
	FiberCut: func(d drawer) *Refutation {
		return &Refutation{Kind: FiberCut, Routers: d.someNodes(2), Fibers: d.someFibers(d.aboutK())}
	},
	NoLightpath: func(d drawer) *Refutation { return &Refutation{Kind: NoLightpath, Links: d.someLinks(1)} },
	Tolls: func(d drawer) *Refutation {
		return &Refutation{Kind: Tolls, Bundles: []Bundle{d.anyBundle(), d.anyBundle()}[:1+d.IntN(2)]}
	},
	Cases: func(d drawer) *Refutation {
		written, _ := d.someLimits(2, readLimit)
		return &Refutation{Kind: Cases, Argument: d.argumentOf(written, *d.anyLeaf(len(written)))}
	},
}

func TestNoKindRefutesAFeasibleInstance(t *testing.T) {
	for kind, draw := range refutationDraws {
		t.Run(string(kind), func(t *testing.T) {
			accepted := 0
			eachWorld(t, 12, func(d drawer) {
				r := draw(d)
				if checkRefutation(t.Context(), d.design, newBudget(), r) != nil {
					return
				}
				accepted++
				if len(d.survivable) > 0 {
					d.failWith(r, "%v survives", d.survivable[0])
				}
			})
			requireAtLeast(t, "refutations are accepted", accepted, 30)
		})
	}
}

func TestNoSurvivableMappingPaysMoreThanABundleAllows(t *testing.T) {
	tight := 0
	eachWorld(t, 8, func(d drawer) {
		written := d.anyBundle()
		bundle, err := readBundle(t.Context(), d.design, newBudget(), &written)
		if err != nil || d.K == 0 {
			return
		}
		asLimits := make([]Limit, len(written.Tolls)) // which count the same fibers
		for i, toll := range written.Tolls {
			asLimits[i] = Limit{Links: written.Links, Around: toll.Around, Fibers: []string{toll.Fiber}, Channel: 1}
		}
		isMet := false
		for _, p := range d.survivable {
			var paid int64
			for i, toll := range written.Tolls {
				for link, path := range p.mapping {
					paid += toll.Amount * d.adds(asLimits, i, network.LinkID(link), path)
				}
			}
			excess := big.NewInt(paid).Cmp(bundle.most)
			if excess > 0 {
				d.failWith(written, "%v pays %d, and the most is said to be %v", p, paid, bundle.most)
			}
			isMet = isMet || (excess == 0 && paid > 0)
		}
		tight += countIf(isMet)
	})
	requireAtLeast(t, "bundles are tight", tight, 100)
}

// costOf is what docs/certificates.md says that a plan costs, as a result shows it.
func (w *world) costOf(metric string, p plan) float64 {
	all := slices.Concat(p.mapping...)
	switch metric {
	case "hops":
		return float64(len(all))
	case "length":
		return math.Round(10*oracle.Length(w.Instance, all)) / 10
	case "moves":
		return float64(linkCosts{today: w.today}.total(p.mapping))
	case "utilization":
		return float64(oracle.RoundUp(w.referee.Peak(p.mapping), network.Percent) / network.Percent)
	case "failures":
		return float64(w.referee.Breaches(p.mapping))
	}
	if !w.Continuity {
		return float64(slices.Max(w.Loads(p.mapping)))
	}
	used := map[network.Channel]bool{}
	for link, path := range p.mapping {
		for i := 0; len(path) > 0 && i < len(p.channels[link]); i++ {
			used[p.channels[link][i]] = true
		}
	}
	return float64(len(used))
}

// anyBoundArgument returns one for a metric, which may or may not hold.
func (d drawer) anyBoundArgument(metric string) Argument {
	var a Argument
	switch metric {
	case "failures":
		leaf := Case{Weight: 1}
		for range 20 {
			written := d.anyCore()
			if _, err := readCore(d.t.Context(), d.design, newBudget(), written.Core); err == nil {
				leaf.Limits, leaf.Tolls = append(leaf.Limits, len(a.Limits)), append(leaf.Tolls, 1)
				a.Limits = append(a.Limits, written)
			}
		}
		a.Cases = []Case{leaf}
		return a
	case "wavelengths":
		for _, fiber := range d.someFibers(1 + d.IntN(4)) {
			a.Limits = append(a.Limits, Limit{Fibers: []string{fiber}})
		}
	default:
		a.Limits, _ = d.someLimits(d.IntN(3), readLimit)
	}
	return d.argumentOf(a.Limits, *d.anyLeaf(len(a.Limits)))
}

func (d drawer) claimOf(p plan) *Claim {
	routes, err := Routes(d.Instance, p.mapping)
	if err != nil {
		d.t.Fatal(err)
	}
	for link := range p.channels {
		routes[link].Channels = p.channels[link]
	}
	return &Claim{Version: LatestVersion(), Verdict: Feasible, K: d.K, Mapping: routes}
}

// checkBoundOn claims that a plan costs what it does, and that none costs less than so many units.
// With demands it checks only the bound, since a cost may need flows.
func (d drawer) checkBoundOn(p plan, metric string, least int64, m metric, a Argument) error {
	claim, unit := d.claimOf(p), m.unit()
	if d.HasTraffic() {
		return m.checkBound(d.t.Context(), claim, &Bound{Least: least, Argument: a})
	}
	cost := &Cost{Metric: metric, Objective: d.costOf(metric, p)}
	if metric == "moves" {
		cost.Moved = movedLinks(d.Instance, p.mapping, d.today)
	}
	if err := CheckCost(d.t.Context(), d.Instance, claim, cost, d.today); err != nil {
		d.failWith(cost, "the cost of %v is refused: %v", p, err)
	}
	cost.LowerBound, cost.Bound = (network.Distance(least) * unit).Length(), &Bound{Least: least, Argument: a}
	cost.Optimal = cost.LowerBound == cost.Objective
	return CheckCost(d.t.Context(), d.Instance, claim, cost, d.today)
}

func TestNoMetricHasABoundAboveTheCostOfAMapping(t *testing.T) {
	for name, newMetric := range metrics {
		t.Run(name, func(t *testing.T) {
			tight := 0
			eachWorld(t, 1, func(d drawer) {
				plans := d.survivable
				if name == "failures" {
					if len(plans) > 0 { // then no core holds, which another test sees to
						return
					}
					plans = d.fitting
				}
				m, err := newMetric(d.Instance, d.today)
				if err != nil {
					t.Fatal(err)
				}
				if len(plans) == 0 || (name == utilizationName && !d.HasTraffic()) {
					return
				}
				costs := make([]float64, len(plans))
				for i, p := range plans {
					costs[i] = d.costOf(name, p)
				}
				dearest := plans[slices.Index(costs, slices.Max(costs))]
				least := int64(network.DistanceOf(slices.Min(costs)) / m.unit())
				for range 5 {
					a := d.anyBoundArgument(name)
					if d.checkBoundOn(dearest, name, least+1, m, a) == nil {
						d.failWith(a, "a mapping costs %d units, but the bound is higher", least)
					}
					tight += countIf(least > 0 && d.checkBoundOn(dearest, name, least, m, a) == nil)
				}
			})
			requireAtLeast(t, "bounds are the least cost", tight, 10)
		})
	}
}
