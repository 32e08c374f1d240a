package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// failureKey names a set of risks.
type failureKey string

func keyOfFailure(risks []network.RiskID) failureKey {
	return failureKey(fmt.Sprint(slices.Sorted(slices.Values(risks))))
}

// core is some different failures, of which one disconnects the routers or congests the links under any
// mapping that fits.
type core []failureKey

var errOnlyCores = errors.New("a count of failures has only cores, and nothing else has any")

// errNoCertificate holds since a refutation takes every failure for survived, and a count does not.
var errNoCertificate = errors.New("a leaf with a certificate is no part of a count of failures")

// readCore confirms an argument that no mapping which fits survives all failures that its limits name.
//
// Each limit of a core holds for any mapping that fits and survives the failures that the limit
// names. The leaves show that no mapping obeys all of the limits.
func readCore(ctx context.Context, d *design, b *budget, written *Limit) (core, error) {
	if written.Core == nil || !written.keys().within(keys{"core"}) {
		return nil, errOnlyCores
	}
	limits, err := readLimits(ctx, d, b.nested(), written.Core, readLimitInCore)
	if err != nil {
		return nil, err
	}
	prices := newPricer(d, linkCosts{})
	readSplit := func(split *Case) (fact, error) { return readFact(d, linkCosts{}, split) }
	err = checkTree(ctx, written.Core.Cases, readSplit, func(leaf *Case, assumed assumptions[fact]) error {
		if leaf.Certificate != nil {
			return errNoCertificate
		}
		return checkTollLeaf(ctx, prices, limits, leaf, assumed, 0)
	})
	if err != nil {
		return nil, err
	}
	var named core
	for _, l := range limits {
		named = append(named, l.failures...)
	}
	slices.Sort(named)
	named = slices.Compact(named)
	b.spend(len(named))
	return named, b.check(ctx)
}
