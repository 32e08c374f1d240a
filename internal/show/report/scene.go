package report

import (
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/internal/show/report/layout"
	"github.com/ksmart/ksmart/network"
)

// scene is the JSON that web/model.js reads. Everything refers to indexes.
type scene struct {
	K          int                `json:"k"`
	LengthUnit string             `json:"lengthUnit,omitempty"`
	Nodes      []sceneNode        `json:"nodes,omitempty"`
	Fibers     []sceneFiber       `json:"fibers,omitempty"`
	Links      []sceneLink        `json:"links,omitempty"`
	Groups     []sceneGroup       `json:"groups,omitempty"`
	Risks      []sceneRisk        `json:"risks,omitempty"`
	Routers    []network.NodeID   `json:"routers,omitempty"`
	Pieces     [][]network.NodeID `json:"pieces,omitempty"`
	Ground     sceneGround        `json:"ground"`
	Traffic    *sceneTraffic      `json:"traffic,omitempty"`
	Planner    scenePlanner       `json:"planner"`

	ConflictLinks []network.LinkID   `json:"conflictLinks,omitempty"`
	ConflictRisks []network.RiskID   `json:"conflictRisks,omitempty"`
	ConflictFull  []network.FiberID  `json:"conflictFull,omitempty"`
	ConflictParts [][]network.NodeID `json:"conflictParts,omitempty"`
	ConflictSide  []network.NodeID   `json:"conflictSide,omitempty"`
	Crossing      *sceneCrossing     `json:"crossing,omitempty"`
	AddedLinks    []network.LinkID   `json:"addedLinks,omitempty"`
	AddedFibers   []network.FiberID  `json:"addedFibers,omitempty"`
	Failure       []network.RiskID   `json:"failure,omitempty"`
	Failures      []sceneFailure     `json:"failures,omitempty"`
	Moves         []sceneMove        `json:"moves,omitempty"`
}

type sceneCrossing struct {
	Chains  [2][]network.LinkID `json:"chains"`
	Ends    [4]network.NodeID   `json:"ends"`
	Border  []network.FiberID   `json:"border"`
	IsOuter bool                `json:"isOuter,omitempty"`
}

type sceneNode struct {
	Name     string          `json:"name"`
	X        float64         `json:"x"`
	Y        float64         `json:"y"`
	LaidOut  bool            `json:"laidOut,omitempty"`
	Site     *network.NodeID `json:"site,omitempty"`
	Optional bool            `json:"optional,omitempty"`
}

type sceneEdge struct {
	Name string            `json:"name"`
	Ends [2]network.NodeID `json:"ends"`
}

type sceneFiber struct {
	sceneEdge
	Length    *float64 `json:"length,omitempty"`
	Protected bool     `json:"protected,omitempty"`
	Limit     *int     `json:"limit,omitempty"`
	Gain      int      `json:"gain,omitempty"` // the wavelengths that a repair adds
}

type sceneLink struct {
	sceneEdge
	Path       network.Lightpath   `json:"path,omitzero"`
	Back       network.Lightpath   `json:"back,omitempty"` // if the other direction differs
	Width      *int                `json:"width,omitempty"`
	Channels   []network.Channel   `json:"channels,omitempty"`
	BrokenRule string              `json:"brokenRule,omitempty"`
	Candidates []network.Lightpath `json:"candidates,omitzero"` // empty allows nothing, absent anything
	Avoid      []network.FiberID   `json:"avoid,omitempty"`
	MaxLength  *float64            `json:"maxLength,omitempty"`
	MaxHops    *int                `json:"maxHops,omitempty"`
	Gain       float64             `json:"gain,omitempty"` // the Gbit/s that a repair adds
}

// sceneParts are the things that can go down.
type sceneParts struct {
	Fibers  []network.FiberID `json:"fibers,omitempty"`
	Routers []network.NodeID  `json:"routers,omitempty"`
	Links   []network.LinkID  `json:"links,omitempty"`
}

