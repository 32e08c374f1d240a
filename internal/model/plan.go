package model

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Plan is a mapping with its channels, which are nil without continuity.
type Plan struct {
	Mapping  network.Mapping
	Channels network.Channels
}

// Clone returns a plan that can be changed link by link.
func (p Plan) Clone() Plan { return Plan{slices.Clone(p.Mapping), slices.Clone(p.Channels)} }

// Equal reports whether two plans have the same lightpaths and channels.
func (p Plan) Equal(other Plan) bool {
	return slices.EqualFunc(p.Mapping, other.Mapping, slices.Equal) && slices.EqualFunc(p.Channels, other.Channels, slices.Equal)
}

// Fits reports whether a mapping keeps every fiber within its limit.
func (m *Model) Fits(mapping network.Mapping) bool { return len(m.Overloaded(mapping)) == 0 }

// Wavelengths returns the load of a plan's fullest fiber or, with continuity, the
// number of channels that its fibers carry.
func (m *Model) Wavelengths(p Plan) int {
	if !m.Continuity {
		return slices.Max(append(m.Loads(p.Mapping), 0))
	}
	used := map[network.Channel]bool{}
	for link, channels := range p.Channels {
		for i := 0; i < len(channels) && len(p.Mapping[link]) > 0; i++ {
			used[channels[i]] = true
		}
	}
	return len(used)
}

// Compacted renumbers the channels that fibers carry, so that none is skipped.
func (p Plan) Compacted() Plan {
	var used []network.Channel
	for link, channels := range p.Channels {
		if len(p.Mapping[link]) > 0 {
			used = append(used, channels...)
		}
	}
	slices.Sort(used)
	used, p = slices.Compact(used), p.Clone()
	for link, channels := range p.Channels {
		p.Channels[link] = slices.Clone(channels)
		for i := 0; i < len(channels) && len(p.Mapping[link]) > 0; i++ {
			place, _ := slices.BinarySearch(used, channels[i])
			p.Channels[link][i] = network.Channel(place + 1)
		}
	}
	return p
}

// TooNarrow lists the fibers whose limit is below a width.
func (m *Model) TooNarrow(width int) []network.FiberID {
	var narrow []network.FiberID
	for id := range m.Fibers {
		if !m.Fibers[id].Carries(width) {
			narrow = append(narrow, network.FiberID(id))
		}
	}
	return narrow
}

// Mend is other lightpaths for a few links.
type Mend map[network.LinkID]network.Lightpath
