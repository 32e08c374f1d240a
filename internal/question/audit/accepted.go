package audit

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// accepting returns both instances with all accepted failures named. What is unavoidable goes by full.
func accepting(ctx context.Context, in, full *network.Instance) (named, namedFull *network.Instance, err error) {
	if !in.AcceptUnavoidable {
		return in, full, nil
	}
	namedFull, err = certificate.Accepting(ctx, full)
	switch {
	case work.EndedBy(ctx, err):
		return nil, nil, err
	case err != nil:
		return nil, nil, work.OutOfReach("the unavoidable failures could not be listed: " + err.Error())
	case in == full:
		return namedFull, namedFull, nil
	}
	named = new(*in)
	named.AcceptUnavoidable, named.Accepted = false, namedFull.Accepted
	named.ForgetLostRisks()
	return named, namedFull, nil
}

// onlyUnavoidable returns the unavoidable failures of an invalid mapping if it is shown to be valid once they
// are accepted. Otherwise it returns nil.
func (j *Judgment) onlyUnavoidable(ctx context.Context, in, full *network.Instance, routes []certificate.Route) [][]string {
	hasOtherFault := len(j.BrokenRules)+len(j.Overloads)+len(j.Clashes) > 0 || j.Audit == nil || j.Audit.Unavoidable < j.Audit.Examined()
	if j.Valid || j.Unfinished || hasOtherFault {
		return nil
	}
	ctx, cancel := question.Patience(ctx)
	defer cancel()
	lenient, lenientFull := *in, *full
	lenient.AcceptUnavoidable, lenientFull.AcceptUnavoidable = true, true
	named, _, err := accepting(ctx, &lenient, &lenientFull)
	if err != nil || len(named.Accepted) <= len(in.Accepted) || !JudgeMapping(ctx, named, named, routes, Options{Brief: true}).Valid {
		return nil
	}
	return named.Accepted[len(in.Accepted):]
}
