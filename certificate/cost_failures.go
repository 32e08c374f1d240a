package certificate

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/network"
)

const failuresName = "failures"

// failuresMetric counts the sets of at most k risks that disconnect the routers, or after which the
// traffic does not fit.
type failuresMetric struct {
	wholeUnits
	in *network.Instance
}

func newFailuresMetric(in *network.Instance) metric {
	return failuresMetric{in: in}
}

// total also confirms that the mapping is allowed and fits, which an infeasible verdict does not say.
func (m failuresMetric) total(ctx context.Context, claim *Claim, mapping network.Mapping) (int64, error) {
	err := claim.checkMapping(ctx, m.in)
	_, disconnects := errors.AsType[*Breach](err)
	if _, congests := errors.AsType[*Congestion](err); !disconnects && !congests {
		return 0, err
	}
	if !m.in.HasTraffic() {
		return countDisconnecting(ctx, newBudget(), m.in, mapping)
	}
	o := newOutage(m.in, mapping)
	judge, err := newTrafficJudge(ctx, m.in, claim.Flows)
	if err != nil {
		return 0, err
	}
	var fitting []state
	isCongested := map[stateKey]bool{}
	count, err := countFailures(ctx, judge.budget, o, 0, func() bool {
		if o.disconnects() {
			return true
		}
		s := o.stateOf(o.failed...)
		key := s.key()
		if _, known := isCongested[key]; !known {
			judge.budget.spend(s.size())
			if isCongested[key] = judge.isCongested(s); !isCongested[key] {
				fitting = append(fitting, s)
			}
		}
		return isCongested[key]
	})
	if err != nil {
		return 0, err
	}
	return count, judge.confirmFit(ctx, fitting)
}

func (o *outage) disconnects() bool { return len(o.isolated()) > 0 }

// countFailures counts those under which isFatal holds, among the present one and all that add
// risks from next on.
func countFailures(ctx context.Context, b *budget, o *outage, next network.RiskID, isFatal func() bool) (int64, error) {
	if err := b.check(ctx); err != nil {
		return 0, err
	}
	var count int64
	if isFatal() {
		count++
	}
	for ; len(o.failed) < o.in.K && int(next) < len(o.risks); next++ {
		if o.acceptance.AcceptsWith(o.failed, next) {
			continue
		}
		o.fail(next)
		larger, err := countFailures(ctx, b, o, next+1, isFatal)
		if err != nil {
			return 0, err
		}
		o.repairLast()
		count += larger
	}
	return count, nil
}

// checkBound takes a refutation for a bound of 1: if no mapping survives, each has a failure.
func (m failuresMetric) checkBound(ctx context.Context, claim *Claim, bound *Bound) error {
	if bound.Least == 1 && bound.isEmpty() && claim.Verdict == Infeasible {
		return Check(ctx, m.in, claim)
	}
	return checkCount(ctx, newDesign(m.in), bound)
}
