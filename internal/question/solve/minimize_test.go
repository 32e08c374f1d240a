package solve

import (
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
)

func TestABoundTooLargeToCheckLeavesTheLastOne(t *testing.T) {
	m := model.New(scenario.New(1, "A-B B-C C-A", "A-B B-C C-A"))
	decision, err := verdict.Decide(t.Context(), m, search.Settings{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	z := &minimizing{problem: problem{Options: Options{Minimize: objective.Hops}}, Decision: decision, model: m}
	if _, err := z.firstOutcome(t.Context(), t.Context()); err != nil {
		t.Fatal(err)
	}
	offer := func(least, weight int64) error {
		argument := certificate.Argument{Cases: []certificate.Case{{Weight: weight}}}
		return z.adopt(t.Context(), method.Outcome{Bound: &certificate.Bound{Least: least, Argument: argument}})
	}
	if err := offer(2, 1); err != nil {
		t.Fatal(err)
	}
	if err := offer(3, 1<<61); err != nil || z.Cost.LowerBound != 2 || z.Cost.Optimal {
		t.Errorf("got %+v and %v", z.Cost, err)
	}
}
