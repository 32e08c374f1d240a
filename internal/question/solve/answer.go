package solve

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/network"
)

// notCounted is all that is known of a cost that the search had no time to count.
const notCounted = "the search was stopped before it had counted the failures that this mapping does not survive"

// Answer is that of `verify solve`: a result, and what a planner needs beside it.
type Answer struct {
	*verdict.Result
	// Uncounted says why a mapping that was to be minimized has no cost.
	Uncounted string `json:"uncounted,omitempty"`
	// FeasibleIfAccepted is set if the instance is infeasible only through unavoidable failures, and lists them.
	FeasibleIfAccepted [][]string `json:"feasible_if_accepted,omitempty"`
	// Retuned and Plan are set if the cost is counted from today's mapping.
	Retuned []string    `json:"retuned,omitzero"`
	Plan    *moves.Plan `json:"plan,omitempty"`
	// ClashesToday counts the faults in today's channels, which the plan has to mend too.
	ClashesToday int `json:"-"`
	// Audit is set if the mapping does not survive, and so is Traffic if there are demands.
	Audit   *audit.Audit   `json:"audit,omitempty"`
	Traffic *audit.Traffic `json:"traffic,omitempty"`
}

// Ask decides an instance, and then plans the moves to its mapping, or audits the failures that
// this leaves. If ctx ends first, it returns what is known.
func Ask(ctx context.Context, in *network.Instance, options Options) (*Answer, error) {
	result, err := Decide(ctx, in, options)
	if err != nil {
		return nil, err
	}
	patient, cancel := question.Patience(ctx)
	defer cancel()
	surveying, stop := question.WithGrace(patient)
	defer stop()
	answer, err := survey(surveying, evidence.Judged(in, &result.Claim), result, options)
	if err == nil {
		answer.FeasibleIfAccepted = FeasibleIfAccepted(ctx, in, result, options)
	}
	return answer, err
}

// FeasibleIfAccepted returns that field of the answer that has a result of [Decide]. Nil proves nothing.
func FeasibleIfAccepted(ctx context.Context, in *network.Instance, result *verdict.Result, options Options) [][]string {
	if result.Verdict != certificate.Infeasible || in.AcceptUnavoidable {
		return nil
	}
	return onlyUnavoidable(ctx, options.Minimize.Lifted(model.WithK(in, result.K)), options.Options)
}

// survey leaves the result and its mapping whole if ctx ends first. The plan or the audit then
// says that it was stopped.
func survey(ctx context.Context, in *network.Instance, result *verdict.Result, options Options) (*Answer, error) {
	a := &Answer{Result: result}
	switch {
	case a.Verdict == certificate.Infeasible && a.Mapping != nil:
		return a, a.addAudit(ctx, in)
	case options.UpTo > 0 && a.Mapping != nil && a.Cost == nil:
		a.Uncounted = notCounted
	case a.Cost != nil && options.Minimize.NeedsToday():
		return a, a.addPlan(ctx, in, options.Today, options.TodayChannels)
	}
	return a, nil
}

func (a *Answer) addAudit(ctx context.Context, in *network.Instance) error {
	mapping, err := certificate.Resolve(in, a.Mapping)
	if err != nil {
		return err
	}
	a.Audit, a.Traffic = audit.WithTraffic(ctx, in, mapping)
	switch {
	case a.Cost == nil:
		a.Uncounted = notCounted
	case !in.HasTraffic(): // or else the cost also counts failures that only congest
		a.Audit.RaiseCount(int64(a.Objective)) // the checker has counted them all
	}
	return nil
}

func (a *Answer) addPlan(ctx context.Context, in *network.Instance, today network.Mapping, channels network.Channels) error {
	plan, err := moves.Ask(ctx, in, today, channels, a.Mapping)
	if err != nil {
		return err
	}
	a.Plan, a.Mapping, a.Retuned = plan, plan.Mapping, plan.Retuned
	a.ClashesToday = countClashes(in, today, channels)
	return nil
}

// countClashes is 0 unless all lightpaths and channels are given.
func countClashes(in *network.Instance, mapping network.Mapping, channels network.Channels) int {
	if !in.Continuity || channels == nil {
		return 0
	}
	routes, err := certificate.Routes(in, mapping)
	if err != nil {
		return 0
	}
	evidence.SetChannels(routes, channels)
	clashes, _ := certificate.Clashes(in, routes)
	return len(clashes)
}
