package moves

// A failure matters to the order only if it disconnects the routers when each link that moves is down wherever
// either of its lightpaths is. So one census finds them all. Of each, only the parts that it then leaves matter,
// and the few moving links between those. Many failures agree in that, and are judged as one.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/network"
)

// part numbers the sets of routers that stay together under a hazard, whichever links have moved.
type part int32

// span is a moving link between two parts, which a hazard takes down on just one of its lightpaths.
type span struct {
	link          network.LinkID
	a, b          part
	isUpOnceMoved bool
}

// hazard is some failures that disconnect the routers at just the same stages of a migration.
type hazard struct {
	spans    []span
	required []part // those with a required router that lives
	sets     graph.Sets[part]

	count int
	// failures has the first few. It has them all where they may have to be looked into.
	failures [][]network.RiskID
}

// disconnects reports whether the hazard does so while just some of its spans are up.
func (h *hazard) disconnects(isUp func(span) bool) bool {
	for p := range h.sets {
		h.sets[p] = part(p)
	}
	for _, s := range h.spans {
		if isUp(s) {
			h.sets.Join(s.a, s.b)
		}
	}
	return slices.ContainsFunc(h.required, func(p part) bool { return !h.sets.Together(p, h.required[0]) })
}

// hingesOn reports whether the hazard disconnects the routers with one link down, and not with it up.
func (h *hazard) hingesOn(link network.LinkID, isUp func(span) bool) bool {
	return h.disconnects(func(s span) bool { return s.link != link && isUp(s) }) &&
		!h.disconnects(func(s span) bool { return s.link == link || isUp(s) })
}

// canBeAdded reports whether some move takes a link of the hazard from up to down.
func (h *hazard) canBeAdded() bool {
	return slices.ContainsFunc(h.spans, func(s span) bool { return !s.isUpOnceMoved })
}

// exposure is a hazard seen from one of its spans.
type exposure struct {
	*hazard
	isMendedByMove bool // if the move changes it at all
}

// findHazards fills m.exposures. The error is ctx's, or [work.ErrTooLarge].
func (m *migration) findHazards(ctx context.Context) error {
	worst, known, size := m.simulate(m.from.Mapping, m.to.Mapping), map[model.Key]*hazard{}, 0
	sketcher := newSketcher(m, worst)
	for outage := range worst.Strandings(ctx) {
		sketch, canBeJoined := sketcher.sketch(outage.Failure)
		if !canBeJoined {
			continue
		}
		key := sketcher.key()
		h := known[key]
		if h == nil {
			h = &hazard{spans: slices.Clone(sketch.spans), required: slices.Clone(sketch.required), sets: graph.NewSets[part](len(sketcher.parts))}
			known[key], size = h, size+len(h.spans)+4
			for _, s := range h.spans {
				m.exposures[s.link] = append(m.exposures[s.link], exposure{h, s.isUpOnceMoved})
			}
		}
		if h.count++; h.count <= maxListed || m.tester != nil || h.canBeAdded() {
			h.failures, size = append(h.failures, outage.Failure), size+1
		}
		if size > tuning.HazardsSize {
			return work.ErrTooLarge
		}
	}
	return ctx.Err()
}

// sketcher works out the hazard of each failure of a census.
type sketcher struct {
	*migration
	census *census.Simulator
	// oldOn and newOn have, by risk, the moving links that it takes down on their old lightpaths, and on their new ones.
	oldOn, newOn         [][]network.LinkID
	unlit                []network.LinkID
	isOldDown, isNewDown graph.Marks[network.LinkID]

	links []network.LinkID
	parts []census.PartID // by part of the last sketch
	last  hazard
}

func newSketcher(m *migration, simulator *census.Simulator) *sketcher {
	seen := graph.NewMarks[network.RiskID](len(m.model.Risks))
	linksOn := func(mapping network.Mapping) [][]network.LinkID {
		return graph.Group(len(m.model.Risks), func(put func(network.RiskID, network.LinkID)) {
			for _, link := range m.moving {
				for _, risk := range m.model.RisksOn(link, mapping[link], nil, &seen) {
					put(risk, link)
				}
			}
		})
	}
	return &sketcher{
		migration: m, census: simulator, oldOn: linksOn(m.from.Mapping), newOn: linksOn(m.to.Mapping), unlit: unlitIn(m.from.Mapping),
		isOldDown: graph.NewMarks[network.LinkID](len(m.model.Links)), isNewDown: graph.NewMarks[network.LinkID](len(m.model.Links)),
	}
}

// sketch returns the spans and the required parts of the failure that the census is at, until the next call.
// It reports whether each of those parts has a span, without which no move makes a difference.
func (k *sketcher) sketch(failure []network.RiskID) (h *hazard, canBeJoined bool) {
	h = &k.last
	h.spans, h.required, k.parts = h.spans[:0], h.required[:0], k.parts[:0]
	partOf := func(router network.NodeID) part {
		id := k.census.PartOf(router)
		if !slices.Contains(k.parts, id) {
			if k.parts = append(k.parts, id); k.census.IsRequired(id) {
				h.required = append(h.required, part(len(k.parts)-1))
			}
		}
		return part(slices.Index(k.parts, id))
	}
	for _, link := range k.changedBetweenParts(failure) {
		ends := &k.model.Links[link]
		h.spans = append(h.spans, span{link, partOf(ends.Source), partOf(ends.Target), k.isOldDown.Has(link)})
	}
	return h, len(h.required) == k.census.RequiredParts()
}

// changedBetweenParts lists, in order, the links between two parts that a failure takes down on just one lightpath.
func (k *sketcher) changedBetweenParts(failure []network.RiskID) []network.LinkID {
	k.isOldDown.Clear()
	k.isNewDown.Clear()
	k.links = k.links[:0]
	mark := func(isDown *graph.Marks[network.LinkID], links []network.LinkID) {
		for _, link := range links {
			if ends := &k.model.Links[link]; isDown.Add(link) && k.census.PartOf(ends.Source) != k.census.PartOf(ends.Target) {
				k.links = append(k.links, link)
			}
		}
	}
	mark(&k.isOldDown, k.unlit)
	for _, risk := range failure {
		mark(&k.isOldDown, k.oldOn[risk])
		mark(&k.isNewDown, k.newOn[risk])
	}
	k.links = slices.DeleteFunc(k.links, func(link network.LinkID) bool { return k.isOldDown.Has(link) && k.isNewDown.Has(link) })
	slices.Sort(k.links)
	return k.links
}

// key is the same for equal sketches.
func (k *sketcher) key() model.Key {
	numbers := append(make([]part, 0, 64), part(len(k.last.spans)))
	for _, s := range k.last.spans {
		if numbers = append(numbers, part(2*s.link), s.a, s.b); s.isUpOnceMoved {
			numbers[len(numbers)-3]++
		}
	}
	return model.KeyOf(append(numbers, k.last.required...))
}
