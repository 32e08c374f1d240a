// Package viprcheck follows a VIPR 1.0 proof of infeasibility or of a minimum's range, for tests that cannot
// count on viprchk. It shares no code with what writes them.
package viprcheck

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// Proved is what a file shows.
type Proved struct {
	// Claim is "infeas", or "range" and its two ends.
	Claim string
	// Rows has the names of the model's rows, and Unused those that no derivation cites, but for
	// an only row, which a model must have.
	Rows, Unused []string
}

// sum has a coefficient other than 0 for each of some variables.
type sum map[int]*big.Rat

// sense is the sign of left minus right, unless they are equal.
type sense int

const atMost, equal, atLeast sense = -1, 0, 1

type row struct {
	name    string
	left    sum
	sense   sense
	right   *big.Rat
	assumes map[int]bool
	lastUse int
	isCited bool
}

type reader struct {
	words     []string
	isInteger []bool
	objective sum
	rows      []*row
}

func require(holds bool, format string, arguments ...any) {
	if !holds {
		panic(fmt.Sprintf(format, arguments...))
	}
}

var comments = regexp.MustCompile(`^(%.*\n)*`)

// Follow returns what a file proves, or the first fault in it.
func Follow(text string) (proved Proved, err error) {
	r := &reader{words: strings.Fields(text[len(comments.FindString(text)):])}
	defer func() {
		if cause := recover(); cause != nil {
			proved, err = Proved{}, fmt.Errorf("after %d rows: %v", len(r.rows), cause)
		}
	}()
	r.readModel()
	model := r.rows
	r.expect("RTP")
	goal := &row{left: sum{}, sense: atLeast, right: big.NewRat(1, 1)}
	if proved.Claim = r.word(); proved.Claim == "infeas" {
		r.expect("SOL", "0")
	} else {
		require(proved.Claim == "range", "there is no claim %q", proved.Claim)
		least, most := r.number(), r.number()
		proved.Claim += " " + least.RatString() + " " + most.RatString()
		goal.left, goal.right = r.objective, least
		require(r.solutionCost().Cmp(most) <= 0, "the solution is above the range")
	}
	for range r.section("DER") {
		r.derive()
	}
	last := r.rows[len(r.rows)-1]
	require(len(r.words) == 0 && len(r.rows) > len(model) && len(last.assumes) == 0 && last.implies(goal), "the last row is not the claim")
	for _, given := range model {
		if proved.Rows = append(proved.Rows, given.name); !given.isCited && len(model) > 1 {
			proved.Unused = append(proved.Unused, given.name)
		}
	}
	return proved, nil
}

func (r *reader) word() (word string) {
	word, r.words = r.words[0], r.words[1:]
	return word
}

func (r *reader) expect(words ...string) {
	for _, word := range words {
		require(r.word() == word, "%q is missing", word)
	}
}

func (r *reader) integer() int {
	n, err := strconv.Atoi(r.word())
	require(err == nil, "%v", err)
	return n
}

func (r *reader) number() *big.Rat {
	n, isNumber := new(big.Rat).SetString(r.word())
	require(isNumber, "a number is malformed")
	return n
}

func (r *reader) section(name string) (size int) {
	r.expect(name)
	return r.integer()
}

func (r *reader) readModel() {
	r.expect("VER", "1.0")
	r.isInteger = make([]bool, r.section("VAR"))
	r.words = r.words[len(r.isInteger):]
	for range r.section("INT") {
		r.isInteger[r.integer()] = true
	}
	r.expect("OBJ", "min")
	r.objective = r.sum()
	rows, bounds := r.section("CON"), r.integer()
	require(rows > 0, "viprchk refuses a model with no rows")
	for i := range rows {
		r.rows = append(r.rows, r.row())
		require(i >= bounds || len(r.rows[i].left) == 1, "it is no bound")
	}
}

func (r *reader) sum() sum {
	if r.words[0] == "OBJ" {
		r.word()
		return r.objective
	}
	terms := sum{}
	for range r.integer() {
		variable, coefficient := r.integer(), r.number()
		require(0 <= variable && variable < len(r.isInteger) && terms[variable] == nil && coefficient.Sign() != 0, "a term is malformed")
		terms[variable] = coefficient
	}
	return terms
}

