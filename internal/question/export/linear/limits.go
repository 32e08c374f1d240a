package linear

import (
	"maps"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// limits derives an argument's limits from the model, each when a leaf first asks for it.
type limits struct {
	*program
	argument *certificate.Argument
	derived  map[int]*vipr.Row
}

func (l *limits) at(place int) *vipr.Row {
	if l.derived[place] == nil {
		l.derived[place] = l.derive(&l.argument.Limits[place])
	}
	return l.derived[place]
}

func (l *limits) derive(written *certificate.Limit) *vipr.Row {
	switch {
	case len(written.Half) > 0:
		parts := make([]vipr.Multiple, len(written.Half))
		for i, place := range written.Half {
			parts[i] = once(l.at(place))
		}
		return l.halfLimit(parts, model.IDsOf(written.RoundUp, l.index.Links))
	case len(written.Fibers) > 0:
		return l.loadLimit(l.index.Fibers[written.Fibers[0]])
	}
	links := model.IDsOf(written.Links, l.index.Links)
	onFailure := func(failure []network.RiskID) *vipr.Row {
		switch {
		case written.Apart:
			return l.apartLimit(pairOf(links[0], links[1]), failure[0])
		case written.Diverse:
			return l.diverseRow(links, failure[0])
		default:
			return l.survivalLimit(l.bundleOf(written, links), failure)
		}
	}
	if len(written.Around) > 0 {
		return l.borderLimit(links, model.IDsOf(written.Around, l.index.Nodes), onFailure)
	}
	return onFailure(slices.Sorted(slices.Values(model.IDsOf(written.Risks, l.riskIDs))))
}

func (l *limits) bundleOf(written *certificate.Limit, links []network.LinkID) bundle {
	b := cutOf(links)
	b.hasSpares = true
	if len(written.Counts) > 0 {
		b.counts = written.Counts
	}
	if written.Bottleneck != nil {
		b.lengths = &l.argument.Bottlenecks[*written.Bottleneck]
	}
	for _, names := range written.Together {
		b.together = append(b.together, pairOf(l.index.Links[names[0]], l.index.Links[names[1]]))
	}
	return b
}

// fiberLimit bounds how many of some links ride a breakable fiber, by a limit on a risk that holds it.
func (p *program) fiberLimit(links []network.LinkID, fiber network.FiberID, onFailure func([]network.RiskID) *vipr.Row) *vipr.Row {
	risks := p.RisksOf[fiber]
	first := slices.IndexFunc(risks, func(risk network.RiskID) bool { return !p.Risks[risk].Equipment })
	failure := risks[first : first+1]
	row := onFailure(failure)
	if p.FailsAlone(fiber) {
		return row
	}
	multiples := []vipr.Multiple{once(row)}
	for _, link := range links {
		e := p.hitBy(link, failure)
		isCounted := func(t vipr.Term) bool { return p.charges[t.Variable].link == link }
		switch {
		case len(p.riding(link, fiber)) == 0:
		case !slices.ContainsFunc(row.Sum, isCounted): // it is down on any lightpath, and has taken a place
			multiples = append(multiples, once(p.onceRow(link, fiber)))
		case !e.isOfOneFiber():
			multiples = append(multiples, once(p.causeRow(e, fiber)))
		}
	}
	return p.Add(label("riders", p.fiberName(fiber), p.LinkNames(links)), multiples...)
}

// borderLimit bounds how often some links cross the border around some nodes.
//
// What leaves those nodes and what enters them differ by a known number. So the crossings are that number
// plus twice what enters, and rounding half of their limit gains what parity allows.
func (p *program) borderLimit(links []network.LinkID, around []network.NodeID, onFailure func([]network.RiskID) *vipr.Row) *vipr.Row {
	var crossings, balance, negated []vipr.Multiple
	for _, node := range around {
		for _, arc := range p.Arcs[node] {
			if !slices.Contains(around, arc.To) {
				crossings = append(crossings, once(p.fiberLimit(links, arc.Fiber, onFailure)))
			}
		}
		for _, link := range links {
			if p.Nodes[node].Site == nil {
				row := p.pathRow(link, node, layer{})
				balance, negated = append(balance, once(row)), append(negated, times(-1, row))
			}
		}
	}
	fields := [][]string{p.NodeNames(around), p.LinkNames(links)}
	if crossings == nil { // equations alone cannot be rounded, and a link that must cross has no path anyway
		return p.Add(label("crossings", fields...))
	}
	entries := p.Round(label("entries", fields...), 2, append(crossings, negated...)...)
	return p.Add(label("crossings", fields...), append(balance, times(2, entries))...)
}

// halfLimit halves a sum of limits that only count fibers. Each link's fibers with an odd count
// make way for twice their half, and what is left rounds down.
func (p *program) halfLimit(parts []vipr.Multiple, roundUp []network.LinkID) *vipr.Row {
	sum, _ := p.Total(parts)
	odd := map[network.LinkID][]network.FiberID{}
	for _, t := range sum {
		if c := p.charges[t.Variable]; t.Times%2 != 0 {
			odd[c.link] = append(odd[c.link], c.event.fibers[0])
		}
	}
	for _, link := range slices.Sorted(maps.Keys(odd)) {
		slices.Sort(odd[link])
		switch h := (&half{link, slices.Compact(odd[link]), oneIf(slices.Contains(roundUp, link))}); {
		case len(h.fibers) > 1:
			parts = append(parts, once(p.halfAboveRow(h)))
		case h.offset == 1:
			parts = append(parts, once(p.onceRow(link, h.fibers[0])))
		}
	}
	return p.Round("halves", 2, parts...)
}
