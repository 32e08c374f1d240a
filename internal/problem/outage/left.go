package outage

import (
	"fmt"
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
	var links []network.LinkID
	for id, gone := range goneLinks {
		if !gone {
			links = append(links, network.LinkID(id))
		}
	}
	left := o.whole.Part(slices.DeleteFunc(slices.Clone(o.whole.Routers), func(router network.NodeID) bool { return o.routers[router] }), links)
	left.Fibers = nil
	for id, fiber := range o.whole.Fibers {
		if !o.fibers[id] {
			left.Fibers = append(left.Fibers, fiber)
		}
	}
	fibers := renumber[network.FiberID](o.fibers)
	for id := range left.Links {
		link := &left.Links[id]
		link.Avoid, link.Candidates = fibers.of(link.Avoid), slices.DeleteFunc(slices.Clone(link.Candidates), o.hits)
		for i, path := range link.Candidates {
			link.Candidates[i] = fibers.of(path)
		}
	}
	for id := range left.Groups {
		left.Groups[id].Fibers = fibers.of(left.Groups[id].Fibers)
	}
	left.Groups = slices.DeleteFunc(left.Groups, func(g network.Group) bool { return len(g.Fibers)+len(g.Nodes)+len(g.Routers)+len(g.Links) == 0 })
	left.Accepted = o.stillAccepted(left)
	return left
}

// stillAccepted returns what is yet to fail of each accepted failure. Only a risk that was named
// has failed: to accept two fibers is not to accept one of them with the other's whole duct.
func (o *Outage) stillAccepted(left *network.Instance) [][]string {
	if len(o.whole.Accepted) == 0 {
		return nil
	}
	var accepted [][]string
	fullNames, seen := FullNames(o.whole), map[string]bool{}
	for _, failure := range o.whole.Accepted {
		rest := slices.DeleteFunc(slices.Clone(failure), func(risk string) bool { return o.named[fullNames[risk]] })
		if key := fmt.Sprintf("%q", slices.Sorted(slices.Values(rest))); len(rest) > 0 && !seen[key] {
			accepted, seen[key] = append(accepted, rest), true
		}
	}
	return Rename(accepted, o.whole, left)
}
