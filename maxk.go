package ksmart

import (
	"context"
	"fmt"

	"github.com/ksmart/ksmart/certificate"
)

// largestK raises k until no mapping survives. If it is stopped before that, it
// returns the last feasible result, with a reason and no MaxK.
func (q *question) largestK(ctx context.Context) (*Result, error) {
	best, err := q.decide(ctx, 0)
	if err != nil || best.Verdict != Feasible {
		return best, err
	}
	for risks := len(q.instance.Risks()); best.K < risks; {
		next, err := q.beyond(ctx, best, risks)
		if err != nil {
			return nil, err
		}
		for stage, seconds := range best.Stats.Stages {
			next.Stats.Stages[stage] += seconds
		}
		best.Stats.Stages = next.Stats.Stages
		switch next.Verdict {
		case Feasible:
			best = next
		case Infeasible:
			best.MaxK, best.Certificate = new(best.K), next.Certificate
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
func (q *question) beyond(ctx context.Context, feasible *Result, risks int) (*Result, error) {
	all := *feasible
	all.K, all.Stats.Stages = risks, map[string]float64{}
	if !q.instance.NodeFailures && certificate.Check(ctx, withK(q.instance, risks), &all.Claim) == nil {
		return &all, nil
	}
	return q.decide(ctx, feasible.K+1)
}
