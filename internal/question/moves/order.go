package moves

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/network"
)

// Step moves one link. Its Effect is nil if it could not be worked out, as when time ran out first.
type Step struct {
	Link   network.LinkID
	Effect *Effect
}

// Finding says what the search for a safe order came to.
type Finding int

// The findings.
const (
	Stopped Finding = iota
	Safe
	Impossible
)

// Order looks for an order in which each link moves once, and every step is safe. Failing
// that, it returns the longest safe start that it met, and then the other steps. The instance must name
// all failures that it accepts.
func Order(ctx context.Context, in *network.Instance, from, to Routing) ([]Step, Finding) {
	s := search{migration: newMigration(in, from, to)}
	var pending []network.LinkID
	for link := range network.LinkID(len(in.Links)) {
		if IsRetuned(from, to, link) || !slices.Equal(from.Mapping[link], to.Mapping[link]) {
			pending = append(pending, link)
		} else {
			s.put(link, to)
		}
	}
	s.trialsLeft = tuning.OrderTrials + tuning.OrderTrialsPerMove*len(pending)
	s.moving = slices.Clone(pending)
	finding, _ := s.extend(ctx, nil, pending)
	if finding == Safe {
		return s.longest, Safe
	}
	for _, step := range s.longest {
		s.put(step.Link, to)
		pending = slices.DeleteFunc(pending, func(link network.LinkID) bool { return link == step.Link })
	}
	for _, link := range pending {
		s.longest = append(s.longest, Step{link, s.try(ctx, link)})
		s.put(link, to)
	}
	return s.longest, finding
}

// search is depth first. Whether a step is safe depends only on the set of those before it.
type search struct {
	migration
	moving     []network.LinkID
	longest    []Step
	deadEnds   []deadEnd
	trialsLeft int
}

// extend looks for a safe way to go on. If that is impossible, the dead end says why.
func (s *search) extend(ctx context.Context, done []Step, pending []network.LinkID) (Finding, deadEnd) {
	if len(done) > len(s.longest) {
		s.longest = slices.Clone(done)
	}
	if len(pending) == 0 {
		return Safe, nil
	}
	moved := make([]bool, len(s.model.Links))
	for _, step := range done {
		moved[step.Link] = true
	}
	if known := slices.IndexFunc(s.deadEnds, func(d deadEnd) bool { return d.fits(moved) }); known >= 0 {
		return Impossible, s.deadEnds[known]
	}
	why := deadEnd{}
	for i, link := range pending {
		s.trialsLeft--
		effect := s.try(ctx, link)
		if effect == nil || s.trialsLeft < 0 {
			return Stopped, nil
		}
		why[link] = false
		if !effect.IsSafe() {
			for _, other := range s.blame(effect, moved) {
				why[other] = moved[other]
			}
			continue
		}
		s.put(link, s.to)
		// Those that were just passed over go last, as they are likely to be unsafe still.
		finding, later := s.extend(ctx, append(done, Step{link, effect}), slices.Concat(pending[i+1:], pending[:i]))
		s.put(link, s.from)
		if _, matters := later[link]; finding != Impossible || !matters {
			return finding, later
		}
		for other := range later {
			why[other] = moved[other]
		}
	}
	s.deadEnds = append(s.deadEnds, why)
	return Impossible, why
}
