package relax

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// Doubt is a candidate for branching: a fact that is true of only part of the flow.
type Doubt struct {
	Fact
	// Truth is the share of the flow for which it holds.
	Truth float64
	// Stake is a rough guess at how much branching on it would raise the bound.
	Stake float64
}

// Doubts lists the facts to branch on after the last solution. If no link's flow is split, they
// are about a channel or, failing that, about fibers that no case has settled.
func (r *Relaxation) Doubts() []Doubt {
	doubts := slices.Concat(r.fiberDoubts(), r.pairDoubts(), r.moveDoubts())
	if len(doubts) > 0 {
		return doubts
	}
	if _, open := r.withChannels(r.Rounded(false)); open.Channel != 0 {
		return []Doubt{{Fact: Fact{Kind: Holds, Link: open.Link, Channel: open.Channel}, Truth: 0.5}}
	}
	// Rounding errors can leave the bound below the cost of an integral solution, so branching goes on.
	for link, path := range r.Rounded(false) {
		for _, fiber := range slices.Concat(path, graph.AllIDs[network.FiberID](len(r.graph.Fibers))) {
			if fact := (Fact{Link: network.LinkID(link), Fiber: fiber}); r.isOpen(fact) && (len(doubts) == 0 || slices.Contains(path, fiber)) {
				doubts = append(doubts, Doubt{Fact: fact, Truth: 0.5})
			}
		}
	}
	return doubts
}

// moveDoubts finds the links with only part of their flow on today's lightpath.
func (r *Relaxation) moveDoubts() []Doubt {
	var doubts []Doubt
	for link, strands := range r.strands {
		for _, s := range strands {
			if s.stays && len(strands) > 1 {
				doubts = append(doubts, Doubt{Fact{Kind: Moves, Link: network.LinkID(link)}, 1 - s.flow, tuning.MoveStake * min(s.flow, 1-s.flow)})
			}
		}
	}
	return doubts
}

// fiberDoubts finds fibers that carry part of a link's flow. Fibers with the same strands would
// split the flow alike, so only the one with the highest tolls is listed.
func (r *Relaxation) fiberDoubts() []Doubt {
	var doubts []Doubt
	for link, strands := range r.strands {
		if len(strands) < 2 {
			continue
		}
		tolls := map[network.FiberID]float64{}
		var ridden []network.FiberID
		for _, s := range strands {
			ridden = append(ridden, s.path...)
		}
		for _, t := range r.termsAlong(network.LinkID(link), ridden) {
			if price := r.program.ReducedCost(r.program.Slack(t.at)); price > 0 {
				for _, fiber := range t.each {
					tolls[fiber] += price
				}
				for _, fiber := range t.gate.fibers {
					tolls[fiber] += price / 2
				}
			}
		}
		placeOf := map[strandSet]int{}
		for _, s := range strands {
			for _, fiber := range s.path {
				d, riders := Doubt{Fact: Fact{Link: network.LinkID(link), Fiber: fiber}}, strandSet(0)
				for i, other := range strands {
					if other.has(fiber) {
						d.Truth, riders = d.Truth+other.flow, riders|1<<i
					}
				}
				if d.Truth > 1-2*negligible || !r.isOpen(d.Fact) {
					continue
				}
				d.Stake = min(d.Truth, 1-d.Truth) * (tuning.UntolledStake + tolls[fiber])
				if place, known := placeOf[riders]; !known {
					placeOf[riders], doubts = len(doubts), append(doubts, d)
				} else if d.Stake > doubts[place].Stake {
					doubts[place] = d
				}
			}
		}
	}
	return doubts
}

// pairDoubts finds pairs of links that partly share a risk of a tolled failure. Sharing
// any risk would do the same harm, so one such case stands for many about fibers.
func (r *Relaxation) pairDoubts() []Doubt {
	var doubts []Doubt
	placeOf := map[Fact]int{}
	for _, l := range r.limits {
		price := r.program.ReducedCost(r.program.Slack(l.at))
		if len(l.risks) < 2 || r.excused != nil || !r.graph.Acceptance.IsEmpty() || price < negligible {
			continue
		}
		for _, risk := range l.risks {
			if r.graph.Risks[risk].Equipment {
				continue
			}
			links := l.bundle.links
			for i, a := range links {
				for _, b := range links[:i] {
					shared := r.flowOnRisk(a, risk) + r.flowOnRisk(b, risk) - 1
					fact := Fact{Kind: Shares, Link: b, Other: a}
					if shared < leastExcess || !r.isOpen(fact) {
						continue
					}
					if _, known := placeOf[fact]; !known {
						placeOf[fact], doubts = len(doubts), append(doubts, Doubt{Fact: fact})
					}
					d := &doubts[placeOf[fact]]
					d.Truth, d.Stake = max(d.Truth, shared), d.Stake+price*min(shared, 1-shared)
				}
			}
		}
	}
	return slices.DeleteFunc(doubts, func(d Doubt) bool { return d.Truth > 1-leastExcess })
}

func (r *Relaxation) flowOnRisk(link network.LinkID, risk network.RiskID) (flow float64) {
	for _, s := range r.strands[link] {
		if s.count(r.graph.Risks[risk].Fibers) > 0 {
			flow += s.flow
		}
	}
	return flow
}

// Rounding is a case that would move a link toward its heaviest strand, which has Flow.
type Rounding struct {
	Case
	Flow float64
}

// Roundings has one for each link whose flow is split, if some fact parts its heaviest strand from the next.
func (r *Relaxation) Roundings() (roundings []Rounding) {
	for link, strands := range r.strands {
		if len(strands) < 2 {
			continue
		}
		strands = slices.SortedStableFunc(slices.Values(strands), func(a, b strand) int { return cmp.Compare(b.flow, a.flow) })
		if c, found := r.parting(network.LinkID(link), strands[0].column, strands[1].column); found {
			roundings = append(roundings, Rounding{c, strands[0].flow})
		}
	}
	return roundings
}

// parting returns an open case that holds for one column of a link and not for another.
func (r *Relaxation) parting(link network.LinkID, kept, other *column) (c Case, found bool) {
	if fact := (Fact{Kind: Moves, Link: link}); kept.stays != other.stays && r.isOpen(fact) {
		return Case{fact, other.stays}, true
	}
	for _, fiber := range slices.Concat(other.path, kept.path) {
		if fact := (Fact{Link: link, Fiber: fiber}); kept.has(fiber) != other.has(fiber) && r.isOpen(fact) {
			return Case{fact, kept.has(fiber)}, true
		}
	}
	return c, false
}
