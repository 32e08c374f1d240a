package operator

import (
	"context"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/network"
)

// BenchmarkAuditTraffic audits a mapping that stays connected, under a limit that it keeps. So the
// checker goes through every failure too.
func BenchmarkAuditTraffic(b *testing.B) {
	for _, routing := range []network.Routing{network.ECMP, network.OptimalRouting} {
		for _, shape := range shapes {
			b.Run(routing.String()+"/"+shape.name, func(b *testing.B) {
				eachNetwork(b, func(b *testing.B, in *network.Instance) {
					mapping := solved(b, in).Mapping
					in = withTraffic(in, shape)
					in.Routing = routing
					first, err := ksmart.Audit(b.Context(), in, mapping, ksmart.AuditOptions{})
					if err != nil {
						b.Fatal(err)
					}
					for in = in.WithUtilization(first.Traffic.Utilization + 1); b.Loop(); {
						if a, err := ksmart.Audit(b.Context(), in, mapping, ksmart.AuditOptions{}); err != nil || !a.Valid || !a.Traffic.Complete {
							b.Fatalf("got %+v, %v; want a whole audit of a valid mapping", a, err)
						}
					}
					b.ReportMetric(first.Traffic.Utilization, "percent")
				})
			})
		}
	}
}

func BenchmarkMinimizeUtilization(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			eachNetwork(b, func(b *testing.B, in *network.Instance) {
				for in = withTraffic(in, shape); b.Loop(); {
					ctx, cancel := context.WithTimeout(b.Context(), time.Minute)
					result, err := ksmart.Solve(ctx, in, ksmart.Options{Minimize: ksmart.Utilization})
					if cancel(); err != nil || result.Cost == nil {
						b.Fatalf("got %+v, %v; want a cost", result, err)
					}
					b.ReportMetric(result.Objective, "percent")
					b.ReportMetric(result.LowerBound, "bound")
				}
			})
		})
	}
}
