package outage

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// numbering gives each id its new one, or removed.
type numbering[ID ~int32] []ID

const removed = -1

func renumber[ID ~int32](gone []bool) numbering[ID] {
	ids, next := make(numbering[ID], len(gone)), ID(0)
	for id := range ids {
		ids[id] = removed
		if !gone[id] {
			ids[id] = next
			next++
		}
	}
	return ids
}

// of returns the new ids of those that remain.
func (n numbering[ID]) of(old []ID) (kept []ID) {
	for _, id := range old {
		if n[id] != removed {
			kept = append(kept, n[id])
		}
	}
	return kept
}

// without removes the fibers and routers that are out, and some links. The fibers are
// removed and not just avoided, so that no link that a repair adds can ride them.
func (o *Outage) without(goneLinks []bool) *network.Instance {
	left, fibers := *o.whole, renumber[network.FiberID](o.fibers)
	left.Routers = slices.DeleteFunc(slices.Clone(left.Routers), func(router network.NodeID) bool { return o.routers[router] })
	left.Fibers, left.Links, left.Groups = nil, nil, nil
	for id, fiber := range o.whole.Fibers {
		if !o.fibers[id] {
			left.Fibers = append(left.Fibers, fiber)
		}
	}
	for id, link := range o.whole.Links {
		if goneLinks[id] {
			continue
		}
		link.Avoid, link.Candidates = fibers.of(link.Avoid), slices.DeleteFunc(slices.Clone(link.Candidates), o.hits)
		for i, path := range link.Candidates {
			link.Candidates[i] = fibers.of(path)
		}
		left.Links = append(left.Links, link)
	}
	for _, group := range o.whole.Groups {
		group.Fibers = fibers.of(group.Fibers)
		if group.Fibers != nil {
			left.Groups = append(left.Groups, group)
		}
	}
	return &left
}
