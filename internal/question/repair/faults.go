package repair

// A search stops at its first refutation, though an instance may have many faults that have nothing to do with each
// other. Each is a need of its own, and their bounds add up. So the links of each conflict are
// contracted, which only makes the instance easier, and the search goes on with the rest.

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// learnFaults learns a need from each fault that it finds in a trial's instance, until the work spent reaches end.
func (s *Search) learnFaults(ctx context.Context, t *trial, end work.Steps) error {
	g, mapping := t.Residual, slices.Clone(t.Mapping)
	if unroutable, err := contract.Complete(ctx, g.Model, mapping); unroutable != nil || err != nil {
		return err
	}
	for s.spent < end && g.Size() > 1 {
		faults, err := s.faultsOf(ctx, g, mapping, end)
		if len(faults) == 0 && err == nil && g == t.Residual && t.Refutation != nil && s.Instance != nil { // this is slow, so it waits for a repair
			var smaller *certificate.Refutation
			smaller, err = s.shrink(ctx, g.Model, mapping, t.Refutation, end)
			faults = append(faults, smaller)
		}
		if err != nil {
			return err
		}
		isNamed := make([]bool, len(g.Links))
		for _, r := range faults {
			if err := s.learn(ctx, t.plan, g.Model, r); err != nil {
				return err
			}
			for _, link := range evidence.Links(g.Instance, r) {
				isNamed[link] = true
			}
		}
		rest := g.Contract(func(link network.LinkID) bool { return isNamed[link] })
		if rest.Size() == g.Size() {
			break
		}
		g = rest
	}
	return nil
}

// faultsOf returns refutations of g, each about few links. It tries the cheapest ways first.
func (s *Search) faultsOf(ctx context.Context, g *model.Residual, mapping network.Mapping, end work.Steps) ([]*certificate.Refutation, error) {
	if faults := weakStars(g); len(faults) > 0 {
		return faults, nil
	}
	if r := contract.Screen(ctx, g); r != nil {
		return []*certificate.Refutation{r}, nil
	}
	hot, isMapped, err := s.heat(ctx, g, mapping)
	if isMapped || err != nil {
		return nil, err
	}
	var faults []*certificate.Refutation
	isTried := make([]bool, len(g.Links))
	for _, cut := range hot {
		if s.spent >= end || !slices.ContainsFunc(cut.Links, func(link network.LinkID) bool { return !isTried[link] }) {
			continue
		}
		r, tried, err := s.refuteNear(ctx, g, mapping, cut)
		if err != nil {
			return nil, err
		}
		if r != nil {
			faults = append(faults, r)
		}
		for _, link := range tried {
			isTried[link] = true
		}
	}
	return faults, nil
}

// refuteNear tries to refute a hot cut alone, and then with ever more of the links that run nearest to where it is
// severed. Most conflicts are of a few links in one place. It also returns the links that it is no use to start from again.
func (s *Search) refuteNear(ctx context.Context, g *model.Residual, mapping network.Mapping, cut reroute.HotCut) (*certificate.Refutation, []network.LinkID, error) {
	risks := slices.SortedFunc(maps.Keys(cut.Risks), func(a, b network.RiskID) int {
		return cmp.Or(cmp.Compare(cut.Risks[b], cut.Risks[a]), cmp.Compare(a, b))
	})
	r, err := s.refuteAlone(ctx, g.Keeping(cut.Links), mapping, risks)
	if r != nil || err != nil || len(risks) == 0 || len(g.Risks[risks[0]].Fibers) == 0 {
		return r, cut.Links, err
	}
	nearest := linksByDistance(g, mapping, g.Fibers[g.Risks[risks[0]].Fibers[0]].Source)
	for size := tuning.FirstWindow; size <= tuning.LastWindow && size < 2*len(nearest); size *= 2 {
		window := slices.Compact(slices.Sorted(slices.Values(slices.Concat(cut.Links, nearest[:min(size, len(nearest))]))))
		if r, err = s.refuteResidual(ctx, g.Keeping(window), mapping); err != nil {
			return nil, nil, err
		} else if r != nil {
			r, err = s.shrink(ctx, g.Model, mapping, r, work.Unlimited)
			return r, slices.Concat(cut.Links, evidence.Links(g.Instance, r)), err
		}
	}
	return nil, slices.Concat(cut.Links, nearest[:min(tuning.FirstWindow, len(nearest))]), nil
}

