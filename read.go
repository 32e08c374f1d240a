package ksmart

import (
	"maps"
	"slices"
	"time"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/network"
)

// ReadInstance reads a file that holds both layers. The notes say what was merged
// or dropped on the way, and are meant for the user.
func ReadInstance(path string) (instance *network.Instance, notes []string, err error) {
	return ReadOptions{}.ReadInstance(path)
}

// ReadLayers reads each layer from its own file, in any format of docs/formats.md.
// The instance has k=1. If physical is empty, each link is its own fiber.
func ReadLayers(physical, logical string) (instance *network.Instance, notes []string, err error) {
	return ReadOptions{}.ReadLayers(physical, logical)
}

// ReadOptions say how to read files, and settle those that are refused as ambiguous.
// Each field but Unused is a flag of docs/formats.md, and errors name it by that flag.
type ReadOptions struct {
	// Columns gives, by heading, the key to read a column or an attribute as, such as
	// {"Trasse": "srlg"}. It is --column.
	Columns map[string]string
	// Ignore lists the columns, attributes and sheets that do not matter.
	Ignore []string
	// Where gives, by heading, the values of the rows to keep.
	Where map[string][]string

	Groups string // the path of a table of risk groups, as --srlgs
	Alias  string // the path of a table that pairs routers with nodes

	// ReadWavelengths reads the limits and widths in the layers' files, as --wavelengths file.
	ReadWavelengths bool
	// Wavelengths reads them too, and is the limit of each fiber that has none.
	Wavelengths    *int
	Continuity     bool     // each wavelength keeps one channel from end to end
	NodeFailures   bool     // each node is one more risk
	RouterFailures bool     // each router is one more risk
	Optional       []string // the routers that may be cut off
	// Down names the fibers, risk groups, nodes, routers and links that are out already.
	Down []string
	// Accept lists failures by the names of their risks, as --accept. A failure that holds one is not judged.
	Accept [][]string
	// AcceptUnavoidable accepts each failure that no routing survives, as --accept unavoidable.
	AcceptUnavoidable bool
	// CutRate, in cuts a year for each 1,000 km, and RepairTime give an unavailability to each fiber
	// that has none. Set both or neither.
	CutRate    *float64
	RepairTime *time.Duration

	// Demands is the path of a list or a matrix of demands. ReadDemands reads those in the
	// instance's own files instead, as --demands file. Either reads the links' capacities and metrics too.
	Demands     string
	ReadDemands bool
	// DemandDirection is "one-way", as it is if empty, or "both-ways" where each demand flows back too.
	DemandDirection string
	Capacity        *float64         // in Gbit/s, for each link that has none
	MaxUtilization  *float64         // in percent; it overrides the file's
	Routing         *network.Routing // likewise

	// SharedWithin makes risk groups of the fibers whose drawn routes run that close together,
	// for more than SharedLength and beyond SharedBeyond from a site that they share. Each of
	// those two is ten times SharedWithin if it is nil.
	SharedWithin, SharedLength, SharedBeyond *network.Meters
	SharedCrossings                          bool            // with SharedWithin, fibers that cross are a group too
	JoinWithin                               *network.Meters // how close the ends of drawn lines must be to meet; nil for 1

	KeepTwins    bool   // edges with the same ends are parallel
	MergeTwins   bool   // opposite edges are the two directions of one
	DropExternal bool   // leave out the nodes that stand for other networks
	UseIDs       bool   // name nodes by id, even if they have labels
	ExactNames   bool   // names that are spelled differently are different
	LengthUnit   string // km, m, mi or ft: of the numbers that state none, and of the instance
	Strict       bool   // a guess or an unread column is an error

	// Unused, if set, is called once the files are read, with what they hold and the instance does
	// not, such as limits, demands and unread columns. That is the key "unused" of a command's JSON.
	Unused func(list []string)

	_ struct{}
}

// ReadInstance is like the function [ReadInstance], with these options.
func (o ReadOptions) ReadInstance(path string) (instance *network.Instance, notes []string, err error) {
	source := o.source()
	source.Instance = path
	return o.load(source)
}

// ReadLayers is like the function [ReadLayers], with these options.
func (o ReadOptions) ReadLayers(physical, logical string) (instance *network.Instance, notes []string, err error) {
	source := o.source()
	source.Physical, source.Logical = physical, logical
	return o.load(source)
}

// Files names the files of a network as it is today: either Instance, or the layers.
type Files struct {
	Instance, Physical, Logical string
	// From holds today's mapping. Without it, that is the routes that come with the links.
	From string

	_ struct{}
}

// ReadToday reads an instance and today's mapping of it, for [Options.From]. A link that is
// new, or whose lightpath is hit by what is down, has a nil one.
func (o ReadOptions) ReadToday(files Files) (instance *network.Instance, today network.Mapping, notes []string, err error) {
	source := o.source()
	source.Instance, source.Physical, source.Logical = files.Instance, files.Physical, files.Logical
	in, now, notes, err := format.OpenWithToday(source, files.From)
	return o.instanceOf(in), now.Mapping, notes, err
}

func (o ReadOptions) load(source format.Source) (instance *network.Instance, notes []string, err error) {
	in, notes, err := format.OpenRerouted(source)
	return o.instanceOf(in), notes, err
}

// instanceOf tells the caller what was not used. The input is nil after an error.
func (o ReadOptions) instanceOf(in *format.Input) *network.Instance {
	if in == nil {
		return nil
	}
	if o.Unused != nil {
		o.Unused(in.Unused.Strings())
	}
	return in.Instance
}

func (o ReadOptions) source() format.Source {
	source := format.Source{
		Ignore: o.Ignore, Groups: o.Groups, Alias: o.Alias, KeepTwins: o.KeepTwins, MergeTwins: o.MergeTwins,
		DropExternal: o.DropExternal, UseIDs: o.UseIDs, ExactNames: o.ExactNames, LengthUnit: o.LengthUnit, Strict: o.Strict,
		ReadWavelengths: o.ReadWavelengths, Wavelengths: o.Wavelengths, Continuity: o.Continuity, Down: o.Down,
		NodeFailures: o.NodeFailures, RouterFailures: o.RouterFailures, Optional: o.Optional, Accept: o.Accept, AcceptUnavoidable: o.AcceptUnavoidable,
		Cuts: format.CutOptions{Rate: o.CutRate, RepairTime: o.RepairTime},
		Traffic: format.TrafficOptions{
			Demands: o.Demands, OwnDemands: o.ReadDemands, Direction: format.Direction(o.DemandDirection),
			Capacity: o.Capacity, MaxUtilization: o.MaxUtilization, Routing: o.Routing,
		},
		Map: geo.Options{JoinWithin: o.JoinWithin, SharedWithin: o.SharedWithin, SharedLength: o.SharedLength, SharedBeyond: o.SharedBeyond, SharedCrossings: o.SharedCrossings},
	}
	for _, heading := range slices.Sorted(maps.Keys(o.Columns)) {
		source.Columns = append(source.Columns, column.Assignment{Key: o.Columns[heading], Heading: heading})
	}
	for _, heading := range slices.Sorted(maps.Keys(o.Where)) {
		source.Where = append(source.Where, column.Filter{Heading: heading, Values: o.Where[heading]})
	}
	return source
}
