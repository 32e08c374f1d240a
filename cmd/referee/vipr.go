package main

// A VIPR file is true of an instance if each survivable mapping gives its integer program a solution, whose
// objective is at most the mapping's cost. So take such a mapping. Each function that makes a variable says
// what value that has, which is an integer of 0 or more. Let any other variable be 0. Each row is then
// worked out afresh from its name, beside the reason why it holds, and the file must have just that row.

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// program is what has been read of a file.
type program struct {
	*instance
	claim   string         // "infeasible", or the cost that is bounded
	least   *big.Rat       // that bound
	columns map[string]int // of the variables
}

// sum has a coefficient for each of some variables.
type sum map[string]int64

func (s sum) plus(factor int64, other sum) sum {
	for variable, coefficient := range other {
		s[variable] += factor * coefficient
	}
	return s
}

// upToClaim is the start of a file. The solution and the proof that follow are for the checker.
var upToClaim = regexp.MustCompile(`^% claim (\w+)\n(?:% [ -~]*\n)*VER 1\.0\nVAR (\d+)\n`)

var claims = map[string]string{
	"hops":        "has fewer than %s hops in all",
	"length":      "has a total length below %s",
	"moves":       "takes fewer than %s links off their routes of today",
	"wavelengths": "does with fewer than %s wavelengths",
	"utilization": "carries the demands at a whole percent of utilization below %s",
}

func confirmVIPR(in *instance, text string) (shown string, err error) {
	var line string
	defer func() {
		if cause := recover(); cause != nil {
			shown, err = "", fmt.Errorf("%v, at %+.300q", cause, line)
		}
	}()
	start := upToClaim.FindStringSubmatch(text)
	require(start != nil, "it does not begin as a VIPR file of ksmart's does")
	text = text[len(start[0]):]
	next := func() string {
		line, text, _ = strings.Cut(text, "\n")
		require(line != "" || text != "", "the file ends early")
		return line
	}
	p := &program{instance: in, claim: start[1], columns: map[string]int{}}
	var all strings.Builder
	for column := range int(number(start[2], math.MaxInt32)) {
		p.columns[next()] = column
		require(len(p.columns) == column+1 && line != "" && !strings.ContainsFunc(line, isBlank), "a variable comes twice, or is not one word")
		fmt.Fprint(&all, " ", column)
	}
	require(next() == fmt.Sprint("INT ", len(p.columns)) && next() == all.String(), "not just the variables are integers")
	require(next() == "OBJ min", "the objective is not minimized")
	require(next() == p.spelled(p.objective()), "the objective is not that of the claim %q", p.claim)
	counts := strings.Split(next(), " ")
	require(len(counts) == 3 && counts[0] == "CON" && number(counts[2], math.MaxInt32) >= 0, "the rows do not follow")
	var rows []string
	for range number(counts[1], math.MaxInt32) {
		rows = append(rows, next())
	}
	shown = p.readClaim(next())
	for _, line = range rows {
		name, _, _ := strings.Cut(line, " ")
		left, sense, right := p.row(name)
		require(line == fmt.Sprintf("%s %s %d %s", name, sense, right, p.spelled(left, 1)), "the row is not what its name says")
	}
	return fmt.Sprintf("Any mapping that survives every failure of up to %d risks satisfies all %d rows.\n%s", in.K, len(rows), shown), nil
}

func isBlank(r rune) bool { return r <= ' ' || r > '~' }

func number(text string, most int64) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	require(err == nil && 0 <= n && n <= most && text == fmt.Sprint(n), "%q is not a number from 0 to %d", text, most)
	return n
}

