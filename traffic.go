package ksmart

import (
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/network"
)

// Traffic is what the failures of at most k risks do to a mapping's traffic. Utilizations are in
// percent, to two decimals, and rates in Gbit/s. They are measured in floating point, whereas
// [Audited.Valid] is exact.
//
// Optimal routing keeps the fullest link as empty as it can be after each failure. Many routings
// may do that, and the figures of the other links are those of one with short paths.
type Traffic struct {
	Routing network.Routing `json:"routing"`
	// Limit is how full a link may be.
	Limit float64 `json:"max_utilization"`
	// Utilization is the highest after any failure, and Failure names the risks of a smallest one that reaches it.
	Utilization float64  `json:"utilization"`
	Failure     []string `json:"failure"`
	// Normal is the highest while nothing fails.
	Normal float64 `json:"normal"`
	// Tried counts the failures, that of no risks too, and Congested those that overload a link or lose traffic.
	Tried     int64 `json:"tried"`
	Congested int64 `json:"congested"`
	// Complete says that every failure was tried. If not, all figures are about the smallest ones.
	Complete bool `json:"complete"`
	// Links has each link, fullest first.
	Links []LinkLoad `json:"links"`
	// Worst describes up to 1,000 failures. It goes by the most traffic lost, then the highest utilization,
	// then the fewest risks. It leaves out a failure of several risks that has just the effect of a smaller one.
	Worst []TrafficFailure `json:"worst"`
	// Rest has up to 100,000 others after which the traffic does not fit, under [AuditOptions.ListAll] or with a baseline.
	Rest []TrafficFailure `json:"rest,omitempty"`
	_    struct{}
}

// LinkLoad is how full a link gets, in its fuller direction.
type LinkLoad struct {
	Link     string  `json:"link"`
	Capacity float64 `json:"capacity"`
	// Normal is its utilization while nothing fails.
	Normal float64 `json:"normal"`
	// Utilization is its highest after any failure. Failure is a smallest one that reaches it, and From is
	// the router that the traffic then leaves.
	Utilization float64  `json:"utilization"`
	Failure     []string `json:"failure"`
	From        string   `json:"from"`
	_           struct{}
}

// TrafficFailure is what one failure does to the traffic.
type TrafficFailure struct {
	// Failure names the risks that fail, and Down the links that go down with them.
	Failure []string `json:"failure"`
	Down    []string `json:"down"`
	// Utilization is that of the fullest link.
	Utilization float64 `json:"utilization"`
	// Rough says that optimal routing could lower Utilization further. It fits, and is not the worst.
	Rough bool `json:"rough,omitempty"`
	// Overloads lists the directions of links that are over the limit, fullest first.
	Overloads []LinkOverload `json:"overloads"`
	// Lost is the traffic that has no path, though both of its ends live. The other figures are about the rest.
	Lost float64 `json:"lost"`
	// Longest is nil if no demand has a path.
	Longest *DemandPath `json:"longest,omitempty"`
	_       struct{}
}

// LinkOverload is the direction of a link, From one of its routers, that is too full.
type LinkOverload struct {
	Link        string  `json:"link"`
	From        string  `json:"from"`
	Utilization float64 `json:"utilization"`
	_           struct{}
}

// DemandPath is the longest path that any part of a demand takes.
type DemandPath struct {
	Source string `json:"source"`
	Target string `json:"target"`
	// Links counts the links on the path.
	Links int `json:"links"`
	// Length is that of their lightpaths, if every fiber has one. Otherwise Fibers counts their fibers.
	Length *float64 `json:"length,omitempty"`
	Fibers *int     `json:"fibers,omitempty"`
	_      struct{}
}

func newTraffic(t *audit.Traffic) *Traffic {
	if t == nil {
		return nil
	}
	return &Traffic{
		Routing: t.Routing, Limit: t.Limit, Utilization: t.Utilization, Failure: t.Failure, Normal: t.Normal,
		Tried: t.Tried, Congested: t.Congested, Complete: t.Complete,
		Links: copyEach(t.Links, newLinkLoad), Worst: copyEach(t.Worst, newTrafficFailure), Rest: copyEach(t.Rest, newTrafficFailure),
	}
}

func newLinkLoad(l audit.LinkLoad) LinkLoad {
	return LinkLoad{Link: l.Link, Capacity: l.Capacity, Normal: l.Normal, Utilization: l.Utilization, Failure: l.Failure, From: l.From}
}

func newTrafficFailure(f audit.TrafficFailure) TrafficFailure {
	failure := TrafficFailure{Failure: f.Failure, Down: f.Down, Utilization: f.Utilization, Rough: f.Rough, Overloads: copyEach(f.Overloads, newLinkOverload), Lost: f.Lost}
	if p := f.Longest; p != nil {
		failure.Longest = &DemandPath{Source: p.Source, Target: p.Target, Links: p.Links, Length: p.Length, Fibers: p.Fibers}
	}
	return failure
}

func newLinkOverload(o audit.LinkOverload) LinkOverload {
	return LinkOverload{Link: o.Link, From: o.From, Utilization: o.Utilization}
}
