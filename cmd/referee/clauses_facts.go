package main

import (
	"fmt"
	"maps"
	"slices"
)

// fact is a statement that is true or false, as a number from 1. Its negative is its negation.
type fact int

// facts numbers them. Each is an atom, or a gate over earlier ones. Equal definitions get one number.
type facts struct {
	numbers map[string]fact
	gates   []*gate // by fact, from 0; nil for an atom
}

// gate is true if at least so many of its inputs are.
type gate struct {
	least  int
	inputs []fact
}

func (fs *facts) number(key string, g *gate) fact {
	if fs.numbers[key] == 0 {
		fs.gates = append(fs.gates, g)
		fs.numbers[key] = fact(len(fs.gates))
	}
	return fs.numbers[key]
}

func (fs *facts) atom(words ...string) fact { return fs.number(fmt.Sprintf("%q", words), nil) }

func (fs *facts) atLeast(least int, inputs []fact) fact {
	if least == 1 && len(inputs) == 1 {
		return inputs[0]
	}
	inputs = slices.Sorted(slices.Values(inputs))
	return fs.number(fmt.Sprint(least, inputs), &gate{least, inputs})
}

func (fs *facts) some(inputs ...fact) fact { return fs.atLeast(1, inputs) }
func (fs *facts) all(inputs ...fact) fact  { return fs.atLeast(len(inputs), inputs) }
func (fs *facts) always() fact             { return fs.all() }
func (fs *facts) differ(x, y fact) fact    { return fs.all(fs.some(x, y), -fs.all(x, y)) }

// truth is yes, no or unknown.
type truth int

const no, unknown, yes truth = -1, 0, 1

// knowledge holds the facts that are known to be true.
type knowledge map[fact]bool

func (k knowledge) assume(facts []fact, areTrue bool) {
	for _, x := range facts {
		k[x.signed(areTrue)] = true
	}
}

func (x fact) signed(isTrue bool) fact {
	if isTrue {
		return x
	}
	return -x
}

// value says whether a fact is known, or follows from its inputs. It adds what it finds to what is known.
func (fs *facts) value(x fact, known knowledge) truth {
	switch {
	case known[x]:
		return yes
	case known[-x]:
		return no
	}
	found := fs.valueByInputs(x, known)
	if found != unknown {
		known[x.signed(found == yes)] = true
	}
	return found
}

func (fs *facts) valueByInputs(x fact, known knowledge) truth {
	if x < 0 {
		return -fs.valueByInputs(-x, known)
	}
	g := fs.gates[x-1]
	if g == nil {
		return unknown
	}
	sure, possible := 0, len(g.inputs)
	for i := 0; i < len(g.inputs) && sure < g.least; i++ {
		switch fs.value(g.inputs[i], known) {
		case yes:
			sure++
		case no:
			possible--
		}
	}
	switch {
	case sure >= g.least:
		return yes
	case possible < g.least:
		return no
	}
	return unknown
}

// isContradictory reports whether something that is known is also known to be false, or is so by its inputs.
func (fs *facts) isContradictory(known knowledge) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(known)), func(x fact) bool { return known[-x] || fs.valueByInputs(x, known) == no })
}

// oneOf makes a case of each fact.
func oneOf(facts []fact) [][]fact { return each(facts, func(x fact) []fact { return []fact{x} }) }
