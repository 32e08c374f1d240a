// Package layer holds a topology as one file describes it, before it meets the
// other layer, and the cleaning that all formats share.
package layer

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/network"
)

// Node is a site or a router.
type Node struct {
	ID          string // how the file's edges refer to it
	Label       string // what people call it; may be empty or repeated
	Name        string // unique; set by Clean
	Pos         *network.Position
	At          text.Place
	External    bool // it stands for another network
	Reliability *reliability.Figures

	// Of a router.
	Site       string
	SiteIsFirm bool // Site holds even if a node has the router's name
	Optional   bool

	excluded bool // by a filter; Clean drops it
}

// Edge is a fiber or a link.
type Edge struct {
	ID             string   // Clean fills it in if it is empty
	Source, Target string   // node ids
	Ends           [2]int32 // indexes into Nodes; set by Clean
	Length         *float64
	Pair           string   // shared with the opposite arc, if the file says which that is
	Wavelengths    *int     // a fiber's limit, or a link's width
	Capacity       *float64 // of a link, in Gbit/s
	Metric         *int
	Rules          *Rules
	Today          *Route
	Reliability    *reliability.Figures // of a fiber
	ProtectRoute   *Route               // of a link with one; Clean moves it to a standby
	Drawn          []network.Position   // its course on the ground
	At             text.Place
	Arc            bool // it is one direction of a fiber or link
	Protected      bool

	excluded bool // by a filter; Clean drops it
	passed   column.Passed
}

// Route is the lightpath that a link has today, as it was typed. It is only parsed
// if it is needed.
type Route struct {
	Path, Channels column.Cell
	ListsFibers    bool   // Path cannot be meant as nodes
	Return         *Route // that of a merged twin
}

// withReturn adds the route of a merged twin. Either may be nil.
func (r *Route) withReturn(twin *Route) *Route {
	if twin == nil {
		return r
	}
	r = cmp.Or(r, &Route{Path: column.Cell{Column: twin.Path.Column, At: twin.Path.At}})
	twin.Return, r.Return = r.Return, twin
	return r
}

func (e *Edge) today() *Route {
	if e.Today == nil {
		e.Today = &Route{}
	}
	return e.Today
}

// Rules restrict a link's lightpath. They name fibers.
type Rules struct {
	Candidates [][]string // nil allows all
	Avoid      []string
	MaxLength  *float64
	Unit       table.Unit // of MaxLength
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
	Origin  text.Origin
	Name    string
	Style   Style
	Version int // of an instance file
	Nodes   []Node
	Edges   []Edge
	Groups  []Group
	Diverse []DiverseGroup
	Pairs   []Pair
	Columns column.Set // the columns or attributes of its edges
	Unit    table.Unit // of its lengths

	OpenNodes   bool // an edge may name a node that is not listed
	LabelsFirst bool // labels name the nodes, whatever the ids look like
	LooseIDs    bool // the format lets edge ids repeat

	NodeFailures bool  // the file makes each node a risk
	Multigraph   *bool // whether the file says that it may have parallel edges

	// Renamed maps the id of a merged edge to the edge that stands for it, and
	// that of a dropped edge to "".
	Renamed map[string]string
	// Pieces maps the name of a drawn line to those of the edges that it was cut into.
	Pieces map[string][]string
	Tally  Tally
	text.Notes
	Ignored        []string // attributes and columns that were not read
	RespelledEdges []string // the names that only matched an edge loosely

	options                       Options
	role                          Role   // set by Clean
	physical                      *Graph // under a logical layer; see NameAsIn
	vocabulary                    map[usage]error
	attributes                    map[string]*column.Column
	names                         map[string]*column.Column // see WithName
	bearsOnRisk                   map[string]bool
	skipped                       []string    // keys outside the edges that the user left out
	left                          unused.List // outside the columns of the edges
	isLeft                        map[unused.Item]bool
	nodeIndex                     map[string]int32 // by id, and by the edges' other spellings of it
	ties                          []tie            // Clean moves them to Diverse and Pairs
	figures                       reliability.Reader
	nodeFigures                   map[string]*column.Column // nil for any other attribute
	groupIndex                    map[groupKey]int
	edgeIndex                     map[string]int  // built on first use, once the layer is clean
	respeller                     *text.Respeller // likewise
	placeholders                  []string        // words taken for an empty cell
	bareLengths, convertedLengths int
	hasUnreadShare                bool
	unequalWavelengths            int
}

// Tally counts what cleaning did.
type Tally struct {
	MergedPairs   int `json:"merged_pairs"`
	OneWayArcs    int `json:"one_way_arcs"`
	SelfLoops     int `json:"dropped_self_loops"`
	ExternalNodes int `json:"dropped_external_nodes"`
	ExternalEdges int `json:"dropped_external_edges"`
	Filtered      int `json:"filtered_edges"`
}

// Document is all that a file holds: one layer, or a whole instance.
type Document struct {
	Format            string
	Name              string
	Physical          *Graph // or the only layer
	Logical           *Graph // nil in a file of one layer
	K                 *int
	NodeFailures      bool
	RouterFailures    bool
	Continuity        bool
	Traffic           *Traffic // nil if the file has no demands
	MaxUtilization    *float64
	Routing           *network.Routing
	Accepted          []Failure
	AcceptUnavoidable bool
	text.Notes
	Unused     unused.List          // what belongs to neither layer
	Lightpaths map[string]Lightpath // by the id of a logical arc
}

// Failure is some risks, by name.
type Failure struct {
	Risks []string
	At    text.Place
}

// Lightpath is the route that a design gives a link.
type Lightpath struct {
	Fibers       []string
	Alternatives int // how many more routes the link has
}

// AddNode appends a node, within the limit.
func (g *Graph) AddNode(node Node) error {
	if len(g.Nodes) == text.MaxNodes {
		return g.Origin.Errorf(node.At, "there are more nodes than the limit of %d", text.MaxNodes)
	}
	g.Columns.AddPlace(node.ID)
	g.Columns.AddPlace(node.Label)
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
