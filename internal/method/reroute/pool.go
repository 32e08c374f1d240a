package reroute

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// pool holds the cuts that rerouting has seen violated, with their prices.
type pool struct {
	cuts   []*pooledCut
	byKey  map[model.Key]*pooledCut
	cutsOf [][]*pooledCut // by link
	// inflation grows each round, which decays all older prices at once.
	inflation float64
	decay     float64 // the share of a price that lasts into the next round
	step      float64 // by which a culprit's price rises in a round
	// Two lightpaths that must cross at a node can do so at ever new ones, so prices by cut and risk
	// only chase the crossing about. Where nodes fail, there are two more: a cut's grudge, on all of
	// its risks, and a risk's wear, on all links.
	wear                 []float64 // by risk, inflated; nil without those prices
	grudgeStep, wearStep float64
	// blames, unless nil, counts by risk the rounds in which it has severed a cut.
	blames []int32
}

type pooledCut struct {
	model.Cut
	prices []price // in order of risk
	grudge float64 // inflated
	heat   int32   // the number of rounds that it was violated in

	stale    bool // a link has moved since severed was found
	severed  bool
	culprits []network.RiskID
}

type price struct {
	risk     network.RiskID
	rounds   int32 // that the risk was a culprit in
	inflated float64
}

func newPool(m *model.Model) *pool {
	p := &pool{byKey: map[model.Key]*pooledCut{}, cutsOf: make([][]*pooledCut, len(m.Links)), inflation: 1}
	p.decay, p.step = tuning.PriceDecay, tuning.PriceStep
	if m.NodeFailures {
		p.wear, p.grudgeStep, p.wearStep = make([]float64, len(m.Risks)), tuning.GrudgeStep, tuning.WearStep
	}
	return p
}

// watch returns a cut's entry, which it makes if there is none.
func (p *pool) watch(c model.Cut) *pooledCut {
	key := c.Key()
	cut := p.byKey[key]
	if cut == nil {
		cut = &pooledCut{Cut: c, stale: true}
		p.byKey[key], p.cuts = cut, append(p.cuts, cut)
		for _, link := range c.Links {
			p.cutsOf[link] = append(p.cutsOf[link], cut)
		}
	}
	return cut
}

// add records a violation of the present mapping.
func (p *pool) add(v violation.Violation) {
	cut := p.watch(v.Cut)
	if (!cut.stale && !cut.severed) || len(cut.Links) > violation.MaxGauged { // the gauge can miss a failure
		cut.stale, cut.severed, cut.culprits = false, true, v.Failure
	}
}

// keepWithin drops the cuts that pass through a vertex of g.
func (p *pool) keepWithin(g *model.Residual) {
	left := make([]bool, len(g.Links))
	for _, edge := range g.Edges {
		left[edge.Link] = true
	}
	p.drop(func(cut *pooledCut) bool {
		return slices.ContainsFunc(cut.Links, func(link network.LinkID) bool { return !left[link] })
	})
}

func (p *pool) drop(gone func(*pooledCut) bool) {
	p.cuts = slices.DeleteFunc(p.cuts, gone)
	clear(p.byKey)
	for link := range p.cutsOf {
		p.cutsOf[link] = p.cutsOf[link][:0]
	}
	for _, cut := range p.cuts {
		p.byKey[cut.Key()] = cut
		for _, link := range cut.Links {
			p.cutsOf[link] = append(p.cutsOf[link], cut)
		}
	}
}

func (p *pool) moved(link network.LinkID) {
	for _, cut := range p.cutsOf[link] {
		cut.stale = true
	}
}

func (c *pooledCut) isSevered(gauge *violation.Gauge) bool {
	if c.stale {
		culprits, severed := gauge.Culprits(c.Cut)
		c.stale, c.severed, c.culprits = false, severed, append(c.culprits[:0], culprits...)
	}
	return c.severed
}

func (p *pool) violated(gauge *violation.Gauge) []*pooledCut {
	var violated []*pooledCut
	for _, cut := range p.cuts {
		if cut.isSevered(gauge) {
			violated = append(violated, cut)
		}
	}
	return violated
}

// inViolatedCut reports whether link is still in a violated cut. A cut that was whole
// at the start of the round waits for the next.
func (p *pool) inViolatedCut(link network.LinkID, gauge *violation.Gauge) bool {
	return slices.ContainsFunc(p.cutsOf[link], func(cut *pooledCut) bool { return cut.severed && cut.isSevered(gauge) })
}

func (c *pooledCut) find(risk network.RiskID) (int, bool) {
	return slices.BinarySearchFunc(c.prices, risk, func(p price, r network.RiskID) int { return cmp.Compare(p.risk, r) })
}

// charge ends a round: it raises the prices of the violated cuts' culprits.
func (p *pool) charge(violated []*pooledCut) {
	p.inflation /= p.decay
	if p.inflation > 1e100 {
		for risk := range p.wear {
			p.wear[risk] /= p.inflation
		}
		for _, cut := range p.cuts {
			cut.grudge /= p.inflation
			for i := range cut.prices {
				cut.prices[i].inflated /= p.inflation
			}
		}
		p.inflation = 1
	}
	for _, cut := range violated {
		cut.heat++
		if p.wear != nil {
			cut.grudge += p.grudgeStep * p.inflation
			for _, risk := range cut.culprits {
				p.wear[risk] += p.wearStep * p.inflation
			}
		}
		if cut.prices == nil {
			cut.prices = make([]price, 0, 2*len(cut.culprits))
		}
		for _, risk := range cut.culprits {
			i, priced := cut.find(risk)
			if !priced {
				cut.prices = slices.Insert(cut.prices, i, price{risk: risk})
			}
			cut.prices[i].inflated += p.step * p.inflation
			cut.prices[i].rounds++
			if p.blames != nil {
				p.blames[risk]++
			}
		}
	}
}
