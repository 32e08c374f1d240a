package solve

import (
	"context"
	"errors"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/network"
)

// minimizing is a decision whose mapping and bound are being improved.
type minimizing struct {
	problem
	*verdict.Decision
	model     *model.Model
	objective objective.Objective
	best      method.Outcome // the decision's plan and bound
}

// minimize gives a decision the cheapest mapping and the best bound that it can find.
func (p problem) minimize(ctx context.Context, decision *verdict.Decision) (err error) {
	start := time.Now()
	z := &minimizing{problem: p, Decision: decision, model: decision.Residual.Like(evidence.Judged(p.instance, &decision.Claim))}
	grace, cancel := work.Outlasting(ctx, tuning.CheckingGrace)
	defer cancel()
	first, err := z.firstOutcome(ctx, grace)
	if p.isLifted {
		defer z.withdrawUncosted(ctx, err)
	}
	if work.EndedBy(grace, err) || work.IsOutOfReach(err) || errors.Is(err, certificate.ErrTooLarge) {
		return nil
	}
	if first.Mapping == nil || first.Final || err != nil {
		return err
	}
	defer func() { decision.Spent[search.Minimizing] = time.Since(start) }()
	searched := z.model
	if z.Verdict == certificate.Feasible && p.restriction != nil && !p.restriction.whole {
		searched = p.restriction.of(z.model)
		first.Bound = z.objective.Floor(grace)
	}
	// Where a first cost takes new evidence, that waits for the pacer: most searches end sooner.
	if !z.isCostSlow() {
		err = z.adopt(grace, first)
	}
	if err == nil {
		err = z.follow(ctx, grace, searched, first.Plan, start)
	}
	if err == nil && z.best.Mapping == nil {
		err = z.adopt(grace, first)
	}
	if err != nil || ctx.Err() != nil || z.best.Mapping == nil {
		return err
	}
	return z.adopt(grace, z.objective.Polish(ctx, searched, z.best))
}

// firstOutcome returns where the objective starts. A feasible decision has that plan already,
// and gains its cost, unless that is slow to check.
func (z *minimizing) firstOutcome(ctx, grace context.Context) (first method.Outcome, err error) {
	var beyond *model.Model
	if z.UpTo > 0 {
		larger, err := certificate.Accepting(grace, model.WithK(z.instance, z.UpTo))
		if err != nil {
			return first, err
		}
		beyond = z.model.Beyond(larger)
	}
	if z.objective, err = z.problem.objective(z.model, beyond); err != nil {
		return first, err
	}
	z.best = method.Outcome{Measure: method.Uncounted, Bound: &certificate.Bound{}}
	if z.Verdict != certificate.Feasible {
		return z.objective.Start(ctx, z.Verdict, model.Plan{})
	}
	plan, err := planOf(z.model.Instance, z.Mapping)
	if err != nil {
		return first, err
	}
	if first, err = z.objective.Start(grace, z.Verdict, plan); err != nil || z.isCostSlow() {
		return first, err
	}
	z.best.Plan, z.best.Measure = plan, 0
	z.Cost = z.objective.Cost(z.best)
	z.report(z.Cost)
	return first, nil
}

// isCostSlow reports whether checking a survivable plan's cost takes more than adding it up.
func (z *minimizing) isCostSlow() bool { return z.isLifted || z.UpTo > 0 }

// withdrawUncosted takes back a feasible verdict that was reached with a limit lifted, if no cost has
// come to stand in for that limit.
func (z *minimizing) withdrawUncosted(ctx context.Context, cause error) {
	if z.Verdict != certificate.Feasible || z.Cost != nil {
		return
	}
	z.Claim, z.DecidedBy = verdict.Unknown(z.model.Instance), ""
	switch {
	case ctx.Err() != nil:
		z.Reason = work.WhyEnded(ctx)
	case cause != nil:
		z.Reason = cause.Error()
	default:
		z.Reason = "no mapping's cost could be checked"
	}
}

// follow adopts what the search finds until ctx ends, checking it until grace does.
func (z *minimizing) follow(ctx, grace context.Context, searched *model.Model, first model.Plan, start time.Time) error {
	pace := pacer{}
	for outcome, err := range z.objective.Improve(ctx, searched, first) {
		if err != nil && !work.EndedBy(ctx, err) && !work.IsOutOfReach(err) {
			return err
		}
		if searched != z.model { // a bound among the candidates is none for the instance
			outcome.Bound = nil
		}
		if next := z.merged(outcome); next.Mapping != nil {
			z.report(z.objective.Cost(next))
		}
		if pace.isDue(start) || err != nil || outcome.Final {
			if err := z.adopt(grace, outcome); err != nil {
				return err
			}
		}
	}
	return nil
}

// pacer says when an outcome is checked on the way, since the last may be too large to check
// in time. That does not steer the search, and so can go by the clock.
type pacer struct{ last time.Duration }

func (p *pacer) isDue(start time.Time) bool {
	spent := time.Since(start)
	if spent < tuning.FirstCheck+time.Duration(float64(p.last)*tuning.CheckSpacing) {
		return false
	}
	p.last = spent
	return true
}

