package shrink

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// edit is a batch of changes to an instance. What remains keeps its names, risks and rules.
type edit struct {
	in *network.Instance
	// Merged routers keep their nodes apart, and their links move to one of them.
	nodes, routers                                                         graph.Sets[network.NodeID]
	droppedFibers, droppedLinks, droppedGroups, droppedDemands, freedLinks map[int]bool
	// Diversity and accepted failures are dropped by their places in the instance's lists.
	droppedDiverse, droppedAccepted, unpairedLinks map[int]bool
	judgesUnavoidable, forgetsUnavailability       bool
}

func newEdit(in *network.Instance) *edit {
	return &edit{
		in: in, nodes: graph.NewSets[network.NodeID](len(in.Nodes)), routers: graph.NewSets[network.NodeID](len(in.Nodes)),
		droppedFibers: map[int]bool{}, droppedLinks: map[int]bool{}, droppedGroups: map[int]bool{},
		droppedDemands: map[int]bool{}, freedLinks: map[int]bool{},
		droppedDiverse: map[int]bool{}, droppedAccepted: map[int]bool{}, unpairedLinks: map[int]bool{},
	}
}

func (e *edit) contractLink(link int) {
	e.routers.Join(e.in.Links[link].Source, e.in.Links[link].Target)
}

func (e *edit) contractFiber(fiber int) {
	e.nodes.Join(e.in.Fibers[fiber].Source, e.in.Fibers[fiber].Target)
}

// result leaves out self-loops, and nodes that nothing touches.
func (e *edit) result() *network.Instance {
	r := &remains{edit: e, fibers: map[network.FiberID]network.FiberID{}, links: map[network.LinkID]network.LinkID{}}
	fibers, links := r.keepFibers(), r.keepLinks()
	out := r.built.Instance(e.in.K)
	out.Name, out.Fibers, out.Links = e.in.Name, fibers, links
	out.NodeFailures, out.RouterFailures, out.Continuity = e.in.NodeFailures, e.in.RouterFailures, e.in.Continuity

	out.MaxUtilization, out.Routing = e.in.MaxUtilization, e.in.Routing
	index := out.Index()
	nodes, routers := map[network.NodeID]network.NodeID{}, map[network.NodeID]network.NodeID{}
	for old, node := range e.in.Nodes {
		if id, kept := index.Nodes[r.nameOf(network.NodeID(old))]; kept {
			nodes[network.NodeID(old)] = id
		}
		if id, kept := index.Nodes[node.Name]; kept {
			out.Nodes[id].Pos, out.Nodes[id].Optional = node.Pos, node.Optional
			out.Nodes[id].Unavailability, out.Nodes[id].RouterUnavailability = node.Unavailability, node.RouterUnavailability
			if node.Site != nil {
				out.Nodes[id].Site = new(index.Nodes[r.nameOf(*node.Site)])
			}
		}
	}
	for _, old := range e.in.Routers {
		if id, kept := nodes[e.routers.Find(old)]; kept && slices.Contains(out.Routers, id) {
			routers[old] = id
		}
	}
	out.Demands = e.keepDemands(routers)
	for id, g := range e.in.Groups {
		g.Fibers, g.Nodes, g.Routers, g.Links = renumbered(g.Fibers, r.fibers), renumbered(g.Nodes, nodes), renumbered(g.Routers, routers), renumbered(g.Links, r.links)
		if !e.droppedGroups[id] && len(g.Fibers)+len(g.Nodes)+len(g.Routers)+len(g.Links) > 0 {
			out.Groups = append(out.Groups, g)
		}
	}
	for id := range out.Links {
		var stillPaths []network.Lightpath
		for _, candidate := range out.Links[id].Candidates {
			path := renumbered(candidate, r.fibers)
			if _, err := out.Walk(network.LinkID(id), path); err == nil {
				stillPaths = append(stillPaths, path)
			}
		}
		out.Links[id].Candidates = stillPaths
	}
	r.keepDiversity(out)
	e.keepAccepted(out)
	if e.forgetsUnavailability {
		for _, share := range unavailabilities(out) {
			*share = nil
		}
	}
	return out
}

// keepDemands takes the new id of each router that remains, and leaves out a demand whose ends were merged.
func (e *edit) keepDemands(routers map[network.NodeID]network.NodeID) (demands []network.Demand) {
	for id, d := range e.in.Demands {
		source, hasSource := routers[d.Source]
		target, hasTarget := routers[d.Target]
		if !e.droppedDemands[id] && hasSource && hasTarget && source != target {
			d.Source, d.Target = source, target
			demands = append(demands, d)
		}
	}
	return demands
}

// remains is what an edit leaves, with the new id of each fiber and link.
type remains struct {
	*edit
	built  network.Builder
	fibers map[network.FiberID]network.FiberID
	links  map[network.LinkID]network.LinkID
}

func (r *remains) nameOf(node network.NodeID) string { return r.in.Nodes[r.nodes.Find(node)].Name }

func (r *remains) keepFibers() (fibers []network.Fiber) {
	for id, fiber := range r.in.Fibers {
		if !r.droppedFibers[id] && !r.nodes.Together(fiber.Source, fiber.Target) {
			fiber.Source, fiber.Target = r.built.Node(r.nameOf(fiber.Source)), r.built.Node(r.nameOf(fiber.Target))
			r.fibers[network.FiberID(id)], fibers = network.FiberID(len(fibers)), append(fibers, fiber)
		}
	}
	return fibers
}

func (r *remains) keepLinks() (links []network.Link) {
	router := func(old network.NodeID) network.NodeID {
		r.built.Node(r.nameOf(r.in.Site(old)))
		return r.built.Router(r.nameOf(old))
	}
	for id, link := range r.in.Links {
		source, target := r.routers.Find(link.Source), r.routers.Find(link.Target)
		if r.droppedLinks[id] || r.nodes.Together(source, target) {
			continue
		}
		if r.freedLinks[id] {
			link.Candidates, link.Avoid, link.MaxLength, link.MaxHops = nil, nil, nil, nil
		}
		link.Source, link.Target, link.Avoid = router(source), router(target), renumbered(link.Avoid, r.fibers)
		r.links[network.LinkID(id)], links = network.LinkID(len(links)), append(links, link)
	}
	return links
}

// renumbered returns the distinct new ids of those that remain.
func renumbered[ID ~int32](old []ID, ids map[ID]ID) (kept []ID) {
	for _, id := range old {
		if next, remains := ids[id]; remains && !slices.Contains(kept, next) {
			kept = append(kept, next)
		}
	}
	return kept
}
