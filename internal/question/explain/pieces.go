package explain

// No piece holds a link of an irreducible conflict. If one did, its image in the
// conflict would be survivable (Theorem 2), and contracting that would leave a
// smaller conflict (Theorem 3). So conflicts are cut out until every part is
// feasible, and those parts are Theorem 5's pieces. Where routers can die that
// argument fails, and pieces may overlap; the parts are then pieces, but no more.

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Pieces is a partition of the routers into sets that survive on their own links.
type Pieces struct {
	in   *network.Instance // with every router required, and no requirement that couples
	sets graph.Sets[network.NodeID]
	// mapping keeps each piece connected. It is nil only for links with no allowed lightpath.
	mapping network.Mapping
	cutOut  []bool     // by link: known to be in no piece
	budget  work.Steps // what is left for growing them
}

// NewPieces starts from the vertices of g, which mapping must keep connected.
func NewPieces(g *model.Residual, mapping network.Mapping) *Pieces {
	in := g.WithoutLimits().WithoutTraffic().WithoutDiversity()
	in.Nodes = slices.Clone(in.Nodes)
	for id := range in.Nodes {
		in.Nodes[id].Optional = false
	}
	p := &Pieces{in: in, sets: graph.NewSets[network.NodeID](len(g.Nodes)), mapping: slices.Clone(mapping), cutOut: make([]bool, len(g.Links)), budget: math.MaxInt64}
	p.merge(g)
	for link, path := range mapping {
		p.cutOut[link] = path == nil
	}
	return p
}

func (p *Pieces) merge(g *model.Residual) {
	for _, routers := range g.Members {
		p.join(routers)
	}
}

func (p *Pieces) join(routers []network.NodeID) {
	for _, router := range routers {
		p.sets.Join(routers[0], router)
	}
}

// CutOut notes that links, those of an irreducible conflict, are in no piece.
func (p *Pieces) CutOut(links []network.LinkID) {
	for _, link := range links {
		p.cutOut[link] = !p.inside(link)
	}
}

func (p *Pieces) inside(link network.LinkID) bool {
	return p.mapping[link] != nil && p.sets.Together(p.in.Links[link].Source, p.in.Links[link].Target)
}

// part is some routers and links among them.
type part struct {
	routers []network.NodeID
	links   []network.LinkID
}

func (p *Pieces) instanceOf(pt part) *network.Instance { return p.in.Part(pt.routers, pt.links) }

// askedBy returns a part with what m asks of it alone: the demands between its routers, and the diversity among its links.
func (p *Pieces) askedBy(m *model.Model, pt part) *model.Model {
	whole := *p.in
	whole.Demands, whole.Diverse, whole.Links = m.Demands, m.Diverse, m.Links
	return model.New(whole.Part(pt.routers, pt.links))
}

// split returns the connected components of the links that are kept.
func (p *Pieces) split(routers []network.NodeID, links []network.LinkID, keep func(network.LinkID) bool) []part {
	links = slices.DeleteFunc(slices.Clone(links), func(link network.LinkID) bool { return !keep(link) })
	sets := graph.NewSets[network.NodeID](len(p.in.Nodes))
	for _, link := range links {
		sets.Join(p.in.Links[link].Source, p.in.Links[link].Target)
	}
	var parts []part
	place := map[network.NodeID]int{}
	for _, router := range routers {
		at, known := place[sets.Find(router)]
		if !known {
			at, parts = len(parts), append(parts, part{})
			place[sets.Find(router)] = at
		}
		parts[at].routers = append(parts[at].routers, router)
	}
	for _, link := range links {
		pt := &parts[place[sets.Find(p.in.Links[link].Source)]]
		pt.links = append(pt.links, link)
	}
	return parts
}

func (p *Pieces) allLinks() []network.LinkID { return graph.AllIDs[network.LinkID](len(p.in.Links)) }

