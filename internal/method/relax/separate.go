package relax

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Limits are sought among a pool of cuts, which grows by those that roundings of the flow
// violate. Any risk can take down one link, so only a heavy risk matters: one that takes down
// more than one link's worth of a cut's flow. A limit is broken if some heavy risks, with one
// link for each of the rest of the k, leave less than one link's worth up.

// leastExcess is by how much the flow must break a limit for it to be added.
const leastExcess = 1e-3

// strandSet holds some of one bundle's strands, by their places.
type strandSet uint64

const maxStrands = 64

type separator struct {
	pool             []*bundle
	pooled           map[model.Key]bool
	partitionsObeyed int64 // the last solution that broke no partition's limit
	// assumed are the bundles that only the present cases give.
	assumed     []*bundle
	offers      []offer
	fiberLimits map[model.Key]*limit

	// weighed has the bundles with counts of each bottleneck that it has seen. The rest is scratch space for those.
	weighed   map[int][]*bundle
	counted   []float64 // by risk; 0 between uses
	onStrand  []network.RiskID
	seenRisks graph.Marks[network.RiskID]

	// These describe the bundle that was last measured.
	flows   []float64
	riders  []strandSet // by risk
	touched []network.RiskID
	heavy   []heavyRisk
	seen    graph.Marks[network.NodeID]
}

// offer is a limit that the flow breaks. Its score favors a large excess and few terms.
type offer struct {
	*limit
	score float64
}

// heavyRisk takes down more than one link's worth of flow.
type heavyRisk struct {
	risk   network.RiskID
	riders strandSet
	load   float64
}

func newSeparator(m *model.Model) separator {
	return separator{
		weighed: map[int][]*bundle{}, counted: make([]float64, len(m.Risks)), seenRisks: graph.NewMarks[network.RiskID](len(m.Risks)),
		fiberLimits: map[model.Key]*limit{},
		pooled:      map[model.Key]bool{}, riders: make([]strandSet, len(m.Risks)), seen: graph.NewMarks[network.NodeID](len(m.Nodes)),
	}
}

func bundleOf(cut model.Cut) *bundle {
	switch {
	case cut.Bottleneck != nil:
		return extended(cut)
	case cut.Diverse:
		return &bundle{links: cut.Links, apart: true, diverse: true}
	}
	return &bundle{links: cut.Links, mustStayUp: 1, spared: cut.Spared}
}

// Watch adds a cut to the pool, unless it is too wide to be worth the time.
func (r *Relaxation) Watch(cut model.Cut) {
	if cut.Bottleneck != nil {
		r.watchBottleneck(cut)
	}
	if key := cut.Key(); !r.pooled[key] && len(cut.Links)-r.graph.K <= tuning.PooledCutSpare {
		r.addToPool(bundleOf(cut), key)
	}
}

func (r *Relaxation) addToPool(b *bundle, key model.Key) {
	if !r.pooled[key] {
		b.lastBroken = r.clock
		r.pooled[key], r.pool = true, append(r.pool, b)
		r.addTogether(b, 0)
	}
}

// listAssumedBundles finds the bundles that follow from the cases about pairs of links.
func (r *Relaxation) listAssumedBundles() {
	r.assumed = r.assumed[:0]
	anyTogether := false
	for _, c := range r.cases {
		if c.Kind == Shares && !c.IsTrue {
			r.assumed = append(r.assumed, &bundle{links: []network.LinkID{c.Link, c.Other}, apart: true, lastBroken: math.MaxInt64})
		}
		anyTogether = anyTogether || (c.Kind == Shares && c.IsTrue)
	}
	for i := 0; anyTogether && i < len(r.pool); i++ {
		r.addTogether(r.pool[i], 0)
	}
}

// addTogether derives smaller bundles from b. Two of its links that are assumed to share a risk
// fall together, which leaves the others one risk fewer. It reads the cases from first on.
func (r *Relaxation) addTogether(b *bundle, first int) {
	for i := first; i < len(r.cases) && !b.diverse && len(b.together) < r.graph.K; i++ {
		c := r.cases[i]
		if c.Kind != Shares || !c.IsTrue || !slices.Contains(b.links, c.Link) || !slices.Contains(b.links, c.Other) {
			continue
		}
		smaller := b.without(func(link network.LinkID) bool { return link == c.Link || link == c.Other })
		smaller.together = append(slices.Clip(b.together), Pair{c.Link, c.Other})
		r.assumed = append(r.assumed, smaller)
		r.addTogether(smaller, i+1)
	}
}

