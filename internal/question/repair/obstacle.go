package repair

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// Obstacle is why no additions can help.
type Obstacle struct {
	// Either Refutation holds for the instance whatever is added, or Bound rules out every plan.
	Refutation *certificate.Refutation
	Bound      *certificate.Bound
	// Failure, if set, parts the routers so that no lightpath can join them.
	Failure []string
	// Full says that the wavelengths do not suffice.
	Full bool
	// Congested says that the links do not carry the traffic.
	Congested bool
	// Shared says that the diverse ones cannot keep apart.
	Shared bool
}

// boundBy returns the evidence that rests on one need, which no plan meets.
func boundBy(n *certificate.Need) *certificate.Bound {
	root := proof.Case{Leaf: proof.By(n, 0, proof.Never)}
	return root.Written(proof.Never)
}

// partedBy returns the obstacle of a cut that no link can keep whole through a failure.
func partedBy(m *model.Model, v violation.Violation, blocked []certificate.Blocked) *Obstacle {
	side := m.Keeping(v.Links).VertexOf()
	var apart []network.NodeID
	for _, router := range m.Routers {
		isDead := slices.ContainsFunc(v.Failure, func(risk network.RiskID) bool { return m.Kills(risk, router) })
		if !isDead && !m.Nodes[router].Optional && (apart == nil || (len(apart) == 1 && side[router] != side[apart[0]])) {
			apart = append(apart, router)
		}
	}
	n := &certificate.Need{Routers: m.NodeNames(apart), Risks: m.RiskNames(v.Failure), Blocked: blocked}
	return &Obstacle{Bound: boundBy(n), Failure: n.Risks, Full: len(blocked) > 0}
}

// explain notes what a refutation rests on.
func (o *Obstacle) explain(r *certificate.Refutation) *Obstacle {
	o.Congested, o.Shared = evidence.RestsOnTraffic(r), evidence.RestsOnDiversity(r)
	return o
}

// cause continues the reason for an infeasible verdict.
func (o *Obstacle) cause() string {
	lightpaths := "no allowed lightpaths join the routers"
	if o.Full {
		lightpaths = "the wavelengths leave no room for a lightpath that joins the routers"
	}
	switch {
	case len(o.Failure) > 0:
		return fmt.Sprintf(": after the failure of %q, %s", o.Failure, lightpaths)
	case o.Failure != nil:
		return ": " + lightpaths
	case o.Full:
		return ": the wavelengths do not suffice for the links that it has"
	case o.Congested:
		return ": the traffic does not fit on the links that it has"
	case o.Shared:
		return ": its diverse links cannot be kept apart"
	}
	return ""
}

// obstacle returns why no plan can be feasible, if it finds that to be so.
func (s *Search) obstacle(ctx context.Context) (*Obstacle, error) {
	if s.links != nil {
		return s.links.obstacle(ctx, s)
	}
	// A link stays exposed on parallel fibers, which the ideal instance does not say.
	isProtected := func(c certificate.FiberChoice) bool { return c.Protected }
	if r := contract.ScreenLinks(ctx, model.New(s.in).Whole()); r != nil && !slices.ContainsFunc(s.offer.Choices, isProtected) {
		return &Obstacle{Refutation: r}, nil
	}
	r, err := s.refute(ctx, s.ideal)
	if r == nil {
		return nil, err
	}
	return (&Obstacle{Refutation: r}).explain(r), nil
}

