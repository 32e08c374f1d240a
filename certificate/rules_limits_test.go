package certificate

import (
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/network"
)

func (d drawer) onFailure(links []string) Limit {
	return Limit{Links: links, Risks: d.someRisks(oneOf(d, 1, 1, d.IntN(d.K+2)))}
}

func (d drawer) onBorder(links []string) Limit {
	return Limit{Links: links, Around: d.someNodes(1 + d.IntN(3))}
}

func (d drawer) withPairs(links []string) Limit {
	l := Limit{Links: links}
	for len(l.Links) >= 2 && (l.Together == nil || d.oneIn(4)) {
		l.Together, l.Links = append(l.Together, l.Links[:2]), l.Links[2:]
	}
	if d.oneIn(3) {
		l.Around = d.someNodes(1)
	} else {
		l.Risks = d.someRisks(d.aboutK() - len(l.Together))
	}
	return l
}

// limitDraws has a way to draw each form of limit. The last limit of a draw has the form.
var limitDraws = map[string]func(drawer) []Limit{
	"failure":  func(d drawer) []Limit { return []Limit{d.onFailure(d.anyCut())} },
	"border":   func(d drawer) []Limit { return []Limit{d.onBorder(d.anyCut())} },
	"together": func(d drawer) []Limit { return []Limit{d.withPairs(d.anyCut())} },

	"traffic":                       forTraffic(drawer.onFailure, false),
	"traffic with counts":           forTraffic(drawer.onFailure, true),
	"traffic at a border":           forTraffic(drawer.onBorder, false),
	"traffic together":              forTraffic(drawer.withPairs, false),
	"traffic together, with counts": forTraffic(drawer.withPairs, true),

	"apart": func(d drawer) []Limit {
		return []Limit{{Apart: true, Links: d.someLinks(oneOf(d, 2, 2, 2, 3)), Risks: d.someRisks(oneOf(d, 1, 1, 1, 2))}}
	},
	"apart at a border": func(d drawer) []Limit {
		return []Limit{{Apart: true, Links: d.someLinks(oneOf(d, 2, 2, 2, 3)), Around: d.someNodes(1 + d.IntN(2))}}
	},
	"diverse": func(d drawer) []Limit {
		return []Limit{{Diverse: true, Links: d.someDiverse(), Risks: d.someRisks(oneOf(d, 1, 1, 1, 2))}}
	},
	"diverse at a border": func(d drawer) []Limit {
		return []Limit{{Diverse: true, Links: d.someDiverse(), Around: d.someNodes(1 + d.IntN(2))}}
	},
	"room":                   func(d drawer) []Limit { return []Limit{{Fibers: d.someFibers(1)}} },
	"room on several fibers": func(d drawer) []Limit { return []Limit{{Fibers: d.someFibers(2 + d.IntN(4))}} },
	"packing": func(d drawer) []Limit {
		l := Limit{Fibers: d.someFibers(oneOf(d, 1, 1, 1, 2)), Links: d.someLinks(2 + d.IntN(3))}
		for range len(l.Links) - countIf(d.oneIn(10)) {
			l.Counts = append(l.Counts, oneOf[int64](d, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 5, 0, -1))
		}
		return []Limit{l}
	},
	"channel": func(d drawer) []Limit {
		channel := oneOf[network.Channel](d, 1, 1, 2)
		return []Limit{{Fibers: d.someFibers(oneOf(d, 1, 1, 1, 2)), Channel: channel, Links: d.someLinks(2 + d.IntN(2))}}
	},
}

var (
	simpleForms  = []string{"failure", "failure", "border", "together", "apart", "apart at a border", "room", "room on several fibers", "packing", "channel"}
	trafficForms = []string{"failure", "traffic", "traffic with counts", "traffic with counts", "traffic at a border", "traffic together"}
)

// someLimits returns up to count limits that the checker takes, of which some may be halves.
func (d drawer) someLimits(count int, read limitRule) (written []Limit, limits []*limit) {
	forms := simpleForms
	if d.HasTraffic() {
		forms = trafficForms
	}
	if d.HasDiversity() {
		forms = slices.Concat(forms, []string{"diverse", "diverse at a border"})
	}
	for range 4 * count {
		next := limitDraws[oneOf(d, forms...)](d)[0]
		if len(written) > 0 && d.oneIn(4) {
			next = d.halfOf(len(written))
		}
		l, err := read(d.t.Context(), limitSource{design: d.design, budget: newBudget(), earlier: limits, bottlenecks: d.readBottlenecks}, &next)
		if err == nil && len(written) < count {
			written, limits = append(written, next), append(limits, l)
		}
	}
	return written, limits
}

func (d drawer) halfOf(earlier int) Limit {
	half := Limit{RoundUp: d.someLinks(d.IntN(4))}
	for range 1 + d.IntN(3) {
		half.Half = append(half.Half, d.IntN(earlier))
	}
	return half
}

func drawHalf(d drawer, read limitRule) []Limit {
	parts, _ := d.someLimits(2, read)
	return append(parts, d.halfOf(max(1, len(parts))))
}

