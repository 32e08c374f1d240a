package downtime

// Adding up states one by one converges slowly, since most failures do no harm, and most of the larger ones
// are harmless failures far apart. This sum never looks at those.
//
// Take a box, and a quantity g that depends only on the parts, such as "router A is cut off". A state has
// the parts of the box's best state unless some router's role is raised, and then one router v is the first. So
//
//	g(state) = g(best) + the sum, over each v whose role is raised, of g'(state), where
//	g'(state) = g(state) - g(best) if no role before v's is raised, and else 0.
//
// Whether v's role is raised is a local matter. Factoring on the causes of a short path from v to an earlier
// router splits the states in which it is raised into a few smaller boxes. In each of these, g' again depends
// only on the parts, and is summed in the same way.
//
// If g takes the values 0 and 1, or 0 and -1, then so does g', with the other sign just if g(best) is not 0.
// So a box that is too unlikely to be opened moves the sum by at most its chance, in a known direction.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
)

// leastChance is so far from underflow that the relative error of a product stays small.
const leastChance = 1e-280

// stepsPerLook spaces out the looks at the context. The first so many steps are taken even if it has ended.
const stepsPerLook = 1 << 14

// tally is the sum for one target. Its terms are kept apart by sign, so that rounding errors are relative.
type tally struct {
	gained, lost     float64 // in the boxes that were opened
	mayGain, mayLose float64 // in the others
}

// frame is a box that is open.
type frame struct {
	roles []role // in its best state
	// By target: whether g(best) is not 0, and whether g' is negative.
	counts, isNegative []bool
	router             vertex  // v, whose role is being raised
	unopened           float64 // the chance of the smaller boxes that were passed over
}

// sum is one round, which opens each box whose chance is at least least.
type sum struct {
	box
	ctx      context.Context
	least    float64
	nextLook work.Steps
	frames   []*frame  // the outermost first
	paths    []causeID // a stack of the paths that are being factored
	tallies  []tally   // by target
	isExact  bool
}

func newSum(ctx context.Context, l *layer, targets int, least float64) *sum {
	return &sum{box: newBox(l), ctx: ctx, least: least, nextLook: stepsPerLook, tallies: make([]tally, targets), isExact: true}
}

func (s *sum) run() { s.open(1) }

// open adds the present box to the sum.
func (s *sum) open(chance float64) {
	f := s.newFrame()
	if f == nil {
		return
	}
	s.frames = append(s.frames, f)
	for f.router = range vertex(len(f.roles)) {
		switch killers := s.killers[f.router]; f.roles[f.router] {
		case follower:
			s.factor(killers, chance, s.open, s.separate)
		case leader:
			s.factor(killers, chance, s.open, nil)
		case dead:
		}
	}
	s.frames = s.frames[:len(s.frames)-1]
	s.isExact = s.isExact && f.unopened == 0
	for t := range s.tallies {
		s.tallies[t].add(f.counts[t], f.isNegative[t], chance, min(f.unopened, chance))
	}
}

func (t *tally) add(counts, isNegative bool, chance, unopened float64) {
	switch {
	case counts && isNegative:
		t.gained += chance
	case counts:
		t.lost += chance
	}
	if isNegative {
		t.mayLose += unopened
	} else {
		t.mayGain += unopened
	}
}

// newFrame finds g in the best state, by way of each frame around it. It is nil if g is 0 in the whole box.
func (s *sum) newFrame() *frame {
	roles, counts := s.best()
	f := &frame{roles: roles, counts: counts[:len(s.tallies)], isNegative: make([]bool, len(s.tallies))}
	isFirst := true
	for _, outer := range s.frames {
		isFirst = slices.Equal(roles[:outer.router], outer.roles[:outer.router])
		for t := range f.counts {
			f.counts[t] = isFirst && f.counts[t] != outer.counts[t]
		}
		copy(f.isNegative, outer.isNegative)
	}
	if !isFirst {
		return nil
	}
	for t, counts := range f.counts {
		f.isNegative[t] = f.isNegative[t] != counts
	}
	return f
}

// factor splits the present box by the first of some causes that is failed. It hands each smaller box to
// ifFailed, and that in which they all work to ifNone, if it is set.
func (s *sum) factor(causes []causeID, chance float64, ifFailed, ifNone func(chance float64)) {
	switch {
	case len(causes) == 0:
		if ifNone != nil {
			ifNone(chance)
		}
	case s.settings[causes[0]] == working:
		s.factor(causes[1:], chance, ifFailed, ifNone)
	default:
		id, c := causes[0], s.causes[causes[0]]
		if s.settings[id] = failed; !s.passOver(chance * c.failed) {
			ifFailed(chance * c.failed)
		}
		s.settings[id] = working
		s.factor(causes[1:], chance*c.working, ifFailed, ifNone)
		s.settings[id] = free
	}
}

// separate opens those states of the present box in which the router reaches no earlier one.
func (s *sum) separate(chance float64) {
	router, start := s.frames[len(s.frames)-1].router, len(s.paths)
	defer func() { s.paths = s.paths[:start] }()
	s.taken.Clear()
	// All paths must fail, and those that share no free cause do so independently.
	var first []causeID
	for atMost := chance; ; {
		longer, isFound := s.takePath(router, s.paths)
		if !isFound {
			break
		}
		path := longer[len(s.paths):]
		s.paths = longer
		if atMost *= s.chanceOfAny(path); len(path) == 0 || s.passOver(atMost) {
			return
		}
		if first == nil {
			first = path
		}
	}
	if first != nil {
		s.factor(first, chance, s.separate, nil)
	} else if !s.passOver(chance) {
		s.open(chance)
	}
}

// passOver reports whether some states are too unlikely for this round, or time is up. If so it books their chance.
func (s *sum) passOver(chance float64) bool {
	if s.steps++; s.steps >= s.nextLook {
		if s.nextLook = s.steps + stepsPerLook; s.ctx.Err() != nil {
			s.least = 2
		}
	}
	if chance >= s.least {
		return false
	}
	s.frames[len(s.frames)-1].unopened += max(chance, leastChance)
	return true
}

// minutes bounds a target's time. No number has come through more roundings than a few for each step and risk.
func (s *sum) minutes(of target) Minutes {
	t, roundings := s.tallies[of], 8*float64(s.steps+work.Steps(s.risks+1))
	sure, slack := t.gained-t.lost, roundings*0x1p-52*(t.gained+t.lost+t.mayGain+t.mayLose)
	return outward((sure-t.mayLose-slack)*Year, (sure+t.mayGain+slack)*Year)
}
