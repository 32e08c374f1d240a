package export_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/export"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// Each model is tried at the least whole percent that is feasible, which is often a tie, and one below.
func TestOtherSolversAgreeOnTheLeastUtilization(t *testing.T) {
	for _, r := range readers[1:] {
		t.Run(r.program+" "+string(r.format), func(t *testing.T) {
			shared.Program(t, r.program)
			oracle.Tiny.WithEquipment().Each(t, 10, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				in.K = min(in.K, 2)
				if scenario.DrawDemands(in, random); !in.HasTraffic() {
					return
				}
				if random.IntN(3) == 0 { // to the bit, so that the model's numbers are large
					in.Demands[0].Rate += random.Float64()
				}
				least, err := solve.Decide(t.Context(), in, solve.Options{Minimize: objective.Utilization})
				if err != nil {
					t.Fatal(err)
				}
				if least.Verdict == certificate.Infeasible {
					r.agrees(t, in.WithUtilization(network.MaxPercent), search.Smart, false)
					return
				}
				r.agrees(t, in.WithUtilization(least.Objective), search.Smart, true)
				if least.Objective > 0 {
					r.agrees(t, in.WithUtilization(least.Objective-1), search.Smart, false)
				}
			})
		})
	}
}

// squeezed has two fibers for three links, so one failure leaves a single link.
func squeezed(demands string) *network.Instance {
	return scenario.Carrying(scenario.New(1, "A-B A-B", "A-B A-B A-B"), 100, demands)
}

func TestALinkMayBeExactlyAtTheLimit(t *testing.T) {
	for _, r := range readers[1:] {
		r.agrees(t, squeezed("A>B:33.3 A>B:44.4 B>A:77.7").WithUtilization(77.7), search.Smart, true)
		r.agrees(t, squeezed("A>B:33.3 A>B:44.4 B>A:77.7").WithUtilization(77.69), search.Smart, false)
	}
}

func TestNoFormatDropsTheDemands(t *testing.T) {
	even := squeezed("A>B:1")
	even.Routing = network.ECMP
	large := scenario.Carrying(scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 4, 16, 1), 1, "n0>n1:1 n1>n2:1")
	large.K = 8
	fine := squeezed("A>B:100.000000001").WithUtilization(77.777777)
	fine.Links[0].Capacity = new(99.999999999)
	for _, c := range []struct {
		in     *network.Instance
		format export.Format
		want   string
	}{
		{squeezed("A>B:1"), export.CNF, "export mps or lp"},
		{even, export.CNF, "--routing optimal"},
		{even, export.LP, "--routing optimal"},
		{large, export.MPS, "too large"},
		{fine, export.MPS, "too many digits"},
	} {
		if _, err := export.Model(t.Context(), c.in, c.format, search.Settings{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.format, err, c.want)
		}
	}
}

func TestAProofWithBottlenecksIsExported(t *testing.T) {
	in := squeezed("A>B:101")
	result, err := verdict.Decide(t.Context(), model.New(in), search.Settings{Reduce: search.None})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Certificate.Bottlenecks) == 0 {
		t.Fatalf("%+v has no bottleneck", result.Certificate)
	}
	file, err := export.Proof(t.Context(), in, &result.Claim, export.CNF)
	if satisfiable, output := readers[0].solves(t, textOf(t, file, err)); satisfiable {
		t.Errorf("the formula is satisfiable:\n%s", output)
	}
	file, err = export.Proof(t.Context(), in, &result.Claim, export.DRAT)
	if proof := textOf(t, file, err); strings.Count(proof, "\n") != len(result.Certificate.Proof) {
		t.Errorf("the proof is %q", proof)
	}
	if _, err := export.Proof(t.Context(), squeezed("A>B:100"), &result.Claim, export.CNF); err == nil {
		t.Error("the bottleneck was taken on trust for traffic that fits")
	}
}
