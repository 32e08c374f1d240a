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

	hazards []*hazard // of which they are the failures, if they disconnect
}

func (f *Failures) addAll(h *hazard) { f.Count, f.hazards = f.Count+h.count, append(f.hazards, h) }

func (f *Failures) add(failure []network.RiskID) {
	f.Count++
	if len(f.First) < maxListed {
		f.First = append(f.First, failure)
	}
}

// Effect is what one step changes.
type Effect struct {
	Mends, Adds Failures // of those that disconnect the routers
	// CutsOff lists the routers that any of Adds cuts off. MendedBy is the link of the later step that mends the last of
	// Adds, if they all are mended.
	CutsOff  []network.NodeID
	MendedBy *network.LinkID
	// Relieves and Congests are like Mends and Adds, for the other failures after which the traffic does not fit.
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
func (e *Effect) IsSafe() bool { return e.harm() == 0 }

func (e *Effect) harm() harm {
	faults := len(e.Overloads) + len(e.Clashes) + len(e.Shares)
	if e.CongestsWhileDown {
		faults++
	}
	return harm(e.Adds.Count+e.Congests.Count) + harm(faults)*fault
}

// migration is a network on its way between two routings.
type migration struct {
	model         *model.Model
	tester        *traffic.Tester // nil without demands
	from, to, now Routing
	moving        []network.LinkID // in order
	hasMoved      []bool           // by link
	exposures     [][]exposure     // by link
}

func newMigration(in *network.Instance, from, to Routing) *migration {
	m := &migration{model: model.New(in), from: from, to: to, hasMoved: make([]bool, len(in.Links)), exposures: make([][]exposure, len(in.Links))}
	if in.HasTraffic() {
		m.tester = m.model.Traffic.NewTester(in.Routing, in.UtilizationLimit())
	}
	for link := range network.LinkID(len(in.Links)) {
		if from.Mapping[link] == nil || IsRetuned(from, to, link) || !slices.Equal(from.Mapping[link], to.Mapping[link]) {
			m.moving = append(m.moving, link)
		}
	}
	return m
}

// rewind goes back to before the first move.
func (m *migration) rewind() {
	m.now = Routing{slices.Clone(m.to.Mapping), slices.Clone(m.to.Channels)}
	for _, link := range m.moving {
		m.now.Mapping[link], m.now.Channels[link], m.hasMoved[link] = m.from.Mapping[link], m.from.Channels[link], false
	}
}

func (m *migration) move(link network.LinkID) {
	m.now.Mapping[link], m.now.Channels[link], m.hasMoved[link] = m.to.Mapping[link], m.to.Channels[link], true
}

func (m *migration) isUp(s span) bool { return m.hasMoved[s.link] == s.isUpOnceMoved }

// try returns what moving a link now would do, but for what [migration.describe] adds. It returns nil if ctx
// ends, or the traffic is too close to its limit to tell.
func (m *migration) try(ctx context.Context, link network.LinkID) *Effect {
	if ctx.Err() != nil {
		return nil
	}
	effect := &Effect{Overloads: m.overloads(link), Clashes: m.clashes(link)}
	m.addSharing(effect, link)
	for _, e := range m.exposures[link] {
		switch {
		case !e.hingesOn(link, m.isUp):
		case e.isMendedByMove:
			effect.Mends.addAll(e.hazard)
		default:
			effect.Adds.addAll(e.hazard)
		}
	}
	if m.tester != nil && (m.addCongestion(ctx, effect, link) != nil || ctx.Err() != nil) {
		return nil
	}
	return effect
}

func isDown(m *model.Model, failure []network.RiskID, link network.LinkID, path network.Lightpath) bool {
	return path == nil || slices.ContainsFunc(failure, func(risk network.RiskID) bool { return m.TakesDown(risk, link, path) })
}

// simulate sets up a mapping whose links may not all be up, and may also be down wherever they are in some others.
func (m *migration) simulate(mapping network.Mapping, others ...network.Mapping) *census.Simulator {
	simulator := census.New(m.model, mapping, others...)
	for _, link := range unlitIn(mapping) {
		simulator.TakeDown(link)
	}
	return simulator
}

// unlitIn lists the links that are not up yet.
func unlitIn(mapping network.Mapping) (links []network.LinkID) {
	for link, path := range mapping {
		if path == nil {
			links = append(links, network.LinkID(link))
		}
	}
	return links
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
