package explain

// No piece holds a link of an irreducible conflict. If one did, its image in the
// conflict would be survivable (Theorem 2), and contracting that would leave a
// smaller conflict (Theorem 3). So conflicts are cut out until every part is
// feasible, and those parts are Theorem 5's pieces. With node failures that
// argument fails, and pieces may overlap; the parts are then pieces, but no more.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Pieces is a partition of the routers into sets that survive on their own links.
type Pieces struct {
	in   *network.Instance
	sets graph.Sets[network.NodeID]
	// mapping keeps each piece connected. It is nil only for links with no allowed lightpath.
	mapping network.Mapping
	cutOut  []bool // by link: known to be in no piece
}

// NewPieces starts from the vertices of g, which mapping must keep connected.
func NewPieces(g *model.Residual, mapping network.Mapping) *Pieces {
	p := &Pieces{in: g.Instance, sets: graph.NewSets[network.NodeID](len(g.Nodes)), mapping: slices.Clone(mapping), cutOut: make([]bool, len(g.Links))}
	p.merge(g)
	for link, path := range mapping {
		p.cutOut[link] = path == nil
	}
	return p
}

func (p *Pieces) merge(g *model.Residual) {
	for _, routers := range g.Members {
		for _, router := range routers {
			p.sets.Join(routers[0], router)
		}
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

// part is an instance made of some routers and the links among them.
type part struct {
	*network.Instance
	links []network.LinkID // their ids in the whole instance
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
			in := *p.in
			in.Routers, in.Links = nil, nil
			at, parts = len(parts), append(parts, part{Instance: &in})
			place[sets.Find(router)] = at
		}
		parts[at].Routers = append(parts[at].Routers, router)
	}
	for _, link := range links {
		pt := &parts[place[sets.Find(p.in.Links[link].Source)]]
		pt.links, pt.Links = append(pt.links, link), append(pt.Links, p.in.Links[link])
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
		parts = append(parts, p.split(pt.Routers, pt.links, uncut)...)
	}
	return nil
}

// mergeOrCut makes one piece of a part, or cuts some of its links out.
func (p *Pieces) mergeOrCut(ctx context.Context, pt part, settings search.Settings) error {
	m := model.New(pt.Instance)
	settings.Hint = p.mappingOf(pt)
	s := search.Decide(ctx, m.Whole().Contract(func(link network.LinkID) bool { return p.inside(pt.links[link]) }), settings)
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
	if err := evidence.Check(ctx, pt.Instance, s.Refutation); err != nil {
		return err
	}
	conflict := evidence.Links(pt.Instance, s.Refutation)
	if s.DecidedBy != search.Screening { // no piece crosses a small cut, irreducible or not
		var err error
		t := &tester{settings: settings, refutation: s.Refutation}
		if conflict, err = t.shrinkLinks(ctx, m); err != nil {
			return err
		}
	}
	for _, link := range conflict {
		p.CutOut([]network.LinkID{pt.links[link]})
	}
	return nil
}

// Checked returns the pieces, largest first, and the lightpaths of the links inside
// them, once the trusted checker has confirmed that each survives.
func (p *Pieces) Checked(ctx context.Context) ([][]network.NodeID, network.Mapping, error) {
	var pieces [][]network.NodeID
	mapping := make(network.Mapping, len(p.mapping))
	for _, pt := range p.split(p.in.Routers, p.allLinks(), p.inside) {
		if len(pt.links) > 0 {
			if err := certificate.CheckMapping(ctx, pt.Instance, p.mappingOf(pt)); err != nil {
				return nil, nil, evidence.Ours(err)
			}
		}
		pieces = append(pieces, pt.Routers)
		for _, link := range pt.links {
			mapping[link] = p.mapping[link]
		}
	}
	slices.SortStableFunc(pieces, func(a, b []network.NodeID) int { return len(b) - len(a) })
	return pieces, mapping, nil
}
