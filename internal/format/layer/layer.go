// Package layer holds a topology as one file describes it, before it meets the
// other layer, and the cleaning that all formats share.
package layer

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Node is a site or a router.
type Node struct {
	ID       string // how the file's edges refer to it
	Label    string // what people call it; may be empty or repeated
	Name     string // unique; set by Clean
	Pos      *network.Position
	External bool // it stands for another network
	At       text.Place
}

// Edge is a fiber or a link.
type Edge struct {
	ID             string   // Clean fills it in if it is empty
	Source, Target string   // node ids
	Ends           [2]int32 // indexes into Nodes; set by Clean
	Length         *float64
	Arc            bool   // it is one direction of a fiber or link
	Pair           string // shared with the opposite arc, if the file says which that is
	Protected      bool
	Rules          *Rules
	At             text.Place
}

// Rules restrict a link's lightpath. They name fibers.
type Rules struct {
	Candidates [][]string // nil allows all
	Avoid      []string
	MaxLength  *float64
	MaxHops    *int
	Spaced     bool   // typed in a table, where spaces may separate names too
	Also       *Rules // those of the opposite direction, which hold as well
}

// Restrict returns the edge's rules, for adding to.
func (e *Edge) Restrict() *Rules {
	if e.Rules == nil {
		e.Rules = &Rules{}
	}
	return e.Rules
}

// Group is a shared-risk group.
type Group struct {
	Name   string
	Fibers []string
	Nodes  []string // ids of the nodes that fail with it
	Edges  []int    // more members, as indexes into Edges; Clean moves them to Fibers
	Spaced bool     // as in Rules
	At     text.Place
}

// Style says how far a format's content can be taken at its word.
type Style uint8

// The styles.
const (
	// Declared formats say whether they are directed.
	Declared Style = iota
	// Listed formats do not, so rows that all have an opposite twin are arcs.
	Listed
	// Literal is a layer of an instance file: nothing is dropped or renamed.
	Literal
)

// Graph is one layer.
type Graph struct {
	Origin text.Origin
	Name   string
	Style  Style
	Nodes  []Node
	Edges  []Edge
	Groups []Group

	OpenNodes   bool // an edge may name a node that is not listed
	LabelsFirst bool // labels name the nodes, whatever the ids look like
	LooseIDs    bool // the format lets edge ids repeat

	NodeFailures bool // the file makes each node a risk

	// Renamed maps the id of a merged edge to the edge that stands for it, and
	// that of a dropped edge to "".
	Renamed map[string]string
	Tally   Tally
	Notes   []string
	Ignored []string // attributes and columns that were not read

	vocabulary   map[usage]error
	groupIndex   map[string]int
	placeholders []string // words taken for an empty cell
	typedGroups  bool     // some group names came from free text
}

// Tally counts what cleaning did.
type Tally struct {
	MergedPairs   int `json:"merged_pairs"`
	OneWayArcs    int `json:"one_way_arcs"`
	SelfLoops     int `json:"dropped_self_loops"`
	ExternalNodes int `json:"dropped_external_nodes"`
	ExternalEdges int `json:"dropped_external_edges"`
}

// Document is all that a file holds: one layer, or a whole instance.
type Document struct {
	Format       string
	Name         string
	Physical     *Graph // or the only layer
	Logical      *Graph // nil in a file of one layer
	K            *int
	NodeFailures bool
	Notes        []string
	Lightpaths   map[string]Lightpath // by the id of a logical arc
}

// Lightpath is the route that a design gives a link.
type Lightpath struct {
	Fibers       []string
	Alternatives int // how many more routes the link has
}

// Notef records something that the user should know.
func (g *Graph) Notef(format string, args ...any) {
	g.Notes = append(g.Notes, fmt.Sprintf(format, args...))
}

// AddNode appends a node, within the limit.
func (g *Graph) AddNode(node Node) error {
	if len(g.Nodes) == text.MaxNodes {
		return g.Origin.Errorf(node.At, "there are more nodes than the limit of %d", text.MaxNodes)
	}
	g.Nodes = append(doubled(g.Nodes), node)
	return nil
}

// AddEdge appends an edge, within the limit.
func (g *Graph) AddEdge(edge Edge) error {
	if len(g.Edges) == text.MaxEdges {
		return g.Origin.Errorf(edge.At, "there are more edges than the limit of %d", text.MaxEdges)
	}
	g.Edges = append(doubled(g.Edges), edge)
	return nil
}

// doubled grows a full slice faster than append would, to copy less.
func doubled[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list)+16)
}

// JoinGroup puts the edge that will be added next in the named risk group.
func (g *Graph) JoinGroup(name string, at text.Place) {
	index, known := g.groupIndex[name]
	if !known {
		if g.groupIndex == nil {
			g.groupIndex = map[string]int{}
		}
		index = len(g.Groups)
		g.groupIndex[name] = index
		g.Groups = append(g.Groups, Group{Name: name, At: at})
	}
	g.Groups[index].Edges = append(g.Groups[index].Edges, len(g.Edges))
}
