package route

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Objective is a cost that adds up over the links.
type Objective struct {
	Fibers Costs
	// Today, unless nil, is a mapping that each link pays Move to leave.
	Today network.Mapping
	Move  Cost
}

// Hops counts the fibers of all lightpaths.
func Hops(m *model.Model) Objective { return Objective{Fibers: Uniform(m, 1)} }

// Shortness is the length of all lightpaths or, where a fiber has none, their hops.
func Shortness(m *model.Model) Objective {
	if lengths, _, err := Lengths(m); err == nil {
		return Objective{Fibers: lengths}
	}
	return Hops(m)
}

// Moves reports whether path is not link's lightpath of today.
func (o *Objective) Moves(link network.LinkID, path network.Lightpath) bool {
	return o.Today != nil && !slices.Equal(path, o.Today[link])
}

// Of returns what link costs on path.
func (o *Objective) Of(link network.LinkID, path network.Lightpath) Cost {
	cost := o.Fibers.Of(path)
	if cost != Blocked && o.Moves(link, path) {
		cost += o.Move
	}
	return cost
}

// Total returns what a mapping costs.
func (o *Objective) Total(mapping network.Mapping) (total Cost) {
	for link, path := range mapping {
		total += o.Of(network.LinkID(link), path)
	}
	return total
}

// Kept returns link's lightpath of today, or nil if it has none that its rules allow.
func (o *Objective) Kept(m *model.Model, link network.LinkID) network.Lightpath {
	if o.Today == nil || o.Today[link] == nil || m.CheckRules(link, o.Today[link]) != nil {
		return nil
	}
	return o.Today[link]
}

// Best is like [Finder.Cheapest], but under an objective.
func (f *Finder) Best(ctx context.Context, link network.LinkID, o *Objective) network.Lightpath {
	kept := o.Kept(f.model, link)
	if kept != nil && o.Fibers.Of(kept) <= o.Move {
		return kept
	}
	path := f.Cheapest(ctx, link, o.Fibers)
	if kept != nil && path != nil && o.Of(link, kept) <= o.Of(link, path) {
		return kept
	}
	return path
}
