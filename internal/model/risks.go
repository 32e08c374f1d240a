package model

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// Breakable reports whether fiber fails in a risk that holds no equipment.
func (m *Model) Breakable(fiber network.FiberID) bool {
	return slices.ContainsFunc(m.RisksOf[fiber], func(risk network.RiskID) bool { return !m.Risks[risk].Equipment })
}

// FailsAlone reports whether a fiber is a risk by itself, which is then the first of its risks.
func (m *Model) FailsAlone(fiber network.FiberID) bool {
	return len(m.RisksOf[fiber]) > 0 && m.Risks[m.RisksOf[fiber][0]].Kind == network.FiberRisk
}

// Exposed reports whether any failure that is left over can take link down: every path for it has a
// breakable fiber, and no failure of several risks is accepted.
func (m *Model) Exposed(link network.LinkID) bool { return m.exposed[link] }

// Mortal reports whether any risk kills a router.
func (m *Model) Mortal() bool { return m.deadliest > 0 }

// Mortals returns those of some routers that a risk kills.
func (m *Model) Mortals(routers []network.NodeID) (mortals []network.NodeID) {
	for _, router := range routers {
		if len(m.KillersOf[router]) > 0 {
			mortals = append(mortals, router)
		}
	}
	return mortals
}

// Spanning reports whether all routers must stay connected after every failure.
func (m *Model) Spanning() bool { return !m.Mortal() && !m.HasOptional }

// Outlast reports whether one of so many routers lives through any failure.
func (m *Model) Outlast(routers int) bool {
	return routers > 0 && (m.deadliest == 0 || (routers-1)/m.deadliest >= m.K)
}

// Survivors returns enough of some routers to tell whether a failure kills them all.
func (m *Model) Survivors(routers []network.NodeID) []network.NodeID {
	if !m.Outlast(len(routers)) {
		return routers
	}
	return routers[:1+m.K*m.deadliest]
}

// Kills reports whether risk kills router.
func (m *Model) Kills(risk network.RiskID, router network.NodeID) bool {
	return slices.Contains(m.KillersOf[router], risk)
}

// Unavoidable reports whether risk takes link down whatever its lightpath.
func (m *Model) Unavoidable(link network.LinkID, risk network.RiskID) bool {
	return !m.Plain && (m.Kills(risk, m.Links[link].Source) || m.Kills(risk, m.Links[link].Target) || slices.Contains(m.FixedOn[link], risk))
}

// TakesDown reports whether risk takes link down on path.
func (m *Model) TakesDown(risk network.RiskID, link network.LinkID, path network.Lightpath) bool {
	return slices.Contains(m.FixedOn[link], risk) ||
		slices.ContainsFunc(path, func(fiber network.FiberID) bool { return slices.Contains(m.RisksOf[fiber], risk) })
}

// RisksOn appends to risks[:0] the risks that take link down on path, each once. The
// marks are scratch space.
func (m *Model) RisksOn(link network.LinkID, path network.Lightpath, risks []network.RiskID, seen *graph.Marks[network.RiskID]) []network.RiskID {
	risks = slices.Grow(risks[:0], len(path))
	if m.Plain {
		for _, fiber := range path {
			risks = append(risks, network.RiskID(fiber))
		}
		return risks
	}
	seen.Clear()
	add := func(more []network.RiskID) {
		for _, risk := range more {
			if seen.Add(risk) {
				risks = append(risks, risk)
			}
		}
	}
	for _, fiber := range path {
		add(m.RisksOf[fiber])
	}
	add(m.FixedOn[link])
	return risks
}

// RiskIDs finds risks by name.
func (m *Model) RiskIDs() map[string]network.RiskID {
	ids := make(map[string]network.RiskID, len(m.Risks))
	for id := range network.RiskID(len(m.Risks)) {
		ids[m.Risks[id].Name] = id
	}
	return ids
}

// RiskNames returns the names of the given risks, in order.
func (m *Model) RiskNames(risks []network.RiskID) []string {
	names := make([]string, len(risks))
	for i, risk := range risks {
		names[i] = m.Risks[risk].Name
	}
	return names
}

