package traffic_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// layer is an instance whose only risks are groups, with the state that each failure leaves.
type layer struct {
	*network.Instance
	mapping network.Mapping
	states  []traffic.State
}

// capacityMixes are in Gbit/s.
var capacityMixes = [][]float64{{100}, {10, 40, 100, 400}, {0.155, 0.622, 2.488, 9.953}, {0.001, 0.1, 10, 100, 1600}}

// drawLayer has 10 to 15 routers on a ring, with chords and parallel links.
func drawLayer(random *rand.Rand) layer {
	var b network.Builder
	routers, name := 10+random.IntN(6), func(router int) string { return fmt.Sprint("r", router) }
	var pairs [][2]int
	for router := range routers {
		pairs = append(pairs, [2]int{router, (router + 1) % routers})
	}
	for range 2 + random.IntN(routers) {
		if pairs = append(pairs, [2]int(random.Perm(routers))); random.IntN(3) == 0 {
			pairs = append(pairs, pairs[random.IntN(len(pairs))])
		}
	}
	var l layer
	for id, ends := range pairs {
		b.Fiber(name(ends[0]), name(ends[1]))
		b.Link(name(ends[0]), name(ends[1]))
		l.mapping = append(l.mapping, network.Lightpath{network.FiberID(id)})
	}
	l.Instance = b.Instance(1)
	capacities, mostMetric := capacityMixes[random.IntN(len(capacityMixes))], 1+3*random.IntN(2)
	for id := range l.Links {
		l.Fibers[id].Protected = true
		l.Links[id].Capacity, l.Links[id].Metric = new(capacities[random.IntN(len(capacities))]), new(1+random.IntN(mostMetric))
	}
	l.drawDemands(capacities, random)
	l.drawFailures(random)
	return l
}

// drawDemands makes a full matrix or a sparse one, of equal rates or of any.
func (l *layer) drawDemands(capacities []float64, random *rand.Rand) {
	share, isEven := []float64{1, 0.1}[random.IntN(2)], random.IntN(3) == 0
	for _, source := range l.Routers {
		for _, target := range l.Routers {
			rate := capacities[0] / 50
			if !isEven {
				rate = capacities[random.IntN(len(capacities))] * random.Float64() / 20
			}
			if source != target && (random.Float64() < share || l.Demands == nil) {
				l.Demands = append(l.Demands, network.Demand{Source: source, Target: target, Rate: rate})
			}
		}
	}
}

func (l *layer) drawFailures(random *rand.Rand) {
	l.states = []traffic.State{{}}
	for _, dead := range [][]network.NodeID{nil, {l.Routers[random.IntN(len(l.Routers))]}} {
		s := traffic.State{Dead: dead}
		for id, link := range l.Links {
			if random.IntN(12) == 0 || slices.Contains(dead, link.Source) || slices.Contains(dead, link.Target) {
				s.Down = append(s.Down, network.LinkID(id))
			}
		}
		l.states = append(l.states, s)
		l.Groups = append(l.Groups, network.Group{Name: fmt.Sprint("g", len(l.Groups)), Links: s.Down, Routers: s.Dead})
	}
}

// eachLayer runs a test on seeded layers. KSMART_TEST_SCALE multiplies their number.
func eachLayer(t *testing.T, count int, test func(*testing.T, layer)) {
	scale, _ := strconv.Atoi(os.Getenv("KSMART_TEST_SCALE"))
	for seed := range uint64(count * max(1, scale)) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { test(t, drawLayer(rand.New(rand.NewPCG(seed, 3)))) })
	}
}

// check has the checker judge the evidence about a limit. It returns whether the traffic is shown to fit.
func (l layer) check(t *testing.T, routed *traffic.Layer, limit network.Utilization) (fits bool) {
	t.Helper()
	flows, err := routed.NewJudge(limit).Flows(t.Context(), l.states, traffic.UntilCongested)
	if err != nil {
		t.Fatalf("at %d millionths of a percent: %v", limit, err)
	}
	err = certificate.CheckTraffic(t.Context(), l.WithUtilization(float64(limit)/float64(network.Percent)), l.mapping, flows)
	if _, isCongested := errors.AsType[*certificate.Congestion](err); err != nil && !isCongested {
		t.Fatalf("at %d millionths of a percent, the evidence is refused: %v", limit, err)
	}
	return err == nil
}

