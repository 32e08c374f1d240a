package operator

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/network"
)

// withDiversePairs makes 50 pairs of parallel links diverse, each between other routers. Within their reach some
// pairs cannot be, and it takes those only if asked to.
func withDiversePairs(b *testing.B, in *network.Instance, takesImpossible bool) *network.Instance {
	b.Helper()
	const pairs = 50
	parallel := map[[2]network.NodeID][]network.LinkID{}
	for id, link := range in.Links {
		ends := [2]network.NodeID{min(link.Source, link.Target), max(link.Source, link.Target)}
		if parallel[ends] = append(parallel[ends], network.LinkID(id)); len(parallel[ends]) != 2 || len(in.Diverse) == pairs {
			continue
		}
		alone := in.Part(ends[:], parallel[ends])
		if takesImpossible || solved(b, alone).Verdict == ksmart.Feasible { // two links survive any one risk just if they are diverse
			in.Diverse = append(in.Diverse, network.DiverseGroup{Name: link.Name, Links: parallel[ends]})
		}
	}
	if len(in.Diverse) < pairs {
		b.Fatalf("the network has only %d pairs of parallel links", len(in.Diverse))
	}
	return in
}

// setCutRate takes cuts in a year for each 1,000 km, with 12 hours to repair. A group fails as 15 km of fiber do.
func setCutRate(in *network.Instance, cuts float64) {
	perKm := cuts / 1000 * 12 * 60 / downtime.Year
	for i := range in.Fibers {
		in.Fibers[i].Unavailability = new(*in.Fibers[i].Length * perKm)
	}
	for i := range in.Groups {
		in.Groups[i].Unavailability = new(15 * perKm)
	}
}

func BenchmarkDiversePairs(b *testing.B) {
	for _, want := range []ksmart.Verdict{ksmart.Feasible, ksmart.Infeasible} {
		b.Run(want.String(), func(b *testing.B) {
			eachNetwork(b, func(b *testing.B, in *network.Instance) {
				for in = withDiversePairs(b, in, want == ksmart.Infeasible); b.Loop(); {
					if verdict := solved(b, in).Verdict; verdict != want {
						b.Fatalf("the network is %v", verdict)
					}
				}
			})
		})
	}
}

// BenchmarkDowntime times the network's downtime to within 1%, and says how far the routers' get in 10 s.
func BenchmarkDowntime(b *testing.B) {
	for _, cuts := range []float64{3, 30} {
		b.Run(fmt.Sprint("cuts=", cuts), func(b *testing.B) {
			eachNetwork(b, func(b *testing.B, in *network.Instance) {
				setCutRate(withDiversePairs(b, in, false), cuts)
				mapping, err := certificate.Resolve(in, solved(b, in).Mapping)
				if err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					if minutes, _ := downtime.OfNetwork(b.Context(), in, mapping); !minutes.IsPrecise() {
						b.Fatal(minutes)
					}
				}
				reportRouters(b, in, mapping)
			})
		})
	}
}

func reportRouters(b *testing.B, in *network.Instance, mapping network.Mapping) {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
	defer cancel()
	precise, widest := 0.0, 0.0
	for _, minutes := range downtime.Of(ctx, in, mapping).Routers {
		if minutes.IsPrecise() {
			precise++
		} else {
			widest = max(widest, minutes.High()-minutes.Low())
		}
	}
	b.ReportMetric(precise, "routers-within-1%")
	b.ReportMetric(widest, "widest-other-minutes")
}