// bundles yields the pool and then the assumed bundles.
func (s *separator) bundles(yield func(*bundle) bool) {
	for _, list := range [...][]*bundle{s.pool, s.assumed} {
		for _, b := range list {
			if !yield(b) {
				return
			}
		}
	}
}

// failuresLeft returns the most risks that a limit of b can have.
func (r *Relaxation) failuresLeft(b *bundle) int {
	if b.apart {
		return 1
	}
	return r.graph.K - len(b.together)
}

// offer proposes a limit, if the flow breaks it.
func (r *Relaxation) offer(l *limit) {
	if excess := r.load(l) - float64(l.capacity); excess > leastExcess && !r.isExcused(l) {
		size := min(r.linksIn(l), r.graph.K+tuning.PooledCutSpare)*max(1, len(l.risks)) + len(l.parts)
		if l.bundle != nil && len(l.bundle.counts) > 0 {
			excess /= float64(slices.Max(l.bundle.counts))
		}
		if l.isPacking {
			excess /= float64(slices.MaxFunc(l.terms, func(a, b term) int { return a.width - b.width }).width)
		}
		r.offers = append(r.offers, offer{l, excess / math.Sqrt(float64(1+size))})
	}
}

func (r *Relaxation) isExcused(l *limit) bool {
	mayCongest := func(failure []network.RiskID) bool { return !r.graph.MustCarry(failure) }
	if l.bundle != nil && l.bundle.bottleneck != nil && slices.ContainsFunc(l.failures(r.graph.Model), mayCongest) {
		return true
	}
	return len(r.excused) > 0 && slices.ContainsFunc(l.failures(r.graph.Model), func(failure []network.RiskID) bool { return r.excused.Has(failure...) })
}

// addBrokenLimits reports whether the flow breaks any limit of a known bundle. It passes
// over those that no flow has broken in the last so many solutions.
func (r *Relaxation) addBrokenLimits(memory int64) bool {
	for b := range r.bundles {
		if r.clock-b.lastBroken > memory {
			continue
		}
		if b.lastObeyed > 0 && !slices.ContainsFunc(b.links, func(link network.LinkID) bool { return r.changed[link] > b.lastObeyed }) {
			continue
		}
		before := len(r.offers)
		r.offerLimitsOf(b)
		if len(r.offers) == before {
			b.lastObeyed = r.clock
		} else {
			b.lastBroken = r.clock
		}
	}
	r.offerLoads()
	r.steps += work.Steps(len(r.pool) / 16)
	return r.takeOffers(tuning.LimitsPerRound + len(r.columnsOf))
}

// takeOffers adds the best few of the limits on offer.
func (r *Relaxation) takeOffers(most int) bool {
	slices.SortStableFunc(r.offers, func(a, b offer) int { return cmp.Compare(b.score, a.score) })
	for _, o := range r.offers[:min(most, len(r.offers))] {
		r.addLimit(o.limit, 0)
		if o.fibers == nil || o.common == nil {
			r.newBytes += 160 + 96*len(o.terms) + 320*len(o.parts)
		}
	}
	added := len(r.offers) > 0
	r.offers = r.offers[:0]
	return added
}

// measure notes which strands of b ride each risk, and which risks are heavy.
func (r *Relaxation) measure(b *bundle) {
	for _, risk := range r.touched {
		r.riders[risk] = 0
	}
	r.flows, r.touched, r.heavy = r.flows[:0], r.touched[:0], r.heavy[:0]
	for _, link := range b.links {
		for _, s := range r.strands[link][:min(len(r.strands[link]), maxStrands-len(r.flows))] {
			bit := strandSet(1) << len(r.flows)
			r.flows = append(r.flows, s.flow)
			for _, fiber := range s.path {
				for _, risk := range r.graph.RisksOf[fiber] {
					r.ride(risk, bit)
				}
			}
			for _, risk := range r.graph.FixedOn[link] {
				r.ride(risk, bit)
			}
		}
	}
	for _, risk := range r.touched {
		riders := r.riders[risk]
		if riders&(riders-1) == 0 || r.excuses(b, risk) {
			continue
		}
		if load := r.flowOf(riders); load > 1+leastExcess {
			r.heavy = append(r.heavy, heavyRisk{risk, riders, load})
		}
	}
	r.steps += work.Steps(1 + len(r.touched)/4)
}

func (s *separator) ride(risk network.RiskID, strand strandSet) {
	if s.riders[risk] == 0 {
		s.touched = append(s.touched, risk)
	}
	s.riders[risk] |= strand
}

