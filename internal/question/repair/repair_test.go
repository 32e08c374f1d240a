package repair_test

import (
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// dearAndUseless offers a dear fiber that repairs the instance, and a cheap one that does
// not. Only a back end can rule the cheap one out.
func dearAndUseless() *certificate.Offer {
	return &certificate.Offer{Add: repair.AddFibers, Choices: []certificate.FiberChoice{
		{Fiber: network.Fiber{Source: 2, Target: 5}, Cost: 9},
		{Fiber: network.Fiber{Source: 0, Target: 1}, Cost: 1},
	}}
}

func newSearch(t *testing.T, in *network.Instance, offer *certificate.Offer, settings search.Settings) *repair.Search {
	t.Helper()
	s, err := repair.New(t.Context(), in, offer, settings)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAnILPIsNotAskedUnderAFixedBudget(t *testing.T) {
	calls := func(budget work.Steps) (calls int) {
		var settings search.Settings
		settings.Backend.ILP = func(*solver.Program) (solver.ILP, error) {
			calls++
			return scenario.AlwaysInfeasible{}, nil
		}
		in := scenario.New(1, "A-B B-C C-D D-A E", "A-C C-B B-D D-A E")
		in.Nodes[4].Optional = true // or the ring would be settled by counting, with no trials
		s := newSearch(t, in, &certificate.Offer{Add: repair.AddFibers}, settings)
		if err := s.Find(t.Context(), budget); err != nil || s.Instance == nil || s.Optimal() != (budget > 0) {
			t.Fatalf("a budget of %d gave %+v, %v", budget, s, err)
		}
		return calls
	}
	forFirstRepair := calls(0)
	if limited, unlimited := calls(tuning.RepairBudget), calls(work.Unlimited); limited != forFirstRepair || unlimited <= forFirstRepair {
		t.Errorf("%d calls find the first repair; there were %d with a fixed budget, and %d with none", forFirstRepair, limited, unlimited)
	}
}

func TestAModelThatIsTooLargeDoesNotLoseTheRepair(t *testing.T) {
	var settings search.Settings
	settings.Backend.SAT = scenario.FailingSAT(work.ErrTooLarge).Start
	s := newSearch(t, scenario.CrossingLinks(), dearAndUseless(), settings)
	// Trials get more turns as the budget is spent, until one gives up on the back end.
	if err := s.Find(t.Context(), 8*tuning.RepairBudget); err != nil || s.Instance == nil || s.Optimal() {
		t.Fatalf("got %+v, %v", s, err)
	}
	if mapping, err := certificate.Resolve(s.Instance, s.Claim.Mapping); err != nil || !oracle.Ask(s.Instance).Survives(mapping) {
		t.Errorf("%v does not survive: %v", s.Claim.Mapping, err)
	}
}