// The checker's word is exact, so this needs no oracle, and can take many more layers.
func TestEvidenceEitherSideOfThePeakIsAccepted(t *testing.T) {
	eachLayer(t, 40, func(t *testing.T, l layer) {
		for _, grain := range []network.Utilization{network.Percent, 1} {
			learned := traffic.NewLayer(l.Instance)
			peak, _, err := learned.PeakOf(t.Context(), network.OptimalRouting, l.states, grain)
			if err != nil {
				t.Fatalf("to a grain of %d: %v", grain, err)
			}
			for _, routed := range []*traffic.Layer{learned, traffic.NewLayer(l.Instance)} {
				if peak.Needs != traffic.Never && !l.check(t, routed, peak.Needs) {
					t.Errorf("the traffic does not fit at its peak of %d", peak.Needs)
				}
				if less := min(peak.Needs-grain, network.MaxPercent*network.Percent); l.check(t, routed, less) {
					t.Errorf("the traffic fits at %d, below its peak", less)
				}
			}
		}
	})
}

func TestPeaksAreTheOracles(t *testing.T) {
	eachLayer(t, 8, func(t *testing.T, l layer) {
		routed := traffic.NewLayer(l.Instance)
		for _, l.Routing = range []network.Routing{network.OptimalRouting, network.ECMP} {
			if l.Routing == network.OptimalRouting && len(l.Demands) > 40 && os.Getenv("KSMART_TEST_SCALE") == "" {
				continue // the oracle takes seconds for a full matrix
			}
			for _, s := range l.states {
				matchPeak(t, routed, l.Routing, s, oracle.PeakWithout(l.Instance, s.Down, s.Dead))
			}
		}
	})
}

func matchPeak(t *testing.T, routed *traffic.Layer, routing network.Routing, s traffic.State, exact *big.Rat) {
	t.Helper()
	peak, _, peakErr := routed.PeakOf(t.Context(), routing, []traffic.State{s}, network.Percent)
	loads, err := routed.NewMeter(routing).Measure(t.Context(), s)
	if err := errors.Join(peakErr, err); err != nil {
		t.Fatal(err)
	}
	if exact == nil {
		if peak.Needs != traffic.Never || loads.Lost == 0 {
			t.Errorf("under %v a demand has no path in %v, but the peak is %d and %d are lost", routing, s, peak.Needs, loads.Lost)
		}
		return
	}
	want, _ := exact.Float64()
	if peak.Needs != oracle.RoundUp(exact, network.Percent) || math.Abs(loads.Peak-want) > 1e-6*want || loads.Lost > 0 {
		t.Errorf("under %v the peak in %v is %v, but is given as %d and measured as %v", routing, s, want, peak.Needs, loads.Peak)
	}
}

// Halving the range of one demand's rate ends at the last bit that fits, with evidence on both sides of it.
func TestOneBitOverTheLimitIsToldFromNone(t *testing.T) {
	eachLayer(t, 6, func(t *testing.T, l layer) {
		peak, _, err := traffic.NewLayer(l.Instance).PeakOf(t.Context(), network.OptimalRouting, l.states, network.Percent)
		if err != nil {
			t.Fatal(err)
		}
		// Beside links a million times as wide, the thinnest can be off by a part in 10^7, which is too close to tell.
		isThinnest := func(link network.Link) bool { return link.Bandwidth() <= 1e6 }
		if peak.Needs > 10*network.Full || slices.ContainsFunc(l.Links, isThinnest) {
			return
		}
		fitsAt := func(rate network.Bandwidth) bool {
			l.Demands[0].Rate = rate.Gbps()
			return l.check(t, traffic.NewLayer(l.Instance), peak.Needs)
		}
		fitting, tooMuch := l.Demands[0].Bandwidth(), network.BandwidthOf(1e6)
		if !fitsAt(fitting) || fitsAt(tooMuch) {
			t.Fatal("the range does not hold the limit")
		}
		for fitting+1 < tooMuch {
			if middle := (fitting + tooMuch) / 2; fitsAt(middle) {
				fitting = middle
			} else {
				tooMuch = middle
			}
		}
	})
}
