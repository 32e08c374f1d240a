package downtime_test

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// operatorNetwork has 100 routers and 540 risks, and comes with its shortest paths and with a survivable mapping.
func operatorNetwork(b *testing.B) (in *network.Instance, shortest, survivable network.Mapping) {
	b.Helper()
	stem := filepath.Join(b.TempDir(), "operator")
	if err := exec.CommandContext(b.Context(), shared.Program(b, "python3"), shared.Path(b, "tools", "operator_network.py"), stem).Run(); err != nil {
		b.Fatal(err)
	}
	in, shortest, _, err := ksmart.ReadOptions{}.ReadToday(ksmart.Files{Instance: stem + ".json", From: stem + ".today.json"})
	if err != nil {
		b.Fatal(err)
	}
	result, err := ksmart.Solve(b.Context(), in, ksmart.Options{Workers: 1})
	if err == nil {
		survivable, err = certificate.Resolve(in, result.Mapping)
	}
	if err != nil {
		b.Fatal(err)
	}
	return in, shortest, survivable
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

// BenchmarkOperatorNetwork times the network's downtime to within 1%, and says how far the routers' get in 10 s.
func BenchmarkOperatorNetwork(b *testing.B) {
	in, shortest, survivable := operatorNetwork(b)
	for _, cuts := range []float64{3, 30} {
		for i, mapping := range []network.Mapping{shortest, survivable} {
			b.Run(fmt.Sprint([]string{"shortest", "survivable"}[i], "/cuts=", cuts), func(b *testing.B) {
				setCutRate(in, cuts)
				for b.Loop() {
					if minutes, _ := downtime.OfNetwork(b.Context(), in, mapping); !minutes.IsPrecise() {
						b.Fatal(minutes)
					}
				}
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
			})
		}
	}
}
