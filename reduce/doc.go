// Package reduce is k-SMART, from Kurant and Thiran's "Survivable Routing in IP-over-WDM
// Networks in the Presence of Multiple Failures". It merges sets of routers that can be
// mapped survivably on their own links, which leaves a smaller graph with the same verdict.
//
// [Contract] does that with small patterns, and [Contraction.Extend] with anyone's
// lightpaths. Package encode writes what is left for a solver, and [Contraction.Lift]
// turns that solver's answer into a mapping of the instance. Or ksmart.Solve decides what is left,
// given the contraction among its options.
//
// Contraction keeps the verdict, but not the cheapest mapping. It ignores wavelength limits,
// continuity and demands, which couple the links: the verdict that it keeps is that of the instance
// without them. A piece's lightpaths may take room that other links need, or let one failure take down
// too much capacity. So encode then takes no pieces, Lift may refuse them, and Solve reroutes inside them.
package reduce