// linksByDistance orders the links of g by how near their lightpaths come to a node.
func linksByDistance(g *model.Residual, mapping network.Mapping, node network.NodeID) []network.LinkID {
	hops, distances := route.NewFinder(g.Model).Distances(node, route.Uniform(g.Model, 1)), make([]route.Cost, len(g.Links))
	links := g.LinkIDs()
	for _, link := range links {
		source, _ := g.Ends(link)
		distances[link] = hops[source]
		for _, fiber := range mapping[link] {
			distances[link] = min(distances[link], hops[g.Fibers[fiber].Source], hops[g.Fibers[fiber].Target])
		}
	}
	slices.SortStableFunc(links, func(a, b network.LinkID) int { return cmp.Compare(distances[a], distances[b]) })
	return links
}

// weakStars refutes each vertex that has k links or fewer. Such cuts overlap, so contracting one would hide the next.
func weakStars(g *model.Residual) (faults []*certificate.Refutation) {
	anchored := g.Anchored()
	for i, vertex := range anchored {
		links := g.Star(vertex).Links
		if len(anchored) > 1 && len(links) <= g.K && !slices.ContainsFunc(links, func(link network.LinkID) bool { return !g.Exposed(link) }) {
			routers := []network.NodeID{g.Anchor(vertex), g.Anchor(anchored[(i+1)%len(anchored)])}
			faults = append(faults, &certificate.Refutation{Kind: certificate.LinkCut, Routers: g.NodeNames(routers), Links: g.LinkNames(links)})
		}
	}
	return faults
}

// heat reroutes g for a while, changing mapping, and returns where that got stuck.
func (s *Search) heat(ctx context.Context, g *model.Residual, mapping network.Mapping) (hot []reroute.HotCut, isMapped bool, err error) {
	rerouter := reroute.New(g, mapping, s.random.Uint64())
	outcome, err := rerouter.Run(ctx, tuning.LeastHeat+tuning.HeatPerLink*work.Steps(len(g.Edges)))
	s.spent += rerouter.Steps()
	return rerouter.Hottest(tuning.HotCuts), outcome.Decided(), err
}

// withoutILP is the back end for tests that are held to a budget, which a call of an ILP solver cannot be.
func (s *Search) withoutILP() exact.Backend { return exact.Backend{SAT: s.settings.Backend.SAT} }

// refuteAlone tries to refute g by the first few of some risks.
func (s *Search) refuteAlone(ctx context.Context, g *model.Residual, mapping network.Mapping, risks []network.RiskID) (*certificate.Refutation, error) {
	attempt := exact.NewLazy(exact.Survival(g, slices.Clone(mapping)), s.withoutILP(), 1)
	attempt.Confine(risks)
	s.spent += s.checkingSteps()
	outcome, err := attempt.Run(ctx, tuning.FirstConfined)
	if errors.Is(err, work.ErrTooLarge) {
		return nil, nil
	}
	return outcome.Refutation, err
}

// refuteResidual returns a refutation of g, if a few turns find one.
func (s *Search) refuteResidual(ctx context.Context, g *model.Residual, mapping network.Mapping) (*certificate.Refutation, error) {
	settings := s.settings
	settings.Turns, settings.Hint, settings.Backend = tuning.TrialTurns, mapping, s.withoutILP()
	result := search.Decide(ctx, g, settings)
	if s.spent += result.Work; errors.Is(result.Err, search.ErrOutOfTurns) || work.IsOutOfReach(result.Err) {
		return nil, nil
	}
	return result.Refutation, result.Err
}

// shrink contracts each link of a conflict that a quick test shows it to stand without.
func (s *Search) shrink(ctx context.Context, m *model.Model, mapping network.Mapping, r *certificate.Refutation, end work.Steps) (*certificate.Refutation, error) {
	g := m.Keeping(evidence.Links(m.Instance, r))
	for _, tried := range shuffled(s, g.LinkIDs()) {
		if s.spent >= end || !slices.Contains(g.LinkIDs(), tried) {
			continue
		}
		smaller, err := s.refuteResidual(ctx, g.Contract(func(link network.LinkID) bool { return link == tried }), mapping)
		if err != nil {
			return r, err
		}
		if smaller != nil {
			r, g = smaller, m.Keeping(evidence.Links(m.Instance, smaller))
		}
	}
	return r, nil
}
