package search

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/reduce"
	"github.com/ksmart/ksmart/solver"
)

// The sizes, in cuts, of first cores.
const smallestCore, firstILPCore = 4, 64

// attempt is a prover at work on ever larger cores, since a small one is refuted far sooner.
type attempt struct {
	*prover
	size int
}

// isGlobal reports whether the core has most of the graph's links.
func (a *attempt) isGlobal() bool { return 10*len(a.theory.Links()) > 7*len(a.graph.Edges) }

func (a *attempt) task(contest *reduce.Contest, budget solver.Conflicts) task {
	return task{Solving, func(ctx context.Context) (*verdict, error) {
		found, err := a.grow(ctx, contest, budget)
		if errors.Is(err, encode.ErrTooLarge) { // rerouting may still succeed
			return nil, nil
		}
		return found, err
	}}
}

// grow goes on, once every core is satisfied, to the cuts that rerouting never saw.
func (a *attempt) grow(ctx context.Context, contest *reduce.Contest, budget solver.Conflicts) (*verdict, error) {
	for {
		core := contest.Core(a.size)
		a.watch(core)
		if refuted, err := a.satisfy(ctx, &budget); refuted != nil || err != nil || budget <= 0 {
			return refuted, err
		}
		if len(core.Cuts) < a.size {
			return a.decide(ctx, &budget)
		}
		a.size += a.size / 2
	}
}
