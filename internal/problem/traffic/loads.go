package traffic

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/network"
)

// Loads is what a routing does in one state, in floating point.
type Loads struct {
	// Forth and Back have each link's traffic over its capacity, from its source and to it.
	Forth, Back []float64
	// Peak is the highest of those.
	Peak float64
	// IsRough says that optimal routing could have a lower peak still: see [Meter.Enough].
	IsRough bool
	// Lost is the traffic that has no path, though its ends live.
	Lost network.Bandwidth
	// Longest is the longest path of any demand. It has no links if there is none, or none was asked for.
	Longest Path
}

// Path is one that some of a demand takes.
type Path struct {
	Source, Target network.NodeID
	Links          int
	Length         float64
}

// Fits reports whether no traffic is lost, and the peak is within a limit.
func (l *Loads) Fits(limit network.Utilization) bool { return l.Needs() <= limit }

// Needs returns the least limit under which the loads fit, or [Never].
func (l *Loads) Needs() network.Utilization {
	if l.Lost > 0 {
		return Never
	}
	return LimitFor(l.Peak)
}

// LimitFor returns the least limit that allows a share of capacity. A share that is above a limit by
// no more than its rounding errors is taken to be at that limit.
func LimitFor(share float64) network.Utilization {
	const roundingError = 1e-13
	return network.Utilization(min(math.Ceil(share*float64(network.Full)*(1-roundingError)), float64(Never/2)))
}

// Meter works out loads, for one goroutine.
type Meter struct {
	// Lengths, if set, has a length for each link, by which the longest path is found.
	Lengths []float64
	// Enough is a peak below which optimal routing gets only so much effort. Where nearly all links are
	// equally full, the last percent takes a hundred times longer than the rest.
	Enough float64

	remains
	judge *Judge // nil under ECMP
	paths distances
	steps work.Steps

	// These are by arc: its traffic in bit/s, how many of its links carry that, and the longest of them.
	load, length []float64
	ways         []int
	// These are by router, for one sink: its traffic, the arcs that carry it on, and its longest path.
	held    []float64
	onward  [][]arc
	longest []Path
}

// NewMeter returns a meter for a routing. Optimal routing keeps the peak as low as it can be, and then
// the paths as short by their metrics.
func (l *Layer) NewMeter(routing network.Routing) *Meter {
	arcs, routers := len(l.head), len(l.out)
	m := &Meter{
		remains: newRemains(l), paths: newDistances(l), load: make([]float64, arcs), length: make([]float64, arcs), ways: make([]int, arcs),
		held: make([]float64, routers), onward: make([][]arc, routers), longest: make([]Path, routers),
	}
	if routing == network.OptimalRouting {
		m.judge = l.NewJudge(0)
	}
	return m
}

// Steps returns the work done so far under ECMP.
func (m *Meter) Steps() work.Steps { return m.steps + m.paths.steps }

// Measure routes a state's traffic. The error is ctx's, or [ErrTooClose].
func (m *Meter) Measure(ctx context.Context, s State) (*Loads, error) {
	m.enter(s)
	for a, links := range m.members {
		m.load[a], m.length[a], m.ways[a] = 0, 0, 0
		for _, link := range links {
			if !m.carries(link) {
				continue
			}
			if m.ways[a]++; m.Lengths != nil {
				m.length[a] = max(m.length[a], m.Lengths[link])
			}
		}
	}
	loads := &Loads{Forth: make([]float64, len(m.arcOf)), Back: make([]float64, len(m.arcOf))}
	if m.judge == nil {
		m.splitEvenly(loads)
	} else if err := m.balance(ctx, s, loads); err != nil {
		return nil, err
	}
	for link, a := range m.arcOf {
		if !m.carries(network.LinkID(link)) {
			continue
		}
		capacity := float64(m.bandwidth[a])
		if m.judge == nil {
			capacity = float64(m.ways[a]) * float64(m.in.Links[link].Bandwidth())
		}
		loads.Forth[link], loads.Back[link] = m.load[a]/capacity, m.load[a.reverse()]/capacity
		loads.Peak = max(loads.Peak, loads.Forth[link], loads.Back[link])
	}
	return loads, ctx.Err()
}

