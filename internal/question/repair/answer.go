package repair

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// versionWithBounds is the version of the result format that added evidence about repairs.
const versionWithBounds = 3

// Answer is that of `verify repair`.
type Answer struct {
	// Claim is about the repaired instance. Its verdict is feasible if there is a
	// repair, infeasible if no additions can help, and otherwise unknown.
	certificate.Claim
	Certified bool   `json:"certified"`
	Reason    string `json:"reason,omitempty"`
	certificate.Repair
	Transition
	Seconds float64 `json:"seconds"`
	// IsOutOfReach says that more time would not help an unknown verdict, and that Reason says why.
	IsOutOfReach bool `json:"-"`
	// Averaged lists the new fibers whose unavailability is worked out from the others'.
	Averaged []string `json:"-"`
	// Instance has the additions after its own links and fibers, and names the failures that it accepts. It is nil without a repair.
	Instance *network.Instance `json:"-"`
}

// Added is a new link or fiber, or more wavelengths or capacity.
type Added = certificate.Added

// Ask finds the cheapest repair. It tries to prove that until ctx's deadline or, if there is
// none, for a fixed amount of work. It then plans few moves from today's routes, if there are any.
// If ctx ends first, it returns what is known.
func Ask(ctx context.Context, in *network.Instance, offer certificate.Offer, today moves.Routing, options question.Options) (*Answer, error) {
	start := time.Now()
	settings, err := options.Settings(in)
	if err != nil {
		return nil, err
	}
	completed, err := Completed(offer, in)
	if err := cmp.Or(err, checkToday(in, today)); err != nil {
		return nil, err
	}
	budget := tuning.RepairBudget
	if _, limited := ctx.Deadline(); limited {
		budget = work.Unlimited
	}
	searching := ctx
	if today.Mapping != nil {
		var cancel context.CancelFunc
		searching, cancel = work.Share(ctx, tuning.AdditionsShare)
		defer cancel()
	}
	a := &Answer{Claim: certificate.Claim{K: in.K}, Repair: certificate.Repair{Add: offer.Add, Added: []Added{}}}
	stopped := a.find(searching, in, completed, settings, budget)
	switch {
	case stopped != nil && !isLimit(stopped) && !work.EndedBy(searching, stopped):
		return nil, stopped
	case a.Verdict != certificate.Unknown:
	case isLimit(stopped):
		a.Reason, a.IsOutOfReach = stopped.Error(), work.IsOutOfReach(stopped)
	default:
		a.Reason = work.WhyEnded(searching)
	}
	if a.Instance != nil {
		a.Averaged = rateNewFibers(a.Instance, len(in.Fibers))
	}
	if a.Instance != nil && today.Mapping != nil {
		if err := a.planMoves(ctx, today, options); err != nil {
			return nil, err
		}
	}
	a.Version, a.Seconds = evidence.LowestVersion(&a.Claim), time.Since(start).Seconds()
	if a.Bound != nil {
		a.Version = versionWithBounds
	}
	return a, nil
}

// isLimit reports whether a search ended for its work or its size. What it had checked by then holds.
func isLimit(err error) bool {
	return errors.Is(err, ErrNoneFound) || errors.Is(err, work.ErrTooLarge) || errors.Is(err, certificate.ErrTooLarge) || work.IsOutOfReach(err)
}

// find fills in what is known, even if it returns an error.
func (a *Answer) find(ctx context.Context, in *network.Instance, offer *certificate.Offer, settings search.Settings, budget work.Steps) error {
	in, err := offer.Repaired(ctx, in, nil) // which validates the offer, and names the accepted failures
	if err != nil {
		return err
	}
	a.Claim = evidence.NewClaim(in, certificate.Unknown)
	if offer.Add == AddCapacity {
		return a.findCapacity(ctx, in, offer, settings, budget)
	}
	s, err := New(ctx, in, offer, settings)
	if err != nil {
		return err
	}
	stopped := s.Find(ctx, budget)
	if s.Obstacle != nil && stopped == nil {
		return a.refuse(ctx, in, offer, s.Obstacle, fmt.Sprintf("no new %s can make it feasible", strings.ReplaceAll(string(offer.Add), ",", " or "))+s.Obstacle.cause())
	}
	if s.Instance != nil {
		a.Claim, a.Certified, a.Instance, a.Added, a.Cost = s.Claim, true, s.Instance, s.Added, shown(Cost(s.bestUnits())*s.unit)
	}
	a.LowerBound, a.Bound, a.Optimal = s.LowerBound(), s.Bound.Evidence, s.Optimal()
	return stopped
}

// refuse gives an infeasible verdict, once the checker has accepted the obstacle's evidence.
func (a *Answer) refuse(ctx context.Context, in *network.Instance, offer *certificate.Offer, o *Obstacle, reason string) error {
	claim, repair := a.Claim, a.Repair
	claim.Verdict, claim.Certificate, repair.Bound = certificate.Infeasible, o.Refutation, o.Bound
	if o.Refutation != nil && (o.Congested || evidence.Check(ctx, in, o.Refutation) != nil) { // it is about the instance with all added
		claim.Certificate, repair.Bound = nil, boundBy(&certificate.Need{Certificate: o.Refutation})
	}
	if err := certificate.CheckRepair(ctx, in, offer, &claim, &repair); err != nil {
		return evidence.Ours(err)
	}
	a.Claim, a.Repair, a.Reason = claim, repair, reason
	return nil
}
