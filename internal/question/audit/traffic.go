package audit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Traffic is what the failures of at most k risks do to a mapping's traffic. Utilizations are in percent,
// and rates in Gbit/s. They are measured in floating point: whether the mapping is valid does not rest on them.
//
// Optimal routing keeps the peak after each failure as low as it can be, and then the paths as short.
type Traffic struct {
	Routing network.Routing `json:"routing"`
	Limit   float64         `json:"max_utilization"`
	// Utilization is the highest after any failure, and Failure is a smallest one that reaches it.
	Utilization float64  `json:"utilization"`
	Failure     []string `json:"failure"`
	// Normal is the highest while nothing fails.
	Normal float64 `json:"normal"`
	// Tried counts the failures, that of no risks too, and Congested those that overload a link or lose traffic.
	Tried     int64 `json:"tried"`
	Congested int64 `json:"congested"`
	// Complete says that every failure was tried. The smallest come first.
	Complete bool `json:"complete"`
	// Links has each link, fullest first. A 1+1 pair is one, under its working link's name.
	Links []LinkLoad `json:"links"`
	// Worst goes by the most traffic lost, then the highest utilization, then the fewest risks. It leaves
	// out a failure of several risks that has just the effect of a smaller one.
	Worst []TrafficFailure `json:"worst"`
	// Rest has, under [Options.ListAll], the other failures after which the traffic does not fit.
	Rest []TrafficFailure `json:"rest,omitempty"`
}

// congested lists the failures after which the traffic does not fit. It is empty for a nil audit.
func (t *Traffic) congested() []TrafficFailure {
	if t == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Concat(t.Worst, t.Rest), func(f TrafficFailure) bool { return !f.IsCongested() })
}

func (t *Traffic) listsAll() bool {
	return t != nil && t.Complete && int64(len(t.congested())) >= t.Congested
}

// LinkLoad is how full a link gets, in its fuller direction.
type LinkLoad struct {
	Link     string  `json:"link"`
	Capacity float64 `json:"capacity"`
	Normal   float64 `json:"normal"`
	// Utilization is the highest after any failure. Failure is a smallest one that reaches it, and From is
	// the router that the traffic then leaves.
	Utilization float64  `json:"utilization"`
	Failure     []string `json:"failure"`
	From        string   `json:"from"`
}

// TrafficFailure is what one failure does to the traffic.
type TrafficFailure struct {
	Failure     []string `json:"failure"`
	Down        []string `json:"down"`
	Utilization float64  `json:"utilization"`
	// Rough says that optimal routing could lower Utilization further. It fits, and is not the worst.
	Rough bool `json:"rough,omitempty"`
	// Overloads lists the directions of links that are beyond the limit, fullest first.
	Overloads []LinkOverload `json:"overloads"`
	// Lost is the traffic that has no path, though both of its ends live. The other figures are about the rest.
	Lost float64 `json:"lost"`
	// Longest is nil if no demand has a path.
	Longest *DemandPath `json:"longest,omitempty"`
}

// IsCongested reports whether the traffic does not fit after the failure.
func (f *TrafficFailure) IsCongested() bool { return f.Lost > 0 || len(f.Overloads) > 0 }

// LinkOverload is one direction of a link that is too full.
type LinkOverload struct {
	Link        string  `json:"link"`
	From        string  `json:"from"`
	Utilization float64 `json:"utilization"`
}

// DemandPath is the longest path that any part of a demand takes: by the length of its links' lightpaths
// or, unless all fibers have one, by their fibers. Of a link's two directions, the longer counts.
type DemandPath struct {
	Source string   `json:"source"`
	Target string   `json:"target"`
	Links  int      `json:"links"`
	Length *float64 `json:"length,omitempty"`
	Fibers *int     `json:"fibers,omitempty"`
}

// TrafficOf audits the traffic of a well-formed mapping, until ctx ends. It is nil without demands, or if
// there was no time for even the state in which nothing fails. Returns may be nil.
func TrafficOf(ctx context.Context, m *model.Model, mapping, returns network.Mapping) *Traffic {
	return trafficOf(ctx, m, mapping, returns, false)
}

func trafficOf(ctx context.Context, m *model.Model, mapping, returns network.Mapping, listAll bool) *Traffic {
	if !m.HasTraffic() {
		return nil
	}
	t := &trafficTally{model: m, pairs: partnersIn(m.Instance), listAll: listAll, hasLengths: len(m.Fibers) > 0 && m.RequireLengths() == nil}
	t.Traffic = Traffic{Routing: m.Routing, Limit: model.LimitInPercent(m.Instance)}
	lengths := t.lengthsOf(mapping)
	for link, back := range t.lengthsOf(returns) {
		lengths[link] = max(lengths[link], back)
	}
	t.Complete = measureAll(ctx, m, census.New(m, Ridden(mapping, returns)), lengths, listAll, t.add)
	if t.Tried == 0 {
		return nil
	}
	t.trim()
	links := m.Index().Links
	t.Links = slices.DeleteFunc(t.Links, func(load LinkLoad) bool { return m.Links[links[load.Link]].Protects != nil })
	slices.SortStableFunc(t.Links, func(a, b LinkLoad) int { return cmp.Compare(b.Utilization, a.Utilization) })
	return &t.Traffic
}

