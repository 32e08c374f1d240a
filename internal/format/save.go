package format

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/network"
)

type instanceJSON struct {
	Version           int             `json:"version"`
	Name              string          `json:"name,omitzero"`
	K                 int             `json:"k"`
	NodeFailures      bool            `json:"node_failures,omitzero"`
	RouterFailures    bool            `json:"router_failures,omitzero"`
	Continuity        bool            `json:"continuity,omitzero"`
	MaxUtilization    *float64        `json:"max_utilization,omitzero"`
	Routing           network.Routing `json:"routing,omitzero"`
	AcceptUnavoidable bool            `json:"accept_unavoidable,omitzero"`
	Physical          layerJSON       `json:"physical"`
	Logical           layerJSON       `json:"logical"`
	Groups            []groupJSON     `json:"srlgs,omitzero"`
	Diverse           []diverseJSON   `json:"diverse,omitzero"`
	Accepted          [][]string      `json:"accepted,omitempty"`
	Demands           []demandJSON    `json:"demands,omitzero"`
	Notes             []string        `json:"notes,omitempty"`
}

type layerJSON struct {
	Nodes []nodeJSON `json:"nodes"`
	Edges []edgeJSON `json:"edges"`
}

type nodeJSON struct {
	ID             string      `json:"id"`
	Pos            *[2]float64 `json:"pos,omitzero"`
	Site           string      `json:"site,omitzero"`
	Optional       bool        `json:"optional,omitzero"`
	Unavailability *float64    `json:"unavailability,omitzero"`
}

type edgeJSON struct {
	ID             string            `json:"id"`
	Source         string            `json:"source"`
	Target         string            `json:"target"`
	Length         *float64          `json:"length,omitzero"`
	Protected      bool              `json:"protected,omitzero"`
	Wavelengths    *int              `json:"wavelengths,omitzero"`
	Capacity       *float64          `json:"capacity,omitzero"`
	Metric         *int              `json:"metric,omitzero"`
	Candidates     [][]string        `json:"candidates,omitzero"`
	Avoid          []string          `json:"avoid,omitempty"`
	MaxLength      *float64          `json:"max_length,omitzero"`
	MaxHops        *int              `json:"max_hops,omitzero"`
	Protects       string            `json:"protects,omitzero"`
	Unavailability *float64          `json:"unavailability,omitzero"`
	Today          []string          `json:"route,omitempty"`
	Channels       []network.Channel `json:"channels,omitempty"`
	Route          *geo.RouteJSON    `json:"geometry,omitzero"`
}

type groupJSON struct {
	ID             string          `json:"id"`
	Fibers         []string        `json:"fibers"`
	Nodes          []string        `json:"nodes,omitempty"`
	Routers        []string        `json:"routers,omitempty"`
	Links          []string        `json:"links,omitempty"`
	Unavailability *float64        `json:"unavailability,omitzero"`
	Extent         *geo.ExtentJSON `json:"extent,omitzero"`
}

type diverseJSON struct {
	ID    string   `json:"id"`
	Links []string `json:"links"`
}

