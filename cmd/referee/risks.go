package main

import (
	"errors"
	"slices"
)

// risk fails as a unit. It kills its routers, and takes down its links and each link that rides one of its fibers.
type risk struct {
	fibers, links, routers []string
	node                   string // if it is the failure of that node
}

// listRisks makes a risk of each fiber that is not protected, of each group, and of each node and router if
// those can fail. A name that is taken gains a prefix. A risk that is accepted by itself is none.
func (in *instance) listRisks() error {
	if in.AcceptUnavoidable {
		return errors.New("it does not name the unavoidable failures that it accepts; export it with --result")
	}
	in.risks = map[string]*risk{}
	for name, f := range in.fibers {
		if !f.Protected {
			in.risks[name] = &risk{fibers: []string{name}}
		}
	}
	add := func(prefix, name string, g group) *risk {
		for in.fibers[name] != nil || in.risks[name] != nil {
			name = prefix + name
		}
		in.risks[name] = in.riskOf(g)
		return in.risks[name]
	}
	for _, g := range in.Groups {
		add("srlg:", g.ID, g)
	}
	for _, n := range in.Physical.Nodes {
		if in.NodeFailures {
			add("node:", n.ID, group{Nodes: []string{n.ID}}).node = n.ID
		}
	}
	for _, r := range in.Logical.Routers {
		if in.RouterFailures {
			add("router:", r.ID, group{Routers: []string{r.ID}})
		}
	}
	err := known("risk", in.risks, slices.Concat(in.Accepted...)...)
	for _, failure := range in.Accepted {
		if len(failure) == 0 || len(distinct(failure)) < len(failure) {
			return errors.New("an accepted failure is empty, or names a risk twice")
		}
		if len(failure) == 1 {
			delete(in.risks, failure[0])
		}
	}
	in.breakable = map[string]bool{}
	for _, r := range in.risks {
		for _, fiber := range r.fibers {
			in.breakable[fiber] = in.breakable[fiber] || len(r.routers) == 0
		}
	}
	return err
}

// riskOf adds to a group the fibers and routers at its nodes, and the links from its routers to others.
func (in *instance) riskOf(g group) *risk {
	r := &risk{fibers: slices.Clone(g.Fibers), links: slices.Clone(g.Links), routers: slices.Clone(g.Routers)}
	for _, f := range in.Physical.Fibers {
		if f.Source != f.Target && f.endsAmong(g.Nodes) {
			r.fibers = append(r.fibers, f.ID)
		}
	}
	for _, router := range in.Logical.Routers {
		if slices.Contains(g.Nodes, router.Site) {
			r.routers = append(r.routers, router.ID)
		}
	}
	for _, l := range in.Logical.Links {
		if l.Source != l.Target && l.endsAmong(r.routers) {
			r.links = append(r.links, l.ID)
		}
	}
	r.fibers, r.routers = distinct(r.fibers), distinct(r.routers)
	return r
}

func (e edge) endsAmong(names []string) bool {
	return slices.Contains(names, e.Source) || slices.Contains(names, e.Target)
}

// isFailure reports whether a mapping has to survive these risks at once.
func (in *instance) isFailure(risks []string) bool {
	isHeld := func(accepted []string) bool { return containsAll(risks, accepted) }
	return in.isFailureUnlessAccepted(risks) && !slices.ContainsFunc(in.Accepted, isHeld)
}

func (in *instance) isFailureUnlessAccepted(risks []string) bool {
	return len(risks) <= in.K && known("risk", in.risks, risks...) == nil
}

// acceptsSeveral reports whether some k risks together need not be survived.
func (in *instance) acceptsSeveral() bool {
	return slices.ContainsFunc(in.Accepted, func(accepted []string) bool { return len(accepted) > 1 && in.isFailureUnlessAccepted(accepted) })
}

// isExposed reports whether, on any path, some risk that kills no router takes a link down.
func (in *instance) isExposed(link string) bool {
	source, target := in.sites(in.links[link])
	return !in.physical.component(source, func(fiber string) bool { return !in.breakable[fiber] })(target)
}

func (in *instance) areDiverse(a, b *link) bool {
	hasBoth := func(g diverse) bool { return containsAll(g.Links, []string{a.ID, b.ID}) }
	return a.Protects == b.ID || b.Protects == a.ID || slices.ContainsFunc(in.Diverse, hasBoth)
}