type sceneGroup struct {
	Name string `json:"name"`
	sceneParts
	Nodes []network.NodeID `json:"nodes,omitempty"`
	// IsOneRouter says that it is no group of the instance, but the risk of a router.
	IsOneRouter bool `json:"isOneRouter,omitempty"`
}

// sceneRisk points at the fiber, group or node that fails, and says what it takes along.
type sceneRisk struct {
	List  string `json:"list"`
	Index int    `json:"index"`
	sceneParts
}

func newScene(page *Page, drawing layout.Drawing) scene {
	in := page.Instance
	s := scene{
		K: in.K, LengthUnit: in.LengthUnit, Routers: in.Routers, Pieces: page.Pieces, Ground: newGround(in, drawing),
		ConflictLinks: page.ConflictLinks, ConflictRisks: page.ConflictRisks,
		ConflictFull: page.ConflictFull, ConflictParts: page.ConflictParts, ConflictSide: page.ConflictSide,
		AddedLinks: page.AddedLinks, AddedFibers: page.AddedFibers, Failure: page.Failure,
	}
	if c := page.Crossing; c != nil {
		s.Crossing = &sceneCrossing{c.Chains, c.Ends, c.Border, c.IsOuter}
	}
	for id, at := range drawing.Points {
		node := &in.Nodes[id]
		s.Nodes = append(s.Nodes, sceneNode{prose.Name(node.Name), rounded(at.X), rounded(at.Y), drawing.LaidOut[id], node.Site, node.Optional})
	}
	for id, fiber := range in.Fibers {
		gain := page.AddedWavelengths[network.FiberID(id)]
		s.Fibers = append(s.Fibers, sceneFiber{newEdge(fiber.Name, fiber.Source, fiber.Target), fiber.Length, fiber.Protected, fiber.Wavelengths, gain})
	}
	for id := range in.Links {
		s.Links = append(s.Links, newLink(page, network.LinkID(id)))
	}
	for _, group := range in.Groups {
		s.Groups = append(s.Groups, sceneGroup{Name: prose.Name(group.Name), sceneParts: sceneParts{group.Fibers, group.Routers, group.Links}, Nodes: group.Nodes})
	}
	s.addRisks(in)
	s.addSteps(page)
	s.Planner = newPlanner(page)
	if in.HasTraffic() && page.RoutesEveryLink() {
		s.Traffic = newTraffic(page)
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
		Candidates: link.Candidates, Avoid: link.Avoid, MaxLength: link.MaxLength, MaxHops: link.MaxHops, Width: link.Wavelengths,
		Gain: page.AddedCapacity[id],
	}
	if page.Channels != nil {
		drawn.Channels = page.Channels[id]
	}
	if page.Returns != nil && !slices.Equal(page.Returns[id], page.Mapping[id]) {
		drawn.Back = page.Returns[id]
	}
	switch source, target := page.Instance.Ends(id); {
	case source == target:
		drawn.Path = network.Lightpath{}
	case page.Mapping != nil && len(page.Mapping[id]) > 0:
		drawn.Path = page.Mapping[id]
		if err := page.Instance.CheckRules(id, drawn.Path); err != nil {
			drawn.BrokenRule = err.Error()
		}
	}
	return drawn
}

func (s *scene) addRisks(in *network.Instance) {
	risks, _ := risksOf(in)
	for _, risk := range risks {
		takes := sceneParts{risk.Fibers, risk.Routers, risk.Links}
		switch risk.Kind {
		case network.FiberRisk:
			s.Risks = append(s.Risks, sceneRisk{"fibers", int(risk.Fibers[0]), takes})
		case network.GroupRisk:
			s.Risks = append(s.Risks, sceneRisk{"groups", risk.Group, takes})
		case network.NodeRisk:
			s.Risks = append(s.Risks, sceneRisk{"nodes", int(risk.Node), takes})
		case network.RouterRisk:
			s.Risks = append(s.Risks, sceneRisk{"groups", len(s.Groups), takes})
			s.Groups = append(s.Groups, sceneGroup{Name: prose.Name(risk.Name), sceneParts: sceneParts{Routers: risk.Routers}, IsOneRouter: true})
		}
	}
}