// adds is what docs/certificates.md says that a link adds to one of some limits.
func (w *world) adds(written []Limit, place int, link network.LinkID, path network.Lightpath) int64 {
	l, name := &written[place], w.Links[link].Name
	var ridden int64
	for _, id := range path {
		fiber := &w.Fibers[id]
		crosses := slices.Contains(l.Around, w.Nodes[fiber.Source].Name) != slices.Contains(l.Around, w.Nodes[fiber.Target].Name)
		atRisk := slices.ContainsFunc(l.Risks, func(risk string) bool { return slices.Contains(w.risks[w.riskIDs[risk]].Fibers, id) })
		ridden += int64(countIf(crosses || atRisk || slices.Contains(l.Fibers, fiber.Name)))
	}
	switch isRoom := len(l.Fibers) > 0 && l.Channel == 0 && len(l.Counts) == 0; {
	case len(l.Half) > 0:
		sum := int64(countIf(slices.Contains(l.RoundUp, name)))
		for _, part := range l.Half {
			sum += w.adds(written, part, link, path)
		}
		return sum / 2
	case isRoom && len(l.Fibers) == 1:
		return int64(w.Links[link].Width()) * ridden
	case isRoom:
		return int64(w.Links[link].Width()) * (ridden / 2)
	case !slices.Contains(l.Links, name):
		return 0
	case l.Diverse && len(l.Risks) == 1 && slices.Contains(w.risks[w.riskIDs[l.Risks[0]]].Links, link):
		return 0
	case len(l.Around) > 0:
		return ridden
	case len(l.Counts) > 0:
		return min(ridden, 1) * l.Counts[slices.Index(l.Links, name)]
	default:
		return min(ridden, 1)
	}
}

// sumOf is what a plan's links add to the last of some limits.
func (w *world) sumOf(written []Limit, p plan) (sum int64) {
	for link, path := range p.mapping {
		sum += w.adds(written, len(written)-1, network.LinkID(link), path)
	}
	return sum
}

// checkTerms confirms that the checker charges each lightpath just what it adds to the last limit.
// It returns the most that the links can add, on any lightpaths.
func (d drawer) checkTerms(written []Limit, l *limit) (most int64) {
	const toll = 2 // a node's fibers charge half each
	for link := range network.LinkID(len(d.Links)) {
		t := newTariff(d.design, link)
		for _, lt := range l.allTerms(d.design) {
			if lt.link == link {
				lt.term.addTo(t, toll)
			}
		}
		var highest int64
		for _, path := range d.lightpaths[link] {
			paid, adds := t.priceAlong(path), d.adds(written, len(written)-1, link, path)
			if !paid.impossible && paid.amount != toll*adds {
				d.failWith(written, "link %d adds %d on %v, but pays %d at a toll of %d", link, adds, path, paid.amount, toll)
			}
			highest = max(highest, adds)
		}
		most += highest
	}
	return most
}

// testLimits checks the last limit of each draw against the plans that it is meant to hold for.
// It returns how many limits some lightpaths would break, and one of those plans just meets.
func testLimits(t *testing.T, form string, draw func(drawer) []Limit, read limitRule, plansFor func(drawer, []*limit) []plan) (tight int) {
	t.Helper()
	eachWorldFor(t, form, 8, func(d drawer) {
		written := draw(d)
		limits, err := readLimits(t.Context(), d.design, newBudget(), new(d.argumentOf(written)), read)
		if err != nil {
			return
		}
		l, isMet := limits[len(limits)-1], false
		most := d.checkTerms(written, l)
		if most <= l.capacity {
			return
		}
		for _, p := range plansFor(d, limits) {
			if !d.obeys(p, l.assumes) {
				continue
			}
			sum := d.sumOf(written, p)
			if sum > l.capacity {
				d.failWith(written, "%v adds %d to a limit whose capacity is %d", p, sum, l.capacity)
			}
			isMet = isMet || sum == l.capacity
		}
		tight += countIf(isMet)
	})
	return tight
}

func eachForm(t *testing.T, read limitRule, test func(t *testing.T, form string, draw func(drawer) []Limit)) {
	t.Helper()
	for form, draw := range limitDraws {
		t.Run(form, func(t *testing.T) { test(t, form, draw) })
	}
	t.Run("half", func(t *testing.T) { test(t, "half", func(d drawer) []Limit { return drawHalf(d, read) }) })
}

func TestEachLimitHoldsForEverySurvivableMapping(t *testing.T) {
	eachForm(t, readLimit, func(t *testing.T, form string, draw func(drawer) []Limit) {
		tight := testLimits(t, form, draw, readLimit, func(d drawer, _ []*limit) []plan { return d.survivable })
		requireAtLeast(t, "limits are tight", tight, 30)
	})
}

// failuresByKey returns the failures that are judged and have some keys.
func (w *world) failuresByKey(keys []failureKey) (failures [][]network.RiskID) {
	for _, key := range keys {
		if failure, isJudged := w.judged[key]; isJudged {
			failures = append(failures, failure)
		}
	}
	return failures
}

// surviving returns the plans that fit, and survive those of the named failures that are judged.
func (w *world) surviving(named []failureKey) (plans []plan) {
	failures := w.failuresByKey(named)
	for _, p := range w.fitting {
		if !slices.ContainsFunc(failures, func(f []network.RiskID) bool { return w.referee.Breaks(p.mapping, f) }) {
			plans = append(plans, p)
		}
	}
	return plans
}

func TestEachLimitOfACoreHoldsForEveryMappingThatSurvivesItsFailures(t *testing.T) {
	eachForm(t, readLimitInCore, func(t *testing.T, form string, draw func(drawer) []Limit) {
		tight := testLimits(t, form, draw, readLimitInCore, func(d drawer, limits []*limit) []plan {
			var named []failureKey
			for _, l := range limits {
				named = append(named, l.failures...)
			}
			return d.surviving(named)
		})
		if !strings.Contains(form, "together") { // which a core may not have
			requireAtLeast(t, "limits are tight", tight, 30)
		}
	})
}
