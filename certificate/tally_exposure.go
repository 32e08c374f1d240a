package certificate

import (
	"context"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// leastExposures lists sets of some failures. On each allowed lightpath, all failures of one of those sets take the link down.
func leastExposures(ctx context.Context, d *design, b *budget, id network.LinkID, failures [][]network.RiskID) ([]failureSet, error) {
	always, onFiber := newFailureSet(len(failures)), map[network.FiberID]failureSet{}
	for place, failure := range failures {
		for _, risk := range failure {
			if slices.Contains(d.risks[risk].Links, id) {
				always.add(place)
			}
			for _, fiber := range d.risks[risk].Fibers {
				if onFiber[fiber] == nil {
					onFiber[fiber] = newFailureSet(len(failures))
					b.spend(len(always))
				}
				onFiber[fiber].add(place)
			}
		}
		if err := b.check(ctx); err != nil {
			return nil, err
		}
	}
	if d.Links[id].Candidates == nil {
		return exposuresOfWalks(ctx, d, b, id, always, onFiber)
	}
	var exposures []failureSet
	for _, path := range d.allowedCandidates(id) {
		exposure := slices.Clone(always)
		for _, fiber := range path {
			exposure.unite(onFiber[fiber])
		}
		exposures = append(exposures, exposure)
		b.spend(len(exposure))
		if err := b.check(ctx); err != nil {
			return nil, err
		}
	}
	return exposures, nil
}

// exposedWalk is the start of a lightpath. Its hops and length stay 0 unless the link limits them.
type exposedWalk struct {
	at       network.NodeID
	exposure failureSet
	hops     int
	length   network.Distance
}

// beats reports whether any way on that is open to the other walk is open to w, and exposes it to no more.
func (w *exposedWalk) beats(other *exposedWalk) bool {
	return w.hops <= other.hops && w.length <= other.length && w.exposure.within(other.exposure)
}

// exposuresOfWalks extends walks from the link's source, the least exposed first. It drops a walk that another to
// the same node beats, or that is exposed to all that a finished one is.
func exposuresOfWalks(ctx context.Context, d *design, b *budget, id network.LinkID, always failureSet, onFiber map[network.FiberID]failureSet) ([]failureSet, error) {
	link := &d.Links[id]
	regions, fibersAt := regionsOf(d, link, onFiber)
	source, target := d.Ends(id)
	var finished []failureSet
	var walks queue[*exposedWalk]
	kept := map[network.NodeID][]*exposedWalk{}
	for walks.push(0, &exposedWalk{at: regions.find(source), exposure: always}); len(walks) > 0; {
		order, w := walks.pop()
		if slices.ContainsFunc(kept[w.at], func(other *exposedWalk) bool { return other.beats(w) }) ||
			slices.ContainsFunc(finished, func(other failureSet) bool { return other.within(w.exposure) }) {
			continue
		}
		if w.at == regions.find(target) {
			finished = append(finished, w.exposure)
			continue
		}
		kept[w.at] = append(kept[w.at], w)
		for _, id := range fibersAt(w.at) {
			fiber := &d.Fibers[id]
			next := &exposedWalk{regions.find(fiber.Source), slices.Clone(w.exposure).unite(onFiber[id]), w.hops, w.length}
			if next.at == w.at {
				next.at = regions.find(fiber.Target)
			}
			if !slices.Contains(link.Avoid, id) && next.staysWithinReach(link, fiber) {
				const perFailure = 1 << 24 // among equally exposed walks, the shorter go first
				walks.push(order+1+perFailure*(next.exposure.size()-w.exposure.size()), next)
				b.spend(8 + len(always))
			}
		}
		if err := b.check(ctx); err != nil {
			return nil, err
		}
	}
	return finished, nil
}

// staysWithinReach adds a fiber to the walk's hops and length.
func (w *exposedWalk) staysWithinReach(link *network.Link, fiber *network.Fiber) bool {
	if link.MaxHops != nil {
		if w.hops++; w.hops > *link.MaxHops {
			return false
		}
	}
	if link.MaxLength != nil {
		w.length += fiber.Distance()
		return w.length <= network.DistanceOf(*link.MaxLength)
	}
	return true
}

// regionsOf merges the nodes between which a link can go at no risk, unless it has a reach. The
// function lists the fibers that lead out of a region.
func regionsOf(d *design, link *network.Link, onFiber map[network.FiberID]failureSet) (partition, func(network.NodeID) []network.FiberID) {
	if link.HasReach() {
		return newPartition(d.Instance), func(node network.NodeID) []network.FiberID { return d.fibersAt[node] }
	}
	risky := slices.Sorted(maps.Keys(onFiber))
	regions := joinedByFibers(d.Instance, setOf(len(d.Fibers), slices.Concat(risky, link.Avoid)))
	exits := map[network.NodeID][]network.FiberID{}
	for _, id := range risky {
		if a, b := regions.find(d.Fibers[id].Source), regions.find(d.Fibers[id].Target); a != b {
			exits[a], exits[b] = append(exits[a], id), append(exits[b], id)
		}
	}
	return regions, func(region network.NodeID) []network.FiberID { return exits[region] }
}
