package main

// A formula is true of an instance if each survivable mapping gives it a solution. So take such a mapping.
//
//  1. clauses_paths.go picks a lightpath for each link, from the mapping.
//  2. The legend gives each variable one meaning, in terms of those lightpaths and of earlier variables.
//     That fixes one value for each variable.
//  3. Each clause has a reason, which yields some cases. One of them holds under those values, and the
//     clause must be true in each. So those same values satisfy all clauses.

import (
	"encoding/json/v2"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// entry is a line of the legend. The first has Listed, and each other a Variable or some Clauses.
type entry struct {
	Listed  []string `json:"listed"`
	Drawing *drawing `json:"drawing"`

	Variable int    `json:"variable"`
	Is       string `json:"is"`
	Clauses  [2]int `json:"clauses"` // the first and the last
	Because  string `json:"because"`

	Links   []string   `json:"links"`
	Fibers  []string   `json:"fibers"`
	Risks   []string   `json:"risks"`
	Node    string     `json:"node"`
	Spared  []string   `json:"spared"`
	Blocks  [][]string `json:"blocks"`
	Lengths lengths    `json:"lengths"`
	Of      []int      `json:"of"`
	Corner  int        `json:"corner"`
	Segment int        `json:"segment"`
}

// formula is what has been read of a legend.
type formula struct {
	*instance
	facts
	listed   []string           // the risks that the variables know of
	risksOn  map[string][]*risk // those of each fiber
	drawing  *drawing
	meanings []fact // by variable, from 0
}

func confirmClauses(in *instance, model string) (shown string, err error) {
	legend, clauses, err := readDIMACS(model)
	if err != nil {
		return "", err
	}
	f, line := &formula{instance: in}, ""
	defer func() {
		if cause := recover(); cause != nil {
			shown, err = "", fmt.Errorf("%v, at %+.300q", cause, line)
		}
	}()
	confirmed := 0
	for i := range legend {
		line = legend[i]
		switch e := f.readEntry(line); {
		case i == 0:
			f.list(e)
		case e.Variable != 0:
			require(e.Variable == len(f.meanings)+1, "the variable is out of turn")
			f.meanings = append(f.meanings, f.meaning(e))
		default:
			require(e.Clauses[0] == confirmed+1 && e.Clauses[1] > confirmed && e.Clauses[1] <= len(clauses), "the clauses are out of turn")
			f.confirm(clauses[confirmed:e.Clauses[1]], f.cases(e))
			confirmed = e.Clauses[1]
		}
	}
	require(confirmed == len(clauses), "clause %d has no reason", confirmed+1)
	return fmt.Sprintf("Any mapping that survives every failure of up to %d risks would satisfy all %d clauses.\n"+
		"So if a checker finds them unsatisfiable, there is no such mapping.", in.K, confirmed), nil
}

// readDIMACS takes only comments, then the header, and then one clause to a line, so that a checker cannot read other clauses.
func readDIMACS(model string) (legend []string, clauses [][]int, err error) {
	lines := strings.Split(strings.TrimSuffix(model, "\n"), "\n")
	for ; len(lines) > 1 && strings.HasPrefix(lines[0], "c "); lines = lines[1:] {
		if strings.Contains(lines[0], "cnf") || strings.ContainsFunc(lines[0], func(r rune) bool { return r < ' ' }) {
			return nil, nil, errors.New("a checker could take a comment for more than that")
		}
		if strings.HasPrefix(lines[0], "c {") {
			legend = append(legend, lines[0][2:])
		}
	}
	for _, line := range lines[1:] {
		var clause []int
		for word := range strings.SplitSeq(line, " ") {
			literal, _ := strconv.Atoi(word)
			if clause = append(clause, literal); strconv.Itoa(literal) != word {
				return nil, nil, fmt.Errorf("%.100q is no clause", line)
			}
		}
		if slices.Index(clause, 0) != len(clause)-1 {
			return nil, nil, fmt.Errorf("%.100q is not one clause", line)
		}
		clauses = append(clauses, clause[:len(clause)-1])
	}
	if !strings.HasPrefix(lines[0], "p cnf ") || !strings.HasSuffix(lines[0], fmt.Sprint(" ", len(clauses))) || len(strings.Fields(lines[0])) != 4 {
		return nil, nil, fmt.Errorf("%.100q is not the header of %d clauses", lines[0], len(clauses))
	}
	return legend, clauses, nil
}

func (f *formula) readEntry(line string) (e entry) {
	err := json.Unmarshal([]byte(line), &e, json.RejectUnknownMembers(true))
	err = errors.Join(err, known("link", f.links, slices.Concat(e.Links, slices.Concat(e.Blocks...))...), known("fiber", f.fibers, e.Fibers...),
		known("risk", f.risks, slices.Concat(e.Listed, e.Risks)...), known("router", f.routers, e.Spared...))
	require(err == nil, "%v", err)
	return e
}

func (f *formula) list(e entry) {
	f.listed, f.drawing, f.risksOn, f.numbers = distinct(e.Listed), e.Drawing, map[string][]*risk{}, map[string]fact{}
	for _, name := range f.listed {
		for _, fiber := range f.risks[name].fibers {
			f.risksOn[fiber] = append(f.risksOn[fiber], f.risks[name])
		}
	}
	if f.drawing != nil {
		f.checkDrawing()
	}
}

// factsOf returns what some literals mean. Each variable must have its meaning by now, so none rests on itself.
func (f *formula) factsOf(literals []int) []fact {
	return each(literals, func(literal int) fact {
		require(literal != 0 && max(literal, -literal) <= len(f.meanings), "the literal %d has no meaning yet", literal)
		if literal < 0 {
			return -f.meanings[-literal-1]
		}
		return f.meanings[literal-1]
	})
}

func (f *formula) meaning(e entry) fact {
	switch e.Is {
	case "rides":
		return f.all(f.ridesEach(only(e.Links), e.Fibers)...)
	case "takes":
		return f.takes(only(e.Links), only(e.Fibers))
	case "down":
		return f.down(only(e.Links), only(e.Risks))
	case "up":
		return f.up(only(e.Links), e.Risks)
	case "shared":
		return f.shared(e.Links, e.Spared)
	case "meet":
		return f.meet(e.Links, e.Fibers)
	case "side":
		require(f.drawing != nil, "there is no drawing")
		return f.side(only(e.Links), f.drawing.faceOf[e.Corner])
	case "any":
		return f.atLeast(1, f.factsOf(e.Of))
	case "two":
		return f.atLeast(2, f.factsOf(e.Of))
	case "differ":
		require(len(e.Of) == 2, "it needs two variables")
		return f.differ(f.factsOf(e.Of)[0], f.factsOf(e.Of)[1])
	}
	panic("the meaning is unknown")
}

// cases confirms a reason, and returns lists of facts. All facts of at least one list are true.
func (f *formula) cases(e entry) [][]fact {
	switch e.Because {
	case "definitions":
		return [][]fact{{}}
	case "candidates":
		return f.candidateCases(only(e.Links))
	case "region":
		return f.regionCases(only(e.Links), e.Node)
	case "wall":
		return f.wallCases(only(e.Links), e.Fibers)
	case "needs":
		return f.needsCases(only(e.Links), e.Fibers)
	case "split":
		return f.splitCases(e)
	case "failure":
		return f.failureCases(e)
	case "diverse":
		return f.diverseCases(e.Links)
	case "border":
		require(f.drawing != nil, "there is no drawing")
		return f.borderCases(only(e.Links), e.Segment)
	case "uncrossed":
		require(f.drawing != nil, "there is no drawing")
		return f.uncrossedCases(e.Links)
	}
	panic("the reason is unknown")
}

// confirm requires each clause to be true in each case: one of its literals is, or denying them all is contradictory.
func (f *formula) confirm(clauses [][]int, cases [][]fact) {
	meant := each(clauses, f.factsOf)
	for _, assumed := range cases {
		known := knowledge{}
		known.assume(assumed, true)
		for i, clause := range meant {
			if len(assumed) > 0 && slices.ContainsFunc(clause, func(x fact) bool { return f.value(x, known) == yes }) {
				continue
			}
			denied := maps.Clone(known)
			denied.assume(clause, false)
			require(f.isContradictory(denied), "the clause %v does not follow from its reason", clauses[i])
		}
	}
}

func only(names []string) string {
	require(len(names) == 1, "it needs one name, and has %q", names)
	return names[0]
}
