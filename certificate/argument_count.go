package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// checkCount confirms that more than highest failures disconnect the routers, under every
// mapping that fits. Survival is not assumed, so every limit must be a core, and each split
// is on whether one failure disconnects them.
func checkCount(ctx context.Context, d *design, b *budget, a *Argument, highest int64) error {
	if len(a.Bottlenecks) > 0 {
		return errOnlyCores
	}
	cores := make([]core, len(a.Limits))
	for i := range a.Limits {
		var err error
		if cores[i], err = readCore(ctx, d, b, &a.Limits[i]); err != nil {
			return fmt.Errorf("limit %d: %w", i, err)
		}
	}
	readSplit := func(split *Case) (failureKey, error) { return readFailureSplit(d, split) }
	return checkTree(ctx, a.Cases, readSplit, func(leaf *Case, assumed assumptions[failureKey]) error {
		return checkCountLeaf(cores, leaf, assumed, highest)
	})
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

// checkCountLeaf confirms that any set of failures which agrees with the assumptions, and has one
// of each core, has more than highest members.
//
// Let each member pay the weight, less the tolls of the cores that name it. Each core's toll is taken
// off at least once, so the weight times the size of the set is at least all tolls plus all
// payments. The payments are least if the set has just the failures that it is assumed to have,
// and those that pay less than nothing and are not ruled out.
func checkCountLeaf(cores []core, leaf *Case, assumed assumptions[failureKey], highest int64) error {
	if leaf.Certificate != nil {
		return errNoCertificate
	}
	if err := checkMultipliers(leaf, len(cores)); err != nil {
		return err
	}
	pays := map[failureKey]*big.Int{}
	paymentOf := func(failure failureKey) *big.Int {
		if pays[failure] == nil {
			pays[failure] = big.NewInt(leaf.Weight)
		}
		return pays[failure]
	}
	least := new(big.Int)
	for i, place := range leaf.Limits {
		toll := big.NewInt(leaf.Tolls[i])
		least.Add(least, toll)
		for _, failure := range cores[place] {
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
