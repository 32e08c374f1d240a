package solver

import (
	"fmt"
	"math"
	"math/big"
)

// tolerance is the relative error allowed in a value. lp_solve prints six digits.
const tolerance = 1e-5

// round turns a solver's values into a choice of binaries that keeps every row.
func (p *Program) round(values []float64) ([]bool, error) {
	chosen := make([]bool, len(p.columns))
	for i, column := range p.columns {
		value := values[i]
		allowed := min(max(value, 0), float64(column.upper))
		if column.binary {
			allowed = math.Round(allowed)
			chosen[i] = allowed == 1
		}
		if near := math.Abs(value-allowed) <= tolerance*max(1, allowed); !near { // NaN is near nothing
			return nil, fmt.Errorf("its solution gives %v the value %v", Column(i), value)
		}
	}
	for i, row := range p.rows {
		if !p.keeps(row, chosen, values) {
			return nil, fmt.Errorf("its solution breaks row r%d", i)
		}
	}
	return chosen, nil
}

func (p *Program) keeps(r row, chosen []bool, values []float64) bool {
	excess := big.NewInt(-r.bound)
	var flow, slack float64
	for _, term := range r.terms {
		if chosen[term.Column] {
			excess.Add(excess, big.NewInt(term.Coefficient))
		} else if !p.columns[term.Column].binary {
			coefficient, value := float64(term.Coefficient), values[term.Column]
			flow += coefficient * value
			slack += tolerance * math.Abs(coefficient) * max(1, value)
		}
	}
	if slack == 0 {
		return r.relation.admits(excess.Sign())
	}
	total, _ := excess.Float64()
	total += flow
	return math.Abs(total) <= slack || r.relation.admits(int(math.Copysign(1, total)))
}
