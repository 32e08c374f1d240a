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
	if len(c.Spared) == 0 {
		return KeyOf(c.Links)
	}
	return KeyOf(c.Links) + "\x00" + KeyOf(c.Spared)
}

// Spares reports whether risk kills one of the cut's spared routers.
func (m *Model) Spares(cut Cut, risk network.RiskID) bool {
	for _, router := range cut.Spared {
		if m.Kills(risk, router) {
			return true
		}
	}
	return false
}
