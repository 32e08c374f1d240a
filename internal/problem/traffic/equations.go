package traffic

import (
	"maps"
	"math/big"
	"slices"
)

// equation says that a sum of unknowns, each times its factor, is total. No factor is 0.
type equation struct {
	factors map[int]*big.Rat
	total   *big.Rat
}

// solve returns the one solution of as many equations as unknowns, or nil if they have none or many.
// It is Gaussian elimination, which takes the shortest equation next to keep the others short.
func solve(system []equation) []*big.Rat {
	unknownOf, product := make([]int, len(system)), new(big.Rat)
	for i := range system {
		shortest := i
		for other := i; other < len(system); other++ {
			if len(system[other].factors) < len(system[shortest].factors) {
				shortest = other
			}
		}
		system[i], system[shortest] = system[shortest], system[i]
		if len(system[i].factors) == 0 {
			return nil
		}
		unknownOf[i] = slices.Min(slices.Collect(maps.Keys(system[i].factors)))
		for _, other := range system[i+1:] {
			other.eliminate(unknownOf[i], system[i])
		}
	}
	values := make([]*big.Rat, len(system))
	for i, e := range slices.Backward(system) {
		for unknown, factor := range e.factors {
			if unknown != unknownOf[i] {
				e.total.Sub(e.total, product.Mul(factor, values[unknown]))
			}
		}
		values[unknownOf[i]] = e.total.Quo(e.total, e.factors[unknownOf[i]])
	}
	return values
}

// eliminate subtracts the multiple of another equation that rids e of an unknown.
func (e equation) eliminate(unknown int, by equation) {
	if e.factors[unknown] == nil {
		return
	}
	multiple, product := new(big.Rat).Quo(e.factors[unknown], by.factors[unknown]), new(big.Rat)
	e.total.Sub(e.total, product.Mul(multiple, by.total))
	for other, factor := range by.factors {
		if e.factors[other] == nil {
			e.factors[other] = new(big.Rat)
		}
		if e.factors[other].Sub(e.factors[other], product.Mul(multiple, factor)).Sign() == 0 {
			delete(e.factors, other)
		}
	}
}
