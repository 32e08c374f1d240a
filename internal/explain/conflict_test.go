package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// decideWithOnly has the back end decide an instance in which only some risks fail. It
// demands the verdict of brute force, and a proof about the very variables that the
// checker declares: a proof about others can pass by luck.
func decideWithOnly(t *testing.T, in *network.Instance, risks []network.RiskID) certificate.Verdict {
	t.Helper()
	only, original := withOnly(model.New(in), risks)
	var formula *solver.Formula
	settings := search.Settings{Reduce: search.None}
	settings.Backend.SAT = func(f *solver.Formula) (solver.SAT, error) {
		formula = f
		return solver.Gophersat(f), nil
	}
	s := search.Decide(t.Context(), only.Whole(), settings)
	if feasible := (oracle.Question{Instance: in, Only: risks}).Feasible(); s.Err != nil || feasible != (s.Verdict == certificate.Feasible) {
		t.Fatalf("with the risks %v: got %v, %v, and brute force the other verdict", risks, s.Verdict, s.Err)
	}
	if s.Refutation == nil || s.Refutation.Kind != certificate.Clausal {
		return s.Verdict
	}
	variables, _, err := certificate.Formula(t.Context(), only.Instance, s.Refutation)
	if err != nil || variables != formula.Variables() {
		t.Fatalf("the solver had %d variables, and the checker has %d, %v", formula.Variables(), variables, err)
	}
	if err := evidence.Check(t.Context(), only.Instance, s.Refutation); err != nil {
		t.Fatal(err)
	}
	// The checker lets every node fail, so it would not notice one that should not.
	for id, risk := range only.Risks {
		if slices.Contains(s.Refutation.Risks, risk.Name) && !slices.Contains(risks, original[id]) {
			t.Fatalf("the proof lists %s, which cannot fail", risk.Name)
		}
	}
	return s.Verdict
}

// The search sees no fibers at a node that cannot fail, but the checker sees the real ones.
func TestNodesThatCannotFailLeaveTheCheckersNumberingAlone(t *testing.T) {
	for name, fibers := range map[string]string{
		"a node with one fiber needs no variable of its own": "X-A X-B",
		"a fiber between two such nodes needs a variable":    "X-A X-B X-Y Y-A Y-A X-B",
	} {
		t.Run(name, func(t *testing.T) {
			in := scenario.New(1, fibers, "A-B A-B")
			in.NodeFailures = true
			onlyX := []network.RiskID{model.New(in).NodeRisk(0)}
			if verdict := decideWithOnly(t, in, onlyX); verdict != certificate.Infeasible {
				t.Errorf("both links pass X, but got %v", verdict)
			}
		})
	}
}

func TestAnySubsetOfRisksMatchesBruteForceAndTheChecker(t *testing.T) {
	met := map[certificate.Verdict]bool{}
	oracle.Tiny.Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.NodeFailures = random.IntN(4) > 0
		risks := slices.DeleteFunc(graph.AllIDs[network.RiskID](len(in.Risks())), func(network.RiskID) bool { return random.IntN(2) == 0 })
		met[decideWithOnly(t, in, risks)] = true
	})
	if len(met) < 2 {
		t.Errorf("met only %v", met)
	}
}

func TestAModelThatIsTooLargeLeavesATrueConflict(t *testing.T) {
	in := scenario.CrossingLinks()
	s := search.Decide(t.Context(), model.New(in).Whole(), search.Settings{})
	var settings search.Settings
	settings.Backend.SAT = scenario.FailingSAT(encode.ErrTooLarge).Start
	d, err := Diagnose(t.Context(), s, s.Verdict, settings)
	if err != nil || d.Conflict.Minimal || len(d.Pieces) != 2 {
		t.Fatalf("got %+v, %v", d, err)
	}
	conflict := oracle.Contracted(in, func(link network.LinkID) bool { return !slices.Contains(d.Conflict.Links, link) })
	conflict.Only = d.Conflict.Risks
	if conflict.Feasible() {
		t.Errorf("%+v is no conflict", d.Conflict)
	}
}
