package reroute

import (
	"maps"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Bottlenecks are negotiated as wavelengths are. Each risk has room for so much of a bottleneck's
// weight, and a link pays for each risk that it would overload. One bottleneck stands for all the
// sets of links that exceed it, which are too many to price one by one where links are parallel. Two
// diverse links are weighed likewise: each weighs 1, and a risk has room for 1.

// scales weighs what each risk takes down of each diverse pair, and of the bottlenecks that rerouting has seen exceeded.
type scales struct {
	model   *model.Model
	all     []*scale
	byID    map[int]*scale     // those of bottlenecks
	of      [][]weighing       // by link
	risksOf [][]network.RiskID // by link
	seen    graph.Marks[network.RiskID]
	round   int
	steps   work.Steps
}

type scale struct {
	bottleneck *traffic.Bottleneck // nil for a diverse pair
	slack      traffic.Weight
	// loads is by risk. One that may take all of the links down starts so low that it is never overloaded.
	loads      []traffic.Weight
	overloaded int // how many risks are
	prices     []fading
	lastBroken int // the round
}

// fading is a price that has decayed since some round.
type fading struct {
	price float32
	round int32
}

type weighing struct {
	*scale
	weight traffic.Weight
}

func newScales(m *model.Model, mapping network.Mapping) *scales {
	s := &scales{
		model: m, byID: map[int]*scale{}, of: make([][]weighing, len(m.Links)),
		risksOf: make([][]network.RiskID, len(m.Links)), seen: graph.NewMarks[network.RiskID](len(m.Risks)),
	}
	for link, path := range mapping {
		s.move(network.LinkID(link), path)
	}
	for _, pair := range m.DiversePairs {
		s.add(pair, &scale{slack: 1}, pair.Links, []traffic.Weight{1, 1})
	}
	return s
}

// watch adds the bottleneck of a cover.
func (s *scales) watch(cover model.Cut) {
	if b := cover.Bottleneck; s.byID[b.ID()] == nil {
		s.byID[b.ID()] = &scale{bottleneck: b, slack: b.Slack}
		s.add(cover, s.byID[b.ID()], b.Links, b.Weights)
	}
}

func (s *scales) add(cut model.Cut, sc *scale, links []network.LinkID, weights []traffic.Weight) {
	const neverFull = -1 << 60
	sc.loads, sc.prices, sc.lastBroken = make([]traffic.Weight, len(s.model.Risks)), make([]fading, len(s.model.Risks)), s.round
	for risk := range network.RiskID(len(sc.loads)) {
		if s.model.Risks[risk].Equipment && s.model.Spares(cut, risk) {
			sc.loads[risk] = neverFull
		}
	}
	s.all = append(s.all, sc)
	for i, link := range links {
		s.of[link] = append(s.of[link], weighing{sc, weights[i]})
		sc.add(s.risksOf[link], weights[i])
	}
	s.steps += work.Steps(len(links) + len(sc.loads)/16)
}

func (sc *scale) add(risks []network.RiskID, weight traffic.Weight) {
	for _, risk := range risks {
		if sc.loads[risk] > sc.slack {
			sc.overloaded--
		}
		if sc.loads[risk] += weight; sc.loads[risk] > sc.slack {
			sc.overloaded++
		}
	}
}

// move puts a link on another lightpath.
func (s *scales) move(link network.LinkID, path network.Lightpath) {
	for _, w := range s.of[link] {
		w.add(s.risksOf[link], -w.weight)
	}
	s.risksOf[link] = s.model.RisksOn(link, path, s.risksOf[link], &s.seen)
	for _, w := range s.of[link] {
		w.add(s.risksOf[link], w.weight)
	}
	s.steps += work.Steps(len(s.of[link]) * len(path) / 12)
}

// isCrowded reports whether a link is on a risk that takes down too much of one of its bottlenecks.
func (s *scales) isCrowded(link network.LinkID) bool {
	s.steps += work.Steps(len(s.of[link]) / 24)
	return slices.ContainsFunc(s.of[link], func(w weighing) bool {
		return w.overloaded > 0 && slices.ContainsFunc(s.risksOf[link], func(risk network.RiskID) bool { return w.loads[risk] > w.slack })
	})
}

func (s *scales) crowded() []network.LinkID {
	return slices.DeleteFunc(graph.AllIDs[network.LinkID](len(s.of)), func(link network.LinkID) bool { return !s.isCrowded(link) })
}

// charge ends a round: prices rise where a risk is overloaded. A bottleneck that has long been
// idle is dropped, since the inspector finds it again at once.
func (s *scales) charge() {
	s.round++
	for _, sc := range s.all {
		if sc.overloaded == 0 {
			continue
		}
		sc.lastBroken = s.round
		for risk, load := range sc.loads {
			if load > sc.slack {
				sc.prices[risk] = fading{float32(s.priceOf(sc, network.RiskID(risk)) + tuning.BottleneckStep), int32(s.round)}
			}
		}
	}
	if s.round%tuning.IdleRounds != 0 {
		return
	}
	isIdle := func(sc *scale) bool { return sc.bottleneck != nil && s.round-sc.lastBroken > tuning.IdleRounds }
	for link := range s.of {
		s.of[link] = slices.DeleteFunc(s.of[link], func(w weighing) bool { return isIdle(w.scale) })
	}
	s.all = slices.DeleteFunc(s.all, isIdle)
	maps.DeleteFunc(s.byID, func(_ int, sc *scale) bool { return isIdle(sc) })
}

// priceOf lets a price fall to a half in BottleneckHalfLife rounds, and to a third in twice as many.
func (s *scales) priceOf(sc *scale, risk network.RiskID) float64 {
	f := sc.prices[risk]
	return float64(f.price) / (1 + float64(s.round-int(f.round))/tuning.BottleneckHalfLife)
}

// dangers yields each risk that a link would overload, with the price of that, once for each bottleneck.
func (s *scales) dangers(link network.LinkID, yield func(network.RiskID, float64)) {
	for _, w := range s.of[link] {
		w.add(s.risksOf[link], -w.weight)
		for risk, load := range w.loads {
			if load+w.weight > w.slack {
				share := float64(min(w.weight, load+w.weight-w.slack)) / float64(w.slack+1)
				yield(network.RiskID(risk), (tuning.BottleneckCost+s.priceOf(w.scale, network.RiskID(risk)))*(tuning.BottleneckFloor+share))
			}
		}
		w.add(s.risksOf[link], w.weight)
	}
	s.steps += work.Steps(len(s.of[link]) * (1 + len(s.model.Risks)/48))
}

// blame adds 1, by risk, for each bottleneck that it overloads.
func (s *scales) blame(blames []int32) {
	for _, sc := range s.all {
		for risk := 0; risk < len(sc.loads) && sc.overloaded > 0; risk++ {
			if sc.loads[risk] > sc.slack {
				blames[risk]++
			}
		}
	}
}
