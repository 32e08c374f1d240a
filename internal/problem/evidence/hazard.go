package evidence

import (
	"slices"

	"github.com/ksmart/ksmart/internal/base/plane"
	"github.com/ksmart/ksmart/network"
)

// Hazard is why two chains of links cannot meet anywhere on the map.
type Hazard int

// The hazards.
const (
	NoHazard    Hazard = iota // they may be able to meet somewhere
	SharedNode                // they can meet only at nodes, and each of those can fail
	SharedFiber               // they can meet only at nodes, and none has fibers enough for both
	SharedRisk                // it differs from place to place, or is a group
)

// hazardTo confirms that, wherever the chains of c meet, one failure cuts routers off.
func (f *flatMap) hazardTo(c *Crossing) Hazard {
	isFatal := f.fatalRisks(c.Chains)
	everywhere := map[Hazard]bool{SharedNode: true, SharedFiber: true}
	for _, point := range f.points {
		isAnEnd := slices.ContainsFunc(c.Ends[:], func(router network.NodeID) bool { return plane.Point(f.Site(router)) == point })
		here := f.hazardsAt(point, isAnEnd, isFatal)
		if len(here) == 0 {
			return NoHazard
		}
		for hazard := range everywhere {
			everywhere[hazard] = everywhere[hazard] && slices.Contains(here, hazard)
		}
	}
	switch {
	case everywhere[SharedNode]:
		return SharedNode
	case everywhere[SharedFiber]:
		return SharedFiber
	default:
		return SharedRisk
	}
}

// hazardsAt returns all that keep two paths from meeting at a node or an overpass.
func (f *flatMap) hazardsAt(point plane.Point, isAnEnd bool, isFatal []bool) (hazards []Hazard) {
	around := f.drawing.Around(point)
	fibers := f.fibersOf(around)
	for _, id := range f.RisksOf[fibers[0]] {
		spares := func(fiber network.FiberID) bool { return !slices.Contains(f.RisksOf[fiber], id) }
		if !isFatal[id] || slices.ContainsFunc(fibers, spares) {
			continue
		}
		if risk := &f.Risks[id]; risk.Kind == network.NodeRisk && plane.Point(risk.Node) == point {
			hazards = append(hazards, SharedNode)
		} else {
			hazards = append(hazards, SharedRisk)
		}
	}
	needed := 4 // a path takes one fiber at its end, and two elsewhere
	if isAnEnd {
		needed = 3
	}
	isSafeToShare := func(fiber network.FiberID) bool {
		return !slices.ContainsFunc(f.RisksOf[fiber], func(id network.RiskID) bool { return isFatal[id] })
	}
	switch {
	case len(around) >= needed || slices.ContainsFunc(fibers, isSafeToShare):
		return hazards
	case slices.ContainsFunc(fibers, func(fiber network.FiberID) bool { return !f.FailsAlone(fiber) }):
		return append(hazards, SharedRisk)
	default:
		return append(hazards, SharedFiber)
	}
}

// fatalRisks says, by risk, whether it cuts routers off if it takes down any link of each chain.
// It does if the two links part required routers that it does not kill.
func (f *flatMap) fatalRisks(chains [2][]network.LinkID) []bool {
	isFatal := slices.Repeat([]bool{true}, len(f.Risks))
	for _, a := range chains[0] {
		for _, b := range chains[1] {
			parts := f.Keeping([]network.LinkID{min(a, b), max(a, b)}).Members
			for id := range network.RiskID(len(f.Risks)) {
				isFatal[id] = isFatal[id] && f.partsLeft(parts, id) > 1
			}
		}
	}
	return isFatal
}

// partsLeft counts the sets of routers in which a required one outlives a risk.
func (f *flatMap) partsLeft(parts [][]network.NodeID, risk network.RiskID) (left int) {
	for _, routers := range parts {
		if slices.ContainsFunc(routers, func(router network.NodeID) bool { return !f.Nodes[router].Optional && !f.Kills(risk, router) }) {
			left++
		}
	}
	return left
}
