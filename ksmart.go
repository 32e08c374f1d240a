// Package ksmart decides exactly whether the links of an IP-over-WDM design can be
// routed over its fibers so that the routers stay connected after any k failures.
//
// It contracts the logical layer with Kurant and Thiran's k-SMART, decides what is
// left by SAT or ILP, and checks the certificate of each verdict before giving it.
// Every function here is safe to call from several goroutines, and none changes
// its instance.
package ksmart

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Solve decides whether the instance has a k-survivable mapping.
//
// If ctx ends first, the verdict is [Unknown] and the error nil, and nothing is
// left running. An error means a malformed instance, bad options, or a fault in a
// solver or in ksmart: never a verdict.
func Solve(ctx context.Context, instance *network.Instance, options Options) (*Result, error) {
	start := time.Now()
	if err := instance.Validate(); err != nil {
		return nil, err
	}
	q, err := newQuestion(ctx, instance, options)
	if err != nil {
		return nil, err
	}
	var result *Result
	if options.MaxK {
		result, err = q.largestK(ctx)
	} else {
		result, err = q.decide(ctx, instance.K)
	}
	if err == nil && options.Minimize != "" && result.Verdict == Feasible {
		err = q.minimize(ctx, result)
	}
	if err != nil {
		return nil, err
	}
	result.Stats.Seconds = time.Since(start).Seconds()
	return result, nil
}

// decide is the pipeline.
func decide(ctx context.Context, instance *network.Instance, settings search.Settings) (*Result, error) {
	s := search.New(model.New(instance).Whole(), settings)
	s.Screen(ctx)        // small cuts of links or fibers
	s.Contract(ctx)      // k-SMART's patterns
	s.SolveResidual(ctx) // large pieces, tolls and the back end, in turns; then the lift
	return certify(ctx, instance, s)
}

// certify turns a search into a result. No verdict gets past it unless the trusted
// checker accepts the evidence.
func certify(ctx context.Context, instance *network.Instance, s *search.Search) (*Result, error) {
	result := newResult(instance, s)
	if s.Err != nil {
		return result.giveUp(ctx, s.Err)
	}
	start := time.Now()
	claim := certificate.Claim{Version: certificate.Version, Verdict: s.Verdict, K: instance.K, Certificate: s.Refutation}
	var err error
	if s.Verdict == Feasible {
		claim.Mapping, err = certificate.Routes(instance, s.Mapping)
	}
	if err == nil {
		err = certificate.Check(ctx, instance, &claim)
	}
	result.Stats.Stages["check"] = time.Since(start).Seconds()
	if err != nil {
		return result.giveUp(ctx, evidence.Ours(err))
	}
	result.Claim, result.Certified = claim, true
	return result, nil
}

// giveUp makes an unknown verdict of a limit, and an error of anything else.
func (r *Result) giveUp(ctx context.Context, cause error) (*Result, error) {
	switch {
	case errors.Is(cause, encode.ErrTooLarge):
		r.Reason = "the model of the residual graph would not fit in memory"
	case !endedBy(ctx, cause):
		return nil, cause
	case errors.Is(cause, search.ErrUncertified):
		r.Reason = fmt.Sprintf("%s: the ILP solver says infeasible, but that is not certified", whyEnded(ctx))
	default:
		r.Reason = whyEnded(ctx)
	}
	return r, nil
}
