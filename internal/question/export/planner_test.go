package export_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/export"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

func TestOtherSolversAgreeOnDiversityAndAcceptedFailures(t *testing.T) {
	for _, r := range readers[:2] { // GLPK takes minutes on some
		t.Run(r.program, func(t *testing.T) {
			shared.Program(t, r.program)
			oracle.Tiny.WithEquipment().Each(t, 30, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				oracle.AddPolicy(in, random)
				decision, err := verdict.Decide(t.Context(), model.New(in), search.Settings{})
				if err != nil {
					t.Fatal(err)
				}
				r.agrees(t, in, []search.Reduction{search.None, search.Smart}[random.IntN(2)], decision.Verdict == certificate.Feasible)
			})
		})
	}
}

func TestASolverAgreesOnTheLeastUtilizationWithPairsAndAcceptedFailures(t *testing.T) {
	r := flowReaders()[0]
	shared.Program(t, r.program)
	oracle.Tiny.WithEquipment().Each(t, 8, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		oracle.AddPolicy(in, random)
		agreeOnTheLeastUtilization(t, r, in, random)
	})
}

func TestAModelLeavesOutJustTheAcceptedFailures(t *testing.T) {
	for _, r := range readers {
		in := scenario.New(2, "A-B A-B A-B", "A-B A-B")
		r.agrees(t, in, search.None, false)
		in.Accepted = [][]string{{"f0", "f2"}}
		if model := r.agrees(t, in, search.None, true); !strings.Contains(model, `["f0" "f2"] is accepted`) {
			t.Errorf("the %s does not name the failure", r.format)
		}
		in.Links[0].Avoid, in.Links[1].Avoid = []network.FiberID{2}, []network.FiberID{2}
		r.agrees(t, in, search.None, false)
	}
}

func TestAPairHasOneLinksCapacityWhileEitherIsUp(t *testing.T) {
	paired := func(k int, demands string) *network.Instance {
		in := scenario.Carrying(scenario.New(k, "A-B A-B", "A-B A-B"), 10, demands)
		in.Links[1].Protects, in.Links[1].Capacity = new(network.LinkID(0)), new(1.0)
		return in
	}
	for _, r := range flowReaders() {
		r.agrees(t, paired(1, "A>B:10"), search.Smart, true)
		r.agrees(t, paired(0, "A>B:11"), search.Smart, false)
	}
}

func TestAProofIsExportedWithWhatIsUnavoidable(t *testing.T) {
	in := scenario.New(1, "S-A A-B A-B", "S-A A-B A-B A-B")
	in.AcceptUnavoidable, in.Diverse = true, []network.DiverseGroup{{Name: "gold", Links: []network.LinkID{1, 2, 3}}}
	result, err := verdict.Decide(t.Context(), model.New(in), search.Settings{Reduce: search.None})
	if err != nil {
		t.Fatal(err)
	}
	file, err := export.Proof(t.Context(), in, &result.Claim, export.CNF)
	formula := textOf(t, file, err)
	if satisfiable, _ := readers[0].solves(t, formula); satisfiable || !strings.Contains(formula, `["f0"] is accepted`) {
		t.Errorf("satisfiable: %v\n%s", satisfiable, formula)
	}
}