type demandJSON struct {
	ID     string  `json:"id,omitzero"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Rate   float64 `json:"rate"`
}

// MarshalInstance writes an instance file that [Load] reads back unchanged, with
// any notes on the files that it was made from.
func MarshalInstance(in *network.Instance, notes ...string) ([]byte, error) {
	return MarshalRouted(in, Today{}, notes...)
}

// MarshalRouted also writes today's routes, where [Input.Today] finds them. They change no verdict, so any version holds them.
func MarshalRouted(in *network.Instance, today Today, notes ...string) ([]byte, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	file := instanceJSON{
		Version: lowestVersion(in), Name: in.Name, K: in.K, NodeFailures: in.NodeFailures, RouterFailures: in.RouterFailures, Continuity: in.Continuity,
		MaxUtilization: in.MaxUtilization, Routing: in.Routing, Physical: physicalJSON(in), Logical: logicalJSON(in), Notes: notes,
		Accepted: in.Accepted, AcceptUnavoidable: in.AcceptUnavoidable,
	}
	for link, path := range today.Mapping {
		file.Logical.Edges[link].Today = in.FiberNames(path)
		if len(path) > 0 && today.Channels != nil {
			file.Logical.Edges[link].Channels = today.Channels[link]
		}
	}
	for _, group := range in.Groups {
		file.Groups = append(file.Groups, groupJSON{group.Name, in.FiberNames(group.Fibers), in.NodeNames(group.Nodes), in.NodeNames(group.Routers), in.LinkNames(group.Links), group.Unavailability, geo.SaveExtent(group.Extent)})
	}
	for _, group := range in.Diverse {
		file.Diverse = append(file.Diverse, diverseJSON{group.Name, in.LinkNames(group.Links)})
	}
	for _, d := range in.Demands {
		file.Demands = append(file.Demands, demandJSON{d.Name, in.Nodes[d.Source].Name, in.Nodes[d.Target].Name, d.Rate})
	}
	return MarshalJSON(file)
}

// lowestVersion lets an older program read whatever it would read rightly. Unavailability
// changes no verdict, so any version holds it.
func lowestVersion(in *network.Instance) int {
	isForTraffic := func(link network.Link) bool { return link.Capacity != nil || link.Metric != nil }
	if in.HasTraffic() || in.MaxUtilization != nil || in.Routing != network.OptimalRouting || slices.ContainsFunc(in.Links, isForTraffic) ||
		in.HasDiversity() || len(in.Accepted) > 0 || in.AcceptUnavoidable {
		return 3
	}
	isSpecial := func(router network.NodeID) bool { return in.Nodes[router].Site != nil || in.Nodes[router].Optional }
	hasEquipment := func(g network.Group) bool { return len(g.Nodes)+len(g.Routers)+len(g.Links) > 0 }
	if in.Continuity || in.HasLimits() || slices.ContainsFunc(in.Links, isWide) ||
		in.RouterFailures || slices.ContainsFunc(in.Routers, isSpecial) || slices.ContainsFunc(in.Groups, hasEquipment) {
		return 2
	}
	return 1
}

func isWide(link network.Link) bool { return link.Width() > 1 }

func physicalJSON(in *network.Instance) layerJSON {
	out := layerJSON{make([]nodeJSON, 0, len(in.Nodes)), make([]edgeJSON, len(in.Fibers))}
	for _, node := range in.Nodes {
		switch {
		case node.Site != nil: // a router
		case node.Pos == nil:
			out.Nodes = append(out.Nodes, nodeJSON{ID: node.Name, Unavailability: node.Unavailability})
		default:
			out.Nodes = append(out.Nodes, nodeJSON{ID: node.Name, Pos: &[2]float64{node.Pos.X, node.Pos.Y}, Unavailability: node.Unavailability})
		}
	}
	for i, fiber := range in.Fibers {
		out.Edges[i] = edgeJSON{
			ID: fiber.Name, Source: in.Nodes[fiber.Source].Name, Target: in.Nodes[fiber.Target].Name,
			Length: fiber.Length, Protected: fiber.Protected, Wavelengths: fiber.Wavelengths, Route: geo.SaveRoute(fiber.Route), Unavailability: fiber.Unavailability,
		}
	}
	return out
}

func logicalJSON(in *network.Instance) layerJSON {
	out := layerJSON{make([]nodeJSON, len(in.Routers)), make([]edgeJSON, len(in.Links))}
	for i, router := range in.Routers {
		out.Nodes[i] = nodeJSON{ID: in.Nodes[router].Name, Optional: in.Nodes[router].Optional, Unavailability: in.Nodes[router].RouterUnavailability}
		if site := in.Site(router); site != router {
			out.Nodes[i].Site = in.Nodes[site].Name
		}
	}
	for i, link := range in.Links {
		out.Edges[i] = edgeJSON{
			ID: link.Name, Source: in.Nodes[link.Source].Name, Target: in.Nodes[link.Target].Name,
			Avoid: in.FiberNames(link.Avoid), MaxLength: link.MaxLength, MaxHops: link.MaxHops, Capacity: link.Capacity, Metric: link.Metric,
		}
		if link.Protects != nil {
			out.Edges[i].Protects = in.Links[*link.Protects].Name
		}
		if isWide(link) {
			out.Edges[i].Wavelengths = link.Wavelengths
		}
		if link.Candidates != nil {
			out.Edges[i].Candidates = make([][]string, len(link.Candidates))
			for j, path := range link.Candidates {
				out.Edges[i].Candidates[j] = in.FiberNames(path)
			}
		}
	}
	return out
}
