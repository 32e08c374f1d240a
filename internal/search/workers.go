package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/ksmart/ksmart/reduce"
)

// runTogether runs the provers while the spare workers reroute, each from its own
// seed, until the provers' turn is over or anyone has a verdict.
func (t *turns) runTogether(ctx context.Context, provers []task) {
	proving := min(len(provers), t.settings.Workers-1)
	for len(t.lanes) < t.settings.Workers-proving {
		mapping := slices.Clone(t.Mapping)
		seed := t.settings.Seed + uint64(t.turn*t.settings.Workers+len(t.lanes))
		t.lanes = append(t.lanes, lane{reduce.NewRerouter(t.Residual, mapping, seed), mapping})
	}
	t.report(Solving)
	turn, endTurn := context.WithCancel(ctx)
	defer endTurn()
	var lock sync.Mutex
	perform := func(task task) {
		start := time.Now()
		found, err := task.run(turn)
		lock.Lock()
		defer lock.Unlock()
		if turn.Err() != nil && errors.Is(err, turn.Err()) {
			err = ctx.Err() // the end of a turn is no fault
		}
		if t.conclude(outcome{task.stage, found, err, time.Since(start)}); !t.open() {
			endTurn()
		}
	}
	var lanes, proofs sync.WaitGroup
	for _, l := range t.lanes[:t.settings.Workers-proving] {
		lanes.Go(func() { perform(l.task(math.MaxInt64 / 2)) })
	}
	for worker := range proving {
		proofs.Go(func() {
			for i := worker; i < len(provers); i += proving {
				perform(provers[i])
			}
		})
	}
	proofs.Wait()
	endTurn()
	lanes.Wait()
}
