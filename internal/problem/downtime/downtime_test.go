package downtime

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// rate gives at most ten things an unavailability, of any size.
func rate(in *network.Instance, random *rand.Rand) {
	var places []**float64
	for i := range in.Fibers {
		places = append(places, &in.Fibers[i].Unavailability)
	}
	for i := range in.Groups {
		places = append(places, &in.Groups[i].Unavailability)
	}
	for i := range in.Nodes {
		if in.NodeFailures {
			places = append(places, &in.Nodes[i].Unavailability)
		}
		if in.RouterFailures {
			places = append(places, &in.Nodes[i].RouterUnavailability)
		}
	}
	scale := [...]float64{1, 0.1, 1e-3, 1e-7}[random.IntN(4)]
	for _, i := range random.Perm(len(places))[:min(len(places), 10)] {
		*places[i] = new(scale * random.Float64())
		if random.IntN(20) == 0 {
			*places[i] = new(float64(random.IntN(2)))
		}
	}
}

// sumOfAllStates returns the minutes of the network, under the name "", and of each router that is ever cut off.
func sumOfAllStates(t *testing.T, in *network.Instance, mapping network.Mapping) map[string]*big.Float {
	exact := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(2000) }
	whole := model.New(model.WithK(in, len(in.Risks())))
	var rated []network.RiskID
	for id, risk := range whole.Risks {
		if risk.Unavailability != nil {
			rated = append(rated, network.RiskID(id))
		}
	}
	m, sums := whole.WithOnly(rated), map[string]*big.Float{}
	for o := range census.New(m, mapping).Outages(t.Context()) {
		minutes := exact(Year)
		for i, id := range rated {
			share := exact(*whole.Risks[id].Unavailability)
			if !slices.Contains(o.Failure, network.RiskID(i)) {
				share.Sub(exact(1), share)
			}
			minutes.Mul(minutes, share)
		}
		for _, name := range append(m.NodeNames(o.Stranded), "") {
			if sums[name] == nil {
				sums[name] = exact(0)
			}
			sums[name].Add(sums[name], minutes)
		}
	}
	return sums
}

func holds(m Minutes, truth *big.Float) bool {
	if truth == nil {
		truth = new(big.Float)
	}
	return big.NewFloat(m.Low()).Cmp(truth) <= 0 && big.NewFloat(m.High()).Cmp(truth) >= 0
}

func TestEveryRoundHoldsTheSumOverAllStates(t *testing.T) {
	oracle.Small.WithEquipment().Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		rate(in, random)
		mapping := oracle.AnyMapping(in, random)
		if mapping == nil || !IsRated(in) {
			return
		}
		truth, l := sumOfAllStates(t, in, mapping), newLayer(in, mapping)
		names := append([]string{""}, model.New(in).NodeNames(l.required)...)
		for _, least := range [...]float64{1, 0.1, 1e-2, 1e-4, 1e-8, 1e-16, leastChance} {
			s := newSum(t.Context(), l, l.targets(), least)
			s.run()
			for i, name := range names {
				if got := s.minutes(target(i)); !holds(got, truth[name]) {
					t.Fatalf("down to %g, %q has %v minutes, but the truth is %.12g", least, name, got, truth[name])
				}
			}
		}
		in.Accepted = [][]string{{in.AllRisks()[0].Name}} // which changes nothing
		d := Of(t.Context(), in, mapping)
		if !d.Complete || !holds(d.Network, truth[""]) || (!d.Precise && d.Network.High() > 1e-6) {
			t.Errorf("got %+v, but the truth is %.12g", d, truth[""])
		}
		for name, got := range d.Routers {
			if !holds(got, truth[name]) || (!got.IsPrecise() && got.High() > Negligible) {
				t.Errorf("%s has %v minutes, but the truth is %.12g", name, got, truth[name])
			}
		}
	})
}

// rings returns many routers on a torus of fibers, each of which has the same unavailability.
func rings(share float64) (*network.Instance, network.Mapping) {
	in := scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 10, 100, 1)
	in.Links = nil
	mapping := make(network.Mapping, len(in.Fibers))
	for id := range in.Fibers {
		fiber := &in.Fibers[id]
		fiber.Unavailability, mapping[id] = &share, network.Lightpath{network.FiberID(id)}
		in.Links = append(in.Links, network.Link{Name: fiber.Name, Source: fiber.Source, Target: fiber.Target})
	}
	return in, mapping
}

func TestATorusIsDisconnectedMostlyAtOneRouter(t *testing.T) {
	in, mapping := rings(1e-3)
	got, _ := OfNetwork(t.Context(), in, mapping)
	if want := 100 * 1e-12 * Year; !got.IsPrecise() || got.Low() > 1.0001*want || got.High() < want {
		t.Errorf("got %v, want about %g", got, want)
	}
}

func TestAnAnswerThatIsCutShortSaysSo(t *testing.T) {
	in, mapping := rings(0.3)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if d := Of(ctx, in, mapping); d.Complete || d.Precise || d.Network.High() < 0.3*0.3*0.3*0.3*Year {
		t.Errorf("got %+v", d)
	}
}

func TestWithoutRatesThereIsNoDowntime(t *testing.T) {
	if d := Of(t.Context(), scenario.New(1, "A-B", "A-B"), network.Mapping{{0}}); d != nil {
		t.Errorf("got %+v", d)
	}
}