func (z *minimizing) report(cost *certificate.Cost) {
	if z.Progress != nil && cost != nil {
		z.Progress(question.Progress{Stage: search.Minimizing, ResidualRouters: len(z.model.Routers), ResidualLinks: len(z.model.Links), Cost: cost})
	}
}

// merged returns the cheaper plan and the higher bound of an outcome and the best so far.
func (z *minimizing) merged(found method.Outcome) method.Outcome {
	next := z.best
	if z.isCostSlow() && found.Measure == method.Uncounted { // the search was stopped before it knew its start
		return next
	}
	if found.Mapping != nil && (next.Mapping == nil || z.objective.Total(found) <= z.objective.Total(next)) {
		next.Plan, next.Measure = found.Compacted(), found.Measure
	}
	if found.Bound != nil && found.Bound.Least > next.Bound.Least {
		next.Bound = found.Bound
	}
	return next
}

// adopt takes what is no worse in an outcome, as far as the checker accepts it before ctx ends.
// What is too large to check is passed over, and the best that was checked stays.
func (z *minimizing) adopt(ctx context.Context, found method.Outcome) error {
	start := time.Now()
	defer func() { z.Spent[search.Checking] += time.Since(start) }()
	next := z.merged(found)
	if next.Mapping == nil {
		return nil
	}
	err := z.adoptPlan(ctx, next)
	if err == nil {
		err = z.adoptCost(ctx, next)
	}
	if work.EndedBy(ctx, err) || errors.Is(err, certificate.ErrTooLarge) || work.IsOutOfReach(err) {
		return nil
	}
	return evidence.Ours(err)
}

// adoptPlan takes a new plan by itself, which is quick, so that it is kept even if there is no
// time to check a bound. A plan that does not survive must wait for its count of failures to be
// checked, unless the decision has no count yet.
func (z *minimizing) adoptPlan(ctx context.Context, next method.Outcome) error {
	survives := z.Verdict == certificate.Feasible
	if next.Equal(z.best.Plan) || (!survives && z.Cost != nil) {
		return nil
	}
	claim, err := z.claimWith(next.Plan)
	if err != nil {
		return err
	}
	next.Bound = z.best.Bound
	if survives {
		err = z.checkSurvivor(ctx, &claim, next)
	} else {
		next.Measure = method.Uncounted
		carried := requirement.OnlyCarried(z.model.Instance)
		err = certificate.Check(ctx, carried, &certificate.Claim{Version: claim.Version, Verdict: certificate.Feasible, K: carried.K, Mapping: claim.Mapping})
	}
	if err == nil {
		z.keep(next, claim)
	}
	return err
}

// checkSurvivor completes the claim of an outcome's plan, and checks it with its cost but not its bound.
func (z *minimizing) checkSurvivor(ctx context.Context, claim *certificate.Claim, o method.Outcome) error {
	if err := z.objective.Support(ctx, claim, o); err != nil {
		return err
	}
	if err := certificate.Check(ctx, z.model.Instance, claim); err != nil {
		return err
	}
	cost := z.objective.Cost(o)
	cost.Bound = nil
	return certificate.CheckCost(ctx, z.costed(), claim, cost, z.Today)
}

// adoptCost takes a plan together with its cost and bound, if any of those is new.
func (z *minimizing) adoptCost(ctx context.Context, next method.Outcome) (err error) {
	cost := z.objective.Cost(next)
	if cost == nil || (z.Cost != nil && next.Bound == z.best.Bound && next.Equal(z.best.Plan)) {
		return nil
	}
	claim := z.Claim // which has the plan already, if that survives
	if z.Verdict != certificate.Feasible {
		if claim, err = z.claimWith(next.Plan); err != nil {
			return err
		}
		if err := z.objective.Support(ctx, &claim, next); err != nil {
			return err
		}
	}
	if err := certificate.CheckCost(ctx, z.costed(), &claim, cost, z.Today); err != nil {
		return err
	}
	z.keep(next, claim)
	return nil
}

// costed returns the instance to check a cost against. Counting beyond k takes the unavoidable failures beyond it too.
func (z *minimizing) costed() *network.Instance {
	if z.UpTo > 0 {
		return z.instance
	}
	return z.model.Instance
}

func (z *minimizing) keep(checked method.Outcome, claim certificate.Claim) {
	z.best, z.Claim, z.Cost = checked, claim, z.objective.Cost(checked)
	z.Version = evidence.VersionWith(&claim, z.Cost)
}

func (z *minimizing) claimWith(plan model.Plan) (claim certificate.Claim, err error) {
	claim = z.Claim
	claim.Mapping, err = evidence.Routes(z.model.Instance, plan)
	return claim, err
}

// planOf is the inverse of [evidence.Routes].
func planOf(in *network.Instance, routes []certificate.Route) (plan model.Plan, err error) {
	if in.Continuity {
		for _, route := range routes {
			plan.Channels = append(plan.Channels, route.Channels)
		}
	}
	plan.Mapping, err = certificate.Resolve(in, routes)
	return plan, err
}
