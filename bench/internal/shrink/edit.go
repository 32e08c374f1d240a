package shrink

import (
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// edit is a batch of changes to an instance. What remains keeps its names, risks and rules.
type edit struct {
	in *network.Instance
	// Merged routers keep their nodes apart, and their links move to one of them.
	nodes, routers                                         graph.Sets[network.NodeID]
	droppedFibers, droppedLinks, droppedGroups, freedLinks map[int]bool
}

func newEdit(in *network.Instance) *edit {
	return &edit{
		in: in, nodes: graph.NewSets[network.NodeID](len(in.Nodes)), routers: graph.NewSets[network.NodeID](len(in.Nodes)),
		droppedFibers: map[int]bool{}, droppedLinks: map[int]bool{}, droppedGroups: map[int]bool{}, freedLinks: map[int]bool{},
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
	var b network.Builder
	nameOf := func(node network.NodeID) string { return e.in.Nodes[e.nodes.Find(node)].Name }
	var fibers []network.Fiber
	renumbered := map[network.FiberID]network.FiberID{}
	for id, fiber := range e.in.Fibers {
		if !e.droppedFibers[id] && !e.nodes.Together(fiber.Source, fiber.Target) {
			fiber.Source, fiber.Target = b.Node(nameOf(fiber.Source)), b.Node(nameOf(fiber.Target))
			renumbered[network.FiberID(id)], fibers = network.FiberID(len(fibers)), append(fibers, fiber)
		}
	}
	remaining := func(old []network.FiberID) (kept []network.FiberID) {
		for _, fiber := range old {
			if id, remains := renumbered[fiber]; remains {
				kept = append(kept, id)
			}
		}
		return kept
	}
	var links []network.Link
	for id, link := range e.in.Links {
		source, target := nameOf(e.routers.Find(link.Source)), nameOf(e.routers.Find(link.Target))
		if e.droppedLinks[id] || source == target {
			continue
		}
		if e.freedLinks[id] {
			link = network.Link{Name: link.Name, Wavelengths: link.Wavelengths}
		}
		link.Source, link.Target, link.Avoid = b.Router(source), b.Router(target), remaining(link.Avoid)
		links = append(links, link)
	}

	out := b.Instance(e.in.K)
	out.Name, out.NodeFailures, out.Fibers, out.Links = e.in.Name, e.in.NodeFailures, fibers, links
	out.Continuity = e.in.Continuity
	index := out.Index()
	for _, node := range e.in.Nodes {
		if id, remains := index.Nodes[node.Name]; remains {
			out.Nodes[id].Pos = node.Pos
		}
	}
	for id, group := range e.in.Groups {
		group.Fibers = remaining(group.Fibers)
		if !e.droppedGroups[id] && group.Fibers != nil {
			out.Groups = append(out.Groups, group)
		}
	}
	for id := range out.Links {
		var stillPaths []network.Lightpath
		for _, candidate := range out.Links[id].Candidates {
			if _, err := out.Walk(network.LinkID(id), remaining(candidate)); err == nil {
				stillPaths = append(stillPaths, remaining(candidate))
			}
		}
		out.Links[id].Candidates = stillPaths
	}
	return out
}
