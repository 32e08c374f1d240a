package layer

import (
	"math"
	"strconv"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// NodeDraft gathers a node from attributes whose names vary from tool to tool.
type NodeDraft struct {
	Node
	name       string
	geographic [2]*float64
	drawn      [2]*float64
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
		d.External = value == "0" || value == "false"
	case "longitude", "lon", "lng", "long":
		d.geographic[0] = coordinate(value)
	case "latitude", "lat":
		d.geographic[1] = coordinate(value)
	case "x":
		d.drawn[0] = coordinate(value)
	case "y":
		d.drawn[1] = coordinate(value)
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
	for _, xy := range [...][2]*float64{d.geographic, d.drawn} {
		if d.Pos == nil && xy[0] != nil && xy[1] != nil {
			d.Pos = &network.Position{X: *xy[0], Y: *xy[1]}
		}
	}
	return d.Node
}

// coordinate is nil if it is no number: positions only serve drawing.
func coordinate(value string) *float64 {
	if value == "" {
		return nil
	}
	number, err := strconv.ParseFloat(text.Trim(value), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return nil
	}
	return &number
}
