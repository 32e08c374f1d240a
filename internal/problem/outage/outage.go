// Package outage makes the instance that is left while some things are out, as in
// maintenance. What remains keeps its names, so an answer about it reads as one about
// the whole network.
package outage

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Outage is what is out in a valid instance.
type Outage struct {
	whole *network.Instance
	names []string
	named map[string]bool // by full name
	// Whether each is out.
	fibers, routers, links []bool
}

// New takes out the things that are named: risks, or any other fiber, node, router or link.
func New(in *network.Instance, names []string) (*Outage, error) {
	o := &Outage{in, names, map[string]bool{}, make([]bool, len(in.Fibers)), make([]bool, len(in.Nodes)), make([]bool, len(in.Links))}
	if len(names) == 0 {
		return o, nil
	}
	all := newCatalog(in)
	for _, name := range names {
		full, err := all.find(name)
		if err != nil {
			return nil, err
		}
		t := all.things[full]
		o.named[full] = true
		mark(o.fibers, t.Fibers)
		mark(o.routers, t.Routers)
		mark(o.links, t.Links)
	}
	for id, link := range in.Links {
		o.links[id] = o.links[id] || o.routers[link.Source] || o.routers[link.Target]
	}
	return o, nil
}

func mark[ID ~int32](flags []bool, ids []ID) {
	for _, id := range ids {
		flags[id] = true
	}
}

// Rerouted returns the instance in which the links may go round the outage, and notes
// on those that are gone.
func (o *Outage) Rerouted() (left *network.Instance, notes []string) {
	m, gone := model.New(o.whole), slices.Clone(o.links)
	finder, before, during := route.NewFinder(m), route.Uniform(m, 1), route.Uniform(m, 1)
	for fiber, out := range o.fibers {
		if out {
			during[fiber] = route.Blocked
		}
	}
	var lost, stranded []string
	for id := range network.LinkID(len(gone)) {
		switch name := o.whole.Links[id].Name; {
		case gone[id]:
			lost = append(lost, name)
		// A link that never had a lightpath stays, so that the outage does not hide that fault.
		case finder.Cheapest(context.Background(), id, during) == nil && finder.Cheapest(context.Background(), id, before) != nil:
			gone[id], stranded = true, append(stranded, name)
		}
	}
	if len(lost) > 0 {
		notes = append(notes, fmt.Sprintf("--down takes out %s: %s", text.Count(len(lost), "link"), text.Some(lost)))
	}
	if len(stranded) > 0 {
		notes = append(notes, fmt.Sprintf("dropped %s that cannot avoid what is down: %s", text.Count(len(stranded), "link"), text.Some(stranded)))
	}
	return o.without(gone), notes
}

// Effect is what an outage does to a mapping before anything else fails.
type Effect struct {
	Out      []string `json:"out"`
	Down     []string `json:"down"`     // links
	Isolated []string `json:"isolated"` // routers
}

// Under returns the instance in which no lightpath moves, so that those that are hit are
// down, and the routes that stay up. A link with no route is left out too.
func (o *Outage) Under(ctx context.Context, routes []certificate.Route) (left *network.Instance, up []certificate.Route, effect *Effect, err error) {
	forth, back, err := ResolveSome(o.whole, routes)
	if err != nil {
		return nil, nil, nil, err
	}
	effect = &Effect{Out: o.names, Down: []string{}, Isolated: []string{}}
	gone, ids := make([]bool, len(forth)), o.whole.Index().Links
	for id, path := range forth {
		gone[id] = path == nil || o.links[id] || o.hits(path) || o.hits(back[id])
		if gone[id] && path != nil {
			effect.Down = append(effect.Down, o.whole.Links[id].Name)
		}
	}
	left, up = o.without(gone), slices.DeleteFunc(slices.Clone(routes), func(r certificate.Route) bool { return gone[ids[r.Link]] })
	effect.Isolated, err = isolated(ctx, left, o.Carry(forth, left))
	return left, up, effect, err
}

// isolated asks the checker, free of the rules and limits that it would report first.
func isolated(ctx context.Context, in *network.Instance, mapping network.Mapping) ([]string, error) {
	bare := in.WithoutLimits().WithoutTraffic()
	bare.K, bare.Links, bare.Diverse, bare.Accepted, bare.AcceptUnavoidable = 0, nil, nil, nil, false
	for _, link := range in.Links {
		bare.Links = append(bare.Links, network.Link{Name: link.Name, Source: link.Source, Target: link.Target})
	}
	err := certificate.CheckMapping(context.WithoutCancel(ctx), bare, mapping)
	if breach, broken := errors.AsType[*certificate.Breach](err); broken {
		return breach.Isolated, nil
	}
	return []string{}, err
}

func (o *Outage) hits(path network.Lightpath) bool {
	return slices.ContainsFunc(path, func(fiber network.FiberID) bool { return o.fibers[fiber] })
}

// Carry renumbers a mapping of the whole instance for one that is left of it. A
// lightpath that is hit becomes nil.
func (o *Outage) Carry(mapping network.Mapping, left *network.Instance) network.Mapping {
	carried, links, fibers := make(network.Mapping, len(left.Links)), o.whole.Index().Links, renumber[network.FiberID](o.fibers)
	for id, link := range left.Links {
		if path := mapping[links[link.Name]]; path != nil && !o.hits(path) {
			carried[id] = append(network.Lightpath{}, fibers.of(path)...)
		}
	}
	return carried
}

// ResolveSome is like [certificate.Resolve] for both directions, but a link with no route
// gets a nil lightpath.
func ResolveSome(in *network.Instance, routes []certificate.Route) (forth, back network.Mapping, err error) {
	some, routed := *in, map[string]bool{}
	for _, route := range routes {
		routed[route.Link] = true
	}
	some.Links = slices.DeleteFunc(slices.Clone(in.Links), func(link network.Link) bool { return !routed[link.Name] })
	paths, err := certificate.Resolve(&some, routes)
	if err != nil {
		return nil, nil, err
	}
	returns, err := certificate.Returns(&some, routes)
	if err != nil {
		return nil, nil, err
	}
	forth, back = make(network.Mapping, len(in.Links)), make(network.Mapping, len(in.Links))
	for id, link := range in.Links {
		if routed[link.Name] {
			forth[id], back[id] = append(network.Lightpath{}, paths[0]...), returns[0]
			paths, returns = paths[1:], returns[1:]
		}
	}
	return forth, back, nil
}
