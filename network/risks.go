package network

import "slices"

// Group is a shared-risk group: things that can fail as one, such as the fibers in a duct.
// A node takes its fibers and routers along, and a router its links.
type Group struct {
	_              extensible
	Name           string
	Fibers         []FiberID
	Nodes          []NodeID
	Routers        []NodeID
	Links          []LinkID
	Extent         *Extent  // nil if it is not known where the group lies
	Unavailability *float64 // see [Risk]
}

// RiskID is an index into the list that [Instance.Risks] returns.
type RiskID int32

// RiskKind says what sort of thing fails.
type RiskKind uint8

// The kinds of risk.
const (
	FiberRisk RiskKind = iota
	GroupRisk
	NodeRisk
	RouterRisk
)

// Risk is something that fails as a unit. It takes down each link that rides one of its
// Fibers or is among its Links, and its Routers no longer have to stay connected.
type Risk struct {
	_       extensible
	Name    string
	Kind    RiskKind
	Fibers  []FiberID
	Node    NodeID // only for a NodeRisk or a RouterRisk
	Group   int    // only for a GroupRisk: its index in [Instance.Groups]
	Routers []NodeID
	// Links, in order, go down whatever their lightpaths. It leaves out those that must ride
	// one of Fibers to leave a node that fails.
	Links []LinkID
	// Equipment says that it holds a node or a router.
	Equipment bool
	// Unavailability is the share of time that it is failed, independently of the others, or nil if that
	// is not known. It changes no verdict.
	Unavailability *float64
}

// AllRisks lists the unprotected fibers, then the groups, then the nodes and the routers if
// they can fail. A risk has the name of its fiber, group, node or router. Where that name is
// already a fiber's or an earlier risk's, it gains the prefix "srlg:", "node:" or "router:".
func (in *Instance) AllRisks() []Risk {
	risks := make([]Risk, 0, len(in.Fibers)+len(in.Groups))
	ids := make([]FiberID, len(in.Fibers))
	for i := range in.Fibers {
		ids[i] = FiberID(i)
		if !in.Fibers[i].Protected {
			risks = append(risks, Risk{Name: in.Fibers[i].Name, Kind: FiberRisk, Fibers: ids[i : i+1 : i+1], Unavailability: in.Fibers[i].Unavailability})
		}
	}
	if len(in.Groups) == 0 && !in.NodeFailures && !in.RouterFailures {
		return risks
	}
	taken, at := make(map[string]bool, len(in.Fibers)), in.surroundings()
	for i := range in.Fibers {
		taken[in.Fibers[i].Name] = true
	}
	add := func(kind RiskKind, prefix string, node NodeID, group Group) {
		for taken[group.Name] {
			group.Name = prefix + group.Name
		}
		taken[group.Name] = true
		risk := in.riskOf(&group, at)
		risk.Kind, risk.Node = kind, node
		risks = append(risks, risk)
	}
	for i, group := range in.Groups {
		add(GroupRisk, "srlg:", 0, group)
		risks[len(risks)-1].Group = i
	}
	for node := range NodeID(len(in.Nodes)) {
		if in.NodeFailures && in.Nodes[node].Site == nil {
			add(NodeRisk, "node:", node, Group{Name: in.Nodes[node].Name, Nodes: []NodeID{node}, Unavailability: in.Nodes[node].Unavailability})
		}
	}
	for i := 0; in.RouterFailures && i < len(in.Routers); i++ {
		router := &in.Nodes[in.Routers[i]]
		add(RouterRisk, "router:", in.Routers[i], Group{Name: router.Name, Routers: in.Routers[i : i+1], Unavailability: router.RouterUnavailability})
	}
	return risks
}

// surroundings lists, by node, what fails with it.
type surroundings struct {
	fibers  [][]FiberID
	routers [][]NodeID
	links   [][]LinkID // of a router, without self-loops
}

func (in *Instance) surroundings() surroundings {
	at := surroundings{in.FibersAt(), make([][]NodeID, len(in.Nodes)), make([][]LinkID, len(in.Nodes))}
	for _, router := range in.Routers {
		at.routers[in.Site(router)] = append(at.routers[in.Site(router)], router)
	}
	for id := range LinkID(len(in.Links)) {
		if l := &in.Links[id]; l.Source != l.Target {
			at.links[l.Source], at.links[l.Target] = append(at.links[l.Source], id), append(at.links[l.Target], id)
		}
	}
	return at
}

func (in *Instance) riskOf(g *Group, at surroundings) Risk {
	risk := Risk{
		Name: g.Name, Equipment: len(g.Nodes)+len(g.Routers) > 0, Unavailability: g.Unavailability,
		Fibers: slices.Clip(g.Fibers), Routers: slices.Clone(g.Routers), Links: slices.Clone(g.Links),
	}
	for _, node := range g.Nodes {
		for _, fiber := range at.fibers[node] {
			if !slices.Contains(risk.Fibers, fiber) {
				risk.Fibers = append(risk.Fibers, fiber)
			}
		}
		risk.Routers = append(risk.Routers, at.routers[node]...)
	}
	slices.Sort(risk.Routers)
	risk.Routers = slices.Compact(risk.Routers)
	for _, router := range risk.Routers {
		for _, link := range at.links[router] {
			if source, target := in.Ends(link); source == target || !slices.Contains(g.Nodes, in.Site(router)) {
				risk.Links = append(risk.Links, link)
			}
		}
	}
	slices.Sort(risk.Links)
	risk.Links = slices.Compact(risk.Links)
	return risk
}

// FibersAt lists the fibers that touch each node, without self-loops.
func (in *Instance) FibersAt() [][]FiberID {
	degree := make([]int, len(in.Nodes))
	for i := range in.Fibers {
		degree[in.Fibers[i].Source]++
		degree[in.Fibers[i].Target]++
	}
	at := make([][]FiberID, len(in.Nodes))
	store := make([]FiberID, 2*len(in.Fibers))
	for node, size := range degree {
		at[node], store = store[:0:size], store[size:]
	}
	for i := range in.Fibers {
		if fiber := &in.Fibers[i]; fiber.Source != fiber.Target {
			at[fiber.Source] = append(at[fiber.Source], FiberID(i))
			at[fiber.Target] = append(at[fiber.Target], FiberID(i))
		}
	}
	return at
}