func (r *reader) row() *row {
	name, letter := r.word(), r.word()
	require(letter == "L" || letter == "E" || letter == "G", "there is no sense %q", letter)
	return &row{name: name, sense: sense(strings.Index("LEG", letter) - 1), right: r.number(), left: r.sum(), assumes: map[int]bool{}, lastUse: -1}
}

func (r *reader) solutionCost() *big.Rat {
	r.expect("SOL", "1")
	r.word()
	values := r.sum()
	for variable, value := range values {
		require(value.IsInt() || !r.isInteger[variable], "the solution is not whole")
	}
	for _, given := range r.rows {
		side := sense(given.left.at(values).Cmp(given.right))
		require(side == equal || side == given.sense, "the solution breaks %s", given.name)
	}
	return r.objective.at(values)
}

func (s sum) at(values sum) *big.Rat {
	total := new(big.Rat)
	for variable, coefficient := range s {
		if value := values[variable]; value != nil {
			total.Add(total, new(big.Rat).Mul(coefficient, value))
		}
	}
	return total
}

func (s sum) equals(other sum) bool {
	return maps.EqualFunc(s, other, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

func (r *reader) isWhole(s sum) bool {
	for variable, coefficient := range s {
		if !r.isInteger[variable] || !coefficient.IsInt() {
			return false
		}
	}
	return true
}

func (a *row) implies(b *row) bool {
	if side := sense(-a.right.Sign()); len(a.left) == 0 && side != equal && side != a.sense {
		return true // it is absurd
	}
	side := sense(a.right.Cmp(b.right))
	return a.left.equals(b.left) && (a.sense == equal || a.sense == b.sense) && (side == equal || side == b.sense)
}

func (r *reader) cite() (index int, cited *row) {
	index = r.integer()
	cited = r.rows[index]
	require(cited.lastUse < 0 || cited.lastUse >= len(r.rows), "row %d is cited after its last use", index)
	cited.isCited = true
	return index, cited
}

func (r *reader) derive() {
	derived := r.row()
	r.expect("{")
	switch rule := r.word(); rule {
	case "asm":
		derived.assumes[len(r.rows)] = true
	case "lin", "rnd":
		total := r.combination(derived.assumes)
		if rule == "rnd" {
			require(r.isWhole(total.left) && total.sense == atMost, "%s cannot be rounded down", derived.name)
			total.right.SetInt(new(big.Int).Div(total.right.Num(), total.right.Denom()))
		}
		require(total.implies(derived), "%s does not follow", derived.name)
	case "uns":
		below, above := r.side(derived), r.side(derived)
		isSplit := below.sense == atMost && above.sense == atLeast && new(big.Rat).Sub(above.right, below.right).RatString() == "1"
		require(isSplit && below.right.IsInt() && r.isWhole(below.left) && below.left.equals(above.left), "%s has no split", derived.name)
	default:
		require(false, "there is no rule %q", rule)
	}
	r.expect("}")
	derived.lastUse, r.rows = r.integer(), append(r.rows, derived)
}

// combination adds up multiples of rows, and notes what they assume.
func (r *reader) combination(assumes map[int]bool) *row {
	total, isTaken := &row{left: sum{}, right: new(big.Rat)}, map[int]bool{}
	for range r.integer() {
		index, cited := r.cite()
		factor := r.number()
		turned := cited.sense * sense(factor.Sign())
		require(!isTaken[index] && turned*total.sense >= 0, "row %d comes twice, or points the wrong way", index)
		if isTaken[index] = true; turned != equal {
			total.sense = turned
		}
		maps.Copy(assumes, cited.assumes)
		total.right.Add(total.right, new(big.Rat).Mul(factor, cited.right))
		for variable, coefficient := range cited.left {
			term := new(big.Rat).Mul(factor, coefficient)
			if before := total.left[variable]; before != nil {
				term.Add(term, before)
			}
			if total.left[variable] = term; term.Sign() == 0 {
				delete(total.left, variable)
			}
		}
	}
	return total
}

// side reads a conclusion, and returns the assumption that it is freed of.
func (r *reader) side(derived *row) *row {
	_, conclusion := r.cite()
	freed, assumption := r.cite()
	require(conclusion.implies(derived), "%s does not follow in one case", derived.name)
	for index := range conclusion.assumes {
		if index != freed {
			derived.assumes[index] = true
		}
	}
	return assumption
}
