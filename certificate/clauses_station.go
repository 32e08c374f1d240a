package certificate

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// stations are nodes whose own risks are listed. A fiber is silent if it joins two stations and
// belongs to no other listed risk. A path that visits both of its ends can take it at no further risk.
//
// The path of [formula.declareFree] does so: if it visits both ends of a silent fiber that the
// link does not avoid, it goes straight from one to the other on a silent fiber. Otherwise it
// could be shorter, or have more silent fibers. So at a station that it visits, the ways out
// that are true are just those that it takes.
type stations struct {
	riskPlace map[network.NodeID]int // among the listed risks
	silent    map[network.FiberID]bool
}

// noStations is for a link that cannot take shortcuts.
var noStations = &stations{}

func readStations(d *design, listed *listing, names []string) (*stations, error) {
	s := &stations{riskPlace: map[network.NodeID]int{}, silent: map[network.FiberID]bool{}}
	for _, name := range names {
		place, isListed := listed.riskPlace[name]
		if !isListed || listed.risks[place].Kind != network.NodeRisk {
			return nil, fmt.Errorf("station %q is not the listed risk of a node", name)
		}
		if len(listed.risks[place].Fibers) > maxStationDegree {
			return nil, tooLarge("station %q is not a node with up to %d fibers", name, maxStationDegree)
		}
		s.riskPlace[listed.risks[place].Node] = place
	}
	risksOn := make([]int, len(d.Fibers))
	for _, risk := range listed.risks {
		for _, fiber := range risk.Fibers {
			risksOn[fiber]++
		}
	}
	for _, id := range listed.fibers {
		fiber := &d.Fibers[id]
		_, fromStation := s.riskPlace[fiber.Source]
		_, toStation := s.riskPlace[fiber.Target]
		if fromStation && toStation && fiber.Source != fiber.Target && risksOn[id] == 2 {
			s.silent[id] = true
		}
	}
	return s, nil
}

// addStationAtEnd says that the path visits a station at its end, and leaves it by exactly one way.
func (f *formula) addStationAtEnd(visited Literal, ways []Literal) {
	f.add(visited)
	f.addExactlyOneByPairs(ways)
}

// addStationOnWay says that exactly two ways out of a station are true, if the path visits it.
// If it does not, any number may be, since it can visit the station's neighbors.
func (f *formula) addStationOnWay(visited Literal, ways []Literal) {
	for i := range ways {
		anotherWay := slices.Clone(ways)
		anotherWay[i] = -visited
		f.add(anotherWay...)
		for j := range i {
			for k := range j {
				f.add(-ways[i], -ways[j], -ways[k], -visited)
			}
		}
	}
}

// forbidTriangles says that no way out of both ends of a silent fiber is true, if the path visits both.
//
// It then goes straight from one to the other. A way that both have is a third station next to
// both, or a parallel fiber, and taking that too would close a cycle.
//
// There is one exception. If the fiber is the only one at both stations, then one literal
// says that either is visited. It is a way out of both, but it is the silent fiber itself.
func (f *formula) forbidTriangles(g *pathGraph, ways map[network.NodeID][]Literal) {
	for _, a := range g.arcs {
		if !a.isSilent {
			continue
		}
		for _, way := range ways[a.ends[0]] {
			if way != a.visitsEnd[0] && slices.Contains(ways[a.ends[1]], way) {
				f.addFor(g.atRegion(a.ends[0]), -a.visitsEnd[0], -a.visitsEnd[1], -way)
			}
		}
	}
}
