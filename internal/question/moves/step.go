// Package moves orders the steps that take a live network from one mapping to another.
// A step takes down a link's old lightpath and lights its new one.
package moves

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// maxListed is how many failures an [Effect] keeps of each kind. The smallest come first.
const maxListed = 100

// Routing is the network at one time. A link with a nil lightpath is not up, and one with
// nil channels has unknown ones. Each link's channels are sorted.
type Routing struct {
	Mapping  network.Mapping
	Channels network.Channels
}

// Failures are counted, and the first few listed.
type Failures struct {
	Count int
	First [][]network.RiskID
}

func (f *Failures) add(failure []network.RiskID) {
	f.Count++
	if len(f.First) < maxListed {
		f.First = append(f.First, failure)
	}
}

// Effect is what one step changes.
type Effect struct {
	Mends, Adds Failures // of those that disconnect the routers
	// Relieves and Congests are like those, for the other failures after which the traffic does not fit.
	Relieves, Congests Failures
	// CongestsWhileDown says that, with nothing failed, the traffic fits before the step but not while its link is down.
	CongestsWhileDown bool
	Overloads         []network.FiberID
	Clashes           []network.LinkID // the links that still hold one of its new channels
	// Separates lists the diverse links with which the link shared a risk before the step, and shares none after it.
	// Shares lists those with which it gains one, and SharedRisks those risks.
	Separates, Shares []network.LinkID
	SharedRisks       []network.RiskID
}

// IsSafe reports whether the step makes nothing worse.
func (e *Effect) IsSafe() bool {
	return e.Adds.Count+e.Congests.Count+len(e.Overloads)+len(e.Clashes)+len(e.Shares) == 0 && !e.CongestsWhileDown
}

// migration is a network on its way between two routings.
type migration struct {
	model         *model.Model
	tester        *traffic.Tester // nil without demands
	from, to, now Routing
}

func newMigration(in *network.Instance, from, to Routing) migration {
	m := migration{model: model.New(in), from: from, to: to, now: Routing{slices.Clone(from.Mapping), slices.Clone(from.Channels)}}
	if in.HasTraffic() {
		m.tester = m.model.Traffic.NewTester(in.Routing, in.UtilizationLimit())
	}
	return m
}

func (m *migration) put(link network.LinkID, as Routing) {
	m.now.Mapping[link], m.now.Channels[link] = as.Mapping[link], as.Channels[link]
}

// try returns what moving a link now would do, or nil if ctx ends or the traffic is too close to its limit to tell.
func (m *migration) try(ctx context.Context, link network.LinkID) *Effect {
	if ctx.Err() != nil {
		return nil
	}
	effect := &Effect{Overloads: m.overloads(link), Clashes: m.clashes(link)}
	m.addSharing(effect, link)
	old, next := m.now.Mapping[link], m.to.Mapping[link]
	built, simulator, edge := m.simulate(link)
	counted := census.Set{}
	if edge != nil {
		for _, stake := range simulator.Stakes(ctx, *edge) {
			wasDown := isDown(built, stake.Failure, edge.Link, old)
			switch {
			case stake.Outages == 0 || wasDown == isDown(built, stake.Failure, edge.Link, next):
				continue
			case wasDown:
				effect.Mends.add(stake.Failure)
			default:
				effect.Adds.add(stake.Failure)
			}
			if m.tester != nil {
				counted[model.KeyOf(stake.Failure)] = true
			}
		}
	}
	if m.tester != nil && m.addCongestion(ctx, effect, link, counted) != nil {
		return nil
	}
	if ctx.Err() != nil {
		return nil
	}
	return effect
}

func isDown(m *model.Model, failure []network.RiskID, link network.LinkID, path network.Lightpath) bool {
	return path == nil || slices.ContainsFunc(failure, func(risk network.RiskID) bool { return m.TakesDown(risk, link, path) })
}

// simulate sets up the links that are up, and the one that moves. Its edge is nil if it is a loop.
func (m *migration) simulate(moving network.LinkID) (*model.Model, *census.Simulator, *model.Edge) {
	links, mapping := []network.LinkID{moving}, network.Mapping{m.to.Mapping[moving]}
	for link, path := range m.now.Mapping {
		if path != nil && network.LinkID(link) != moving {
			links, mapping = append(links, network.LinkID(link)), append(mapping, path)
		}
	}
	built := model.New(m.model.WithoutTraffic().Part(m.model.Routers, links))
	for _, edge := range built.Whole().Edges {
		if edge.Link == 0 {
			return built, census.New(built, mapping), &edge
		}
	}
	return built, nil, nil
}

func (m *migration) overloads(link network.LinkID) (fibers []network.FiberID) {
	loads := m.model.Loads(m.now.Mapping)
	for _, fiber := range m.to.Mapping[link] {
		if !slices.Contains(m.now.Mapping[link], fiber) && !m.model.Fibers[fiber].Carries(loads[fiber]+m.model.Links[link].Width()) {
			fibers = append(fibers, fiber)
		}
	}
	return fibers
}

// clashes leaves out those that the link is in already.
func (m *migration) clashes(link network.LinkID) (others []network.LinkID) {
	occupies := func(holder network.LinkID, fiber network.FiberID, channel network.Channel) bool {
		return slices.Contains(m.now.Channels[holder], channel) && slices.Contains(m.now.Mapping[holder], fiber)
	}
	for _, channel := range m.to.Channels[link] {
		for _, fiber := range m.to.Mapping[link] {
			for other := range network.LinkID(len(m.model.Links)) {
				if occupies(other, fiber, channel) && !occupies(link, fiber, channel) && !slices.Contains(others, other) {
					others = append(others, other)
				}
			}
		}
	}
	return others
}
