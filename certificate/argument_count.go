package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// quota is some different failures, of which at least so many disconnect the routers or congest the
// links under any mapping that fits.
type quota struct {
	failures []failureKey
	least    int64
}

var errOnlyCores = errors.New("a count of failures has only cores, tallies and counts, and nothing else has any")

// checkCount confirms that at least so many failures disconnect the routers, under every mapping that fits.
func checkCount(ctx context.Context, d *design, bound *Bound) error {
	_, err := readCount(ctx, d, chainsOf(d), newBudget(), bound)
	return err
}

func readQuota(ctx context.Context, d *design, c chains, b *budget, written *Limit) (quota, error) {
	switch has := written.keys(); {
	case slices.Equal(has, keys{"core"}):
		return readCore(ctx, d, b, written.Core)
	case slices.Equal(has, keys{"tally"}):
		return readTally(ctx, d, b, written.Tally)
	case slices.Equal(has, keys{"count"}):
		return readCount(ctx, d, c, b.nested(), written.Count)
	default:
		return quota{}, errOnlyCores
	}
}

// readCount confirms that at least so many of the failures that a bound names disconnect the routers, under
// every mapping that fits. Survival is not assumed, so each limit must be a quota, and each split is on
// whether one failure disconnects them.
func readCount(ctx context.Context, d *design, c chains, b *budget, bound *Bound) (quota, error) {
	if len(bound.Bottlenecks) > 0 {
		return quota{}, errOnlyCores
	}
	if bound.Least < 0 {
		return quota{}, errors.New("a count is negative")
	}
	if err := b.check(ctx); err != nil {
		return quota{}, err
	}
	var folded chains
	if bound.Folded {
		folded = c
	}
	named := map[failureKey]bool{}
	name := func(failure failureKey) failureKey {
		alike := folded.alike(failure)
		named[alike[0]] = true
		return alike[0]
	}
	quotas := make([]quota, len(bound.Limits))
	for i := range bound.Limits {
		var err error
		if quotas[i], err = readQuota(ctx, d, c, b, &bound.Limits[i]); err != nil {
			return quota{}, fmt.Errorf("limit %d: %w", i, err)
		}
		for place, failure := range quotas[i].failures {
			quotas[i].failures[place] = name(failure)
		}
		b.spend(len(quotas[i].failures))
	}
	readSplit := func(split *Case) (failureKey, error) {
		failure, err := readFailureSplit(d, split)
		return name(failure), err
	}
	err := checkTree(ctx, bound.Cases, readSplit, func(leaf *Case, assumed assumptions[failureKey]) error {
		return checkCountLeaf(quotas, folded, leaf, assumed, bound.Least-1)
	})
	if err != nil {
		return quota{}, err
	}
	proved := quota{least: bound.Least}
	for failure := range named {
		proved.failures = append(proved.failures, folded.alike(failure)...)
	}
	return proved, b.check(ctx)
}

func readFailureSplit(d *design, split *Case) (failureKey, error) {
	if !split.keys().within(keys{"failure"}) {
		return "", errors.New("a split in a count of failures has a failure, and nothing else")
	}
	risks, err := d.risksNamed(split.Failure)
	if err != nil {
		return "", err
	}
	return keyOfFailure(risks), d.requireJudged(risks)
}

// checkCountLeaf confirms that any set of failures which agrees with the assumptions, and meets
// each quota, has more than highest members.
//
// Let each member pay the weight, less the tolls of the quotas that name it. Each quota's toll is taken
// off at least as often as it asks, so the weight times the size of the set is at least those tolls plus all
// payments. The payments are least if the set has just the failures that it is assumed to have,
// and those that pay less than nothing and are not ruled out. A failure that stands for a chain pays for all of it.
func checkCountLeaf(quotas []quota, folded chains, leaf *Case, assumed assumptions[failureKey], highest int64) error {
	if leaf.Certificate != nil {
		return errNoCertificate
	}
	if err := checkMultipliers(leaf, len(quotas)); err != nil {
		return err
	}
	pays := map[failureKey]*big.Int{}
	paymentOf := func(failure failureKey) *big.Int {
		if pays[failure] == nil {
			pays[failure] = exactProduct(leaf.Weight, int64(len(folded.alike(failure))))
		}
		return pays[failure]
	}
	least := new(big.Int)
	for i, place := range leaf.Limits {
		toll := big.NewInt(leaf.Tolls[i])
		least.Add(least, exactProduct(leaf.Tolls[i], quotas[place].least))
		for _, failure := range quotas[place].failures {
			payment := paymentOf(failure)
			payment.Sub(payment, toll)
		}
	}
	for a := range assumed {
		if a.isTrue {
			least.Add(least, paymentOf(a.fact))
		}
	}
	for failure, payment := range pays {
		isOpen := !assumed.has(failure, true) && !assumed.has(failure, false)
		if isOpen && payment.Sign() < 0 {
			least.Add(least, payment)
		}
	}
	if most := exactProduct(leaf.Weight, highest); least.Cmp(most) <= 0 {
		return fmt.Errorf("the cores prove %v, and a mapping with fewer failures may pay up to %v", least, most)
	}
	return nil
}
