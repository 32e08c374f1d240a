package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Disconnecting failures are bounded by cores. A core is an argument that no mapping
// survives all of the failures that its limits name, so one of those disconnects the routers.

// scope says what an argument may take for granted.
type scope uint8

const (
	survivable scope = iota // the mapping survives every failure
	counting                // nothing: its limits are cores
	inCore                  // it survives the failures that the limits name
)

// failureFact numbers a failure, so that it can be a fact.
func (c *checker) failureFact(risks []network.RiskID) fact {
	key := fmt.Sprint(slices.Sorted(slices.Values(risks)))
	if _, known := c.failures[key]; !known {
		c.failures[key] = int32(len(c.failures))
	}
	return fact{disconnects, -1, c.failures[key]}
}

func (c *checker) readCore(ctx context.Context, core *Argument) (*limit, error) {
	c.scope, c.named = inCore, map[fact]bool{}
	defer func() { c.scope = counting }()
	return &limit{core: c.named, capacity: -1}, c.argue(ctx, core, objective{}, 0)
}

// name notes the failures that a limit in a core speaks of.
func (c *checker) name(l *Limit, risks []network.RiskID, fibers []network.FiberID) error {
	if len(l.Together) > 0 {
		return errors.New("a core cannot have links that are together")
	}
	if len(l.Around) == 0 {
		c.named[c.failureFact(risks)] = true
		return nil
	}
	own, err := lookUp("risk", c.riskIDs, c.in.FiberNames(fibers))
	for _, risk := range own {
		c.named[c.failureFact([]network.RiskID{risk})] = true
	}
	return err
}

// leastOfFailures returns what the failures pay at least. One that disconnects pays the
// weight, less the tolls of its cores.
func leastOfFailures(weight int64, relief map[fact]*big.Int, assumed assumptions) *big.Int {
	for a := range assumed {
		if a.kind == disconnects && relief[a.fact] == nil {
			relief[a.fact] = new(big.Int)
		}
	}
	least := new(big.Int)
	for failure, tolls := range relief {
		paid := tolls.Sub(big.NewInt(weight), tolls)
		if assumed[assumption{failure, true}] || (paid.Sign() < 0 && !assumed[assumption{failure, false}]) {
			least.Add(least, paid)
		}
	}
	return least
}

// countFailures counts the failures that disconnect the routers: the present one, and all
// that add risks from next on.
func (s *survival) countFailures(ctx context.Context, next network.RiskID) (count int64) {
	if _, isolated := s.aftermath(); len(isolated) > 0 {
		count++
	}
	for ; len(s.failure) < s.in.K && int(next) < len(s.risks) && ctx.Err() == nil; next++ {
		s.apply(next, +1)
		count += s.countFailures(ctx, next+1)
		s.apply(next, -1)
	}
	return count
}
