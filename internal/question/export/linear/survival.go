package linear

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// These are the rows that couple links. They hold for every survivable mapping.

// bundle is links of which a failure may take down only so many.
type bundle struct {
	links  []network.LinkID
	counts []int64
	// together has further links, in pairs that one more risk takes down if they share it.
	together []pair
	// hasSpares says that each of the k risks that is left over counts on taking down one of links.
	hasSpares bool
	// lengths, if set, say that it is the traffic that needs the links.
	lengths *certificate.Bottleneck
}

func cutOf(links []network.LinkID) bundle {
	return bundle{links: links, counts: slices.Repeat([]int64{1}, len(links))}
}

func (b *bundle) total() (total int64) {
	for _, count := range b.counts {
		total += count
	}
	return total
}

func (b *bundle) paired() (links []network.LinkID) {
	for _, two := range b.together {
		links = append(links, two[:]...)
	}
	return links
}

// survivalLimit bounds what the links count that a failure hits. It assumes that the pairs share, and
// under a bound on utilization that the mapping beats it. The model's row asks nothing otherwise.
func (p *program) survivalLimit(b bundle, failure []network.RiskID) *vipr.Row {
	var spares int64
	if b.hasSpares && p.Acceptance.IsEmpty() && !slices.ContainsFunc(b.links, func(link network.LinkID) bool { return !p.Exposed(link) }) {
		spares = int64(min(p.K-len(failure)-len(b.together), len(p.Links)))
	}
	fields := [][]string{p.RiskNames(failure), p.LinkNames(b.links), numerals(spares), p.LinkNames(b.paired())}
	var conditions []*vipr.Row
	for _, links := range b.together {
		conditions = append(conditions, p.whetherShare(links).Reached)
	}
	kind, mostDown := "cutset", p.mostDownForConnection
	if b.lengths != nil {
		kind, mostDown = "traffic", p.mostDownForTraffic
		fields = append(append(fields, numerals(b.counts...)), lengthFields(b.lengths)...)
		if p.uncongested != nil {
			conditions = append(conditions, p.uncongested)
		}
	}
	most := mostDown(b, p.lossTo(failure, b.paired())) - spares
	waived := b.total() - most // what each condition that is not met adds to most
	name := label(kind, fields...)
	row := p.AtMost(name, func() (sum vipr.Sum, _ int64) {
		for i, link := range b.links {
			sum = append(sum, p.happens(p.hitBy(link, failure)).Times(b.counts[i])...)
		}
		for _, condition := range conditions {
			sum = append(sum, condition.Sum.Times(-waived)...)
		}
		return sum, most + waived*int64(len(b.together))
	})
	if len(conditions) == 0 {
		return row
	}
	multiples := []vipr.Multiple{once(row)}
	for _, condition := range conditions {
		multiples = append(multiples, times(waived, condition))
	}
	return p.Add(name, multiples...)
}

// loss is what is down and dead under any mapping.
type loss struct {
	down []bool // by link
	dead []bool // by node
}

func (p *program) lossTo(failure []network.RiskID, more []network.LinkID) loss {
	l := loss{make([]bool, len(p.Links)), make([]bool, len(p.Nodes))}
	for _, risk := range failure {
		more = append(more, p.Risks[risk].Links...)
		for _, router := range p.Risks[risk].Routers {
			l.dead[router] = true
		}
	}
	for id := range p.Links {
		link := &p.Links[id]
		l.down[id] = link.Source != link.Target && (l.dead[link.Source] || l.dead[link.Target])
	}
	return l.and(more...)
}

func (l loss) and(links ...network.LinkID) loss {
	l.down = slices.Clone(l.down)
	for _, link := range links {
		l.down[link] = true
	}
	return l
}

// mostDownForConnection keeps up a tree of the bundle's links, over the parts that are left without them.
func (p *program) mostDownForConnection(b bundle, lost loss) int64 {
	parts := graph.NewSets[network.NodeID](len(p.Nodes))
	for id, isDown := range lost.and(b.links...).down {
		if !isDown {
			parts.Join(p.Links[id].Source, p.Links[id].Target)
		}
	}
	most := b.total()
	living := slices.DeleteFunc(p.Required(), func(router network.NodeID) bool { return lost.dead[router] })
	for _, router := range living {
		most -= oneIf(parts.Join(living[0], router))
	}
	return most
}

// apartLimit lets a risk hit only one of two links, which are assumed not to share.
func (p *program) apartLimit(links pair, risk network.RiskID) *vipr.Row {
	name := label("apart", []string{p.Risks[risk].Name}, p.LinkNames(links[:]))
	row := p.AtMost(name, func() (vipr.Sum, int64) { return minus(p.hits(links[:], risk), p.share(links)), 1 })
	return p.Add(name, once(row), once(p.whetherShare(links).Below))
}

// diverseRow lets a risk take down only one of some diverse links.
func (p *program) diverseRow(links []network.LinkID, risk network.RiskID) *vipr.Row {
	return p.AtMost(label("diverse", []string{p.Risks[risk].Name}, p.LinkNames(links)), func() (vipr.Sum, int64) {
		lost := p.lossTo([]network.RiskID{risk}, nil)
		others := slices.DeleteFunc(slices.Clone(links), func(link network.LinkID) bool { return lost.down[link] })
		return p.hits(others, risk), 1 - int64(len(links)-len(others))
	})
}

func (p *program) hits(links []network.LinkID, risk network.RiskID) (sum vipr.Sum) {
	for _, link := range links {
		sum = append(sum, p.happens(p.hitBy(link, []network.RiskID{risk}))...)
	}
	return sum
}

// roomOn returns the most load that a fiber carries, and whether it has such a limit.
func (p *program) roomOn(fiber network.FiberID) (room int64, isLimited bool) {
	own := p.Fibers[fiber].Wavelengths
	switch {
	case p.narrowed != nil && (own == nil || int64(*own) > p.narrowed.Most):
		return p.narrowed.Most, true
	case own != nil:
		return int64(*own), true
	}
	return 0, false
}

// loadLimit keeps a fiber's load within its room.
func (p *program) loadLimit(fiber network.FiberID) *vipr.Row {
	load := func() (sum vipr.Sum) {
		for link := range network.LinkID(len(p.Links)) {
			sum = append(sum, p.riding(link, fiber).Times(int64(p.Links[link].Width()))...)
		}
		return sum
	}
	if room, _ := p.roomOn(fiber); p.Fibers[fiber].Carries(int(room) + 1) {
		name := label("peak", p.fiberName(fiber))
		return p.Add(name, once(p.AtMost(name, func() (vipr.Sum, int64) { return minus(load(), p.narrowed.Sum), 0 })), once(p.narrowed))
	}
	return p.AtMost(label("load", p.fiberName(fiber)), func() (vipr.Sum, int64) { return load(), int64(*p.Fibers[fiber].Wavelengths) })
}
