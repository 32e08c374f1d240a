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

// Half of a sum of limits is broken by the flow if the sum has an odd capacity, an even
// count on each split strand, and less than a unit of slack. Such sums are sought by
// Gaussian elimination modulo 2, after Koster, Zymolka and Kutschka.

// parityRow is a sum of limits, modulo 2.
type parityRow struct {
	strands []uint64 // a bit for each split strand but its link's heaviest, and one for the capacity
	sources []int32  // the limits added up, in order
	slack   float64
}

// source is an additive limit with little slack. One that is given as a bundle and a risk is
// built only if a half uses it.
type source struct {
	limit  *limit
	bundle *bundle
	risk   network.RiskID
	slack  float64
}

// halver holds one search for halves.
type halver struct {
	*Relaxation
	sources []source
	rows    []parityRow
	known   map[model.Key]bool
	// firstBit is, by link, the bit of its second heaviest strand. Bit 0 is the capacity's.
	firstBit []int
	flowOn   []float64 // by bit
}

// addHalves reports whether it found any half that the flow breaks.
func (r *Relaxation) addHalves() bool {
	h := &halver{Relaxation: r, known: map[model.Key]bool{}, firstBit: make([]int, len(r.strands)), flowOn: []float64{0}}
	for link, strands := range r.strands {
		slices.SortStableFunc(strands, func(a, b strand) int { return cmp.Compare(b.flow, a.flow) })
		h.firstBit[link] = len(h.flowOn)
		for _, s := range strands[min(1, len(strands)):] {
			h.flowOn = append(h.flowOn, s.flow)
		}
	}
	if r.limited {
		r.offerFullNodes()
	}
	h.collect()
	h.eliminate()
	return r.takeOffers(tuning.HalvesPerRound)
}

// collect makes a row of each additive limit that is nearly full, in the program or not.
func (h *halver) collect() {
	for _, l := range h.limits {
		if l.isAdditive() {
			h.addRow(l.limit, source{limit: l.limit, slack: float64(l.capacity) - h.load(l.limit)})
		}
	}
	for fiber := network.FiberID(0); h.limited && int(fiber) < len(h.loads); fiber++ {
		if slack := h.roomLeft(fiber); slack <= tuning.HalfSlack && h.fiberLimit(fiber).isAdditive() {
			h.addRow(h.fiberLimit(fiber), source{limit: h.fiberLimit(fiber), slack: slack})
		}
	}
	var trial limit
	for b := range h.bundles {
		if b.counts != nil || (b.bottleneck != nil && h.graph.IsBeyond()) {
			continue
		}
		if h.failuresLeft(b) < 1 || !slices.ContainsFunc(b.links, func(link network.LinkID) bool { return len(h.strands[link]) > 1 }) {
			continue
		}
		h.measure(b)
		trial.capacity = h.capacity(b, 1)
		for _, risk := range h.touched {
			slack := float64(trial.capacity) - h.flowOf(h.riders[risk])
			if slack > tuning.HalfSlack || h.graph.Risks[risk].Kind != network.FiberRisk || (len(h.excused) > 0 && h.excused.Has(risk)) {
				continue
			}
			trial.terms = trial.terms[:0]
			for _, link := range b.links {
				trial.terms = append(trial.terms, term{link: link, each: h.graph.Risks[risk].Fibers})
			}
			h.addRow(&trial, source{bundle: b, risk: risk, slack: slack})
		}
	}
}

// addRow notes a limit modulo 2. A link's heaviest strand needs no bit, since the choice of rounding
// up or down can always make its count even. The other strands count relative to it.
func (h *halver) addRow(l *limit, s source) {
	if s.slack > tuning.HalfSlack {
		return
	}
	row := parityRow{strands: make([]uint64, (len(h.flowOn)+63)/64), slack: max(0, s.slack)}
	capacity, split := l.capacity, false
	for link, t := range h.flowingTerms(l) {
		heaviest := 0
		for place, st := range h.strands[link] {
			count := t.of(st.column)
			if place == 0 {
				heaviest, capacity = count, capacity+count
			} else if bit := h.firstBit[link] + place - 1; (count+heaviest)%2 != 0 {
				row.strands[bit>>6], split = row.strands[bit>>6]|1<<(bit&63), true
			}
		}
	}
	row.strands[0] |= uint64(capacity & 1)
	if !split {
		return
	}
	key := make([]int64, len(row.strands), len(row.strands)+1)
	for i, word := range row.strands {
		key[i] = int64(word)
	}
	if key := model.KeyOf(append(key, int64(row.slack*100))); !h.known[key] {
		h.known[key] = true
		row.sources = []int32{int32(len(h.sources))}
		h.sources, h.rows = append(h.sources, s), append(h.rows, row)
	}
}

