package relax

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Pair is two links, in order.
type Pair [2]network.LinkID

// bundle is links of which a failure may take down only so many.
type bundle struct {
	links []network.LinkID
	// mustStayUp is how many of them any failure must leave up: 1 for a cut, more for a partition.
	mustStayUp int
	// bottleneck, if set, is why. Each link then counts as often as counts says, unless that is nil.
	bottleneck *traffic.Bottleneck
	counts     []int
	// The bundle says nothing of a failure that kills one of spared, as in a cut.
	spared []network.NodeID
	// noDeaths says that it holds only for failures that kill no router at all.
	noDeaths bool
	// together are further links of the same cut, in pairs that share a risk in the present case.
	together []Pair
	// apart says that it is no cut, but two links that share no risk in the present case.
	apart bool
	// diverse, with apart, says that they are any number of links of a diverse group instead.
	diverse bool

	// These are the numbers of the last solution that broke none of its limits, and of the last that broke one.
	lastObeyed, lastBroken int64
}

// total returns what all of the bundle's links count.
func (b *bundle) total() (total int) {
	if b.counts == nil {
		return len(b.links)
	}
	for _, count := range b.counts {
		total += count
	}
	return total
}

// without returns the bundle in which some of its links are taken to be down, and count no longer.
func (b *bundle) without(isDown func(network.LinkID) bool) *bundle {
	rest := &bundle{mustStayUp: b.mustStayUp, bottleneck: b.bottleneck, spared: b.spared, together: b.together, lastBroken: b.lastBroken}
	for i, link := range b.links {
		if isDown(link) {
			continue
		}
		if rest.links = append(rest.links, link); b.counts != nil {
			rest.counts = append(rest.counts, b.counts[i])
		}
	}
	if b.bottleneck != nil { // the checker's knapsack goes no lower than -1
		rest.mustStayUp = min(rest.mustStayUp, rest.total()+1)
	}
	return rest
}

// limit is an inequality that every survivable mapping obeys, in the case that it was
// made for. It is never changed, so workers share it.
type limit struct {
	terms []term // in order of link
	// common, unless nil, has for each of [Basis.widths] what any link that wide adds, if terms has none
	// for it. A fiber's room counts every link, and few of them ever ride it.
	common   []term
	capacity int

	// The rest tells the checker why it holds. A failure has bundle and risks, a border has bundle and
	// around, a load has fibers and perhaps a channel or isPacking, and a half has parts and roundUp.
	bundle    *bundle
	risks     []network.RiskID
	around    []network.NodeID
	fibers    []network.FiberID
	channel   network.Channel
	isPacking bool
	parts     []*limit
	roundUp   []network.LinkID
}

// term is what one link adds to a limit: a count of fibers, and a gate.
type term struct {
	link  network.LinkID
	each  []network.FiberID // a fiber may be listed several times
	gate  gate
	width int // unless 0, it multiplies both
}

// gate counts the fibers of a set in a way that does not add up along a path.
type gate struct {
	fibers []network.FiberID
	kind   gateKind
}

type gateKind uint8

const (
	once     gateKind = iota // 1 if the path has any of them
	atNode                   // the same, for the fibers of a node that a path must enter and leave
	halfDown                 // half their number, rounded down
	halfUp
)

// of returns a column's coefficient in the term's limit.
func (t *term) of(c *column) int {
	gated := c.count(t.gate.fibers)
	switch t.gate.kind {
	case halfDown:
		gated /= 2
	case halfUp:
		gated = (gated + 1) / 2
	default:
		gated = min(gated, 1)
	}
	return (c.count(t.each) + gated) * max(1, t.width)
}

// ownTerm returns the term that the limit has for link alone, or nil.
func (l *limit) ownTerm(link network.LinkID) *term {
	at, found := slices.BinarySearchFunc(l.terms, link, func(t term, link network.LinkID) int { return cmp.Compare(t.link, link) })
	if !found {
		return nil
	}
	return &l.terms[at]
}

// commonTerm returns what link adds to a limit that has no term for it alone, or nil.
func (b *Basis) commonTerm(l *limit, link network.LinkID) *term {
	if l.common == nil || l.ownTerm(link) != nil {
		return nil
	}
	return &l.common[b.widthOf[link]]
}

// commonFibers returns, each once, the fibers that the common terms count.
func (l *limit) commonFibers() (fibers []network.FiberID) {
	for i := range l.common {
		fibers = append(append(fibers, l.common[i].each...), l.common[i].gate.fibers...)
	}
	slices.Sort(fibers)
	return slices.Compact(fibers)
}

// linksIn returns how many links a limit counts.
func (b *Basis) linksIn(l *limit) int {
	if l.common != nil {
		return len(b.widthOf)
	}
	return len(l.terms)
}

// isAdditive reports whether the limit only counts fibers, as each part of a half must.
func (l *limit) isAdditive() bool {
	isUnfit := func(t term) bool { return t.gate.fibers != nil || t.width > tuning.WidestHalved }
	return l.parts == nil && !slices.ContainsFunc(l.terms, isUnfit) && !slices.ContainsFunc(l.common, isUnfit)
}

