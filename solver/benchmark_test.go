package solver

import (
	"context"
	"fmt"
	"testing"
	"time"
)

func BenchmarkTrim(b *testing.B) {
	r, random := seeded(2), formulaOf(250)
	for range 1090 {
		random.Add(randomClause(r, 250, 3)...)
	}
	for name, f := range map[string]*Formula{"pigeonhole": pigeonhole(8), "random": random} {
		b.Run(name, func(b *testing.B) {
			answer, err := startCadical(b, f).Solve(b.Context(), unlimited)
			if err != nil {
				b.Fatal(err)
			}
			var trimmed []Clause
			for b.Loop() {
				if trimmed, err = Trim(b.Context(), f, answer.Proof); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(answer.Proof)), "steps")
			b.ReportMetric(float64(len(trimmed)), "kept")
		})
	}
}

func BenchmarkILP(b *testing.B) {
	for name := range ilpSolvers {
		for _, side := range []int{5, 7} {
			r := seeded(1)
			p := torusFlows(r, side, side*side, 80, func() int64 { return 1 + r.Int64N(1e9) })
			b.Run(fmt.Sprintf("%s/%d", name, p.Columns()), func(b *testing.B) {
				ilp := startILP(b, name, p)
				for b.Loop() {
					if _, err := ilp.Solve(b.Context(), Optimum); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkLateness reports how long Solve outlasts its context on 97,920 columns.
func BenchmarkLateness(b *testing.B) {
	p := torusFlows(seeded(1), 12, 170, 600, func() int64 { return 1 })
	for name := range ilpSolvers {
		b.Run(name, func(b *testing.B) {
			ilp := startILP(b, name, p)
			var worst time.Duration
			for b.Loop() {
				for limit := time.Millisecond; limit < 2*time.Second; limit *= 2 {
					deadline := time.Now().Add(limit)
					ctx, cancel := context.WithDeadline(b.Context(), deadline)
					_, _ = ilp.Solve(ctx, Optimum)
					worst = max(worst, time.Since(deadline))
					cancel()
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "ms-late")
		})
	}
}
