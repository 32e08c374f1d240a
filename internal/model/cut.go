package model

import (
	"encoding/binary"

	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Cut is the links between some routers and the rest, with a required one on each side. A failure may not take
// them all down unless it also kills a spared router.
type Cut struct {
	Links []network.LinkID // in order
	// Spared holds a required router from each side that a failure could wipe out.
	Spared []network.NodeID
	// Bottleneck, if set, makes it a cover instead: links without which the traffic does not fit,
	// though they need not part any routers. Spared then has the ends of that traffic.
	Bottleneck *traffic.Bottleneck
	// Diverse makes it two diverse links instead. Whatever k is, no one risk may take both down, unless
	// it kills an end of both.
	Diverse bool
}

func diversePairs(in *network.Instance) (pairs []Cut) {
	isListed := map[[2]network.LinkID]bool{}
	for _, group := range in.DiverseGroups() {
		for i, a := range group.Links {
			for _, b := range group.Links[:i] {
				if pair := [2]network.LinkID{min(a, b), max(a, b)}; !isListed[pair] {
					isListed[pair], pairs = true, append(pairs, Cut{Links: pair[:], Diverse: true})
				}
			}
		}
	}
	return pairs
}

// CoverOf returns the fewest of some links that exceed a bottleneck, as all of them must.
func (m *Model) CoverOf(b *traffic.Bottleneck, down []network.LinkID) Cut {
	return Cut{Links: b.Cover(down), Spared: m.Mortals(b.Routers), Bottleneck: b}
}

// Core is a guess at why there is no survivable mapping: some cuts, and the risks
// that threaten them.
type Core struct {
	Cuts  []Cut
	Risks []network.RiskID
}

// BySize orders cuts from the smallest.
func BySize(a, b Cut) int { return len(a.Links) - len(b.Links) }

// Key identifies a list of ids in a map.
type Key string

// KeyOf returns a key that equal lists share.
func KeyOf[ID ~int32 | ~int64](ids []ID) Key {
	key := make([]byte, 0, 64)
	for _, id := range ids {
		key = binary.AppendUvarint(key, uint64(id)+1)
	}
	return Key(key)
}

// Key returns a key that equal cuts share.
func (c Cut) Key() Key {
	if c.Diverse {
		return KeyOf(c.Links) + "\x00\x00"
	}
	if len(c.Spared) == 0 {
		return KeyOf(c.Links)
	}
	return KeyOf(c.Links) + "\x00" + KeyOf(c.Spared)
}

// Spares reports whether risk may take the whole cut down: it kills one of its spared routers or, if its
// links are diverse, an end of two of them.
func (m *Model) Spares(cut Cut, risk network.RiskID) bool {
	if cut.Diverse {
		killed := 0
		for _, link := range cut.Links {
			if m.Risks[risk].KillsEndOf(&m.Links[link]) {
				killed++
			}
		}
		return killed > 1
	}
	for _, router := range cut.Spared {
		if m.Kills(risk, router) {
			return true
		}
	}
	return false
}
