package search

import (
	"context"
	"sync"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search/turns"
)

// gap is the shared state of a search for the least limit under which a plan exists. That is a series of
// verdicts: one side finds plans under ever lower limits, and the other refutes ever higher ones.
type gap struct {
	turns.Latest

	lock  sync.Mutex
	best  model.Plan
	needs int64 // the least limit that best keeps
	bound *certificate.Bound
}

// ends returns the limit that is proved needed, and the one that is known to do.
func (g *gap) ends() (least, most int64) {
	g.lock.Lock()
	defer g.lock.Unlock()
	return g.bound.Least, g.needs
}

func (g *gap) bestPlan() model.Plan {
	g.lock.Lock()
	defer g.lock.Unlock()
	return g.best
}

func (g *gap) offer(plan model.Plan, needs int64) {
	g.lock.Lock()
	defer g.lock.Unlock()
	if needs < g.needs {
		g.best, g.needs = plan, needs
	}
}

func (g *gap) proved(bound *certificate.Bound) {
	g.lock.Lock()
	defer g.lock.Unlock()
	g.bound = bound
}

// refuted takes in that there is no plan under a limit.
func (g *gap) refuted(limit int64, r *certificate.Refutation) {
	argument := r.Argument
	if r.Kind != certificate.Cases {
		argument = certificate.Argument{Cases: []certificate.Case{{Certificate: r}}}
	}
	g.proved(&certificate.Bound{Least: limit + 1, Argument: argument})
}

// repeat takes steps until the budget is spent. Its outcome is final once the gap is closed.
func (g *gap) repeat(step func(context.Context, work.Steps) (spent work.Steps, err error)) method.Func {
	return func(ctx context.Context, budget work.Steps) (method.Outcome, error) {
		for {
			if least, most := g.ends(); least == most {
				return method.Outcome{Final: true}, nil
			}
			if budget <= 0 {
				return method.Outcome{}, nil
			}
			spent, err := step(ctx, budget)
			if err != nil {
				return method.Outcome{}, err
			}
			budget -= 1 + spent
		}
	}
}

// standing returns the outcome after a turn.
func (g *gap) standing() (method.Outcome, error) {
	err := g.Err
	if work.IsOutOfReach(err) { // the gap stays open
		err = nil
	}
	return method.Outcome{Plan: g.best, Measure: g.needs, Bound: g.bound, Final: g.IsOver()}, err
}
