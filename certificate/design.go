package certificate

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// design is a valid instance with the tables that evidence is read against. No rule changes it.
type design struct {
	*network.Instance
	index    network.Index
	risks    []network.Risk
	riskIDs  map[string]network.RiskID
	fibersAt [][]network.FiberID
	// breakable says, by fiber, that it belongs to a risk that holds no equipment. So it can
	// fail while every router lives.
	breakable []bool
	// sheltered joins the nodes along the fibers that are not breakable.
	sheltered partition
	// mostKilled is the most routers that any one risk kills.
	mostKilled int
	// acceptance, unless it is empty, leaves some failures of k risks unjudged. No rule may then count
	// on a failure without naming it.
	acceptance network.Acceptance
	diverse    []network.DiverseGroup
	// firm, if set in a count of failures, is a smaller k that every mapping in question survives.
	firm *int
	// joined, if set in a need of a repair, has sets of routers within which there may be any further links. So
	// no rule may count on two routers of one set being apart, or far apart.
	joined partition
	// isCopied, if set in a need of a repair, says by fiber that it stands for any number of parallel ones. So
	// links on it may hold the same channel.
	isCopied []bool
	// demandTables is empty unless the instance has demands.
	demandTables
}

func newDesign(in *network.Instance) *design {
	risks := in.Risks()
	d := &design{
		Instance:   in,
		index:      in.Index(),
		risks:      risks,
		riskIDs:    make(map[string]network.RiskID, len(risks)),
		fibersAt:   in.FibersAt(),
		acceptance: in.Acceptance(),
		diverse:    in.DiverseGroups(),
		breakable:  make([]bool, len(in.Fibers)),
	}
	for id, risk := range risks {
		d.riskIDs[risk.Name] = network.RiskID(id)
		d.mostKilled = max(d.mostKilled, len(risk.Routers))
		if !risk.Equipment {
			for _, fiber := range risk.Fibers {
				d.breakable[fiber] = true
			}
		}
	}
	d.sheltered = joinedByFibers(in, d.breakable)
	if in.HasTraffic() {
		d.demandTables = newDemandTables(in)
	}
	return d
}

// withRules returns the design of an instance that differs from d's only in its links' rules
// or in its wavelengths, on which no table depends.
func (d *design) withRules(in *network.Instance) *design {
	other := *d
	other.Instance = in
	return &other
}

// isExposed reports whether every lightpath of link rides a breakable fiber. However it is
// routed, one risk can then take it down and kill no router. That risk has no name, so no link counts as
// exposed where it could complete an accepted failure.
func (d *design) isExposed(link network.LinkID) bool {
	return d.isExposedBetween(d.Ends(link))
}

func (d *design) isExposedBetween(source, target network.NodeID) bool {
	return d.acceptance.IsEmpty() && !d.sheltered.together(source, target)
}

// joinedWithout returns the components of the logical layer without some links.
func (d *design) joinedWithout(gone []bool) partition {
	components := joinedByLinks(d.Instance, gone)
	for node, root := range d.joined {
		components.join(network.NodeID(node), root)
	}
	return components
}

func (d *design) requireBreakable(fibers []network.FiberID) error {
	for _, fiber := range fibers {
		if !d.breakable[fiber] {
			return fmt.Errorf("fiber %q cannot fail", d.Fibers[fiber].Name)
		}
	}
	return nil
}

// requireWithinK confirms that a mapping has to survive so many risks at once.
func (d *design) requireWithinK(risks int) error {
	if risks > d.K {
		return fmt.Errorf("it takes %d failures, more than k=%d", risks, d.K)
	}
	return nil
}

// allowedCandidates returns those of link's candidates that obey its other rules.
func (d *design) allowedCandidates(link network.LinkID) []network.Lightpath {
	otherRules := d.Links[link]
	otherRules.Candidates = nil // or each would be sought among them all
	alone := network.Instance{Fibers: d.Fibers, Links: []network.Link{otherRules}}
	var allowed []network.Lightpath
	for _, path := range d.Links[link].Candidates {
		if alone.CheckRules(0, path) == nil {
			allowed = append(allowed, path)
		}
	}
	return allowed
}

// fibersOf returns the fibers of some risks, each once.
func (d *design) fibersOf(risks []network.RiskID) []network.FiberID {
	var fibers []network.FiberID
	for _, risk := range risks {
		fibers = append(fibers, d.risks[risk].Fibers...)
	}
	slices.Sort(fibers)
	return slices.Compact(fibers)
}

// lostTo returns, by link and by node, what some risks take down and kill under any mapping.
func (d *design) lostTo(failed []network.RiskID) (gone, dead []bool) {
	gone, dead = make([]bool, len(d.Links)), make([]bool, len(d.Nodes))
	for _, risk := range failed {
		for _, link := range d.risks[risk].Links {
			gone[link] = true
		}
		for _, router := range d.risks[risk].Routers {
			dead[router] = true
		}
	}
	for id := range d.Links {
		if link := &d.Links[id]; dead[link.Source] || dead[link.Target] {
			gone[id] = true
		}
	}
	return gone, dead
}

// countParts counts the components of the logical layer that have a living required router.
// It leaves out some links, and all that the failed risks take down under any mapping.
func (d *design) countParts(without []network.LinkID, failed []network.RiskID) int {
	gone, dead := d.lostTo(failed)
	for _, link := range without {
		gone[link] = true
	}
	components := d.joinedWithout(gone)
	parts, counted := 0, make([]bool, len(d.Nodes))
	for _, router := range d.Routers {
		root := components.find(router)
		if !d.Nodes[router].Optional && !dead[router] && !counted[root] {
			counted[root] = true
			parts++
		}
	}
	return parts
}
