package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// MaxK is the largest k that [Load] accepts.
const MaxK = text.MaxK

// Source says where an instance is and how to adjust it. Give either Instance,
// or Logical with or without Physical. One path may be "-", which reads Stdin.
type Source struct {
	Instance, Physical, Logical string
	Stdin                       io.Reader

	K              *int // overrides the file's
	NodeFailures   bool
	RouterFailures bool
	Optional       []string // the names of routers that may be cut off
	MaxLength      *float64 // for every link; a link's own tighter limit stays
	MaxHops        *int     // likewise

	ReadWavelengths bool // read the limits and widths that the layers give
	Wavelengths     *int // likewise, and it is the limit of each fiber that has none
	Continuity      bool

	Traffic TrafficOptions
	Cuts    CutOptions

	Accept            [][]string // failures that are not judged, by the names of their risks
	AcceptUnavoidable bool

	Down []string // the names of what is out already
	// OwnRoutes says that today's mapping may be asked of the files themselves, so
	// that a column of routes is not reported as unread.
	OwnRoutes bool

	Alias  string // a table that pairs routers with nodes
	Groups string // a table of risk groups

	Map geo.Options // about drawn routes

	Columns []column.Assignment
	Ignore  []string // the headings of columns, attributes and sheets
	Where   []column.Filter

	KeepTwins    bool   // edges with the same ends are parallel
	MergeTwins   bool   // opposite edges are the two directions of one
	DropExternal bool   // leave out the nodes that stand for other networks
	UseIDs       bool   // name nodes by id, even if they have labels
	ExactNames   bool   // names that are spelled differently are different
	LengthUnit   string // of the numbers that state none, and of the instance
	Strict       bool   // a guess or an unread column is an error
}

// ParseChoices sets Columns and Where from the text of their flags.
func (src *Source) ParseChoices(columns, where []string) error {
	for _, spec := range columns {
		assignment, err := column.ParseAssignment(spec)
		if err != nil {
			return err
		}
		src.Columns = append(src.Columns, assignment)
	}
	for _, spec := range where {
		filter, err := column.ParseFilter(spec)
		if err != nil {
			return err
		}
		src.Where = append(src.Where, filter)
	}
	return nil
}

// ParseWavelengths takes the text of that flag: a number, or "file".
func (src *Source) ParseWavelengths(value string) error {
	limit, err := strconv.Atoi(value)
	switch {
	case strings.EqualFold(value, "file"):
		src.ReadWavelengths = true
	case err == nil && isLimit(limit):
		src.Wavelengths = &limit
	default:
		return fmt.Errorf(badWavelengths, text.Quote(value), network.MaxWavelengths)
	}
	return nil
}

const badWavelengths = `--wavelengths is %v, but must be "file" or a whole number from 0 to %d`

func isLimit(wavelengths int) bool { return 0 <= wavelengths && wavelengths <= network.MaxWavelengths }

// SplitNames reads the text of a flag such as --down: names between commas, where one that
// holds a comma is quoted as in CSV.
func SplitNames(flag string, lists ...string) (names []string, err error) {
	for _, list := range lists {
		more, err := column.SplitList(list)
		if err != nil || slices.Contains(more, "") {
			return nil, fmt.Errorf("--%s is %s, but must be names between commas", flag, text.Quote(list))
		}
		names = append(names, more...)
	}
	return names, nil
}

// Adjust gives an instance the limits, the continuity, the routing and the failures that were asked for.
func (src Source) Adjust(in *network.Instance) {
	in.Continuity, in.RouterFailures = in.Continuity || src.Continuity, in.RouterFailures || src.RouterFailures
	in.NodeFailures = in.NodeFailures || src.NodeFailures
	src.Traffic.adjust(in)
	for i := range in.Fibers {
		if fiber := &in.Fibers[i]; fiber.Wavelengths == nil && src.Wavelengths != nil {
			fiber.Wavelengths = new(*src.Wavelengths)
		}
	}
}

// Files lists the paths that [Load] reads.
func (src Source) Files() []string {
	paths := []string{src.Instance, src.Physical, src.Logical, src.Alias, src.Groups, src.Traffic.Demands}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

func (src Source) options() (layer.Options, error) {
	choices, err := column.NewChoices(src.Columns, src.Ignore, src.Where)
	if src.ReadWavelengths || src.Wavelengths != nil {
		choices = choices.Asking(column.Wavelengths)
	}
	if src.Traffic.asked() {
		choices = choices.Asking(column.TrafficFields...)
	}
	choices.Alone, choices.Continuity = src.logicalAlone(), src.Continuity
	if src.OwnRoutes && !choices.Alone {
		choices = choices.Asking(column.Route)
	}
	if src.OwnRoutes && src.Continuity {
		choices = choices.Asking(column.Channels)
	}
	o := layer.Options{Choices: choices, DropExternal: src.DropExternal, UseIDs: src.UseIDs, ExactNames: src.ExactNames, LengthUnit: table.UnitNamed(src.LengthUnit)}
	o.JoinWithin, err = src.Map.JoinWithin, cmp.Or(err, src.Map.Validate(), src.Traffic.validate(), src.Cuts.validate())
	switch {
	case src.LengthUnit != "" && o.LengthUnit == 0:
		return o, fmt.Errorf("--length-unit is %s, but must be km, m, mi or ft", text.Quote(src.LengthUnit))
	case src.KeepTwins && src.MergeTwins:
		return o, errors.New("give either --keep-twins or --merge-twins, not both")
	case src.KeepTwins:
		o.Twins = layer.KeepTwins
	case src.MergeTwins:
		o.Twins = layer.MergeTwins
	}
	return o, err
}

func (src Source) validate() error {
	files := src.Files()
	piped := slices.Index(files, standardInput)
	switch {
	case src.Instance != "" && (src.Physical != "" || src.Logical != ""):
		return fmt.Errorf("give either an instance file (%s) or --physical and --logical, not both", text.Quote(src.Instance))
	case src.Instance == "" && src.Physical == "" && src.Logical == "":
		return errors.New("no instance is given: name an instance file, or use --physical and --logical")
	case src.logicalAlone() && src.Alias != "":
		return errors.New("--alias needs --physical, whose nodes it names")
	case src.Instance == "" && src.Logical == "":
		return errors.New("--physical needs --logical too")
	case piped >= 0 && slices.Contains(files[piped+1:], standardInput):
		return errors.New(`only one file can be "-", standard input`)
	case src.K != nil && *src.K < 0:
		return fmt.Errorf("k is %d, but must be 0 or more", *src.K)
	case src.K != nil && *src.K > MaxK:
		return fmt.Errorf("k is %d, over the limit of %d", *src.K, MaxK)
	case src.Wavelengths != nil && !isLimit(*src.Wavelengths):
		return fmt.Errorf(badWavelengths, *src.Wavelengths, network.MaxWavelengths)
	case src.MaxHops != nil && *src.MaxHops < 0:
		return fmt.Errorf("--max-hops is %d, but must be 0 or more", *src.MaxHops)
	case src.MaxLength != nil && (*src.MaxLength < 0 || math.IsNaN(*src.MaxLength) || math.IsInf(*src.MaxLength, 0)):
		return fmt.Errorf("--max-length is %v, but must be finite and 0 or more", *src.MaxLength)
	}
	return nil
}
