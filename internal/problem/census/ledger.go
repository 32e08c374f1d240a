package census

import (
	"context"
	"iter"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Ledger keeps the harm of a mapping up to date as its links move.
type Ledger struct {
	// Total is that of all failures.
	Total Harm

	simulator *Simulator
	harms     map[model.Key]Harm // of the failures that do any
	edges     []model.Edge       // by link, unless that is a self-loop
	prices    []float64          // by risk; 0 between uses
	onPath    graph.Marks[network.RiskID]
	isPartner graph.Marks[network.LinkID]
}

// Ledger takes over the simulator. It means nothing if ctx ends.
func (s *Simulator) Ledger(ctx context.Context) *Ledger {
	l := &Ledger{
		simulator: s, harms: map[model.Key]Harm{}, edges: make([]model.Edge, len(s.graph.Links)), prices: make([]float64, len(s.graph.Risks)),
		onPath: graph.NewMarks[network.RiskID](len(s.graph.Risks)), isPartner: graph.NewMarks[network.LinkID](len(s.graph.Links)),
	}
	for _, edge := range s.graph.Edges {
		l.edges[edge.Link] = edge
	}
	for stranded := range s.harmful(ctx) {
		l.enter(s.failure, s.presentHarm(ctx, stranded))
	}
	return l
}

// Steps returns the work done so far.
func (l *Ledger) Steps() work.Steps { return l.simulator.Steps }

func (l *Ledger) enter(failure []network.RiskID, more Harm) {
	key := model.KeyOf(failure)
	if l.Total, l.harms[key] = l.Total.Plus(more), l.harms[key].Plus(more); l.harms[key] == (Harm{}) {
		delete(l.harms, key)
	}
}

// Position is what is at stake for one link. It holds until another link moves.
type Position struct {
	model.Edge
	Stakes []Stake
	// Partners are the links that some failure needs to take down with it, to part its ends.
	Partners []network.LinkID
}

// Position is for a link that is no self-loop. It means nothing if ctx ends.
func (l *Ledger) Position(ctx context.Context, link network.LinkID) Position {
	s, edge := l.simulator, l.edges[link]
	p := Position{Edge: edge}
	l.isPartner.Clear()
	l.isPartner.Add(edge.Link)
	var more Harm
	for smaller, isLikeLast := range s.partingEnds(ctx, edge) {
		if !isLikeLast {
			more, p.Partners = l.harmIfDown(edge, smaller), l.withPartners(p.Partners, smaller)
		}
		p.Stakes = s.withStake(p.Stakes, more)
		s.Steps++
	}
	if s.tester != nil {
		p.Stakes = s.stakesWithTraffic(ctx, edge.Link)
	}
	return p
}

// harmIfDown is sooner than the simulator's if the present failure does no harm as the links are. With
// the edge down too, the routers are then on just two sides.
func (l *Ledger) harmIfDown(edge model.Edge, smaller *side) Harm {
	s := l.simulator
	if _, isHarmful := l.harms[model.KeyOf(s.sortedFailure())]; isHarmful {
		return s.harmIfDown(edge)
	}
	counting := int32(0)
	for _, vertex := range smaller.vertices {
		if s.counts(vertex) {
			counting++
		}
	}
	return s.harmOf(min(counting, s.living-counting))
}

// withPartners adds the links that leave a side, unless they are listed.
func (l *Ledger) withPartners(partners []network.LinkID, smaller *side) []network.LinkID {
	for _, vertex := range smaller.vertices {
		for _, hop := range l.simulator.graph.Hops[vertex] {
			if !smaller.Has(hop.To) && l.isPartner.Add(hop.Link) {
				partners = append(partners, hop.Link)
			}
		}
	}
	return partners
}

// Severed yields the failures that take down a link and part its ends, each with a cut that it severs between them.
func (l *Ledger) Severed(ctx context.Context, link network.LinkID) iter.Seq2[[]network.RiskID, model.Cut] {
	s := l.simulator
	return func(yield func([]network.RiskID, model.Cut) bool) {
		for smaller := range s.partingEnds(ctx, l.edges[link]) {
			if s.hits[link] == 1 { // which only says that it is taken to be down
				continue
			}
			if cut, isCut := s.cutAround(smaller.vertices, smaller.Has); isCut && !yield(s.sortedFailure(), cut) {
				return
			}
		}
	}
}

// Charge adds the price of so many outages for each stake to what the link pays for each of its risks. That only
// estimates the harm on a lightpath, which may pay for one failure more than once.
func (l *Ledger) Charge(p Position, costs route.Costs, outages func(Stake) float64) {
	for _, stake := range p.Stakes {
		for _, risk := range stake.Failure {
			l.prices[risk] += tuning.OutageCost * outages(stake)
		}
	}
	for _, stake := range p.Stakes {
		for _, id := range stake.Failure {
			risk, amount := &l.simulator.graph.Risks[id], l.prices[id]
			if risk.Kind == network.NodeRisk {
				amount /= 2 // a path pays on the way in and on the way out
			}
			for i := 0; i < len(risk.Fibers) && amount != 0; i++ {
				costs[risk.Fibers[i]] += route.Cost(amount)
			}
			l.prices[id] = 0
		}
	}
}

// Weight counts a stake in outages. A firm one outweighs all others, and stranded routers only break ties.
func (l *Ledger) Weight(p Position, stake Stake) float64 {
	outages := max(0, stake.Firm)*int64(len(p.Stakes)) + max(0, stake.Outages)
	return float64(outages) + float64(max(0, stake.Stranded))/float64(2*l.simulator.graph.Size())
}

// hitting lists the stakes that take down a link on a lightpath.
func (l *Ledger) hitting(p Position, risks []network.RiskID) (stakes []Stake) {
	l.onPath.Clear()
	for _, risk := range risks {
		l.onPath.Add(risk)
	}
	for _, stake := range p.Stakes {
		if slices.ContainsFunc(stake.Failure, l.onPath.Has) {
			stakes = append(stakes, stake)
		}
	}
	return stakes
}

// HarmOn returns the part of the total that a link would be to blame for on a lightpath.
func (l *Ledger) HarmOn(p Position, path network.Lightpath) (total Harm) {
	s := l.simulator
	for _, stake := range l.hitting(p, s.graph.RisksOn(p.Link, path, nil, &s.seen)) {
		total = total.Plus(stake.Harm)
	}
	return total
}

// Move puts a link on another lightpath.
func (l *Ledger) Move(p Position, path network.Lightpath) {
	s := l.simulator
	for _, stake := range l.hitting(p, s.risksOf[p.Link]) {
		l.enter(stake.Failure, Harm{}.Minus(stake.Harm))
	}
	s.Route(p.Link, path)
	for _, stake := range l.hitting(p, s.risksOf[p.Link]) {
		l.enter(stake.Failure, stake.Harm)
	}
}
