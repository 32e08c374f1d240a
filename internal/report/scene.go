package report

import (
	"math"

	"github.com/ksmart/ksmart/internal/prose"
	"github.com/ksmart/ksmart/internal/report/layout"
	"github.com/ksmart/ksmart/network"
)

// scene is the JSON that web/model.js reads. Everything refers to indexes.
type scene struct {
	K       int                `json:"k"`
	Nodes   []sceneNode        `json:"nodes,omitempty"`
	Fibers  []sceneFiber       `json:"fibers,omitempty"`
	Links   []sceneLink        `json:"links,omitempty"`
	Groups  []sceneGroup       `json:"groups,omitempty"`
	Risks   []sceneRisk        `json:"risks,omitempty"`
	Routers []network.NodeID   `json:"routers,omitempty"`
	Pieces  [][]network.NodeID `json:"pieces,omitempty"`

	ConflictLinks []network.LinkID  `json:"conflictLinks,omitempty"`
	ConflictRisks []network.RiskID  `json:"conflictRisks,omitempty"`
	AddedLinks    []network.LinkID  `json:"addedLinks,omitempty"`
	AddedFibers   []network.FiberID `json:"addedFibers,omitempty"`
	Failure       []network.RiskID  `json:"failure,omitempty"`
}

type sceneNode struct {
	Name    string  `json:"name"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	LaidOut bool    `json:"laidOut,omitempty"`
}

type sceneEdge struct {
	Name string            `json:"name"`
	Ends [2]network.NodeID `json:"ends"`
}

type sceneFiber struct {
	sceneEdge
	Length    *float64 `json:"length,omitempty"`
	Protected bool     `json:"protected,omitempty"`
}

type sceneLink struct {
	sceneEdge
	Path       network.Lightpath   `json:"path,omitzero"`
	BrokenRule string              `json:"brokenRule,omitempty"`
	Candidates []network.Lightpath `json:"candidates,omitzero"` // empty allows nothing, absent anything
	Avoid      []network.FiberID   `json:"avoid,omitempty"`
	MaxLength  *float64            `json:"maxLength,omitempty"`
	MaxHops    *int                `json:"maxHops,omitempty"`
}

type sceneGroup struct {
	Name   string            `json:"name"`
	Fibers []network.FiberID `json:"fibers,omitempty"`
}

// sceneRisk points at the fiber, group or node that fails.
type sceneRisk struct {
	List  string `json:"list"`
	Index int    `json:"index"`
}

func newScene(page *Page, drawing layout.Drawing) scene {
	in := page.Instance
	s := scene{
		K: in.K, Risks: sceneRisks(in), Routers: in.Routers, Pieces: page.Pieces,
		ConflictLinks: page.ConflictLinks, ConflictRisks: page.ConflictRisks,
		AddedLinks: page.AddedLinks, AddedFibers: page.AddedFibers, Failure: page.Failure,
	}
	for id, at := range drawing.Points {
		s.Nodes = append(s.Nodes, sceneNode{prose.Name(in.Nodes[id].Name), rounded(at.X), rounded(at.Y), drawing.LaidOut[id]})
	}
	for _, fiber := range in.Fibers {
		s.Fibers = append(s.Fibers, sceneFiber{newEdge(fiber.Name, fiber.Source, fiber.Target), fiber.Length, fiber.Protected})
	}
	for id := range in.Links {
		s.Links = append(s.Links, newLink(page, network.LinkID(id)))
	}
	for _, group := range in.Groups {
		s.Groups = append(s.Groups, sceneGroup{prose.Name(group.Name), group.Fibers})
	}
	return s
}

// rounded drops the digits that no zoom would show.
func rounded(coordinate float64) float64 { return math.Round(coordinate*1e7) / 1e7 }

func newEdge(name string, source, target network.NodeID) sceneEdge {
	return sceneEdge{prose.Name(name), [2]network.NodeID{source, target}}
}

func newLink(page *Page, id network.LinkID) sceneLink {
	link := &page.Instance.Links[id]
	drawn := sceneLink{
		sceneEdge:  newEdge(link.Name, link.Source, link.Target),
		Candidates: link.Candidates, Avoid: link.Avoid, MaxLength: link.MaxLength, MaxHops: link.MaxHops,
	}
	switch {
	case link.Source == link.Target:
		drawn.Path = network.Lightpath{}
	case page.Mapping != nil && len(page.Mapping[id]) > 0:
		drawn.Path = page.Mapping[id]
		if err := page.Instance.CheckRules(id, drawn.Path); err != nil {
			drawn.BrokenRule = err.Error()
		}
	}
	return drawn
}

func sceneRisks(in *network.Instance) (risks []sceneRisk) {
	groups := 0
	for _, risk := range in.Risks() {
		switch risk.Kind {
		case network.FiberRisk:
			risks = append(risks, sceneRisk{"fibers", int(risk.Fibers[0])})
		case network.GroupRisk:
			risks = append(risks, sceneRisk{"groups", groups})
			groups++
		case network.NodeRisk:
			risks = append(risks, sceneRisk{"nodes", int(risk.Node)})
		}
	}
	return risks
}
