package edgelist

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// endWords pairs the words for an edge's two ends, best first.
var endWords = [...][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"from", "to"},
	{"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "target"}, {"origin", "destination"}, {"start", "end"},
	{"tail", "head"}, {"local", "remote"},
}

// sideWords need a noun beside them, or they would be plausible node names.
var sideWords = [...][2]string{{"a", "z"}, {"a", "b"}}

var nouns = [...]string{"node", "site", "end", "router", "city", "endpoint", "side", "location", "pop", "device"}

var idHeadings = []string{"id", "fiberid", "linkid", "edgeid", "spanid", "circuitid", "fiber", "link", "edge", "fibername", "linkname"}

// IsHeader reports whether folded headings name both ends of an edge.
func IsHeader(headings []string) bool {
	_, found := EndHeadings(headings)
	return found
}

// EndHeadings returns the headings of the source and the target.
func EndHeadings(headings []string) (ends [2]string, found bool) {
	present := make(map[string]bool, len(headings))
	for _, heading := range headings {
		present[heading] = true
	}
	for _, words := range endWords {
		if present[words[0]] && present[words[1]] {
			return words, true
		}
	}
	for _, heading := range headings {
		if other := oppositeHeading(heading, present); other != "" {
			return [2]string{heading, other}, true
		}
	}
	return ends, false
}

// oppositeHeading finds "nodez" for "nodea", "tosite" for "fromsite", and so on.
func oppositeHeading(heading string, present map[string]bool) string {
	stem, suffix := heading, ""
	for _, ending := range [...]string{"id", "name"} {
		if cut, found := strings.CutSuffix(heading, ending); found {
			stem, suffix = cut, ending
		}
	}
	find := func(pairs [][2]string, before, word, after string) string {
		for _, words := range pairs {
			if word == words[0] && present[before+words[1]+after+suffix] {
				return before + words[1] + after + suffix
			}
		}
		return ""
	}
	other := find(endWords[:], "", stem, "")
	for _, noun := range nouns {
		for _, pairs := range [...][][2]string{endWords[:], sideWords[:]} {
			if word, found := strings.CutPrefix(stem, noun); found && other == "" {
				other = find(pairs, noun, word, "")
			}
			if word, found := strings.CutSuffix(stem, noun); found && other == "" {
				other = find(pairs, "", word, noun)
			}
		}
	}
	return other
}

func namedLayout(t *table.Table, header table.Row, g *layer.Graph) (layout, error) {
	ends, _ := EndHeadings(header.Headings())
	return layoutWithEnds(t, header, ends, g)
}

func layoutWithEnds(t *table.Table, header table.Row, ends [2]string, g *layer.Graph) (l layout, err error) {
	if l.source, err = t.Column(header, ends[0]); err != nil {
		return l, err
	}
	if l.target, err = t.Column(header, ends[1]); err != nil {
		return l, err
	}
	if l.id, err = t.Column(header, idHeadings...); err != nil {
		return l, err
	}
	// A column such as "Fiber" may describe an edge, not identify it.
	g.LooseIDs = l.id >= 0 && !strings.HasSuffix(table.Heading(header.Cells[l.id]), "id")
	used := map[int]bool{l.source: true, l.target: true, l.id: true}
	for field, spellings := range layer.Spellings {
		if layer.Field(field) == layer.Groups {
			continue
		}
		index, err := t.Column(header, spellings...)
		if err != nil {
			return l, err
		}
		if index >= 0 {
			used[index] = true
			l.fields = append(l.fields, fieldColumn{layer.Field(field), index, header.Cells[index]})
			noteUnit(g, layer.Field(field), header.Cells[index])
		}
	}
	for index, heading := range header.Headings() {
		cell := header.Cells[index]
		switch {
		case used[index] || cell == "":
		case slices.Contains(layer.Spellings[layer.Groups], strings.TrimRight(heading, "0123456789")):
			l.fields = append(l.fields, fieldColumn{layer.Groups, index, cell})
		case heading == "k":
			return l, t.Origin.Errorf(header.At, "the column %s has no effect here; give k with -k", text.Quote(cell))
		default:
			if err := g.Ignore(cell, layer.OnEdge); err != nil {
				return l, t.Origin.Errorf(header.At, "the column %w", err)
			}
		}
	}
	if slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.At > header.At && !row.Hash && len(row.Cells) > len(header.Cells) }) {
		g.Notef("ignored the cells to the right of the last heading")
	}
	if len(g.Ignored) > 0 {
		g.Notef("ignored %s: %s", text.Count(len(g.Ignored), "column"), text.Some(g.Ignored))
	}
	return l, nil
}

// noteUnit warns of a unit that a length limit from elsewhere may not share.
func noteUnit(g *layer.Graph, field layer.Field, heading string) {
	open := strings.IndexAny(heading, "([")
	if open >= 0 && (field == layer.Length || field == layer.MaxLength) && text.Fold(heading[open:]) != "km" {
		g.Notef("the column %s is not converted; lengths and their limits must share one unit", text.Quote(heading))
	}
}
