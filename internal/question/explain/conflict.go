package explain

// Contracting a link, making a risk unable to fail, dropping a demand, or lifting a limit, a
// rule or diversity only makes an instance easier. So a set of any of them can be shrunk one test at a time
// until no member can go.

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Conflict is a part of an instance that is infeasible by itself.
type Conflict struct {
	// Full, unless the instance is infeasible without limits, are fibers whose limits alone
	// make it so. Continuity says that it is feasible without that.
	Full       []network.FiberID
	Continuity bool
	// Diverse, unless it is then infeasible without diversity, is what is needed of the groups and 1+1 pairs.
	Diverse []network.DiverseGroup
	// Links keep it infeasible, under those limits and that diversity, when every other link is contracted.
	Links []network.LinkID
	// Those links stay infeasible when only Risks can fail, and also when only Rules hold.
	Risks []network.RiskID
	Rules []Rule
	// Demands, unless the instance is infeasible without any, are enough for those links and risks.
	Demands []DemandID
	// Minimal says that no member of any list can go, and LinksMinimal that no link can.
	Minimal, LinksMinimal bool
	// IsOfDiversityAlone says that it was shown to stand even if no routers had to stay connected.
	IsOfDiversityAlone bool
	// Crossing, if set, refutes the links by itself. Drawing is set if their proof has one.
	Crossing *evidence.Crossing
	Drawing  *certificate.Drawing
}

// shrinkConflict starts from a checked refutation, and from a mapping of allowed
// lightpaths in settings.Hint. If time runs out, the conflict is true but not minimal.
// The search for limits and links ends with linksCtx, so that the rest get their time.
func shrinkConflict(ctx, linksCtx context.Context, m *model.Model, refutation *certificate.Refutation, settings search.Settings) (Conflict, error) {
	t, c := newTester(m, refutation, settings), Conflict{}
	var trafficErr, limitsErr, diversityErr, linksErr, risksErr, rulesErr, demandsErr error
	m, trafficErr = t.withTrafficIfNeeded(linksCtx, m)
	if evidence.RestsOnLimits(ctx, m.Instance, t.refutation) {
		c.Full, c.Continuity, limitsErr = t.shrinkLimits(linksCtx, m)
	}
	m, diversityErr = t.withNeededDiversity(linksCtx, m.Like(withLimits(m.Instance, c.Full, c.Continuity)))
	c.Links, linksErr = t.shrinkLinks(linksCtx, m)
	c.Diverse, c.LinksMinimal = withDiversityAmong(m.Instance, c.Links).DiverseGroups(), linksErr == nil
	if !requirement.Coupled(m.Instance) {
		c.Crossing, c.Drawing = evidence.CrossingOf(ctx, m, c.Links), evidence.DrawingOf(t.refutation)
	}
	c.Risks, risksErr = t.shrinkRisks(ctx, m, c.Links)
	c.Rules, rulesErr = shrinkRules(ctx, m, c.Links, func(ctx context.Context, easier *model.Model, turns int) (bool, error) {
		return t.refutes(ctx, easier, c.Links, turns)
	})
	if m.HasTraffic() {
		c.Demands, demandsErr = t.shrinkDemands(ctx, m.WithOnly(c.Risks), c.Links)
	}
	if len(c.Diverse) > 0 && len(c.Full)+len(c.Demands) == 0 { // only the words depend on this, so it may stay undecided
		c.IsOfDiversityAlone, _ = t.refutes(ctx, model.New(requirement.OnlyCarried(m.WithOnly(c.Risks).Instance)), c.Links, tuning.TrialTurns)
	}
	errs := []error{trafficErr, limitsErr, diversityErr, linksErr, risksErr, rulesErr, demandsErr}
	c.Minimal = errors.Join(errs...) == nil
	return c, errors.Join(slices.DeleteFunc(errs, func(err error) bool { return isLimit(linksCtx, err) || isLimit(ctx, err) })...)
}

