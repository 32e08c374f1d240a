package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// ErrUnrouted says that ECMP does not fit after some failure, and that no routing was given for
// it. The traffic may fit all the same.
var ErrUnrouted = errors.New("the traffic is not shown to fit")

// Congestion is a failure after which the traffic does not fit under some mapping.
type Congestion struct {
	Failure []string `json:"failure"` // the risks that fail
	Down    []string `json:"down"`    // the links that go down with them
	_       struct{}
}

func (c *Congestion) Error() string {
	if len(c.Failure) == 0 {
		return "even with no failure, the traffic does not fit"
	}
	return fmt.Sprintf("the failure of %q takes down the links %q, and the traffic does not fit on the others", c.Failure, c.Down)
}

// CheckTraffic returns nil only if the instance's demands are carried, within its limit on
// utilization, after every failure. It returns a [*Congestion] if they are shown not to be. Flows
// may be nil, and is not read under ECMP. Returns are as for [CheckMapping].
//
// It confirms nothing else about the mapping than that it has a lightpath for each link.
func CheckTraffic(ctx context.Context, in *network.Instance, mapping network.Mapping, flows *Flows, returns ...network.Mapping) error {
	if err := in.Validate(); err != nil {
		return err
	}
	ridden, err := riddenBy(in, mapping, returns, checkWalks)
	if err != nil {
		return err
	}
	if in, err = Accepting(ctx, in); err != nil {
		return err
	}
	return checkTraffic(ctx, in, ridden, flows)
}

// checkTraffic judges each state that a failure can leave, once. It takes, for each link, the
// fibers that it rides.
func checkTraffic(ctx context.Context, in *network.Instance, ridden network.Mapping, flows *Flows) error {
	if !in.HasTraffic() {
		return nil
	}
	judge, err := newTrafficJudge(ctx, in, flows)
	if err != nil {
		return err
	}
	o := newOutage(in, ridden)
	states, err := o.states(ctx, judge.budget)
	if err != nil {
		return err
	}
	for _, s := range states {
		if err := ctx.Err(); err != nil {
			return err
		}
		if judge.isCongested(s) {
			return &Congestion{Failure: judge.riskNames(s.failure), Down: in.LinkNames(s.down)}
		}
	}
	return judge.confirmFit(ctx, states)
}

// trafficJudge tells in which states the traffic fits.
type trafficJudge struct {
	*design
	budget      *budget
	flows       *Flows
	bottlenecks []*bottleneck
	ecmp        *ecmp
}

func newTrafficJudge(ctx context.Context, in *network.Instance, flows *Flows) (j *trafficJudge, err error) {
	j = &trafficJudge{design: newDesign(in), budget: newBudget(), flows: cmp.Or(flows, &Flows{})}
	if j.ecmp = newECMP(j.design); in.Routing != network.ECMP {
		j.bottlenecks, err = readBottlenecks(ctx, j.design, j.budget, j.flows.Bottlenecks)
	}
	return j, err
}

// isCongested reports whether the traffic is shown not to fit in a state.
func (j *trafficJudge) isCongested(s state) bool {
	if j.Routing == network.ECMP {
		return !j.ecmp.fits(s)
	}
	return slices.ContainsFunc(j.bottlenecks, func(b *bottleneck) bool { return b.isExceededIn(s) })
}

// confirmFit confirms that the traffic fits in some states, none of which is congested. Under ECMP
// that is known already.
//
// A routing for one state serves every easier one. So the hardest states come first, and ECMP is
// tried only in those that no routing serves so far.
func (j *trafficJudge) confirmFit(ctx context.Context, states []state) error {
	if j.Routing == network.ECMP {
		return nil
	}
	routed, err := readRoutings(ctx, j.design, j.flows)
	if err != nil {
		return err
	}
	served := newServedStates(len(j.Links))
	for _, s := range routed {
		served.add(s)
	}
	for _, s := range slices.SortedStableFunc(slices.Values(states), hardestFirst) {
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case served.has(s):
		case j.ecmp.fits(s):
			served.add(s)
		default:
			return fmt.Errorf("%w after the failure of %q", ErrUnrouted, j.riskNames(s.failure))
		}
	}
	return nil
}
