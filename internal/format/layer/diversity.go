package layer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// DiverseGroup is links that must stay apart, as a file names them.
type DiverseGroup struct {
	Name   string // empty for a link and one that it is diverse from
	Links  []string
	Shrunk bool // a filter left out one of its rows
	Mention
}

// Pair is a 1+1 pair, as a file names its links.
type Pair struct {
	Working, Standby string
	Mention
}

// Mention is where a file says something.
type Mention struct {
	At      text.Place
	Heading string // of its column, if that is not a key of ours
}

// Errorf returns an error at a mention, with the flag that leaves its column out.
func (g *Graph) Errorf(m Mention, format string, args ...any) error {
	if m.Heading == "" {
		return g.Origin.Errorf(m.At, format, args...)
	}
	return g.Origin.Errorf(m.At, "%w (--ignore %s leaves it out)", fmt.Errorf(format, args...), text.Quote(m.Heading))
}

// tie is a name in one of [column.DiversityFields], in the row of an edge that may have no id yet.
type tie struct {
	edge  int
	field column.Field
	name  string
	Mention
}

// Protect makes the edge that will be added next the standby of a link.
func (g *Graph) Protect(working string, at text.Place) {
	g.ties = append(g.ties, tie{len(g.Edges), column.Protects, working, Mention{At: at}})
}

// SaysNone reports whether a cell about diversity or protection asks for none.
func SaysNone(cell string) bool {
	return table.NotKnown(cell) || slices.Contains([]string{"no", "false", "unprotected"}, strings.ToLower(cell))
}

// setDiversity takes a cell of the edge that will be added next.
func (g *Graph) setDiversity(edge *Edge, cell *column.Cell) (err error) {
	switch word := strings.ToLower(cell.Value); {
	case SaysNone(word):
		if table.NotKnown(word) {
			g.notePlaceholder(cell.Value)
		}
		return nil
	case word == "yes" || word == "true":
		return fmt.Errorf("%s names no link, group or route; give one, or add --ignore %s", text.Quote(cell.Value), text.Quote(cell.Heading))
	case cell.Field == column.ProtectRoute:
		edge.ProtectRoute = &Route{Path: *cell}
		return nil
	}
	names := []string{cell.Value}
	if cell.Field.IsList() && !cell.OneName {
		names, err = table.List(cell.Value)
	}
	for _, name := range names {
		g.ties = append(g.ties, tie{len(g.Edges), cell.Field, name, Mention{cell.At, cell.Heading}})
	}
	return err
}

// nameTies moves the ties to Diverse and Pairs, once the edges have their ids.
func (g *Graph) nameTies() {
	groups := map[string]int{}
	for _, t := range g.ties {
		edge := &g.Edges[t.edge]
		switch isKept := g.keeps(edge); {
		case t.field == column.Diverse:
			if _, known := groups[t.name]; !known {
				groups[t.name], g.Diverse = len(g.Diverse), append(g.Diverse, DiverseGroup{Name: t.name, Mention: t.Mention})
			}
			if group := &g.Diverse[groups[t.name]]; isKept {
				group.Links = append(group.Links, edge.ID)
			} else {
				group.Shrunk = true
			}
		case !isKept:
		case t.field == column.DiverseFrom:
			g.Diverse = append(g.Diverse, DiverseGroup{Links: []string{edge.ID, t.name}, Mention: t.Mention})
		case t.field == column.Protects:
			g.Pairs = append(g.Pairs, Pair{t.name, edge.ID, t.Mention})
		default:
			g.Pairs = append(g.Pairs, Pair{edge.ID, t.name, t.Mention})
		}
	}
	g.ties = nil
}

// joinDiverse leaves one group of each name. One that its spelling splits would let links share a risk.
func (g *Graph) joinDiverse() error {
	if g.options.ExactNames || g.Style == Literal {
		return nil
	}
	var joined []DiverseGroup
	var names, respelled []string
	firsts := map[string]int{}
	for _, group := range g.Diverse {
		i, known := firsts[text.Loose(group.Name)]
		if !known || group.Name == "" {
			firsts[text.Loose(group.Name)], joined, names = len(joined), append(joined, group), append(names, group.Name)
			continue
		}
		first := &joined[i]
		first.Links, first.Shrunk, respelled = append(first.Links, group.Links...), first.Shrunk || group.Shrunk, append(respelled, first.Name, group.Name)
	}
	g.Diverse = joined
	if i, j, found := text.Alike(names, text.Skeleton); found {
		return g.Origin.Errorf(joined[j].At, "%s and %s may be one diverse group or two; spell them alike, or add --exact-names", text.Quote(names[i]), text.Quote(names[j]))
	}
	if len(respelled) > 0 {
		g.Guessf("joined diverse groups %s: %s; --exact-names keeps them apart", text.LooseRule, text.Some(Distinct(respelled)))
	}
	return nil
}

// standbySuffix follows the id of a link in that of the standby which its protect route makes.
const standbySuffix = "-protect"

// addStandbys makes each protect route a link of its own, right after its working link.
func (g *Graph) addStandbys() {
	if !slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.ProtectRoute != nil }) {
		return
	}
	var edges []Edge
	var names []string
	for _, working := range g.Edges {
		route := working.ProtectRoute
		working.ProtectRoute = nil
		if edges = append(edges, working); route == nil {
			continue
		}
		for direction := route; direction != nil; direction = direction.Return {
			direction.Channels = cmp.Or(working.Today, route).Channels
		}
		standby := Edge{
			ID: working.ID + standbySuffix, Source: working.Source, Target: working.Target, Ends: working.Ends, At: working.At,
			Wavelengths: working.Wavelengths, Rules: working.Rules.withoutCandidates(), ProtectRoute: route,
		}
		edges, names = append(edges, standby), append(names, standby.ID)
		g.Pairs = append(g.Pairs, Pair{working.ID, standby.ID, Mention{route.Path.At, route.Path.Heading}})
	}
	g.Edges = edges
	g.Notef("each protect route is a link of its own, the standby of a 1+1 pair: %s", text.Some(names))
	if g.Columns.Alone {
		g.Guessf("without --physical the protect routes are not followed, so their links have no length and share no risk")
	}
}

func (r *Rules) withoutCandidates() *Rules {
	if r == nil {
		return nil
	}
	free := *r
	free.Candidates, free.Also = nil, r.Also.withoutCandidates()
	return &free
}

// noteDiversityColumns tells of the headings that may mean something weaker than a 1+1 pair.
func (g *Graph) noteDiversityColumns() {
	for _, heading := range g.Columns.Headings(func(c *column.Column) bool { return c.Vague && slices.Contains(column.DiversityFields, c.Field) }) {
		g.Guessf("read the %s %s as 1+1 protection, which is always lit; --ignore %[2]s leaves it out", column.Noun(g.Origin), text.Quote(heading))
	}
}
