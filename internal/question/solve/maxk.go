package solve

import (
	"context"
	"fmt"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
)

// largestK raises k until no mapping survives. If it is stopped before that, it
// returns the last feasible decision, with a reason and no MaxK.
func (p problem) largestK(ctx context.Context) (*verdict.Decision, error) {
	best, err := p.decideAt(ctx, 0)
	if err != nil || best.Verdict != certificate.Feasible {
		return best, err
	}
	for risks := len(p.instance.Risks()); best.K < risks; {
		next, err := p.beyond(ctx, best, risks)
		if err != nil {
			return nil, err
		}
		for stage, spent := range best.Spent {
			next.Spent[stage] += spent
		}
		best.Spent = next.Spent
		switch next.Verdict {
		case certificate.Feasible:
			best = next
		case certificate.Infeasible:
			best.MaxK, best.Certificate = new(best.K), next.Certificate
			best.Version = evidence.LowestVersion(&best.Claim)
			return best, nil
		default:
			best.Reason = fmt.Sprintf("k=%d is undecided: %s", next.K, next.Reason)
			return best, nil
		}
	}
	best.AnyK = true
	return best, nil
}

// beyond decides the next k. A mapping on protected fibers may survive everything,
// and then skips to the last.
func (p problem) beyond(ctx context.Context, feasible *verdict.Decision, risks int) (*verdict.Decision, error) {
	all := *feasible
	all.K, all.Spent = risks, map[search.Stage]time.Duration{}
	if !feasible.Residual.Mortal() && !p.instance.AcceptUnavoidable && certificate.Check(ctx, model.WithK(p.instance, risks), &all.Claim) == nil {
		return &all, nil
	}
	return p.decideAt(ctx, feasible.K+1)
}
