package layer

import (
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Role is the layer that a graph serves as.
type Role uint8

// The two roles.
const (
	Physical Role = iota
	Logical
)

// File is the name by which the user's choices refer to the layer.
func (r Role) File() column.File { return [...]column.File{column.Physical, column.Logical}[r] }

// Twins says what edges with the same two ends are.
type Twins uint8

// The readings of twins.
const (
	JudgeTwins Twins = iota // by the file, which is refused if it is ambiguous
	KeepTwins               // parallel edges
	MergeTwins              // one edge, listed twice
)

// Options are the user's choices about reading.
type Options struct {
	Choices      column.Choices
	Twins        Twins
	DropExternal bool            // leave out the nodes that stand for other networks
	UseIDs       bool            // name nodes by id, even if they have labels
	ExactNames   bool            // names that are spelled differently are different
	LengthUnit   table.Unit      // of the numbers that state none, and of the instance
	JoinWithin   *network.Meters // the ends of drawn lines meet; nil for the default
}

// For returns the options as they apply to a file.
func (o Options) For(file column.File) Options {
	o.Choices = o.Choices.For(file)
	return o
}

// NewGraph returns an empty layer that is read under these options.
func (o Options) NewGraph(origin text.Origin, style Style) *Graph {
	return &Graph{Origin: origin, Style: style, Columns: column.Set{Choices: o.Choices}, Unit: o.LengthUnit, options: o, Renamed: map[string]string{}}
}

// EdgesAreDistinct says that the file shows opposite edges to be parallel ones. The user may still merge them.
func (g *Graph) EdgesAreDistinct() {
	if g.options.Twins == JudgeTwins {
		g.options.Twins = KeepTwins
	}
}
