package export_test

import (
	"math/rand/v2"
	"slices"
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

// flowReaders are the ILP solvers. CBC's preprocessing can drop rows of flow, and it then calls a
// solution optimal that it has itself found to be infeasible.
func flowReaders() []reader {
	ilp := slices.Clone(readers[1:])
	for i := range ilp {
		if ilp[i].program == "cbc" {
			ilp[i].arguments = []string{"%s", "-preprocess", "off", "solve"}
		}
	}
	return ilp
}

// agreeOnTheLeastUtilization draws demands, and tries the model at the least whole percent that is
// feasible, which is often a tie, and at one less.
func agreeOnTheLeastUtilization(t *testing.T, r reader, in *network.Instance, random *rand.Rand) {
	t.Helper()
	in.K = min(in.K, 1) // above that, some take a solver minutes
	if scenario.DrawDemands(in, random); !in.HasTraffic() {
		return
	}
	if random.IntN(3) == 0 { // to the bit, so that the model's numbers are long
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
}

func TestOtherSolversAgreeOnTheLeastUtilization(t *testing.T) {
	for _, r := range flowReaders() {
		t.Run(r.program+" "+string(r.format), func(t *testing.T) {
			shared.Program(t, r.program)
			oracle.Tiny.WithEquipment().Each(t, 6, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				agreeOnTheLeastUtilization(t, r, in, random)
			})
		})
	}
}

// squeezed has two fibers for three links, so one failure leaves a single link.
func squeezed(demands string) *network.Instance {
	return scenario.Carrying(scenario.New(1, "A-B A-B", "A-B A-B A-B"), 100, demands)
}

func TestALinkMayBeExactlyAtTheLimit(t *testing.T) {
	for _, r := range flowReaders() {
		r.agrees(t, squeezed("A>B:33.3 A>B:44.4 B>A:77.7").WithUtilization(77.7), search.Smart, true)
		r.agrees(t, squeezed("A>B:33.3 A>B:44.4 B>A:77.7").WithUtilization(77.69), search.Smart, false)
	}
}

func TestTheDemandsMustFitAfterTwoFailures(t *testing.T) {
	in := scenario.Carrying(scenario.New(2, "A-B A-B A-B A-B", "A-B A-B A-B A-B"), 10, "A>B:20")
	flowReaders()[0].agrees(t, in, search.Smart, true)
	flowReaders()[0].agrees(t, in.WithUtilization(99), search.Smart, false)
}

// GLPK misjudges this draw if its rates are large whole numbers.
func TestRatesToTheBitDoNotUpsetASolver(t *testing.T) {
	for _, r := range flowReaders() {
		in, random := oracle.Tiny.WithEquipment().Draw(27)
		agreeOnTheLeastUtilization(t, r, in, random)
	}
}

func TestNoFormatDropsTheDemands(t *testing.T) {
	even := squeezed("A>B:1")
	even.Routing = network.ECMP
	large := scenario.Carrying(scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 1)), 4, 16, 1), 1, "n0>n1:1 n1>n2:1")
	large.K = 8
	for _, c := range []struct {
		in     *network.Instance
		format export.Format
		want   string
	}{
		{squeezed("A>B:1"), export.CNF, "export mps or lp"},
		{even, export.CNF, "--routing optimal"},
		{even, export.LP, "--routing optimal"},
		{large, export.MPS, "too large"},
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