// obstacle looks for a failure after which no lightpaths at all can join the routers.
// If there is none, a link can be added around each failure in turn, as far as wavelengths and the list allow.
func (c *links) obstacle(ctx context.Context, s *Search) (*Obstacle, error) {
	m := model.New(c.in)
	refutation, err := contract.Complete(ctx, m, make(network.Mapping, len(c.in.Links)))
	if refutation == nil && err == nil {
		refutation = contract.ScreenFibers(ctx, m.Whole())
	}
	if refutation != nil || err != nil {
		return &Obstacle{Refutation: refutation}, err
	}
	if m.HasLimits() || m.HasDiversity() {
		carried, err := s.decideBriefly(ctx, requirement.OnlyCarried(c.in))
		if r := carried.Refutation; r != nil || err != nil {
			return &Obstacle{Refutation: r, Full: r != nil && evidence.RestsOnLimits(ctx, c.in, r), Shared: evidence.RestsOnDiversity(r)}, err
		}
		if full, err := c.crowdedCut(ctx, s, m, carried); full != nil || err != nil {
			return full, err
		}
	}
	if m.Plain && m.Acceptance.IsEmpty() && c.listed == nil && !c.template.HasReach() && !c.hasClosedFibers() {
		return nil, nil
	}
	bare := c.in.WithoutTraffic().Part(c.in.Routers, nil) // new links can go wherever the old ones can
	for p, mapping := plan(nil), (network.Mapping{}); ; {
		g := model.New(c.addTo(bare, p)).Whole()
		found, err := violation.NewFinder(g.Model).ViolatedCuts(ctx, g, mapping)
		if err != nil || len(found) == 0 {
			return nil, err
		}
		for _, v := range found {
			a, path := c.around(ctx, g, v, nil)
			if path == nil {
				return partedBy(g.Model, v, nil), ctx.Err()
			}
			p, mapping = append(p, a), append(mapping, path) // apply keeps the order
		}
	}
}

// crowdedCut looks for a cut and a failure that no link, old or new, can both cross and survive while the old
// links fit. More links would only take more room. It tries those at which a mapping that fits is stuck.
func (c *links) crowdedCut(ctx context.Context, s *Search, m *model.Model, carried *search.Search) (*Obstacle, error) {
	if carried.Verdict != certificate.Feasible {
		return nil, nil
	}
	found, err := violation.NewFinder(m).ViolatedCuts(ctx, m.Whole(), carried.Mapping)
	if err != nil {
		return nil, err
	}
	var full []network.FiberID
	for fiber, load := range m.Loads(carried.Mapping) {
		if !m.Fibers[fiber].Carries(load + 1) {
			full = append(full, network.FiberID(fiber))
		}
	}
	for _, v := range found {
		if _, path := c.around(ctx, m.Whole(), v, full); path != nil {
			continue
		}
		if _, path := c.around(ctx, m.Whole(), v, nil); path == nil {
			return partedBy(m, v, nil), ctx.Err()
		}
		if o, err := c.blockedCut(ctx, s, m, v); o != nil || err != nil {
			return o, err
		}
	}
	return nil, nil
}

// blockedCut returns an obstacle if it refutes each link that could keep a cut whole through a failure.
func (c *links) blockedCut(ctx context.Context, s *Search, m *model.Model, v violation.Violation) (*Obstacle, error) {
	var blocked []certificate.Blocked
	isRefuted := func(in *network.Instance, link network.LinkID, between []string) (bool, error) {
		in = requirement.OnlyCarried(in)
		in.Links = slices.Clone(in.Links)
		l := &in.Links[link]
		for _, risk := range v.Failure {
			if m.Kills(risk, l.Source) || m.Kills(risk, l.Target) || slices.Contains(m.Risks[risk].Links, link) {
				return true, nil
			}
			l.Avoid = slices.Concat(l.Avoid, m.Risks[risk].Fibers)
		}
		r, err := s.refute(ctx, in)
		if r != nil && r.Kind != certificate.NoLightpath { // the checker finds that out for itself
			blocked = append(blocked, certificate.Blocked{Link: l.Name, Between: between, Certificate: r})
		}
		return r != nil, err
	}
	for _, link := range v.Links {
		if refuted, err := isRefuted(c.in, link, nil); !refuted {
			return nil, err
		}
	}
	side := m.Keeping(v.Links).VertexOf()
	for a := range c.all {
		source, target := endsOf(a)
		if side[source] == side[target] {
			continue
		}
		if refuted, err := isRefuted(c.apply(plan{a}), network.LinkID(len(c.in.Links)), m.NodeNames([]network.NodeID{source, target})); !refuted {
			return nil, err
		}
	}
	return partedBy(m, v, blocked), nil
}