func (p *Pieces) mappingOf(pt part) network.Mapping {
	mapping := make(network.Mapping, len(pt.links))
	for i, link := range pt.links {
		mapping[i] = p.mapping[link]
	}
	return mapping
}

// Grow makes the pieces as large as they can be. After an error they are still pieces.
func (p *Pieces) Grow(ctx context.Context, settings search.Settings) error {
	uncut := func(link network.LinkID) bool { return !p.cutOut[link] }
	for parts := p.split(p.in.Routers, p.allLinks(), uncut); len(parts) > 0; {
		pt := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		if !slices.ContainsFunc(pt.links, func(link network.LinkID) bool { return !p.inside(link) }) {
			continue
		}
		if err := p.mergeOrCut(ctx, pt, settings); err != nil {
			return err
		}
		parts = append(parts, p.split(pt.routers, pt.links, uncut)...)
	}
	return nil
}

// mergeOrCut makes one piece of a part, or cuts some of its links out.
func (p *Pieces) mergeOrCut(ctx context.Context, pt part, settings search.Settings) error {
	if p.budget < 0 {
		return errTooHard
	}
	m := model.New(p.instanceOf(pt))
	settings.Hint = p.mappingOf(pt)
	s := search.Decide(ctx, m.Whole().Contract(func(link network.LinkID) bool { return p.inside(pt.links[link]) }), settings)
	p.budget -= s.Work
	if s.Verdict == certificate.Feasible {
		s.Residual = s.Residual.Contract(func(network.LinkID) bool { return true })
	}
	for i, link := range pt.links {
		if s.Mapping[i] != nil {
			p.mapping[link] = s.Mapping[i]
		}
	}
	p.merge(s.Residual)
	if s.Verdict != certificate.Infeasible {
		return s.Err
	}
	if err := evidence.Check(ctx, m.Instance, s.Refutation); err != nil {
		return err
	}
	conflict := evidence.Links(m.Instance, s.Refutation)
	if s.DecidedBy != search.Screening { // no piece crosses a small cut, irreducible or not
		t := newTester(m, s.Refutation, settings)
		t.mostSpent = p.budget
		var err error
		if conflict, err = t.shrinkLinks(ctx, m); err != nil {
			return err
		}
		p.budget -= t.spent
	}
	for _, link := range conflict {
		p.CutOut([]network.LinkID{pt.links[link]})
	}
	return nil
}

// Checked returns the pieces, largest first, and the routes of the links inside them, once
// the trusted checker has confirmed that each survives with its own demands, and that together they fit in m.
func (p *Pieces) Checked(ctx context.Context, m *model.Model) ([][]network.NodeID, []certificate.Route, error) {
	var pieces [][]network.NodeID
	for _, pt := range p.split(p.in.Routers, p.allLinks(), p.inside) {
		if len(pt.links) > 0 {
			if err := evidence.CheckMapping(ctx, p.askedBy(m, pt), p.mappingOf(pt)); err != nil {
				return nil, nil, evidence.Ours(err)
			}
		}
		pieces = append(pieces, pt.routers)
	}
	slices.SortStableFunc(pieces, func(a, b []network.NodeID) int { return len(b) - len(a) })
	routes, err := p.routes(ctx, m)
	return pieces, routes, evidence.Ours(err)
}

func (p *Pieces) routes(ctx context.Context, m *model.Model) ([]certificate.Route, error) {
	inside := part{links: slices.DeleteFunc(p.allLinks(), func(link network.LinkID) bool { return !p.inside(link) })}
	carried := requirement.OnlyCarried(m.Part(m.Routers, inside.links))
	plan, _ := requirement.Fit(model.New(carried), p.mappingOf(inside), nil)
	routes, err := certificate.Routes(carried, plan.Mapping)
	if err != nil {
		return nil, err
	}
	evidence.SetChannels(routes, plan.Channels)
	return routes, certificate.Check(ctx, carried, &certificate.Claim{Version: certificate.LatestVersion(), Verdict: certificate.Feasible, Mapping: routes})
}
