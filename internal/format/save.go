package format

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

type instanceJSON struct {
	Version      int         `json:"version"`
	Name         string      `json:"name,omitzero"`
	K            int         `json:"k"`
	NodeFailures bool        `json:"node_failures,omitzero"`
	Continuity   bool        `json:"continuity,omitzero"`
	Physical     layerJSON   `json:"physical"`
	Logical      layerJSON   `json:"logical"`
	Groups       []groupJSON `json:"srlgs,omitzero"`
	Notes        []string    `json:"notes,omitempty"`
}

type layerJSON struct {
	Nodes []nodeJSON `json:"nodes"`
	Edges []edgeJSON `json:"edges"`
}

type nodeJSON struct {
	ID  string      `json:"id"`
	Pos *[2]float64 `json:"pos,omitzero"`
}

type edgeJSON struct {
	ID          string     `json:"id"`
	Source      string     `json:"source"`
	Target      string     `json:"target"`
	Length      *float64   `json:"length,omitzero"`
	Protected   bool       `json:"protected,omitzero"`
	Wavelengths *int       `json:"wavelengths,omitzero"`
	Candidates  [][]string `json:"candidates,omitzero"`
	Avoid       []string   `json:"avoid,omitempty"`
	MaxLength   *float64   `json:"max_length,omitzero"`
	MaxHops     *int       `json:"max_hops,omitzero"`
}

type groupJSON struct {
	ID     string   `json:"id"`
	Fibers []string `json:"fibers"`
}

// MarshalInstance writes an instance file that [Load] reads back unchanged, with
// any notes on the files that it was made from.
func MarshalInstance(in *network.Instance, notes ...string) ([]byte, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	file := instanceJSON{
		Version: lowestVersion(in), Name: in.Name, K: in.K, NodeFailures: in.NodeFailures, Continuity: in.Continuity,
		Physical: physicalJSON(in), Logical: logicalJSON(in), Notes: notes,
	}
	for _, group := range in.Groups {
		file.Groups = append(file.Groups, groupJSON{group.Name, in.FiberNames(group.Fibers)})
	}
	return MarshalJSON(file)
}

// lowestVersion lets an older program read whatever it would read rightly.
func lowestVersion(in *network.Instance) int {
	if in.Continuity || in.HasLimits() || slices.ContainsFunc(in.Links, isWide) {
		return 2
	}
	return 1
}

func isWide(link network.Link) bool { return link.Width() > 1 }

func physicalJSON(in *network.Instance) layerJSON {
	out := layerJSON{make([]nodeJSON, len(in.Nodes)), make([]edgeJSON, len(in.Fibers))}
	for i, node := range in.Nodes {
		out.Nodes[i].ID = node.Name
		if node.Pos != nil {
			out.Nodes[i].Pos = &[2]float64{node.Pos.X, node.Pos.Y}
		}
	}
	for i, fiber := range in.Fibers {
		out.Edges[i] = edgeJSON{
			ID: fiber.Name, Source: in.Nodes[fiber.Source].Name, Target: in.Nodes[fiber.Target].Name,
			Length: fiber.Length, Protected: fiber.Protected, Wavelengths: fiber.Wavelengths,
		}
	}
	return out
}

func logicalJSON(in *network.Instance) layerJSON {
	out := layerJSON{make([]nodeJSON, len(in.Routers)), make([]edgeJSON, len(in.Links))}
	for i, router := range in.Routers {
		out.Nodes[i].ID = in.Nodes[router].Name
	}
	for i, link := range in.Links {
		out.Edges[i] = edgeJSON{
			ID: link.Name, Source: in.Nodes[link.Source].Name, Target: in.Nodes[link.Target].Name,
			Avoid: in.FiberNames(link.Avoid), MaxLength: link.MaxLength, MaxHops: link.MaxHops,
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
