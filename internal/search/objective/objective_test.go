package objective

import (
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// The optima are compared with brute force in test/bruteforce. This holds every row of the table to the contract.
func TestEveryObjectiveKeepsTheContract(t *testing.T) {
	for _, row := range table {
		t.Run(string(row.metric), func(t *testing.T) {
			improved := 0
			oracle.Tiny.Each(t, 20, func(t *testing.T, in *network.Instance, random *rand.Rand) {
				if row.metric == Utilization || random.IntN(3) == 0 {
					oracle.AddTraffic(in, random)
				}
				setup := Setup{Model: model.New(row.metric.Lifted(in)), Today: oracle.AnyMapping(in, random)}
				if setup.Today != nil && followsContract(t, row.metric, setup) {
					improved++
				}
			})
			if improved == 0 {
				t.Error("it never searched")
			}
		})
	}
}

func followsContract(t *testing.T, metric Metric, setup Setup) (searched bool) {
	t.Helper()
	goal, err := New(metric, setup)
	if err != nil {
		t.Fatal(err)
	}
	s := search.DecideWhole(t.Context(), setup.Model, setup.Settings)
	var plan model.Plan
	if s.Verdict == certificate.Feasible {
		plan = s.Plan()
	}
	best, err := goal.Start(t.Context(), s.Verdict, plan)
	if err != nil {
		t.Fatal(err)
	}
	if best.Mapping == nil || best.Final {
		return false
	}
	for next, err := range goal.Improve(t.Context(), setup.Model, best.Plan) {
		if err != nil || best.Final || goal.Total(next) > goal.Total(best) || next.Bound.Least > goal.Total(next) {
			t.Fatalf("after %+v comes %+v, with the error %v", best, next, err)
		}
		best = next
	}
	if cost := goal.Cost(best); !best.Final || !cost.Optimal || cost.Metric != string(metric) {
		t.Fatalf("it ends in %+v", cost)
	}
	if floor := goal.Floor(t.Context()); floor.Least > goal.Total(best) {
		t.Errorf("the floor is %d, above the optimum of %d", floor.Least, goal.Total(best))
	}
	if polished := goal.Polish(t.Context(), setup.Model, best); goal.Total(polished) != goal.Total(best) {
		t.Errorf("polishing changes the cost from %d to %d", goal.Total(best), goal.Total(polished))
	}
	return true
}

func TestAnUnknownMetricIsNamedWithTheOthers(t *testing.T) {
	_, err := New("latency", Setup{})
	if err == nil || err.Error() != `the metric "latency" is none of hops, length, wavelengths, moves, failures and utilization` {
		t.Errorf("got %v", err)
	}
}

func TestAMetricNeedsTodayJustIfItCannotDoWithout(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(0, "A-B", "A-B"), 10, "A>B:1")
	in.Fibers[0].Length = new(1.0)
	for _, row := range table {
		if _, err := New(row.metric, Setup{Model: model.New(in)}); row.metric.NeedsToday() != (err != nil) {
			t.Errorf("%s needs today's mapping: %v, but without it the error is %v", row.metric, row.metric.NeedsToday(), err)
		}
	}
}
