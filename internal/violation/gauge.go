package violation

import (
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

const (
	// MaxGauged is the size of the largest cut that a Gauge can measure.
	MaxGauged = 64
)

// linkSet holds some of one cut's links, by their place in it.
type linkSet uint64

// Gauge measures how near one known cut is to being severed. It serves
// heuristics: a failure that it reports is real, but it may miss one.
type Gauge struct {
	// Steps counts the work done so far, in about the units of a Finder.
	Steps work.Steps

	model     *model.Model
	risksOf   [][]network.RiskID // by link
	seen      graph.Marks[network.RiskID]
	downBy    []linkSet        // by risk: the links of the cut that it takes down
	touched   []network.RiskID // the risks that take down any
	shared    []network.RiskID // those that take down several
	sets      []linkSet        // the distinct entries of downBy with two or more links
	triesLeft int              // in the present search for a cover
	cover     []linkSet        // the sets that together take down the cut
	answer    []network.RiskID
	allRisks  []network.RiskID // nil unless some failures of several risks are accepted
}

// NewGauge returns a gauge that knows no lightpath yet.
func NewGauge(m *model.Model) *Gauge {
	g := &Gauge{
		model:   m,
		risksOf: make([][]network.RiskID, len(m.Links)),
		seen:    graph.NewMarks[network.RiskID](len(m.Risks)),
		touched: make([]network.RiskID, 0, len(m.Risks)+1),
		shared:  make([]network.RiskID, 0, len(m.Risks)+1),
		downBy:  make([]linkSet, len(m.Risks)),
	}
	if !m.Acceptance.IsEmpty() {
		g.allRisks = graph.AllIDs[network.RiskID](len(m.Risks))
	}
	return g
}

// Route tells the gauge a link's present lightpath.
func (g *Gauge) Route(link network.LinkID, path network.Lightpath) {
	g.risksOf[link] = g.model.RisksOn(link, path, g.risksOf[link], &g.seen)
}

// load notes which risks take down each link of the cut other than without. It returns
// those links, and whether each of them has any risk.
func (g *Gauge) load(cut model.Cut, without network.LinkID) (all linkSet, breakable bool) {
	downBy := g.downBy
	for _, risk := range g.touched {
		downBy[risk] = 0
	}
	g.touched, g.shared, g.sets, g.triesLeft = g.touched[:0], g.shared[:0], g.sets[:0], tuning.CoverTries
	if len(cut.Links) > MaxGauged {
		return 0, false
	}
	// Each risk is written to both lists, which advance only if it belongs. Jumps would cost more.
	touched, shared := g.touched[:cap(g.touched)], g.shared[:cap(g.shared)]
	nTouched, nShared := 0, 0
	breakable = true
	for place, link := range cut.Links {
		if link == without {
			continue
		}
		bit := linkSet(1) << (place % MaxGauged)
		all |= bit
		breakable = breakable && len(g.risksOf[link]) > 0
		for _, risk := range g.risksOf[link] {
			before := downBy[risk]
			downBy[risk], touched[nTouched], shared[nShared] = before|bit, risk, risk
			first := oneIf(before == 0)
			nTouched += first
			nShared += oneIf(before&(before-1) == 0) - first
		}
	}
	g.touched, g.shared = touched[:nTouched], shared[:nShared]
	if len(cut.Spared) > 0 {
		breakable = g.spare(cut.Spared) == all
	}
	var last linkSet
	for _, risk := range g.shared {
		if set := downBy[risk]; set != last && set != 0 {
			last = set
			if !slices.Contains(g.sets, set) {
				g.sets = append(g.sets, set)
			}
		}
	}
	g.Steps += 2 + work.Steps(nTouched)/6
	return all, breakable
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// spare leaves out the risks that kill some routers, and returns the links that the others take down.
func (g *Gauge) spare(routers []network.NodeID) (atRisk linkSet) {
	for _, router := range routers {
		for _, risk := range g.model.KillersOf[router] {
			g.downBy[risk] = 0
		}
	}
	for _, risk := range g.touched {
		atRisk |= g.downBy[risk]
	}
	return atRisk
}

// coverable reports whether budget risks can take down links. If so, g.cover
// gains the sets of links that share a risk; each other link takes a risk of its own.
func (g *Gauge) coverable(links linkSet, budget int) bool {
	if bits.OnesCount64(uint64(links)) <= budget {
		return true
	}
	g.triesLeft--
	if budget <= 0 || g.triesLeft < 0 {
		return false
	}
	if budget == 1 {
		return g.coverAtOnce(links)
	}
	first := links & -links
	for _, set := range g.sets {
		if set&first != 0 && set&links != first && g.coverable(links&^set, budget-1) {
			g.cover = append(g.cover, set)
			return true
		}
	}
	return g.coverable(links&^first, budget-1)
}

func (g *Gauge) coverAtOnce(links linkSet) bool {
	for _, set := range g.sets {
		if set&links == links {
			g.cover = append(g.cover, set)
			return true
		}
	}
	return false
}

// isFatal reports whether, with some of links down, k-1 other risks can take down the rest.
func (g *Gauge) isFatal(links, down linkSet) bool {
	g.cover, g.triesLeft = g.cover[:0], tuning.CoverTries
	return g.coverable(links&^down, g.model.K-1)
}

// fatalShared sets g.answer to the fatal risks that take down several of links.
func (g *Gauge) fatalShared(links linkSet) []network.RiskID {
	g.answer = g.answer[:0]
	var last linkSet
	fatal := false
	for _, risk := range g.shared {
		if set := g.downBy[risk]; set != last { // neighbors on a path mostly carry the same links
			last, fatal = set, set != 0 && g.isFatal(links, set)
		}
		if fatal {
			g.answer = append(g.answer, risk)
		}
	}
	return g.answer
}

// fatalRisks is like fatalShared, with those that take down just one of the cut's links too.
func (g *Gauge) fatalRisks(cut model.Cut, links linkSet) []network.RiskID {
	g.fatalShared(links)
	for place, link := range cut.Links {
		if bit := linkSet(1) << place; links&bit != 0 && g.isFatal(links, bit) {
			for _, risk := range g.risksOf[link] {
				if g.downBy[risk] == bit {
					g.answer = append(g.answer, risk)
				}
			}
		}
	}
	return g.answer
}

// Culprits reports whether a failure severs cut, and lists the risks that take
// down several of its links in such a failure. The list lasts until the next call.
func (g *Gauge) Culprits(cut model.Cut) (culprits []network.RiskID, severed bool) {
	all, breakable := g.load(cut, -1)
	g.cover = g.cover[:0]
	if !breakable || !g.coverable(all, g.model.K) {
		return nil, false
	}
	if g.allRisks != nil {
		culprits = g.judgedFatal(cut, all, g.touched)
		return culprits, len(culprits) > 0 || all == 0
	}
	if len(cut.Links) <= g.model.K {
		return g.fatalRisks(cut, all), true
	}
	return g.fatalShared(all), true
}

// Dangers lists the risks of the cut's other links that link must stay off for
// the cut to survive. It also reports whether any risk at all would be fatal. The
// list lasts until the next call.
func (g *Gauge) Dangers(cut model.Cut, link network.LinkID) (dangers []network.RiskID, anyRisk bool) {
	others, breakable := g.load(cut, link)
	if !breakable {
		return nil, false
	}
	if g.allRisks != nil {
		return g.judgedDangers(cut, others), false
	}
	anyRisk = !g.model.Exposed(link) && g.coverable(others, g.model.K-1)
	return g.fatalRisks(cut, others), anyRisk
}

// Sever returns a failure that severs cut, if it finds one.
func (g *Gauge) Sever(cut model.Cut) (Violation, bool) {
	left, breakable := g.load(cut, -1)
	g.cover = g.cover[:0]
	if !breakable || !g.coverable(left, g.model.K) {
		return Violation{}, false
	}
	if g.allRisks != nil {
		failure := g.severing(left)
		return Violation{cut, failure}, failure != nil
	}
	found := Violation{Cut: cut}
	take := func(links linkSet) {
		risk := g.touched[slices.IndexFunc(g.touched, func(r network.RiskID) bool { return g.downBy[r]&links == links })]
		found.Failure, left = append(found.Failure, risk), left&^g.downBy[risk]
	}
	for _, set := range g.cover {
		take(set)
	}
	for left != 0 {
		take(left & -left)
	}
	return found, true
}
