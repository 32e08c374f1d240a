package repair

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/network"
)

// Transition is the way from today's routes to a repair's mapping, once the additions are made. It is
// empty if there are no routes of today.
type Transition struct {
	// Moved lists the links whose lightpaths are not today's, but for those that the repair adds.
	Moved []string `json:"moved,omitzero"`
	// MovedOptimal says that no mapping with these additions moves fewer, by a bound that the checker has accepted.
	MovedOptimal bool     `json:"moved_optimal,omitempty"`
	Retuned      []string `json:"retuned,omitzero"`
	// Plan also lights the new links.
	Plan *moves.Plan `json:"plan,omitempty"`
	// Today is for the repaired instance, so its new links have no lightpaths.
	Today moves.Routing `json:"-"`
}

// checkToday refuses routes that are not the instance's, before any long work.
func checkToday(in *network.Instance, today moves.Routing) error {
	if today.Mapping != nil && len(today.Mapping) != len(in.Links) {
		return fmt.Errorf("today's mapping has %d lightpaths for %d links", len(today.Mapping), len(in.Links))
	}
	for link, path := range today.Mapping {
		if _, err := in.Walk(network.LinkID(link), path); err != nil && path != nil {
			return fmt.Errorf("in today's mapping, %w", err)
		}
	}
	return nil
}

// planMoves replaces the repair's mapping by one that moves fewer links, and orders the moves.
func (a *Answer) planMoves(ctx context.Context, today moves.Routing, options question.Options) (err error) {
	own, added := len(today.Mapping), len(a.Instance.Links)-len(today.Mapping)
	a.Today.Mapping = slices.Concat(today.Mapping, make(network.Mapping, added))
	if today.Channels != nil {
		a.Today.Channels = slices.Concat(today.Channels, make(network.Channels, added))
	}
	if err := a.moveFewer(ctx, own, options); err != nil {
		return err
	}
	patient, cancel := question.Patience(ctx)
	defer cancel()
	ordering, stop := question.WithGrace(patient)
	defer stop()
	if a.Plan, err = moves.Ask(ordering, a.Instance, a.Today.Mapping, a.Today.Channels, a.Mapping, graph.AllIDs[network.LinkID](own + added)[own:]...); err == nil {
		a.Mapping, a.Retuned = a.Plan.Mapping, a.Plan.Retuned
	}
	return err
}

// moveFewer keeps the mapping that came with the repair if time runs out before it finds a better one.
func (a *Answer) moveFewer(ctx context.Context, own int, options question.Options) error {
	ctx, cancel := question.Patience(ctx)
	defer cancel()
	fewest, err := solve.Decide(ctx, a.Instance, solve.Options{Options: options, Minimize: objective.Moves, Today: a.Today.Mapping})
	if err != nil {
		return err
	}
	a.Moved = a.movedAmong(a.Mapping[:own])
	if fewest.Verdict != certificate.Feasible {
		return nil
	}
	if moved := a.movedAmong(fewest.Mapping[:own]); len(moved) <= len(a.Moved) {
		a.Claim, a.Moved, a.MovedOptimal = fewest.Claim, moved, fewest.Cost != nil && fewest.Optimal
	}
	return nil
}

// movedAmong takes the routes of the first links, in order.
func (a *Answer) movedAmong(routes []certificate.Route) []string {
	moved := []string{}
	for link, route := range routes {
		if path := a.Today.Mapping[link]; path == nil || !slices.Equal(a.Instance.FiberNames(path), route.Fibers) {
			moved = append(moved, route.Link)
		}
	}
	return moved
}

// rateNewFibers gives an unavailability to each fiber from the first new one on that can fail and has none, and
// lists them. It is that of the older fibers that have one: for each unit of length if lengths are known, or else their mean.
func rateNewFibers(in *network.Instance, firstNew int) (averaged []string) {
	var count, total, measured, length float64
	for _, fiber := range in.Fibers[:firstNew] {
		if fiber.Unavailability == nil || fiber.Protected {
			continue
		}
		count, total = count+1, total+*fiber.Unavailability
		if fiber.Length != nil {
			measured, length = measured+*fiber.Unavailability, length+*fiber.Length
		}
	}
	for id := firstNew; id < len(in.Fibers) && count > 0; id++ {
		fiber := &in.Fibers[id]
		if fiber.Unavailability != nil || fiber.Protected {
			continue
		}
		fiber.Unavailability, averaged = new(total/count), append(averaged, fiber.Name)
		if fiber.Length != nil && length > 0 {
			fiber.Unavailability = new(min(1, *fiber.Length*measured/length))
		}
	}
	return averaged
}