// RoutingName is how a sentence names a routing.
func RoutingName(routing network.Routing) string {
	if routing == network.ECMP {
		return "ECMP"
	}
	return "optimal routing"
}

// trafficTally takes the loads after each failure, smallest first.
type trafficTally struct {
	Traffic
	model               *model.Model
	pairs               partners
	hasLengths, listAll bool
}

func (t *trafficTally) lengthsOf(mapping network.Mapping) []float64 {
	lengths := make([]float64, len(mapping))
	for link, path := range mapping {
		if lengths[link] = float64(len(path)); t.hasLengths {
			var total network.Distance
			for _, fiber := range path {
				total += t.model.Fibers[fiber].Distance()
			}
			lengths[link] = float64(total)
		}
	}
	return lengths
}

// percentOf rounds to two decimals, which hides rounding errors, and so lets equal loads tie. The nudge
// takes a load that is just halfway up, whichever way those errors fell.
func percentOf(share float64) float64 {
	const nudge = 1 + 1e-12
	return math.Round(share*1e4*nudge) / 1e2
}

func (t *trafficTally) add(group sameEffect, loads *traffic.Loads) {
	m, first := t.model, t.model.RiskNames(group.listed[0])
	if t.Tried == 0 {
		t.begin(loads)
	}
	if t.Tried += group.count; !loads.Fits(m.UtilizationLimit()) {
		t.Congested += group.count
	}
	f := TrafficFailure{Down: t.pairs.outOfService(m.LinkNames(group.Down)), Utilization: percentOf(loads.Peak), Rough: loads.IsRough, Overloads: []LinkOverload{}, Lost: loads.Lost.Gbps(), Longest: t.pathOf(loads.Longest)}
	if f.Utilization > t.Utilization {
		t.Utilization, t.Failure = f.Utilization, first
	}
	for id := range m.Links {
		link, worst := &m.Links[id], &t.Links[id]
		for i, share := range [...]float64{loads.Forth[id], loads.Back[id]} {
			from := m.Nodes[[...]network.NodeID{link.Source, link.Target}[i]].Name
			if percentOf(share) > worst.Utilization {
				worst.Utilization, worst.Failure, worst.From = percentOf(share), first, from
			}
			if traffic.LimitFor(share) > m.UtilizationLimit() {
				f.Overloads = append(f.Overloads, LinkOverload{link.Name, from, percentOf(share)})
			}
		}
	}
	slices.SortStableFunc(f.Overloads, func(a, b LinkOverload) int { return cmp.Compare(b.Utilization, a.Utilization) })
	for _, failure := range group.listed {
		f.Failure = m.RiskNames(failure)
		t.Worst = append(t.Worst, f)
	}
	for _, failure := range group.others {
		f.Failure = m.RiskNames(failure)
		t.addToRest(f)
	}
	if len(t.Worst) >= 2*maxWorst {
		t.trim()
	}
}

func (t *trafficTally) addToRest(failures ...TrafficFailure) {
	for _, f := range failures {
		if t.listAll && f.IsCongested() && len(t.Rest) < maxDescribed {
			t.Rest = append(t.Rest, f)
		}
	}
}

// begin takes the loads while nothing fails.
func (t *trafficTally) begin(loads *traffic.Loads) {
	t.Normal, t.Failure = percentOf(loads.Peak), []string{}
	for id := range t.model.Links {
		link := &t.model.Links[id]
		t.Links = append(t.Links, LinkLoad{
			Link: link.Name, Capacity: link.Bandwidth().Gbps(), Normal: percentOf(max(loads.Forth[id], loads.Back[id])),
			Failure: []string{}, From: t.model.Nodes[link.Source].Name,
		})
	}
}

func (t *trafficTally) pathOf(path traffic.Path) *DemandPath {
	if path.Links == 0 {
		return nil
	}
	named := &DemandPath{Source: t.model.Nodes[path.Source].Name, Target: t.model.Nodes[path.Target].Name, Links: path.Links}
	if t.hasLengths {
		named.Length = new(path.Length / float64(network.DistanceOf(1)))
	} else {
		named.Fibers = new(int(path.Length))
	}
	return named
}

func (t *trafficTally) trim() {
	slices.SortStableFunc(t.Worst, func(a, b TrafficFailure) int {
		// Two utilizations may round to the same, though only one is over the limit.
		overloaded := min(len(b.Overloads), 1) - min(len(a.Overloads), 1)
		return cmp.Or(cmp.Compare(b.Lost, a.Lost), cmp.Compare(b.Utilization, a.Utilization), overloaded, len(a.Failure)-len(b.Failure))
	})
	worst := min(len(t.Worst), maxWorst)
	t.addToRest(t.Worst[worst:]...)
	t.Worst = t.Worst[:worst]
}
