package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// ErrTooLarge says that evidence is beyond one of the checker's limits on size. It may be true or false.
var ErrTooLarge = errors.New("the evidence is too large to check")

// The limits on size. A short file could otherwise ask for any amount of memory, or overflow a sum.
const (
	// maxUnfolded bounds the variables and literals, or the fibers and links, that evidence unfolds into.
	maxUnfolded = 50_000_000
	// maxNesting bounds the certificates within certificates, each of which copies the instance.
	maxNesting = 32
	// maxStationDegree bounds the fibers at a station, whose clauses grow with their cube.
	maxStationDegree = 8
	// maxSegments bounds a drawing, since one lemma unfolds all of it before the budget is checked.
	maxSegments = 500_000
	// maxWalkBytes bounds the memory of the search for one link's cheapest walk.
	maxWalkBytes = 800_000_000
	// maxProofSize bounds a proof's literals and steps, so that 32 bits can index them.
	maxProofSize = 1 << 30
	// maxMultiplier bounds each toll, amount, weight and length.
	maxMultiplier = 1 << 60
	// maxCount bounds how often a limit counts one link, and maxKnapsack its links times all their counts.
	maxCount    = 1 << 20
	maxKnapsack = 100_000_000
	// maxFractionDigits and maxDenominatorBits bound the numbers of a routing.
	maxFractionDigits  = 2_000
	maxDenominatorBits = 4_096
	// maxPrice is where the price of a walk stops growing. Two such prices add up within 63 bits.
	maxPrice = 1 << 61
)

func tooLarge(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrTooLarge, fmt.Errorf(format, args...))
}

// budget counts the memory that a check has taken so far.
type budget struct {
	unfolded int // toward maxUnfolded
	nesting  int // toward maxNesting
}

func newBudget() *budget { return &budget{} }

// spend records a size. The caller goes on until its next call of [budget.check].
func (b *budget) spend(size int) { b.unfolded += size }

// check returns an error once memory or time has run out.
func (b *budget) check(ctx context.Context) error {
	if b.unfolded > maxUnfolded {
		return tooLarge("it would not fit in memory")
	}
	if b.nesting > maxNesting {
		return tooLarge("the certificates within certificates are too deep")
	}
	return ctx.Err()
}

// nested returns the budget of evidence within this evidence, whose memory is freed once it is checked.
func (b *budget) nested() *budget {
	return &budget{unfolded: b.unfolded, nesting: b.nesting + 1}
}

// checkMultiplier confirms that a toll, an amount or a weight is not negative, which would
// turn its inequality around, and that the sums can hold it.
func checkMultiplier(what string, value int64) error {
	switch {
	case value < 0:
		return fmt.Errorf("the %s %d is out of range", what, value)
	case value > maxMultiplier:
		return tooLarge("the %s %d is above 2^60", what, value)
	}
	return nil
}

// cappedSum adds two numbers from 0 to maxPrice. It may give less than their sum, so it
// serves only for lower bounds.
func cappedSum(a, b int64) int64 { return min(a+b, maxPrice) }

// cappedProduct is like cappedSum, for any two numbers that are not negative.
func cappedProduct(a, b int64) int64 {
	if b > 0 && a > maxPrice/b {
		return maxPrice
	}
	return a * b
}

func exactProduct(a, b int64) *big.Int {
	product := big.NewInt(a)
	return product.Mul(product, big.NewInt(b))
}