func (p *program) readClaim(line string) string {
	if p.claim == "infeasible" {
		require(line == "RTP infeas", "it does not set out to prove infeasibility")
		return "So if a checker accepts the proof, there is no such mapping."
	}
	ends := regexp.MustCompile(`^RTP range ([\d/]+) [\d/]+$`).FindStringSubmatch(line)
	require(ends != nil, "it does not set out to prove a bound")
	p.least, _ = new(big.Rat).SetString(ends[1])
	require(p.least != nil && p.least.RatString() == ends[1], "the bound is not in its lowest terms")
	decimal := strings.TrimSuffix(strings.TrimRight(p.least.FloatString(6), "0"), ".")
	return "So if a checker accepts the proof, no such mapping " + fmt.Sprintf(claims[p.claim], decimal) +
		".\nThat some mapping reaches the upper end of the range is not confirmed here."
}

// spelled is a sum over a divisor, as a file has it.
func (p *program) spelled(s sum, divisor int64) string {
	maps.DeleteFunc(s, func(_ string, coefficient int64) bool { return coefficient == 0 })
	var text strings.Builder
	for _, variable := range slices.SortedFunc(maps.Keys(s), func(a, b string) int { return p.columns[a] - p.columns[b] }) {
		column, isKnown := p.columns[variable]
		require(isKnown, "the variable %s is missing", variable)
		fmt.Fprint(&text, " ", column, " ", big.NewRat(s[variable], divisor).RatString())
	}
	return fmt.Sprint(len(s), text.String())
}

// objective is the claim's cost, over a divisor.
func (p *program) objective() (cost sum, divisor int64) {
	switch cost = (sum{}); p.claim {
	case "infeasible":
	case "wavelengths", "utilization": // the mapping's own
		cost[label(p.claim)] = 1
	case "moves":
		for _, l := range p.links {
			cost.plus(1, p.moves(l))
		}
	default:
		require(claims[p.claim] != "", "there is no claim %q", p.claim)
		for _, l := range p.links {
			cost.plus(1, p.cost(l, p.claim))
		}
	}
	if p.claim == "length" {
		return cost, 1e6
	}
	return cost, 1
}

// label names a variable or a row, as in cutset(f0,f1;l0,l2;0).
func label(kind string, fields ...[]string) string {
	spelled := each(fields, func(names []string) string { return strings.Join(each(names, url.QueryEscape), ",") })
	return kind + "(" + strings.TrimRight(strings.Join(spelled, ";"), ";") + ")"
}

// fields is the inverse of label. Those that a name leaves out are empty.
type fields [8][]string

func fieldsOf(name string) (kind string, all fields) {
	kind, rest, _ := strings.Cut(strings.TrimSuffix(name, ")"), "(")
	for i, field := range strings.Split(rest, ";") {
		for word := range strings.FieldsFuncSeq(field, func(r rune) bool { return r == ',' }) {
			plain, _ := url.QueryUnescape(word)
			all[i] = append(all[i], plain)
		}
	}
	require(name == label(kind, all[:]...), "the name is malformed")
	return kind, all
}

// some returns a field of different names from a table, and one looks up a field's only name.
func some[T any](table map[string]*T, names []string) []string {
	err := known("such name as", table, names...)
	require(err == nil && len(distinct(names)) == len(names), "a name comes twice, or %v", err)
	return names
}

func one[T any](table map[string]*T, names []string) *T {
	require(len(names) == 1, "a field must have one name")
	return table[some(table, names)[0]]
}

func oneIf(isTrue bool) int64 {
	if isTrue {
		return 1
	}
	return 0
}

// row returns the row of a name. Its sense is G, L or E: at least, at most or equal.
func (p *program) row(name string) (left sum, sense string, right int64) {
	if variable, isBound := strings.CutPrefix(name, "nonneg:"); isBound {
		return sum{variable: 1}, "G", 0
	}
	switch kind, f := fieldsOf(name); kind {
	case "path", "layers":
		left, right = p.lightpathRow(kind, one(p.links, f[0]), f)
		return left, "E", right
	case "cutset", "traffic":
		left, right = p.survivalRow(kind, f)
	case "apart", "diverse", "load", "peak", "percent":
		left, right = p.sharingRow(kind, f)
	default:
		left, right = p.lightpathRow(kind, one(p.links, f[0]), f)
	}
	return left, "L", right
}
