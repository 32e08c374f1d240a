package edgelist

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// The headings of an edge's two ends are the same but for a word that gives the side.

// endWords pairs the words for the two sides, best first.
var endWords = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"from", "to"},
	{"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "target"}, {"origin", "destination"}, {"start", "end"},
	{"tail", "head"}, {"local", "remote"},
}

// sideLetters need a noun beside them, or they would be plausible node names.
var sideLetters = [][2]string{{"a", "z"}, {"a", "b"}}

var (
	nouns     = []string{"node", "site", "end", "router", "city", "endpoint", "side", "location", "pop", "device", "host", "roadm"}
	nameWords = []string{"id", "name", "code"}
	sidePairs = slices.Concat(endWords, sideLetters)
	filler    = slices.Concat(nouns, nameWords)
)

// IsHeader reports whether folded headings name both ends of an edge.
func IsHeader(headings []string) bool { return len(EndHeadings(headings)) > 0 }

// EndHeadings returns each pair of folded headings that could be the source and the
// target: first the bare words, then the others from left to right.
func EndHeadings(headings []string) (pairs [][2]string) {
	present := make(map[string]bool, len(headings))
	for _, heading := range headings {
		present[heading] = true
	}
	for _, words := range endWords {
		if present[words[0]] && present[words[1]] {
			pairs = append(pairs, words)
		}
	}
	for _, heading := range headings {
		for _, other := range opposites(heading, 0) {
			if pair := [2]string{heading, other}; present[other] && !slices.Contains(pairs, pair) {
				pairs = append(pairs, pair)
			}
		}
	}
	// One end may be a plain "source" or "target", as after --column, and the other not.
	for side, plain := range endWords[0] {
		for _, heading := range headings {
			if len(pairs) == 0 && present[plain] && len(opposites(heading, 1-side)) > 0 {
				pairs = append(pairs, [2][2]string{{plain, heading}, {heading, plain}}[side])
			}
		}
	}
	return pairs
}

// opposites returns "nodez" and "nodeb" for "nodea", if that is on the given side.
func opposites(heading string, side int) (others []string) {
	for i, words := range sidePairs {
		for at := range len(heading) {
			after, found := strings.CutPrefix(heading[at:], words[side])
			if !found || !text.MadeOf(heading[:at], filler) || !text.MadeOf(after, filler) {
				continue
			}
			if i < len(endWords) || !text.MadeOf(heading[:at]+after, nameWords) {
				others = append(others, heading[:at]+words[1-side]+after)
			}
		}
	}
	return others
}

// portOrDate matches xe-0/0/1, Ash:Gi0/1, 1/1/3 and 2024-05-01.
var portOrDate = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^((.*[ :_./-])?((xe|ge|et|gi|te|hu|fa)[ -]?\d+(/\d+)+|(eth|[a-z]*ethernet|[a-z]*gige|port|swp|xe)[ -]?\d+([/:.]\d+)*)|\d+([/-]\d+){2}([ T]\d.*)?)$`)
})

// isPortOrDate spares most files the cost of compiling the pattern.
func isPortOrDate(cell string) bool {
	lower := strings.ToLower(cell)
	return slices.ContainsFunc([]string{"/", "-", "eth", "gige", "port", "swp", "xe"}, func(part string) bool { return strings.Contains(lower, part) }) &&
		strings.ContainsAny(cell, "0123456789") && portOrDate().MatchString(cell)
}

// chooseEnds returns the columns that hold nodes, of those whose headings fit.
func (r *reader) chooseEnds(header table.Row, pairs [][2]string) (chosen [2]int, err error) {
	var plausible [][2]int
	for i, pair := range pairs {
		var ends [2]int
		for side, heading := range pair {
			ends[side], err = r.Column(header, heading)
			if err != nil {
				return chosen, err
			}
		}
		if r.g.Columns.Meaning(header.Cells[ends[0]]).Chosen || r.g.Columns.Meaning(header.Cells[ends[1]]).Chosen {
			return ends, nil
		}
		if i == 0 {
			chosen = ends
		}
		if !r.allMatch(ends, isPortOrDate) && !r.yields(pair, ends, pairs) {
			plausible = append(plausible, ends)
		}
	}
	name := func(ends [2]int) string {
		return text.Quote(header.Cells[ends[0]]) + " and " + text.Quote(header.Cells[ends[1]])
	}
	if len(plausible) == 0 {
		return chosen, r.Origin.Errorf(header.At, "the columns %s seem to hold ports or dates, not nodes; name the ends with %s", name(chosen), chooseEndsFlags)
	}
	for _, other := range plausible[1:] {
		if !r.sameGraph(plausible[0], other) {
			r.g.Guessf("took %s for the ends, not %s; %s says otherwise", name(plausible[0]), name(other), chooseEndsFlags)
		}
	}
	return plausible[0], nil
}

const chooseEndsFlags = "--column source=HEADING --column target=HEADING"

// yields reports whether a pair gives way to another: a side's name is that of a port
// where the side has a device too, and numbers under "from" or "start" are dates or km.
func (r *reader) yields(pair [2]string, ends [2]int, pairs [][2]string) bool {
	other := func(fits func(heading string) bool) bool {
		return slices.ContainsFunc(pairs, func(p [2]string) bool { return p != pair && fits(p[0]) })
	}
	if stem, named := strings.CutSuffix(pair[0], "name"); named && other(func(heading string) bool { return heading == stem+"device" }) {
		return true
	}
	isRange := func(heading string) bool { return heading == "from" || heading == "start" }
	return isRange(pair[0]) && other(func(heading string) bool { return !isRange(heading) }) && r.allMatch(ends, text.IsNumber)
}

// allMatch reports whether there are values in two columns, and all of them fit.
func (r *reader) allMatch(columns [2]int, fits func(string) bool) (found bool) {
	for _, row := range r.rows {
		for _, column := range columns {
			if cell := row.Cell(column); cell != "" && !fits(cell) {
				return false
			} else if cell != "" {
				found = true
			}
		}
	}
	return found
}

// sameGraph reports whether two pairs of columns only name the same nodes differently.
func (r *reader) sameGraph(a, b [2]int) bool {
	toB, toA := map[string]string{}, map[string]string{}
	for _, row := range r.rows {
		for side := range a {
			x, y := row.Cell(a[side]), row.Cell(b[side])
			toB[x], toA[y] = cmp.Or(toB[x], y), cmp.Or(toA[y], x)
			if toB[x] != y || toA[y] != x {
				return false
			}
		}
	}
	return true
}