// eliminate clears one bit after another from the rows, heaviest strand first, and tries each sum.
func (h *halver) eliminate() {
	clear(h.known)
	order := graph.AllIDs[int32](len(h.flowOn))[1:]
	h.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(math.Round(8*h.flowOn[b]), math.Round(8*h.flowOn[a])) })
	for i := range h.rows {
		h.try(&h.rows[i])
	}
	for _, bit := range order {
		has := func(row *parityRow) bool { return row.strands[bit>>6]>>(bit&63)&1 != 0 }
		best := -1
		for i := range h.rows {
			if row := &h.rows[i]; has(row) && (best < 0 || row.lighterThan(&h.rows[best])) {
				best = i
			}
		}
		h.steps += work.Steps(len(h.rows) / 8)
		if best < 0 || h.rows[best].slack > h.flowOn[bit] { // leaving the strand odd costs less
			continue
		}
		pivot := h.rows[best]
		h.rows = slices.Delete(h.rows, best, best+1)
		for i := range h.rows {
			if row := &h.rows[i]; has(row) {
				h.add(row, &pivot)
				h.try(row)
			}
		}
		h.rows = slices.DeleteFunc(h.rows, func(row parityRow) bool { return len(row.sources) > tuning.HalfParts || row.slack >= 1 })
	}
}

// lighterThan orders the pivots: least slack first, and then the sparsest.
func (row *parityRow) lighterThan(other *parityRow) bool {
	if math.Abs(row.slack-other.slack) > leastExcess {
		return row.slack < other.slack
	}
	return row.weight() < other.weight()
}

func (row *parityRow) weight() int {
	weight := 2 * len(row.sources)
	for _, word := range row.strands {
		weight += bits.OnesCount64(word)
	}
	return weight
}

func (h *halver) add(row, other *parityRow) {
	for i, word := range other.strands {
		row.strands[i] ^= word
	}
	for _, s := range other.sources {
		if at, has := slices.BinarySearch(row.sources, s); has {
			row.sources, row.slack = slices.Delete(row.sources, at, at+1), row.slack-h.sources[s].slack
		} else {
			row.sources, row.slack = slices.Insert(row.sources, at, s), row.slack+h.sources[s].slack
		}
	}
	h.steps += 2
}

// try offers half of a row's sum, if the flow breaks that by enough. Rounding an odd capacity
// down gains 1/2, less half of the slack and of the flow on the odd strands.
func (h *halver) try(row *parityRow) {
	if row.strands[0]&1 == 0 || len(row.sources) > tuning.HalfParts {
		return
	}
	lost := row.slack
	for i, word := range row.strands {
		for ; word != 0 && lost < 1; word &= word - 1 {
			lost += h.flowOn[64*i+bits.TrailingZeros64(word)]
		}
	}
	if (1-lost)/2 < tuning.HalfExcess {
		return
	}
	key := model.KeyOf(row.sources)
	if h.known[key] {
		return
	}
	h.known[key] = true
	var parts []*limit
	var roundUp []network.LinkID
	for _, at := range row.sources {
		s := &h.sources[at]
		if s.limit == nil {
			s.limit = h.failureLimit(s.bundle, []network.RiskID{s.risk})
		}
		parts = append(parts, s.limit)
		for link, t := range h.flowingTerms(s.limit) {
			if t.of(h.strands[link][0].column)%2 == 0 {
				continue
			}
			if at, has := slices.BinarySearch(roundUp, link); has {
				roundUp = slices.Delete(roundUp, at, at+1)
			} else {
				roundUp = slices.Insert(roundUp, at, link)
			}
		}
	}
	h.steps += work.Steps(20 * len(parts))
	h.offer(h.halfOf(parts, roundUp))
}
