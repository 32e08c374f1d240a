// Package verdict decides an instance, and lets no verdict out that the trusted checker has not
// accepted. Its [Result] is the core of the answers of solve, explain and join.
package verdict

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Decision is a claim, which the checker has accepted unless its verdict is unknown.
type Decision struct {
	certificate.Claim
	// Reason says why the verdict is unknown, or why the largest k is.
	Reason string
	// Cost is set under a metric, with a mapping. Only a count of failures can be too slow to come with one.
	Cost *certificate.Cost
	// Residual, DecidedBy and Spent are those of the search.
	Residual  *model.Residual
	DecidedBy search.Stage
	Spent     map[search.Stage]time.Duration
}

// Decide searches for a mapping with short lightpaths, or for a refutation.
func Decide(ctx context.Context, m *model.Model, settings search.Settings) (*Decision, error) {
	named, err := evidence.Accepting(ctx, m)
	if err != nil {
		return Certify(ctx, search.Stopped(m.Whole(), err))
	}
	s := search.DecideAndShorten(ctx, named, settings)
	if s.Verdict != certificate.Feasible {
		return Certify(ctx, s)
	}
	// An interrupt while the mapping is being shortened must not lose the verdict.
	grace, cancel := work.Outlasting(ctx, tuning.CheckingGrace)
	defer cancel()
	decision, err := Certify(grace, s)
	if err == nil && decision.Verdict == certificate.Unknown {
		decision.Reason = work.WhyEnded(ctx)
	}
	return decision, err
}

// Certify turns a search into a decision. No verdict gets past it unless the trusted
// checker accepts the evidence.
func Certify(ctx context.Context, s *search.Search) (*Decision, error) {
	in := s.Residual.Instance
	decision := &Decision{Claim: Unknown(in), Residual: s.Residual, DecidedBy: s.DecidedBy, Spent: s.Spent}
	if s.Err != nil {
		return decision.giveUp(ctx, s.Err)
	}
	start := time.Now()
	claim := evidence.NewClaim(in, s.Verdict)
	claim.Certificate = s.Refutation
	claim.Version = evidence.LowestVersion(&claim)
	var err error
	if s.Verdict == certificate.Feasible {
		claim, err = evidence.Feasible(ctx, s.Residual.Model, s.Plan())
	}
	if err == nil {
		err = certificate.Check(ctx, in, &claim)
	}
	decision.Spent[search.Checking] = time.Since(start)
	if err != nil {
		return decision.giveUp(ctx, evidence.Ours(err))
	}
	decision.Claim = claim
	return decision, nil
}

// Unknown returns the claim of no verdict.
func Unknown(in *network.Instance) certificate.Claim {
	return evidence.NewClaim(in, certificate.Unknown)
}

// giveUp makes an unknown verdict of a limit, and an error of anything else.
func (d *Decision) giveUp(ctx context.Context, cause error) (*Decision, error) {
	switch {
	case errors.Is(cause, work.ErrTooLarge):
		d.Reason = "the model of the residual graph would not fit in memory"
	case errors.Is(cause, certificate.ErrTooLarge) || work.IsOutOfReach(cause):
		d.Reason = cause.Error()
	case !work.EndedBy(ctx, cause):
		return nil, cause
	case errors.Is(cause, exact.ErrUncertified):
		d.Reason = fmt.Sprintf("%s: %v, but that is not certified", work.WhyEnded(ctx), exact.ErrUncertified)
	default:
		d.Reason = work.WhyEnded(ctx)
	}
	return d, nil
}
