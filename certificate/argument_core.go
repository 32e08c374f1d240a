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

// errNoCertificate holds since a refutation takes every failure for survived, and a count does not.
var errNoCertificate = errors.New("a leaf with a certificate is no part of a count of failures")

// readCore confirms an argument that no mapping which fits survives all failures that its limits name.
//
// Each limit of a core holds for any mapping that fits and survives the failures that the limit
// names. The leaves show that no mapping obeys all of the limits.
func readCore(ctx context.Context, d *design, b *budget, written *Argument) (quota, error) {
	limits, err := readLimits(ctx, d, b.nested(), written, readLimitInCore)
	if err != nil {
		return quota{}, err
	}
	prices := newPricer(d, linkCosts{})
	readSplit := func(split *Case) (fact, error) { return readFact(d, linkCosts{}, split) }
	err = checkTree(ctx, written.Cases, readSplit, func(leaf *Case, assumed assumptions[fact]) error {
		if leaf.Certificate != nil {
			return errNoCertificate
		}
		return checkTollLeaf(ctx, prices, limits, leaf, assumed, 0)
	})
	if err != nil {
		return quota{}, err
	}
	var named []failureKey
	for _, l := range limits {
		named = append(named, l.failures...)
	}
	slices.Sort(named)
	return quota{slices.Compact(named), 1}, nil
}