// WithOnly returns the instance in which only some risks, given in order, can fail. Its
// risks are those, in that order, under other kinds and names.
func (m *Model) WithOnly(risks []network.RiskID) *Model {
	in := *m.Instance
	in.Fibers, in.Groups, in.NodeFailures, in.RouterFailures = slices.Clone(m.Fibers), nil, false, false
	for id := range in.Fibers {
		in.Fibers[id].Protected = true
	}
	for _, id := range risks {
		risk := &m.Risks[id]
		group := network.Group{Name: risk.Name}
		switch risk.Kind {
		case network.FiberRisk:
			in.Fibers[risk.Fibers[0]].Protected = false
			continue
		case network.GroupRisk:
			group = m.Groups[risk.Group]
			group.Name = risk.Name
		case network.NodeRisk:
			group.Nodes = []network.NodeID{risk.Node}
		case network.RouterRisk:
			group.Routers = []network.NodeID{risk.Node}
		}
		in.Groups = append(in.Groups, group)
	}
	in.ForgetLostRisks()
	return m.Like(&in)
}

// ConfinedTo returns a model, with the same ids, in which only some risks take a link down or
// kill a router. Unlike [Model.WithOnly] it is no instance: it serves to look for severed cuts.
func (m *Model) ConfinedTo(risks []network.RiskID) *Model {
	confined := &Model{Instance: m.Instance, Risks: m.Risks, Arcs: m.Arcs, HasOptional: m.HasOptional, Acceptance: m.Acceptance, deadliest: m.deadliest, exposed: m.exposed}
	confined.indexRisks(risks)
	return confined
}

// Lenient is a model with the ids of another, in which some risks do nothing. Those can change, so it is
// for one goroutine. Like the model of [Model.ConfinedTo], it is no instance.
type Lenient struct {
	*Model
	strict []network.Risk
}

// Lenient returns a model in which no risk is excused yet.
func (m *Model) Lenient() Lenient {
	own := m.ConfinedTo(graph.AllIDs[network.RiskID](len(m.Risks)))
	own.Risks, own.Traffic = slices.Clone(m.Risks), m.Traffic
	return Lenient{own, m.Risks}
}

// Excuse lets just those risks do nothing for which a table is true.
func (l Lenient) Excuse(isExcused []bool) {
	for id, risk := range l.strict {
		if isExcused[id] {
			risk.Fibers, risk.Links, risk.Routers = nil, nil, nil
		}
		l.Risks[id] = risk
	}
	l.indexRisks(graph.AllIDs[network.RiskID](len(l.Risks)))
}

// indexRisks fills the tables that say which of some risks hit a fiber, a link or a router.
func (m *Model) indexRisks(risks []network.RiskID) {
	m.FixedOn, m.KillersOf = make([][]network.RiskID, len(m.Links)), make([][]network.RiskID, len(m.Nodes))
	for _, id := range risks {
		for _, link := range m.Risks[id].Links {
			m.FixedOn[link] = append(m.FixedOn[link], id)
		}
		for _, router := range m.Risks[id].Routers {
			m.KillersOf[router] = append(m.KillersOf[router], id)
		}
		m.deadliest = max(m.deadliest, len(m.Risks[id].Routers))
	}
	m.RisksOf = graph.Group(len(m.Fibers), func(put func(network.FiberID, network.RiskID)) {
		for _, id := range risks {
			for _, fiber := range m.Risks[id].Fibers {
				put(fiber, id)
			}
		}
	})
}

// Chains returns, by risk, those that take down the same links under every mapping, in order. A fiber's are the other
// fibers of its chain, which runs through nodes that have two fibers and no end of a link. Any other risk is alone.
func (m *Model) Chains() [][]network.RiskID {
	isEnd := make([]bool, len(m.Nodes))
	for link := range network.LinkID(len(m.Links)) {
		source, target := m.Ends(link)
		isEnd[source], isEnd[target] = true, true
	}
	sets := graph.NewSets[network.FiberID](len(m.Fibers))
	for node, fibers := range m.FibersAt() {
		if len(fibers) == 2 && !isEnd[node] {
			sets.Join(fibers[0], fibers[1])
		}
	}
	inSet := map[network.FiberID][]network.RiskID{}
	for id := range network.FiberID(len(m.Fibers)) {
		if m.FailsAlone(id) {
			inSet[sets.Find(id)] = append(inSet[sets.Find(id)], m.RisksOf[id][0])
		}
	}
	chains := make([][]network.RiskID, len(m.Risks))
	for id := range network.RiskID(len(chains)) {
		if chains[id] = []network.RiskID{id}; m.Risks[id].Kind == network.FiberRisk {
			chains[id] = inSet[sets.Find(m.Risks[id].Fibers[0])]
		}
	}
	return chains
}