// shrinkLinks makes the links of t.refutation irreducible.
func (t *tester) shrinkLinks(ctx context.Context, m *model.Model) ([]network.LinkID, error) {
	links := allLinks(m) // every link takes room, whether or not the refutation names it
	var plainest []network.LinkID
	switch {
	case !requirement.Coupled(m.Instance):
		links = t.linksNamed(m)
	default:
		plainest = t.linksAtIssue(ctx, m, links)
	}
	if t.amongCrossings && !m.HasTraffic() && !m.HasDiversity() {
		if crossing := evidence.CrossingOf(ctx, m, links); crossing != nil {
			plainest = crossing.Links()
		}
	}
	return shrink(ctx, links, func(ctx context.Context, links []network.LinkID, turns int) (bool, []network.LinkID, error) {
		infeasible, err := t.refutes(ctx, m, links, turns)
		if !infeasible {
			return infeasible, nil, err
		}
		return true, t.linksAtIssue(ctx, m, links), nil
	}, plainest)
}

// linksAtIssue guesses which of some links t.refutation needs: those that it names, and those that
// cannot keep off the fibers whose room it counts.
func (t *tester) linksAtIssue(ctx context.Context, m *model.Model, among []network.LinkID) []network.LinkID {
	links := withDiverseLinks(m, m.Keeping(t.linksNamed(m)).LinkIDs())
	if m.HasLimits() {
		links = slices.Concat(links, boundTo(ctx, m, evidence.Full(t.refuted, t.refutation), among))
		slices.Sort(links)
	}
	return slices.Compact(links)
}

// linksNamed returns the links of m that t.refutation is about, and not those of any hubs.
func (t *tester) linksNamed(m *model.Model) []network.LinkID {
	ids := m.Index().Links
	var links []network.LinkID
	for _, name := range t.refuted.LinkNames(evidence.Links(t.refuted, t.refutation)) {
		if link, isOwn := ids[name]; isOwn {
			links = append(links, link)
		}
	}
	return links
}

// shrinkRisks prefers the plainest cause: the fibers around a small cut, then any single
// fibers, and only then groups and equipment. Among crossings it keeps all, unless it soon comes to a few.
func (t *tester) shrinkRisks(ctx context.Context, m *model.Model, links []network.LinkID) ([]network.RiskID, error) {
	all, spentBefore := graph.AllIDs[network.RiskID](len(m.Risks)), t.spent
	fibers := slices.DeleteFunc(slices.Clone(all), func(risk network.RiskID) bool { return m.Risks[risk].Kind != network.FiberRisk })
	try := func(ctx context.Context, risks []network.RiskID, turns int) (bool, []network.RiskID, error) {
		if t.amongCrossings && len(risks) > tuning.FewRisks && t.spent-spentBefore > tuning.CrossingRisksBudget {
			return false, nil, errTooHard
		}
		infeasible, err := t.refutes(ctx, m.WithOnly(risks), links, turns)
		if !infeasible {
			return false, nil, err
		}
		var guess []network.RiskID
		for _, risk := range evidence.Risks(t.refuted, t.refutation) {
			guess = append(guess, risks[risk])
		}
		return true, guess, nil
	}
	risks, err := shrink(ctx, all, try, aroundSmallCut(m, links, fibers), fibers, evidence.Risks(t.refuted, t.refutation))
	if err != nil && t.amongCrossings && len(risks) > tuning.FewRisks { // a list of most of them would point at nothing
		return all, err
	}
	return risks, err
}

// aroundSmallCut returns those of some fibers' risks that leave the smaller side of a cut
// of at most k links, or of any number under traffic. It returns nil if the links are no such cut.
func aroundSmallCut(m *model.Model, links []network.LinkID, fibers []network.RiskID) []network.RiskID {
	sides := m.Keeping(links).Members
	if len(sides) < 2 || len(links) > m.K && !m.HasTraffic() {
		return nil
	}
	inside := make([]bool, len(m.Nodes))
	for _, router := range slices.MinFunc(sides, func(a, b []network.NodeID) int { return len(a) - len(b) }) {
		inside[m.Site(router)] = true
	}
	return slices.DeleteFunc(slices.Clone(fibers), func(risk network.RiskID) bool {
		fiber := &m.Fibers[m.Risks[risk].Fibers[0]]
		return inside[fiber.Source] == inside[fiber.Target]
	})
}
