package relax

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Writer turns a tree of cases into evidence for the checker, root first. It lists each limit once.
type Writer struct {
	// Argument is what has been written so far.
	Argument certificate.Argument

	model       *model.Model
	placeOf     map[*limit]int
	bottlenecks traffic.List
}

// NewWriter returns a writer of an empty argument.
func NewWriter(m *model.Model) *Writer { return &Writer{model: m, placeOf: map[*limit]int{}} }

// Split must be followed by the cases in which fact is false, and then by those in which it holds.
func (w *Writer) Split(fact Fact) {
	split := certificate.Case{Link: w.model.Links[fact.Link].Name}
	switch fact.Kind {
	case Rides:
		split.Fiber = w.model.Fibers[fact.Fiber].Name
	case Shares:
		split.Other = w.model.Links[fact.Other].Name
	case Holds:
		split.Channel = fact.Channel
	case Moves:
		split.Moves = true
	}
	w.Argument.Cases = append(w.Argument.Cases, split)
}

// Leaf closes a case with a proof.
func (w *Writer) Leaf(proof *Proof) {
	leaf := certificate.Case{Weight: int64(proof.weight)}
	for _, t := range proof.tolls {
		leaf.Limits, leaf.Tolls = append(leaf.Limits, w.place(t.limit)), append(leaf.Tolls, int64(t.amount))
	}
	w.Argument.Cases = append(w.Argument.Cases, leaf)
}

// Failures lists, each once and in order, the failures that the limits written so far name.
func (w *Writer) Failures() [][]network.RiskID {
	var failures [][]network.RiskID
	for l := range w.placeOf {
		failures = append(failures, l.failures(w.model)...)
	}
	slices.SortFunc(failures, slices.Compare)
	return slices.CompactFunc(failures, slices.Equal)
}

// place returns a limit's index in the argument, and writes it there if it is new.
func (w *Writer) place(l *limit) int {
	if place, known := w.placeOf[l]; known {
		return place
	}
	var named certificate.Limit
	for _, part := range l.parts {
		named.Half = append(named.Half, w.place(part))
	}
	if len(l.roundUp) > 0 {
		named.RoundUp = w.model.LinkNames(l.roundUp)
	}
	if len(l.risks) > 0 {
		named.Risks = w.model.RiskNames(l.risks)
	}
	if len(l.around) > 0 {
		named.Around = w.model.NodeNames(l.around)
	}
	if len(l.fibers) > 0 {
		named.Fibers, named.Channel = w.model.FiberNames(l.fibers), l.channel
	}
	for i := 0; len(l.fibers) > 0 && i < len(l.terms); i++ { // a channel or a packing
		if named.Links = append(named.Links, w.model.Links[l.terms[i].link].Name); l.isPacking {
			named.Counts = append(named.Counts, int64(l.terms[i].width))
		}
	}
	if b := l.bundle; b != nil {
		named.Links, named.Apart, named.Diverse = w.model.LinkNames(b.links), b.apart && !b.diverse, b.diverse
		named.Bottleneck = w.bottlenecks.Place(b.bottleneck)
		w.Argument.Bottlenecks = w.bottlenecks.Written
		for i := 0; i < len(b.counts) && slices.Max(b.counts) > 1; i++ {
			named.Counts = append(named.Counts, int64(b.counts[i]))
		}
		for _, pair := range b.together {
			named.Together = append(named.Together, w.model.LinkNames(pair[:]))
		}
	}
	w.placeOf[l] = len(w.Argument.Limits)
	w.Argument.Limits = append(w.Argument.Limits, named)
	return w.placeOf[l]
}
