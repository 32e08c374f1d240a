package solve

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// onlyUnavoidable returns the unavoidable failures of an infeasible instance if, within a moment, a
// mapping is certified to survive all others. Otherwise it returns nil, which proves nothing.
func onlyUnavoidable(ctx context.Context, in *network.Instance, options question.Options) [][]string {
	ctx, cancel := context.WithTimeout(ctx, tuning.HintPatience)
	defer cancel()
	m := model.New(in)
	if !mayHaveUnavoidable(ctx, m) {
		return nil
	}
	lenient := *in
	lenient.AcceptUnavoidable = true
	named, err := certificate.Accepting(ctx, &lenient)
	if err != nil || len(named.Accepted) == len(in.Accepted) {
		return nil
	}
	settings, err := question.Options{Seed: options.Seed, Workers: options.Workers}.Settings(named)
	if err != nil {
		return nil
	}
	decision, err := verdict.Certify(ctx, search.DecideWhole(ctx, m.Like(named), settings))
	if err != nil || decision.Verdict != certificate.Feasible {
		return nil
	}
	return named.Accepted[len(in.Accepted):]
}

// mayHaveUnavoidable is a quick test. Where only fibers fail and every link may go anywhere, a link stays
// up unless its ends are parted. The screen looks at k fibers, and diversity is judged under one even if k is 0.
func mayHaveUnavoidable(ctx context.Context, m *model.Model) bool {
	hasRules := func(link network.Link) bool { return link.HasReach() || link.Candidates != nil || link.Avoid != nil }
	return !m.Plain || (m.K == 0 && m.HasDiversity()) || m.HasOptional || !m.Acceptance.IsEmpty() || slices.ContainsFunc(m.Links, hasRules) || contract.ScreenFibers(ctx, m.Whole()) != nil
}
