package certificate

import (
	"errors"

	"github.com/ksmart/ksmart/network"
)

var errOnlyCountsFold = errors.New("only a count of failures can be folded")

// chains has, for the failure of a fiber by itself, those of all fibers in its chain. They take down the same links
// under every mapping: a lightpath that enters a node with two fibers and no end of a link leaves it by the other one.
type chains map[failureKey][]failureKey

func chainsOf(d *design) chains {
	isInner := make([]bool, len(d.Nodes))
	for node, fibers := range d.fibersAt {
		isInner[node] = len(fibers) == 2
	}
	for link := range network.LinkID(len(d.Links)) {
		source, target := d.Ends(link)
		isInner[source], isInner[target] = false, false
	}
	leadsOut := make([]bool, len(d.Fibers))
	for id := range d.Fibers {
		leadsOut[id] = !isInner[d.Fibers[id].Source] || !isInner[d.Fibers[id].Target]
	}
	stretches, along := joinedByFibers(d.Instance, leadsOut), map[network.NodeID][]failureKey{}
	for id := range network.RiskID(len(d.risks)) {
		if d.risks[id].Kind != network.FiberRisk {
			continue
		}
		fiber := &d.Fibers[d.risks[id].Fibers[0]]
		inner := fiber.Source
		if !isInner[inner] {
			inner = fiber.Target
		}
		if isInner[inner] && fiber.Source != fiber.Target {
			along[stretches.find(inner)] = append(along[stretches.find(inner)], keyOfFailure([]network.RiskID{id}))
		}
	}
	c := chains{}
	for _, alike := range along {
		for _, failure := range alike {
			c[failure] = alike
		}
	}
	return c
}

// alike returns the failures that break a mapping if and only if one does. The first stands for them all.
func (c chains) alike(failure failureKey) []failureKey {
	if alike, isInChain := c[failure]; isInChain {
		return alike
	}
	return []failureKey{failure}
}
