package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/network"
)

func (p *Page) validate() error {
	in := p.Instance
	if err := in.Validate(); err != nil {
		return err
	}
	risks := len(in.Risks())
	return cmp.Or(
		p.validateMapping(),
		p.validateSets("piece", p.Pieces),
		p.validateSets("part", p.ConflictParts),
		p.validateCrossing(),
		inRange("conflict link", p.ConflictLinks, len(in.Links)),
		inRange("conflict risk", p.ConflictRisks, risks),
		inRange("full fiber", p.ConflictFull, len(in.Fibers)),
		inRange("conflict node", p.ConflictSide, len(in.Nodes)),
		inRange("widened fiber", slices.Sorted(maps.Keys(p.AddedWavelengths)), len(in.Fibers)),
		inRange("upgraded link", slices.Sorted(maps.Keys(p.AddedCapacity)), len(in.Links)),
		inRange("added link", p.AddedLinks, len(in.Links)),
		inRange("added fiber", p.AddedFibers, len(in.Fibers)),
		inRange("failed risk", p.Failure, risks),
	)
}

func (p *Page) validateMapping() error {
	if p.Mapping != nil && len(p.Mapping) != len(p.Instance.Links) {
		return fmt.Errorf("the mapping has %d entries for %d links", len(p.Mapping), len(p.Instance.Links))
	}
	for link, path := range p.Mapping {
		if len(path) == 0 {
			continue
		}
		if _, err := p.Instance.Walk(network.LinkID(link), path); err != nil {
			return err
		}
	}
	return nil
}

func (p *Page) validateCrossing() error {
	if p.Crossing == nil {
		return nil
	}
	return cmp.Or(
		inRange("crossing link", p.Crossing.Links(), len(p.Instance.Links)),
		inRange("crossing end", p.Crossing.Ends[:], len(p.Instance.Nodes)),
		inRange("border fiber", p.Crossing.Border, len(p.Instance.Fibers)),
	)
}

func (p *Page) validateSets(noun string, sets [][]network.NodeID) error {
	unclaimed := make(map[network.NodeID]bool, len(p.Instance.Routers))
	for _, router := range p.Instance.Routers {
		unclaimed[router] = true
	}
	for _, routers := range sets {
		for _, node := range routers {
			if !unclaimed[node] {
				return fmt.Errorf("node %d of a %s is no router, or is listed twice", node, noun)
			}
			unclaimed[node] = false
		}
	}
	return nil
}

func inRange[ID ~int32](what string, ids []ID, count int) error {
	for _, id := range ids {
		if id < 0 || int(id) >= count {
			return fmt.Errorf("%s %d does not exist", what, id)
		}
	}
	return nil
}
