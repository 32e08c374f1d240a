package audit

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// inevitability reports whether an outage happens under every routing. That means nothing if the context ends.
type inevitability func(context.Context, census.Outage) bool

// unavoidableIn judges the outages of a mapping. It has a simulator of its own, since it
// applies a failure while another runs through them all.
func unavoidableIn(m *model.Model, ridden network.Mapping) inevitability {
	simulator, paths := census.New(m, ridden), route.NewFinder(m)
	return func(ctx context.Context, o census.Outage) bool { return simulator.IsUnavoidable(ctx, o, paths) }
}

// unavoidableWith is like [unavoidableIn], but a routing may also bring up the links that only
// full has. It has the same fibers.
func unavoidableWith(ctx context.Context, m, full *model.Model, ridden network.Mapping) inevitability {
	links, paths, anyFiber := m.Index().Links, route.NewFinder(full), route.Uniform(full, 1)
	completed := make(network.Mapping, len(full.Links))
	for id := range network.LinkID(len(completed)) {
		if link, isUp := links[full.Links[id].Name]; isUp {
			completed[id] = ridden[link]
		} else {
			completed[id] = paths.Cheapest(context.WithoutCancel(ctx), id, anyFiber) // even a stopped audit examines one outage
		}
	}
	risks, nodes, isUnavoidable := full.RiskIDs(), full.Index().Nodes, unavoidableIn(full, completed)
	lit := model.IDsOf(m.NodeNames(m.Routers), nodes)
	unlit := slices.DeleteFunc(slices.Clone(full.Routers), func(router network.NodeID) bool { return slices.Contains(lit, router) })
	return func(ctx context.Context, o census.Outage) bool {
		stranded := append(model.IDsOf(m.NodeNames(o.Stranded), nodes), unlit...)
		return isUnavoidable(ctx, census.Outage{Failure: model.IDsOf(m.RiskNames(o.Failure), risks), Stranded: stranded})
	}
}
