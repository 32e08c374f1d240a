package format

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// assembly joins two clean layers into an instance.
type assembly struct {
	*network.Instance
	physical, logical *layer.Graph
	unitIsGiven       bool // the user said what unit bare numbers are in
	nodes, routers    *directory
	spareAliases      []alias // of names that no router has
	finder            func() *linkFinder
}

func (l *loader) assemble(doc *layer.Document) (*network.Instance, error) {
	if l.logicalAlone() {
		addOwnFibers(doc)
	}
	in := &network.Instance{Name: doc.Name, K: 1, Continuity: doc.Continuity, RouterFailures: doc.RouterFailures, NodeFailures: doc.NodeFailures || doc.Physical.NodeFailures || l.NodeFailures}
	for _, k := range [...]*int{doc.K, l.K} {
		if k != nil {
			in.K = *k
		}
	}
	if unit := doc.Physical.Unit; unit != 0 {
		in.LengthUnit = unit.String()
	}
	a := &assembly{Instance: in, physical: doc.Physical, logical: doc.Logical, unitIsGiven: l.LengthUnit != ""}
	a.nodes, a.routers = &directory{Graph: doc.Physical, exactNames: l.ExactNames}, &directory{Graph: doc.Logical, exactNames: l.ExactNames}
	a.finder = sync.OnceValue(func() *linkFinder { return newLinkFinder(in, l.ExactNames) })
	if err := a.addFibers(); err != nil {
		return nil, err
	}
	if err := l.placeRouters(a, doc); err != nil {
		return nil, err
	}
	if err := a.makeOptional(l.Optional); err != nil {
		return nil, err
	}
	if err := a.addLinks(&layer.Rules{MaxLength: l.MaxLength, MaxHops: l.MaxHops}); err != nil {
		return nil, err
	}
	if err := a.addGroups(); err != nil {
		return nil, err
	}
	if err := a.addDiversity(); err != nil {
		return nil, err
	}
	if err := l.addTraffic(a, doc); err != nil {
		return nil, err
	}
	l.Adjust(in)
	if err := l.addAccepted(a, doc); err != nil {
		return nil, err
	}
	l.noteSpareAliases(a)
	a.noteIdleFigures()
	a.noteRespelled()
	l.take(a.logical.Origin.Name, "", &a.logical.Notes)
	if l.ReadWavelengths {
		if err := a.requireWavelengths(); err != nil {
			return nil, err
		}
	}
	if l.Wavelengths != nil {
		a.noteOwnLimits(*l.Wavelengths)
	}
	l.take(a.physical.Origin.Name, "", &a.physical.Notes)
	if err := a.requireLengths(); err != nil {
		return nil, err
	}
	if err := a.requireCapacities(); err != nil {
		return nil, err
	}
	packNames(in)
	if err := in.Validate(); err != nil {
		return nil, a.physical.Origin.Errorf(text.Nowhere, "%w", err)
	}
	return in, nil
}

func (a *assembly) noteRespelled() {
	note := func(g *layer.Graph, what string, names []string) {
		if len(names) > 0 {
			g.Guessf("matched %s %s: %s", what, text.LooseRule, text.Some(layer.Distinct(names)))
		}
	}
	note(a.physical, "fibers", a.physical.RespelledEdges)
	note(a.physical, "nodes", a.nodes.respelled)
	note(a.logical, "links", a.logical.RespelledEdges)
	note(a.logical, "routers", a.routers.respelled)
}

func (a *assembly) addFibers() error {
	a.Nodes = make([]network.Node, len(a.physical.Nodes))
	for i := range a.Nodes {
		a.Nodes[i] = network.Node{Name: a.physical.Nodes[i].Name, Pos: a.physical.Nodes[i].Pos, Unavailability: a.physical.Nodes[i].Reliability.Share()}
	}
	a.Fibers = make([]network.Fiber, len(a.physical.Edges))
	for i := range a.Fibers {
		edge := &a.physical.Edges[i]
		if edge.Rules != nil {
			return a.physical.Origin.Errorf(edge.At, "fiber %s has %q, which belongs on a link", text.Quote(edge.ID), firstRule(edge.Rules))
		}
		a.Fibers[i] = network.Fiber{
			Name: edge.ID, Source: network.NodeID(edge.Ends[0]), Target: network.NodeID(edge.Ends[1]),
			Length: edge.Length, Protected: edge.Protected, Wavelengths: edge.Wavelengths, Route: edge.Drawn, Unavailability: edge.Reliability.Share(),
		}
	}
	return nil
}

func firstRule(rules *layer.Rules) string {
	switch {
	case rules.Candidates != nil:
		return "candidates"
	case rules.MaxLength != nil:
		return "max_length"
	case rules.MaxHops != nil:
		return "max_hops"
	case rules.Also != nil:
		return firstRule(rules.Also)
	}
	return "avoid"
}

func (a *assembly) addLinks(forAll *layer.Rules) error {
	origin := a.logical.Origin
	a.Links = make([]network.Link, len(a.logical.Edges))
	for i := range a.Links {
		edge := &a.logical.Edges[i]
		if edge.Protected {
			return origin.Errorf(edge.At, `link %s has "protected", which belongs on a fiber`, text.Quote(edge.ID))
		}
		a.Links[i] = network.Link{Name: edge.ID, Source: a.Routers[edge.Ends[0]], Target: a.Routers[edge.Ends[1]], Wavelengths: edge.Wavelengths, Capacity: edge.Capacity, Metric: edge.Metric}
		if a.Links[i].Width() < 1 {
			return origin.Errorf(edge.At, "link %s has 0 wavelengths, but needs 1 or more", text.Quote(edge.ID))
		}
		for rules := edge.Rules; rules != nil; rules = rules.Also {
			if err := a.restrict(network.LinkID(i), rules); err != nil {
				return origin.Errorf(edge.At, "%w", err)
			}
		}
		if err := a.limitReach(&a.Links[i], forAll); err != nil {
			return a.physical.Origin.Errorf(text.Nowhere, "%w", err)
		}
	}
	return nil
}

