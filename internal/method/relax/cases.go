package relax

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// FactKind says what a [Fact] is about.
type FactKind uint8

// The kinds of fact.
const (
	Rides  FactKind = iota // Link rides Fiber
	Shares                 // Link and Other share a risk that is not a node
	Holds                  // Link holds Channel
	Moves                  // Link leaves its lightpath of today
)

// Fact is a statement about a link that is true or false of each mapping, and so can be branched on.
type Fact struct {
	Kind        FactKind
	Link, Other network.LinkID
	Fiber       network.FiberID
	Channel     network.Channel
}

// Case assumes that a fact is true, or that it is false.
type Case struct {
	Fact
	IsTrue bool
}

// rules restricts one link's lightpath, by the present cases and the fibers' wavelengths.
type rules struct {
	barred, required []network.FiberID
	mustMove         bool
	mustStay         bool
	assumed          bool // some case is about the link
}

// setRules derives each link's rules from the present cases.
func (r *Relaxation) setRules() {
	for link := range r.rules {
		r.rules[link] = rules{barred: slices.Clip(r.tooNarrow[r.graph.Links[link].Width()])}
	}
	aboutChannels := map[network.LinkID][]Case{}
	for _, c := range r.cases {
		rule := &r.rules[c.Link]
		rule.assumed = rule.assumed || c.Kind != Shares
		switch {
		case c.Kind == Rides && c.IsTrue:
			rule.required = append(rule.required, c.Fiber)
		case c.Kind == Rides:
			rule.barred = append(rule.barred, c.Fiber)
		case c.Kind == Moves:
			rule.mustMove, rule.mustStay = c.IsTrue, !c.IsTrue
		case c.Kind == Holds:
			aboutChannels[c.Link] = append(aboutChannels[c.Link], c)
		}
	}
	for link, cases := range aboutChannels {
		for fiber := range network.FiberID(len(r.graph.Fibers)) {
			if !hasChannels(&r.graph.Fibers[fiber], r.graph.Links[link].Width(), cases) {
				r.rules[link].barred = append(r.rules[link].barred, fiber)
			}
		}
	}
}

// hasChannels reports whether a fiber has each channel that some cases give one link, and room for
// the link's width without those that they deny it.
func hasChannels(fiber *network.Fiber, width int, cases []Case) bool {
	for _, c := range cases {
		switch has := fiber.Carries(int(c.Channel)); {
		case c.IsTrue && !has:
			return false
		case !c.IsTrue && has:
			width++
		}
	}
	return fiber.Carries(width)
}

// allows reports whether a column obeys the present cases.
func (r *Relaxation) allows(c *column) bool {
	rule := &r.rules[c.link]
	if (c.stays && rule.mustMove) || (!c.stays && rule.mustStay) {
		return false
	}
	return c.count(rule.barred) == 0 && c.count(rule.required) == len(rule.required)
}

// isOpen reports whether no present case settles a fact.
func (r *Relaxation) isOpen(fact Fact) bool {
	return !slices.ContainsFunc(r.cases, func(c Case) bool { return c.Fact == fact })
}
