package oracle

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// risk is a failure of one thing, under the name that the instance has for it.
type risk struct {
	failure
	name string
}

// risksOf leaves out each risk that the instance accepts by its name alone, so its indexes are risk IDs.
func risksOf(in *network.Instance) (risks []risk) {
	named := in.AllRisks()
	for i, f := range allRisksOf(in) {
		if !holdsOneOf([]string{named[i].Name}, in.Accepted) {
			risks = append(risks, risk{f, named[i].Name})
		}
	}
	return risks
}

func holdsOneOf(names []string, failures [][]string) bool {
	return slices.ContainsFunc(failures, func(failure []string) bool {
		return !slices.ContainsFunc(failure, func(name string) bool { return !slices.Contains(names, name) })
	})
}

// eachFailure visits the sets of at most k risks that can fail, but for those that hold an accepted one.
// The names last only as long as the visit.
func (q Question) eachFailure(k int, accepted [][]string, visit func(f failure, names []string)) {
	var risks []risk
	for id, risk := range risksOf(q.Instance) {
		if q.Only == nil || slices.Contains(q.Only, network.RiskID(id)) {
			risks = append(risks, risk)
		}
	}
	var extend func(so failure, names []string, next int)
	extend = func(so failure, names []string, next int) {
		if holdsOneOf(names, accepted) {
			return
		}
		visit(so, names)
		for i := next; i < len(risks) && len(names) < k; i++ {
			extend(so.and(risks[i].failure), append(names, risks[i].name), i+1)
		}
	}
	extend(failure{}, nil, 0)
}

// leastFailures lists the failures of at most k risks that have a property, and hold no other such
// failure, nor one that is accepted by name.
func (q Question) leastFailures(k int, has func(failure) bool) (least [][]string) {
	for size := range min(k, len(risksOf(q.Instance))) + 1 {
		q.eachFailure(size, slices.Concat(q.Accepted, least), func(f failure, names []string) {
			if len(names) == size && has(f) {
				least = append(least, slices.Clone(names))
			}
		})
	}
	return least
}

// Unavoidable lists the least failures of at most k risks that part two required routers, or the ends of
// a demand, whichever lightpaths the links take. If those are apart with no failure, it lists none.
func (q Question) Unavoidable(k int) [][]string {
	layer, choices := Ask(q.Instance).connectivity(), q.openLinks(free)
	least := q.leastFailures(k, func(f failure) bool {
		for _, link := range choices {
			if !slices.ContainsFunc(link.choices, func(c choice) bool { return c.uses&f.fibers == 0 }) {
				f.links |= 1 << link.id
			}
		}
		return layer.disconnects(f) || slices.ContainsFunc(q.Demands, func(d network.Demand) bool {
			ends := layer
			ends.required = 1<<d.Source | 1<<d.Target
			return d.Bandwidth() > 0 && ends.disconnects(f)
		})
	})
	return slices.DeleteFunc(least, func(names []string) bool { return len(names) == 0 })
}

// AcceptedUpTo lists the failures that the instance names and, if it accepts those, the unavoidable ones
// of at most k risks.
func (q Question) AcceptedUpTo(k int) [][]string {
	if !q.AcceptUnavoidable {
		return q.Accepted
	}
	return slices.Concat(q.Accepted, q.Unavoidable(k))
}
