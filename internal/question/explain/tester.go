package explain

import (
	"context"
	"errors"
	"math"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// errTooHard ends the shrinking of a list, which is then true but may not be minimal.
var errTooHard = errors.New("a test is too hard for the work that it may take")

// tester runs the searches of one explanation, each starting from the last mapping.
type tester struct {
	settings search.Settings
	// refutation is of refuted, the last instance found infeasible.
	refutation *certificate.Refutation
	refuted    *network.Instance
	// amongCrossings says that one of the refutations so far had a drawing.
	amongCrossings bool
	// spent is by all tests so far. None starts once it is more than mostSpent.
	spent, mostSpent work.Steps
}

func newTester(m *model.Model, refutation *certificate.Refutation, settings search.Settings) *tester {
	hint := make(network.Mapping, len(m.Links)) // its own, since each test writes to it
	copy(hint, settings.Hint)
	settings.Hint = hint
	return &tester{settings: settings, refutation: refutation, refuted: m.Instance, mostSpent: math.MaxInt64, amongCrossings: evidence.HasDrawing(refutation)}
}

// refutes decides m with all but some links contracted. It has the checker confirm each
// refutation, so that every conflict on the way is a true one.
func (t *tester) refutes(ctx context.Context, m *model.Model, links []network.LinkID, turns int) (bool, error) {
	_, hasDeadline := ctx.Deadline()
	isTooHard := requirement.Coupled(m.Instance) && turns > tuning.MostTurnsUnderLimits ||
		m.HasTraffic() && t.spent > tuning.TrafficConflictBudget ||
		t.amongCrossings && t.spent > tuning.CrossingConflictBudget
	if isTooHard && !hasDeadline || t.spent > t.mostSpent {
		return false, errTooHard
	}
	s := t.decide(ctx, m, links, turns)
	t.spent += s.Work
	if s.Verdict != certificate.Infeasible {
		return false, s.Err
	}
	if err := evidence.Check(ctx, s.Residual.Instance, s.Refutation); err != nil {
		return false, err
	}
	t.refutation, t.refuted = s.Refutation, s.Residual.Instance
	t.amongCrossings = t.amongCrossings || evidence.HasDrawing(s.Refutation)
	return true, nil
}

// decide keeps the lightpaths of a mapping that it finds, for the next test to start from.
func (t *tester) decide(ctx context.Context, m *model.Model, links []network.LinkID, turns int) *search.Search {
	isCoupled, asked, ids := requirement.Coupled(m.Instance), m, graph.AllIDs[network.LinkID](len(m.Links))
	if isCoupled && len(links) < len(allLinks(m)) {
		if asked, ids = withHubs(m, links), links; asked == nil {
			return &search.Search{Err: errTooHard}
		}
	}
	settings := t.settings
	settings.Turns, settings.Hint = turns, allowedIn(asked, t.settings.Hint, ids)
	var s *search.Search
	if isCoupled {
		s = search.DecideWhole(ctx, asked, settings)
	} else {
		s = search.Decide(ctx, m.Keeping(links), settings)
	}
	if s.Verdict == certificate.Feasible {
		for i, link := range ids {
			t.settings.Hint[link] = s.Mapping[i]
		}
	}
	return s
}

// allowedIn keeps the lightpaths that m allows, of a mapping that was made for another test. That has m's first links under some ids.
func allowedIn(m *model.Model, mapping network.Mapping, ids []network.LinkID) network.Mapping {
	allowed := make(network.Mapping, len(m.Links))
	for link := range network.LinkID(len(ids)) {
		path := mapping[ids[link]]
		if _, err := m.Walk(link, path); err == nil && m.CheckRules(link, path) == nil {
			allowed[link] = path
		}
	}
	return allowed
}
