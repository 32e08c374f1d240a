package layer

import (
	"github.com/ksmart/ksmart/internal/format/text"
)

// DiverseGroup is links that must stay apart, as a file names them.
type DiverseGroup struct {
	Name  string // empty for a link and one that it is diverse from
	Links []string
	At    text.Place
}

// Pair is a 1+1 pair, as a file names its links.
type Pair struct {
	Working, Standby string
	At               text.Place
}

// Protect makes the edge that will be added next the standby of a link.
func (g *Graph) Protect(working string, at text.Place) {
	g.ties = append(g.ties, tie{edge: len(g.Edges), name: working, at: at})
}

type tie struct {
	edge int
	name string
	at   text.Place
}

func (g *Graph) nameTies() {
	for _, t := range g.ties {
		g.Pairs = append(g.Pairs, Pair{t.name, g.Edges[t.edge].ID, t.at})
	}
	g.ties = nil
}
