// Package shrink makes a small instance that still shows a disagreement.
package shrink

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Instance applies every move that keeps shows true, until none does or ctx ends. As in
// delta debugging, it tries large batches first.
func Instance(ctx context.Context, in *network.Instance, shows func(*network.Instance) bool) *network.Instance {
	for coarseness := largestCount(in) / 2; ctx.Err() == nil; {
		shrunk := false
		for _, move := range moves() {
			// Every kind of move is cut into about as many batches as the most numerous.
			batch := max(1, coarseness*move.count(in)/max(1, largestCount(in)))
			for end := move.count(in); end > 0 && ctx.Err() == nil; end = min(end-batch, move.count(in)) {
				edit := newEdit(in)
				for item := max(0, end-batch); item < end; item++ {
					move.apply(edit, item)
				}
				if smaller := edit.result(); size(smaller) < size(in) && shows(smaller) {
					in, shrunk = smaller, true
				}
			}
		}
		if coarseness <= 1 && !shrunk {
			break
		}
		coarseness = min(coarseness, largestCount(in)) / 2
	}
	return in
}

func largestCount(in *network.Instance) int {
	return max(len(in.Fibers), len(in.Links), len(in.Groups), len(in.Demands), len(in.Diverse), len(in.Accepted))
}

// size falls with every move that changes anything.
func size(in *network.Instance) int {
	total := len(in.Nodes) + len(in.Fibers) + len(in.Links) + len(in.Groups) + len(in.Demands) + len(slices.DeleteFunc(slices.Clone(in.Links), isFree))
	for _, move := range planningMoves() {
		total += move.count(in)
	}
	return total
}

func isFree(link network.Link) bool {
	return link.Candidates == nil && link.Avoid == nil && !link.HasReach()
}

// move simplifies one of count items.
type move struct {
	count func(*network.Instance) int
	apply func(e *edit, item int)
}

func moves() []move {
	links := func(in *network.Instance) int { return len(in.Links) }
	fibers := func(in *network.Instance) int { return len(in.Fibers) }
	return append([]move{
		{links, (*edit).contractLink},
		{fibers, (*edit).contractFiber},
		{fibers, func(e *edit, fiber int) { e.droppedFibers[fiber] = true }},
		{links, func(e *edit, link int) { e.droppedLinks[link] = true }},
		{func(in *network.Instance) int { return len(in.Groups) }, func(e *edit, group int) { e.droppedGroups[group] = true }},
		{func(in *network.Instance) int { return len(in.Demands) }, func(e *edit, demand int) { e.droppedDemands[demand] = true }},
		{links, func(e *edit, link int) { e.freedLinks[link] = true }},
	}, planningMoves()...)
}
