package repair

// Branch and bound on the program. Where its solution is whole, that is a plan to try: either it is a
// repair, or its refutation is a need that rules it out. The tree of cases is the evidence for the bound.

import (
	"cmp"
	"context"
	"maps"
	"math/bits"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
)

// openCase is a leaf of the tree that may hold a better repair.
type openCase struct {
	*proof.Case
	assumed spans
}

// split parts a case by whether it takes at least some amount of an addition.
func (p *program) split(c openCase, a addition, amount int) []openCase {
	no, yes := c.Split(certificate.Case{Addition: new(p.spellAmount(a, amount))})
	fewer, enough, open := maps.Clone(c.assumed), maps.Clone(c.assumed), p.spanOf(a, c.assumed)
	fewer[a], enough[a] = span{open.least, amount - 1}, span{amount, open.most}
	return []openCase{{no, fewer}, {yes, enough}}
}

// prove raises the bound until the work spent reaches end. It starts a new tree, since the needs
// that the last one found may make most of that one's splits idle.
func (s *Search) prove(ctx context.Context, end work.Steps) (err error) {
	p, root := s.newProgram(), &proof.Case{}
	open := []openCase{{root, spans{}}} // the last has the lowest bound
	for cases := 0; len(open) > 0 && open[len(open)-1].Least < s.bestUnits() && s.spent < end && cases < tuning.MostRegions; {
		var parts []openCase
		c, rivals := open[len(open)-1], open[:len(open)-1]
		if parts, err = p.refine(ctx, c, rivals, end); err != nil || len(parts) == 0 {
			break
		}
		open, cases = rivals, cases+len(parts)-1
		for _, part := range parts { // after others of its bound, so that the search dives
			at, _ := slices.BinarySearchFunc(open, part.Least-1, func(other openCase, least proof.Units) int { return cmp.Compare(least, other.Least) })
			open = slices.Insert(open, at, part)
		}
	}
	return cmp.Or(s.certify(ctx, root), err, ctx.Err())
}

// refine returns the cases that take the place of one, or none if it can do nothing for that one now.
func (p *program) refine(ctx context.Context, c openCase, rivals []openCase, end work.Steps) ([]openCase, error) {
	isSolved := p.solve(ctx, c.Case, c.assumed)
	if c.Least >= p.bestUnits() || (len(rivals) > 0 && c.Least > rivals[len(rivals)-1].Least) {
		return []openCase{c}, nil
	}
	if !isSolved {
		return nil, nil
	}
	whole, partial, isPartial := p.solution()
	if isPartial {
		return p.split(c, partial, whole.count(partial)+1), nil
	}
	if p.unitsIn(whole) >= p.bestUnits() { // the tolls are too coarse to show that, but assumptions can
		for a, amount := range whole.amounts() {
			if amount > p.spanOf(a, c.assumed).least {
				return p.split(c, a, amount), nil
			}
		}
		return nil, nil
	}
	// Turns double, so these come to about the work that is left.
	t, err := p.try(ctx, whole, max(tuning.TrialTurns, bits.Len64(uint64(max(0, end-p.spent)/tuning.TurnCharge))-3))
	if err == nil && t.Verdict != certificate.Feasible {
		err = p.learnFaults(ctx, t, end)
	}
	if err != nil || (t.Verdict != certificate.Feasible && len(p.unmet(whole)) == 0) {
		return nil, err
	}
	return []openCase{c}, nil
}

// guess returns a cheap plan that meets the needs, by rounding the program up one addition at a time. It raises the bound too.
func (s *Search) guess(ctx context.Context) (whole plan, err error) {
	p, root := s.newProgram(), &proof.Case{}
	for c := (openCase{root, spans{}}); p.solve(ctx, c.Case, c.assumed); {
		var partial addition
		var isPartial bool
		if whole, partial, isPartial = p.solution(); !isPartial {
			break
		}
		c = p.split(c, partial, whole.count(partial)+1)[1]
	}
	return whole, cmp.Or(s.certify(ctx, root), ctx.Err())
}

// certify has the bound of a tree checked. One that rules out every plan is an obstacle.
func (s *Search) certify(ctx context.Context, root *proof.Case) error {
	if root.Bound() < proof.Never || s.Instance != nil {
		return s.Bound.Raise(ctx, root, s.bestUnits())
	}
	s.Obstacle = &Obstacle{Bound: root.Written(proof.Never)}
	if limits := s.Obstacle.Bound.Limits; len(limits) == 1 {
		s.Obstacle.explain(limits[0].Need.Certificate)
	}
	return nil
}