// carries reports whether a link gets a share of its trunk's traffic.
func (m *Meter) carries(link network.LinkID) bool {
	a := m.arcOf[link]
	return a != noArc && !m.isDown[link] && (m.judge != nil || int64(m.in.Links[link].IGPMetric()) == m.metric[a])
}

// splitEvenly is ECMP.
func (m *Meter) splitEvenly(loads *Loads) {
	for s := range sink(len(m.sinks)) {
		m.paths.to(m.sinks[s], m.metric)
		clear(m.held)
		for r := range m.onward {
			m.onward[r] = m.onward[r][:0]
		}
		for _, r := range slices.Backward(m.paths.nearest[1:]) {
			ways := 0
			for _, a := range m.out[r] {
				if m.paths.of[r]-m.metric[a] == m.paths.of[m.head[a]] {
					m.onward[r], ways = append(m.onward[r], a), ways+m.ways[a]
				}
			}
			share := (m.held[r] + float64(m.rate(r, s))) / float64(ways)
			for _, a := range m.onward[r] {
				m.load[a] += share * float64(m.ways[a])
				m.held[m.head[a]] += share * float64(m.ways[a])
			}
		}
		m.survey(s, loads)
	}
	m.steps += work.Steps(len(m.sinks) * len(m.out) / 2)
}

func (m *Meter) balance(ctx context.Context, s State, loads *Loads) error {
	b := m.judge.balancer
	base, err := m.judge.base(ctx)
	if err != nil {
		return err
	}
	b.start(s, base)
	isLeast, err := b.lower(ctx, 0, tuning.MeasuringEffort)
	if err == nil && !isLeast {
		isLeast, err = b.lower(ctx, m.Enough*(1-2*margin), work.Unlimited)
	}
	if err != nil {
		return err
	}
	reached := b.peak
	if err := b.shorten(ctx, tuning.MeasuringEffort); err != nil {
		return err
	}
	loads.IsRough = !isLeast && reached > 0
	for a, load := range b.load {
		m.load[a] = min(max(0, load), reached*b.capacity[a]) * b.unit
	}
	for s := range sink(len(m.sinks)) {
		for r, a := range b.treeOf(s) {
			if m.onward[r] = m.onward[r][:0]; a != noArc && b.flow[b.placeOf(s, router(r))] > noise {
				m.onward[r] = append(m.onward[r], a)
			}
		}
		for _, d := range b.detours {
			if d.sink == s && d.rate > noise {
				m.onward[b.tail(d.arc)] = append(m.onward[b.tail(d.arc)], d.arc)
			}
		}
		for r, a := range b.treeOf(s) { // traffic too small to tell from noise has a path too
			if len(m.onward[r]) == 0 && a != noArc {
				m.onward[r] = append(m.onward[r], a)
			}
		}
		m.survey(s, loads)
	}
	return nil
}

// survey notes the lost traffic and the longest path, once onward is set for a sink.
func (m *Meter) survey(s sink, loads *Loads) {
	for r := range m.longest {
		m.longest[r].Links = -1
	}
	for r := range router(len(m.out)) {
		rate := m.rate(r, s)
		switch {
		case rate == 0:
		case len(m.onward[r]) == 0:
			loads.Lost += rate
		case m.Lengths != nil && m.longestFrom(r).isLongerThan(loads.Longest):
			loads.Longest = m.longest[r]
			loads.Longest.Source, loads.Longest.Target = m.in.Routers[r], m.in.Routers[m.sinks[s]]
		}
	}
}

func (m *Meter) longestFrom(r router) Path {
	if m.longest[r].Links >= 0 {
		return m.longest[r]
	}
	m.longest[r] = Path{}
	for _, a := range m.onward[r] {
		rest := m.longestFrom(m.head[a])
		if path := (Path{Links: rest.Links + 1, Length: rest.Length + m.length[a]}); path.isLongerThan(m.longest[r]) {
			m.longest[r] = path
		}
	}
	return m.longest[r]
}

func (p Path) isLongerThan(other Path) bool {
	return p.Length > other.Length || (p.Length == other.Length && p.Links > other.Links)
}