// failures lists the failures that a mapping must survive for the limit to hold.
func (l *limit) failures(m *model.Model) (failures [][]network.RiskID) {
	for _, part := range l.parts {
		failures = append(failures, part.failures(m)...)
	}
	if l.bundle != nil && l.bundle.diverse {
		return nil
	}
	if l.bundle != nil && l.around == nil {
		failures = append(failures, slices.Sorted(slices.Values(l.risks)))
	}
	for _, node := range l.around {
		for _, arc := range m.Arcs[node] {
			failures = append(failures, m.RisksOf[arc.Fiber][:1])
		}
	}
	return failures
}

// capacity returns how many of b's links some risks may take down together.
func (r *Relaxation) capacity(b *bundle, risks int) int {
	if b.apart {
		return 1
	}
	// Of the k risks that may fail, one goes to each pair that is together. Each that is left over
	// takes down one more link, provided that every link can be taken down.
	more := r.graph.K - risks - len(b.together)
	if r.excused != nil || slices.ContainsFunc(b.links, func(link network.LinkID) bool { return !r.graph.Exposed(link) }) {
		more = 0
	}
	return b.total() - b.mustStayUp - min(more, len(r.graph.Links))
}

// failureLimit bounds the links of b that some risks take down.
func (r *Relaxation) failureLimit(b *bundle, risks []network.RiskID) *limit {
	isDown := func(link network.LinkID) bool {
		return slices.ContainsFunc(r.graph.FixedOn[link], func(risk network.RiskID) bool { return slices.Contains(risks, risk) })
	}
	if !b.apart && slices.ContainsFunc(b.links, isDown) { // those are down on any lightpath, and the checker leaves them out too
		b = b.without(isDown)
	}
	l := &limit{bundle: b, risks: slices.Clone(risks), capacity: r.capacity(b, len(risks)), terms: make([]term, len(b.links))}
	var fibers []network.FiberID
	for _, risk := range risks {
		fibers = append(fibers, r.graph.Risks[risk].Fibers...)
	}
	slices.Sort(fibers)
	fibers = slices.Compact(fibers)
	for i, link := range b.links {
		switch {
		case len(risks) == 1 && r.graph.Risks[risks[0]].Kind == network.NodeRisk && !r.graph.Unavoidable(link, risks[0]):
			l.terms[i] = term{link: link, gate: gate{fibers, atNode}}
		case len(fibers) == 1:
			l.terms[i] = term{link: link, each: fibers}
		default:
			l.terms[i] = term{link: link, gate: gate{fibers, once}}
		}
		if b.counts != nil {
			l.terms[i].width = b.counts[i]
		}
	}
	if b.diverse { // a link that is down on any lightpath takes the one place
		l.terms = slices.DeleteFunc(l.terms, func(t term) bool { return isDown(t.link) })
		l.capacity -= len(b.links) - len(l.terms)
	}
	return l
}

// borderLimit bounds how often the links of b cross the border of some nodes. The parity
// of that number is known, so a unit of the border's capacity may be of no use.
func (r *Relaxation) borderLimit(b *bundle, around []network.NodeID, border []network.FiberID) *limit {
	l := &limit{bundle: b, around: around, capacity: r.capacity(b, 1)*len(border) - 1}
	for _, link := range b.links {
		l.terms = append(l.terms, term{link: link, each: border})
	}
	return l
}

// halfOf adds up additive limits, and 1 on both sides for each link in roundUp. It then
// halves each link's term and the capacity, rounding down: a cut of Chvátal and Gomory's.
func (b *Basis) halfOf(parts []*limit, roundUp []network.LinkID) *limit {
	l := &limit{parts: parts, roundUp: roundUp, capacity: len(roundUp)}
	links, shared := slices.Clone(roundUp), make([][]network.FiberID, len(b.widths))
	for _, part := range parts {
		l.capacity += part.capacity
		for i := range part.terms {
			links = append(links, part.terms[i].link)
		}
		for i := range part.common {
			shared[i] = part.common[i].appendCounted(shared[i])
		}
	}
	l.capacity >>= 1
	for i := 0; i < len(shared) && shared[i] != nil; i++ {
		l.common = append(l.common, halved(shared[i], halfDown))
	}
	slices.Sort(links)
	for _, link := range slices.Compact(links) {
		var fibers []network.FiberID
		for _, part := range parts {
			if t := cmp.Or(part.ownTerm(link), b.commonTerm(part, link)); t != nil {
				fibers = t.appendCounted(fibers)
			}
		}
		rounding := halfDown
		if slices.Contains(roundUp, link) {
			rounding = halfUp
		}
		if t := halved(fibers, rounding); t.each != nil || t.gate.fibers != nil {
			t.link = link
			l.terms = append(l.terms, t)
		}
	}
	return l
}

// appendCounted lists each fiber of an additive term as often as it counts.
func (t *term) appendCounted(fibers []network.FiberID) []network.FiberID {
	for range max(1, t.width) {
		fibers = append(fibers, t.each...)
	}
	return fibers
}

// halved returns half of a count of fibers, which it reorders.
func halved(fibers []network.FiberID, rounding gateKind) term {
	t := term{gate: gate{kind: rounding}}
	slices.Sort(fibers)
	for len(fibers) > 0 {
		if len(fibers) > 1 && fibers[0] == fibers[1] {
			t.each, fibers = append(t.each, fibers[0]), fibers[2:]
		} else {
			t.gate.fibers, fibers = append(t.gate.fibers, fibers[0]), fibers[1:]
		}
	}
	if len(t.gate.fibers) == 1 {
		if rounding == halfUp {
			t.each = append(t.each, t.gate.fibers[0])
		}
		t.gate.fibers = nil
	}
	return t
}
