package certificate

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// countDisconnecting counts the failures that disconnect the routers under a mapping.
//
// The search of [checkSurvival] is run to its end, and each failure that it reports is kept as a cause. Every
// disconnecting failure parts some router from those settled before it, and so holds a cause. More
// risks bring no link up, so a failure that holds a cause parts the same two routers, unless it kills one.
// Only then does it have to be tried. If the causes are too many to keep, every failure is tried.
func countDisconnecting(ctx context.Context, b *budget, in *network.Instance, mapping network.Mapping) (int64, error) {
	s, root := newSurvival(in, mapping), &cause{}
	s.whenCutOff = func(router network.NodeID) error {
		settled := in.Routers[slices.IndexFunc(in.Routers, func(other network.NodeID) bool { return s.settled[other] && s.deaths[other] == 0 })]
		root.extended(b, slices.Sorted(slices.Values(s.failed))).parts = []network.NodeID{router, settled}
		return b.check(ctx)
	}
	if err := s.settleAll(ctx); errors.Is(err, ErrTooLarge) {
		o := newOutage(in, mapping)
		return countFailures(ctx, newBudget(), o, 0, o.disconnects)
	} else if err != nil {
		return 0, err
	}
	return s.countFrom(ctx, nil, 0, []*cause{root})
}

// cause is a node of a tree, and stands for the risks on the way to it, which are in order.
type cause struct {
	parts []network.NodeID // two routers that those risks part; nil if they only begin a cause
	with  map[network.RiskID]*cause
}

// causeSize is about the memory of a cause, in the unit of a budget.
const causeSize = 16

// extended returns the node that has some more risks, which it adds if need be.
func (c *cause) extended(b *budget, risks []network.RiskID) *cause {
	for _, risk := range risks {
		if c.with == nil {
			c.with = map[network.RiskID]*cause{}
		}
		if c.with[risk] == nil {
			c.with[risk] = &cause{}
			b.spend(causeSize)
		}
		c = c.with[risk]
	}
	return c
}

// countFrom counts those that disconnect, among a failure and all that add risks from next on. Held has each
// node of the tree whose risks are all in the failure.
func (o *outage) countFrom(ctx context.Context, failure []network.RiskID, next network.RiskID, held []*cause) (count int64, err error) {
	if o.isDisconnectedBy(failure, held) {
		count++
	}
	if len(failure) == o.in.K {
		return count, nil
	}
	failure, held = slices.Grow(failure, 1), slices.Grow(held, len(held))
	for risk := next; int(risk) < len(o.risks); risk++ {
		if o.acceptance.AcceptsWith(failure, risk) {
			continue
		}
		heldThen := held
		for _, c := range held {
			if larger := c.with[risk]; larger != nil {
				heldThen = append(heldThen, larger)
			}
		}
		more, err := o.countFrom(ctx, append(failure, risk), risk+1, heldThen)
		if err != nil {
			return 0, err
		}
		count += more
	}
	return count, ctx.Err()
}

func (o *outage) isDisconnectedBy(failure []network.RiskID, held []*cause) bool {
	isKilled := func(router network.NodeID) bool {
		return slices.ContainsFunc(failure, func(risk network.RiskID) bool { return slices.Contains(o.risks[risk].Routers, router) })
	}
	holdsCause := false
	for _, c := range held {
		if c.parts != nil && !slices.ContainsFunc(c.parts, isKilled) {
			return true
		}
		holdsCause = holdsCause || c.parts != nil
	}
	return holdsCause && o.disconnectsWith(failure)
}

// disconnectsWith tries a failure while nothing else has failed.
func (o *outage) disconnectsWith(failure []network.RiskID) bool {
	for _, risk := range failure {
		o.fail(risk)
		defer o.repairLast()
	}
	return len(o.isolated()) > 0
}
