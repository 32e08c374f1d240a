package layer

import (
	"math"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// NodeDraft gathers a node from attributes whose names vary from tool to tool.
type NodeDraft struct {
	Node
	name       string
	geographic [2]coordinate
	drawn      [2]coordinate
}

// DescribesNode reports whether [NodeDraft.Describe] has a use for a folded key.
func DescribesNode(key string) bool { return new(NodeDraft).Describe(key, "") }

// Describe takes an attribute by its folded key, and reports whether it knew it.
func (d *NodeDraft) Describe(key, value string) bool {
	switch key {
	case "label":
		d.Label = value
	case "name":
		d.name = value
	case "internal":
		internal, err := table.Flag(text.Trim(value))
		d.External = !internal && err == nil && !table.Missing(text.Trim(value))
	case "longitude", "lon", "lng", "long":
		d.geographic[0] = parseCoordinate(value)
	case "latitude", "lat":
		d.geographic[1] = parseCoordinate(value)
	case "x":
		d.drawn[0] = parseCoordinate(value)
	case "y":
		d.drawn[1] = parseCoordinate(value)
	default:
		return false
	}
	return true
}

// Done returns the node.
func (d *NodeDraft) Done() Node {
	// NetworkX writes a node's id as its GML label, and the real name beside it.
	if d.Label == "" || d.name != "" && d.Label == d.ID {
		d.Label = d.name
	}
	for _, xy := range [...][2]coordinate{d.geographic, d.drawn} {
		if d.Pos == nil && xy[0].known && xy[1].known {
			d.Pos = &network.Position{X: xy[0].value, Y: xy[1].value}
		}
	}
	return d.Node
}

type coordinate struct {
	value float64
	known bool
}

// parseCoordinate never fails, since positions only serve drawing.
func parseCoordinate(value string) coordinate {
	if value == "" {
		return coordinate{}
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil {
		number, err = strconv.ParseFloat(strings.Replace(strings.Replace(text.Trim(value), ",", ".", 1), "−", "-", 1), 64)
	}
	return coordinate{number, err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)}
}