func (a *assembly) limitReach(link *network.Link, rules *layer.Rules) error {
	link.MaxHops = tighter(link.MaxHops, rules.MaxHops)
	if rules.MaxLength == nil {
		return nil
	}
	// A bare number is in km or in no unit at all, so beside any other unit it is ambiguous.
	from, to := cmp.Or(rules.Unit, table.Kilometer), cmp.Or(a.physical.Unit, table.Kilometer)
	switch {
	case rules.Unit == 0 && a.unitIsGiven:
		from = to
	case rules.Unit == 0 && from != to:
		return fmt.Errorf("the fibers' lengths are in %v, but the limit %v states no unit; add --length-unit %[1]v or --length-unit km", to, *rules.MaxLength)
	case a.physical.Unit == 0 && from != to:
		return fmt.Errorf("the limit is in %v, but the fibers' lengths state no unit; add --length-unit %[1]v or --length-unit km", from)
	}
	link.MaxLength = tighter(link.MaxLength, new(from.Convert(*rules.MaxLength, to)))
	return nil
}

func tighter[T int | float64](own, other *T) *T {
	if other == nil || own != nil && *own <= *other {
		return own
	}
	return new(*other)
}

// restrict adds rules to those that a link has.
func (a *assembly) restrict(id network.LinkID, rules *layer.Rules) error {
	link := &a.Links[id]
	if err := a.limitReach(link, rules); err != nil {
		return err
	}
	avoid, err := a.fibersNamed(rules.Avoid, rules.Spaced)
	if err != nil {
		return fmt.Errorf("link %s avoids %w", text.Quote(link.Name), err)
	}
	link.Avoid = layer.Distinct(append(link.Avoid, avoid...))
	if rules.Candidates == nil {
		return nil
	}
	earlier := map[string]bool{}
	for _, path := range link.Candidates {
		earlier[fmt.Sprint(path)] = true
	}
	candidates := []network.Lightpath{}
	for i, names := range rules.Candidates {
		path, err := a.fibersNamed(names, rules.Spaced)
		if err != nil && a.logical.Style != layer.Literal && a.finder().namesNodes(names) {
			path, err = a.finder().alongNodes(id, names)
			if err != nil {
				return fmt.Errorf("in candidate %d of link %s, %w", i+1, text.Quote(link.Name), err)
			}
		}
		if err != nil {
			return fmt.Errorf("candidate %d of link %s uses %w", i+1, text.Quote(link.Name), err)
		}
		path, err = fromSource(a.Instance, id, path)
		if err != nil {
			return fmt.Errorf("candidate %d is no lightpath: %w", i+1, err)
		}
		if link.Candidates == nil || earlier[fmt.Sprint(path)] {
			candidates = append(candidates, path)
		}
	}
	link.Candidates = candidates
	return nil
}

func (a *assembly) fibersNamed(names []string, typed bool) (ids []network.FiberID, err error) {
	edges, err := a.physical.EdgesNamed(names, typed)
	for _, edge := range edges {
		ids = append(ids, network.FiberID(edge))
	}
	return ids, err
}

// requireWavelengths refuses to answer without the limits that the user takes the files to have.
func (a *assembly) requireWavelengths() error {
	if !a.HasLimits() && !slices.ContainsFunc(a.Links, func(link network.Link) bool { return link.Wavelengths != nil }) {
		return a.physical.Origin.Errorf(text.Nowhere, "--wavelengths file finds none on any fiber or link; name their column with --column wavelengths=HEADING, or give a number")
	}
	if unlimited := keep(a.Fibers, func(f network.Fiber) bool { return f.Wavelengths == nil }); len(unlimited) > 0 {
		a.physical.Notef("no wavelengths are given for %s, such as %s, so any load fits there", text.Count(len(unlimited), "fiber"), text.Quote(unlimited[0].Name))
	}
	return nil
}

// noteOwnLimits warns a user who takes the number of --wavelengths to hold for every fiber.
func (a *assembly) noteOwnLimits(given int) {
	if others := keep(a.Fibers, func(f network.Fiber) bool { return *f.Wavelengths != given }); len(others) > 0 {
		a.physical.Notef("--wavelengths %d is not used for %s with another limit in the file, such as %s with %d",
			given, text.Count(len(others), "fiber"), text.Quote(others[0].Name), *others[0].Wavelengths)
	}
}

// requireLengths says where the fiber is that [network.Instance.Validate] would refuse.
func (a *assembly) requireLengths() error {
	limited := slices.IndexFunc(a.Links, func(link network.Link) bool { return link.MaxLength != nil })
	if limited < 0 {
		return nil
	}
	for i := range a.physical.Edges {
		if edge := &a.physical.Edges[i]; edge.Length == nil {
			return a.physical.Origin.Errorf(edge.At, "fiber %s has no length, which the length limit on link %s needs", text.Quote(edge.ID), text.Quote(a.Links[limited].Name))
		}
	}
	return nil
}