// excuses reports whether b has no limit on risk.
func (r *Relaxation) excuses(b *bundle, risk network.RiskID) bool {
	if b.diverse {
		return r.graph.Spares(model.Cut{Links: b.links, Diverse: true}, risk)
	}
	return r.graph.Risks[risk].Equipment && (b.apart || (b.noDeaths && len(r.graph.Risks[risk].Routers) > 0) || r.graph.Spares(model.Cut{Spared: b.spared}, risk))
}

func (s *separator) flowOf(strands strandSet) (total float64) {
	for ; strands != 0; strands &= strands - 1 {
		total += s.flows[bits.TrailingZeros64(uint64(strands))]
	}
	return total
}

func (r *Relaxation) offerLimitsOf(b *bundle) {
	if !b.apart && r.capacity(b, 0) < 0 { // k risks take down all its links, whatever their routes
		r.offer(r.failureLimit(b, nil))
		return
	}
	if r.failuresLeft(b) < 1 {
		return
	}
	if b.counts != nil {
		r.offerCounted(b)
		return
	}
	r.measure(b)
	before, capacity := len(r.offers), float64(r.capacity(b, 1))
	for _, h := range r.heavy {
		if h.load > capacity+leastExcess {
			r.offer(r.failureLimit(b, []network.RiskID{h.risk}))
		}
	}
	if len(r.offers) == before && len(r.heavy) > 1 && r.failuresLeft(b) > 1 {
		r.offerFailures(b)
	}
	if len(r.offers) == before {
		r.offerBorders(b)
	}
}

// offerFailures looks for several risks that together take down too much of b.
func (r *Relaxation) offerFailures(b *bundle) {
	slices.SortFunc(r.heavy, func(x, y heavyRisk) int {
		return cmp.Or(cmp.Compare(y.load, x.load), cmp.Compare(x.riders, y.riders), cmp.Compare(x.risk, y.risk))
	})
	heavy := slices.CompactFunc(r.heavy, func(x, y heavyRisk) bool { return x.riders == y.riders })
	tries, found := tuning.FailureTries, 0
	var extend func(failure []network.RiskID, down strandSet, load float64, next int)
	extend = func(failure []network.RiskID, down strandSet, load float64, next int) {
		if len(failure) > 1 && load > float64(r.capacity(b, len(failure)))+leastExcess {
			r.offer(r.failureLimit(b, failure))
			found++
			return
		}
		for i := next; i < len(heavy) && len(failure) < r.failuresLeft(b) && tries > 0 && found < tuning.FailuresPerCut; i++ {
			tries--
			if more := r.flowOf(heavy[i].riders &^ down); more > 1+leastExcess && !r.graph.Acceptance.AcceptsWith(failure, heavy[i].risk) {
				extend(append(failure, heavy[i].risk), down|heavy[i].riders, load+more, i+1)
			}
		}
	}
	extend(make([]network.RiskID, 0, 4), 0, 0, 0)
	r.steps += work.Steps((tuning.FailureTries - tries) / 4)
}

// offerBorders looks for a node at which b's links cannot fill every fiber, by parity:
// three fibers carry one path through it, not one and a half.
func (r *Relaxation) offerBorders(b *bundle) {
	capacity := r.capacity(b, 1)
	r.seen.Clear()
	for _, risk := range r.touched {
		if r.graph.Risks[risk].Kind != network.FiberRisk || r.flowOf(r.riders[risk]) < float64(capacity)-0.5 {
			continue
		}
		fiber := &r.graph.Fibers[r.graph.Risks[risk].Fibers[0]]
		for _, node := range [...]network.NodeID{fiber.Source, fiber.Target} {
			if r.seen.Add(node) && r.overfills(b, node, capacity) {
				var border []network.FiberID
				for _, arc := range r.graph.Arcs[node] {
					border = append(border, arc.Fiber)
				}
				r.offer(r.borderLimit(b, []network.NodeID{node}, border))
			}
		}
	}
}

// overfills reports whether parity leaves a unit of room unused on a node's fibers, and b's flow uses some of it.
func (r *Relaxation) overfills(b *bundle, node network.NodeID, capacity int) bool {
	room := 0.0
	for _, arc := range r.graph.Arcs[node] {
		if !r.graph.FailsAlone(arc.Fiber) {
			return false
		}
		room += float64(capacity) - r.flowOf(r.riders[r.graph.RisksOf[arc.Fiber][0]])
		if room > 1-leastExcess {
			return false
		}
	}
	crossings := capacity * len(r.graph.Arcs[node])
	for _, link := range b.links {
		if r.graph.Leaves(link, node) {
			crossings++
		}
	}
	return crossings%2 != 0
}
