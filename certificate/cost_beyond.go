package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// beyondMetric counts the failures of more than k risks, up to some number, that disconnect the routers.
// Only mappings that are k-survivable count, and the traffic has to fit only up to k.
type beyondMetric struct {
	wholeUnits
	in   *network.Instance // with that number as its k
	firm int               // the k that must be survived
}

// newBeyondMetric takes the instance as it was given, since more failures are unavoidable up to a larger number.
func newBeyondMetric(ctx context.Context, in *network.Instance, claim *Claim, cost *Cost) (metric, error) {
	if cost.Metric != failuresName || claim.Verdict != Feasible || cost.UpTo <= claim.K {
		return nil, fmt.Errorf("up_to is %d, but needs a feasible verdict, a count of failures and a smaller k", cost.UpTo)
	}
	larger := *in
	larger.K = cost.UpTo
	named, err := Accepting(ctx, &larger)
	return beyondMetric{in: named, firm: claim.K}, err
}

func (m beyondMetric) total(ctx context.Context, _ *Claim, mapping network.Mapping) (int64, error) {
	return countDisconnecting(ctx, newBudget(), m.in, mapping)
}

func (m beyondMetric) checkBound(ctx context.Context, _ *Claim, bound *Bound) error {
	d := newDesign(m.in)
	d.firm = &m.firm
	return checkCount(ctx, d, bound)
}

// spareFirm lets a limit of a core name no failure that every mapping in question survives. One of the
// others must then disconnect the routers. Traffic can argue only from such failures.
func (d *design) spareFirm(written *Limit, l *limit) error {
	size := len(written.Risks)
	if len(written.Around) > 0 {
		size = 1
	}
	switch {
	case d.firm == nil:
	case size <= *d.firm:
		l.failures = nil
	case written.Bottleneck != nil:
		return errors.New("the traffic need not fit after a failure of more than k risks")
	}
	return nil
}
