package edgelist

import (
	"golang.org/x/text/unicode/norm"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// unifySpellings matters because a table has no list of nodes, so each new
// spelling makes one. Names that only differ in how an accent is encoded are one
// node. Names that differ in case stay apart, with a note.
func unifySpellings(g *layer.Graph) {
	firsts := make(map[string]string, len(g.Edges)) // by loose name
	others := map[string]string{}                   // by composed name
	var alike []string
	for i := range g.Edges {
		for _, end := range [...]*string{&g.Edges[i].Source, &g.Edges[i].Target} {
			first, _ := firstUnder(firsts, text.Loose(*end), *end)
			if first == *end || norm.NFC.String(first) == norm.NFC.String(*end) {
				*end = first
				continue
			}
			var isNew bool
			if *end, isNew = firstUnder(others, norm.NFC.String(*end), *end); isNew {
				alike = append(alike, first, *end)
			}
		}
	}
	if len(alike) > 0 {
		g.Notef("these names look alike, but were read as different nodes: %s", text.Some(alike))
	}
}

func firstUnder(firsts map[string]string, key, name string) (first string, isNew bool) {
	if first, known := firsts[key]; known {
		return first, false
	}
	firsts[key] = name
	return name, true
}
