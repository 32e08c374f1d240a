package audit

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// statesAtOnce is how many states the cores share out before their loads are taken in.
const statesAtOnce = 64

// sameEffect is the failures that leave one state.
type sameEffect struct {
	traffic.State
	count int64
	// listed has the first few of those with the fewest risks.
	listed [][]network.RiskID
	// others has the rest, if they are to be listed too.
	others [][]network.RiskID
}

// measureAll routes the traffic once for each state that a failure can leave, and hands over the loads in
// the order of the failures. It reports whether it got through them all. Failures of several risks are
// exponentially many, so unless ctx has a deadline they get only a few seconds.
func measureAll(ctx context.Context, m *model.Model, simulator *census.Simulator, lengths []float64, listAll bool, take func(sameEffect, *traffic.Loads)) (complete bool) {
	patient, cancel := question.Patience(ctx)
	defer cancel()
	groups, complete := groupFailures(ctx, patient, simulator, listAll)
	limit := float64(m.UtilizationLimit()) / float64(network.Full)
	meters := make([]*traffic.Meter, min(len(groups), runtime.GOMAXPROCS(0)))
	for i := range meters {
		meters[i] = m.Traffic.NewMeter(m.Routing)
		meters[i].Lengths, meters[i].Enough = lengths, limit
	}
	worst := m.Traffic.NewMeter(m.Routing)
	worst.Lengths = lengths
	for batch := range slices.Chunk(groups, statesAtOnce) {
		if len(batch[0].listed[0]) > 1 {
			ctx = patient
		}
		for i, loads := range settleWorst(ctx, worst, limit, batch, measureEach(ctx, meters, batch)) {
			if loads == nil {
				return false
			}
			take(batch[i], loads)
		}
	}
	return complete
}

// groupFailures leaves half of the patience for routing the traffic.
func groupFailures(ctx, patient context.Context, simulator *census.Simulator, listAll bool) (groups []sameEffect, complete bool) {
	patient, cancel := work.Share(patient, 0.5)
	defer cancel()
	placeOf, others := map[traffic.StateKey]int{}, 0
	for failure := range simulator.Failures(ctx) {
		if (len(failure) > 1 && patient.Err() != nil) || len(groups) >= tuning.MostStates {
			return groups, false
		}
		after := simulator.After(failure...)
		place, isKnown := placeOf[after.Key()]
		if !isKnown {
			place, placeOf[after.Key()], groups = len(groups), len(groups), append(groups, sameEffect{State: after.State})
		}
		g := &groups[place]
		if g.count++; len(failure) <= 1 || g.listed == nil || (len(g.listed[0]) == len(failure) && len(g.listed) < maxWorst/100) {
			g.listed = append(g.listed, after.Failure)
		} else if listAll && others < maxListed {
			g.others, others = append(g.others, after.Failure), others+1
		}
	}
	return groups, ctx.Err() == nil
}

// measureEach gives each meter a core. The loads are nil for a state that it did not get to.
func measureEach(ctx context.Context, meters []*traffic.Meter, groups []sameEffect) []*traffic.Loads {
	loads := make([]*traffic.Loads, len(groups))
	var taken atomic.Int64
	var workers work.Group
	for _, meter := range meters {
		workers.Go(func() error {
			for i := taken.Add(1) - 1; i < int64(len(groups)); i = taken.Add(1) - 1 {
				measured, err := meter.Measure(ctx, groups[i].State)
				if err != nil {
					return nil //nolint:nilerr // the audit says that it is not complete
				}
				loads[i] = measured
			}
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		panic(err)
	}
	return loads
}

// settleWorst measures again each state whose peak is rough and the highest so far, so that the highest of
// all is exact. The meter keeps the highest exact peak, up to the limit, as what is enough.
func settleWorst(ctx context.Context, meter *traffic.Meter, limit float64, groups []sameEffect, loads []*traffic.Loads) []*traffic.Loads {
	for {
		highest := -1
		for i, l := range loads {
			switch {
			case l == nil:
			case !l.IsRough:
				meter.Enough = max(meter.Enough, min(l.Peak, limit))
			case highest < 0 || l.Peak > loads[highest].Peak:
				highest = i
			}
		}
		if highest < 0 || loads[highest].Peak <= meter.Enough {
			return loads
		}
		loads[highest], _ = meter.Measure(ctx, groups[highest].State) // nil says that it was stopped
	}
}
