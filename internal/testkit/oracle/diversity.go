package oracle

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Sharing is two diverse links, the lower first, and the name of a risk that takes down both.
type Sharing struct {
	Links [2]network.LinkID
	Risk  string
}

// taboo is a sharing that no mapping may have.
type taboo struct {
	Sharing
	failure
}

func areDiverse(in *network.Instance, a, b network.LinkID) bool {
	protects := func(standby, working network.LinkID) bool {
		return in.Links[standby].Protects != nil && *in.Links[standby].Protects == working
	}
	return protects(a, b) || protects(b, a) || slices.ContainsFunc(in.Diverse, func(group network.DiverseGroup) bool {
		return slices.Contains(group.Links, a) && slices.Contains(group.Links, b)
	})
}

func (q Question) taboos() (taboos []taboo) {
	var pairs [][2]network.LinkID
	for b := range network.LinkID(len(q.Links)) {
		for a := range b {
			if areDiverse(q.Instance, a, b) {
				pairs = append(pairs, [2]network.LinkID{a, b})
			}
		}
	}
	if pairs == nil {
		return nil
	}
	q.eachFailure(1, q.AcceptedUpTo(1), func(f failure, names []string) {
		killsEnd := func(link network.LinkID) bool { return f.dead&(1<<q.Links[link].Source|1<<q.Links[link].Target) != 0 }
		for _, pair := range pairs {
			if len(names) == 1 && (!killsEnd(pair[0]) || !killsEnd(pair[1])) {
				taboos = append(taboos, taboo{Sharing{pair, names[0]}, f})
			}
		}
	})
	return taboos
}

func (t taboo) isBroken(uses []fiberSet) bool {
	isDown := func(link network.LinkID) bool { return t.links>>link&1 == 1 || t.fibers&uses[link] != 0 }
	return isDown(t.Links[0]) && isDown(t.Links[1])
}

// admits reports whether some lightpaths fit the wavelengths, and keep the diverse links apart.
func (l layer) admits(uses []fiberSet) bool {
	return !slices.ContainsFunc(l.taboos, func(t taboo) bool { return t.isBroken(uses) }) && fits(l.traffic.in, uses)
}

// Sharings lists each way in which a mapping fails to keep the diverse links apart.
func (q Question) Sharings(mapping network.Mapping) (sharings []Sharing) {
	uses := usesOf(mapping)
	for _, t := range q.taboos() {
		if t.isBroken(uses) {
			sharings = append(sharings, t.Sharing)
		}
	}
	return sharings
}
