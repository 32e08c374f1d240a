package ksmart

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/explain"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Explanation is a result that also says why, and what does survive. Its Mapping
// routes the links inside the pieces.
type Explanation struct {
	Result
	// Conflict is set if the verdict is infeasible.
	Conflict *Conflict `json:"conflict,omitempty"`
	// Pieces are sets of routers that survive on their own links, largest first.
	// Each router is in one.
	Pieces [][]string `json:"pieces"`
	// PiecesMaximal says that no larger set of routers survives on its own links. An
	// infeasible instance with node failures never has it, as its pieces can overlap.
	PiecesMaximal bool `json:"pieces_maximal"`
	_             struct{}
}

// Conflict is a part of an instance that is infeasible by itself: with every other
// link contracted, and with only these fibers, groups and nodes able to fail.
type Conflict struct {
	Links  []string `json:"links"`
	Fibers []string `json:"fibers"`
	Groups []string `json:"srlgs,omitempty"`
	Nodes  []string `json:"nodes,omitempty"`
	// Risks is all three lists as indexes into [network.Instance.Risks].
	Risks []network.RiskID `json:"-"`
	// Minimal says that contracting any one more link makes the instance feasible
	// and that, for these links, so does protecting any one more risk.
	Minimal bool `json:"minimal"`
	_       struct{}
}

// Explain decides the instance like [Solve], and then finds its conflict and its
// pieces. If ctx ends first, it returns what is known.
func Explain(ctx context.Context, instance *network.Instance, options Options) (*Explanation, error) {
	start := time.Now()
	settings, err := options.forDiagnosis(instance)
	if err != nil {
		return nil, err
	}
	m := model.New(instance)
	s := search.Decide(ctx, m.Whole(), settings)
	result, err := certify(ctx, instance, s)
	if err != nil {
		return nil, err
	}
	e := &Explanation{Result: *result, Pieces: [][]string{}}
	if e.Verdict == Feasible {
		if e.PiecesMaximal = true; len(instance.Routers) > 0 {
			e.Pieces = append(e.Pieces, instance.NodeNames(instance.Routers))
		}
	} else if err := e.diagnose(ctx, m, s, settings); err != nil {
		return nil, err
	}
	e.Stats.Seconds = time.Since(start).Seconds()
	return e, nil
}

// forDiagnosis refuses the options that only Solve heeds.
func (o Options) forDiagnosis(instance *network.Instance) (search.Settings, error) {
	if err := instance.Validate(); err != nil {
		return search.Settings{}, err
	}
	if o.Candidates != 0 || o.Minimize != "" || o.MaxK || (o.Reduce != "" && o.Reduce != ReduceSmart) {
		return search.Settings{}, errors.New("the options Reduce, Candidates, Minimize and MaxK are for Solve alone")
	}
	return o.settings()
}

func (e *Explanation) diagnose(ctx context.Context, m *model.Model, s *search.Search, settings search.Settings) error {
	grace, cancel := outlasting(ctx, checkingGrace)
	defer cancel()
	settings.Hint = slices.Clone(s.Mapping)
	paths, hops := route.NewFinder(m), route.Uniform(m, 1)
	for link, path := range settings.Hint {
		if path == nil && grace.Err() == nil {
			settings.Hint[link] = paths.Cheapest(grace, network.LinkID(link), hops)
		}
	}
	pieces := explain.NewPieces(s.Residual, settings.Hint)
	if e.Verdict == Infeasible {
		if err := e.findConflict(ctx, m, settings, pieces); err != nil {
			return err
		}
		err := pieces.Grow(ctx, settings)
		if err != nil && !endedBy(ctx, err) {
			return err
		}
		e.PiecesMaximal = err == nil && grace.Err() == nil && !m.NodeFailures
	}
	sets, mapping, err := pieces.Checked(grace)
	if endedBy(grace, err) { // single routers are all that needs no check
		sets, mapping, e.PiecesMaximal = m.Whole().Members, nil, false
	} else if err != nil {
		return err
	}
	for _, routers := range sets {
		e.Pieces = append(e.Pieces, m.NodeNames(routers))
	}
	e.Mapping = []certificate.Route{}
	for link, path := range mapping {
		if path != nil {
			nodes, _ := m.Walk(network.LinkID(link), path) // the checker has walked it
			e.Mapping = append(e.Mapping, certificate.Route{Link: m.Links[link].Name, Fibers: m.FiberNames(path), Nodes: m.NodeNames(nodes)})
		}
	}
	return nil
}

func (e *Explanation) findConflict(ctx context.Context, m *model.Model, settings search.Settings, pieces *explain.Pieces) error {
	link := slices.IndexFunc(settings.Hint, func(path network.Lightpath) bool { return path == nil })
	if link >= 0 && ctx.Err() == nil && m.Keeping(nil).Size() == 1 {
		// A link with no lightpath is a conflict even if nothing fails. Only the empty
		// conflict, of routers that no links join, is smaller.
		e.Conflict = &Conflict{Links: []string{m.Links[link].Name}, Fibers: []string{}, Minimal: true}
		return nil
	}
	// The pieces come last, and must not be starved.
	forAll, cancelAll := share(ctx, 0.7)
	defer cancelAll()
	forLinks, cancelLinks := share(forAll, 0.6)
	defer cancelLinks()
	conflict, err := explain.FindConflict(forAll, forLinks, m, e.Certificate, settings)
	if err != nil && !endedBy(forAll, err) {
		return err
	}
	if conflict.Minimal {
		pieces.CutOut(conflict.Links)
	}
	e.Conflict = &Conflict{Links: m.LinkNames(conflict.Links), Fibers: []string{}, Risks: conflict.Risks, Minimal: conflict.Minimal}
	for _, id := range conflict.Risks {
		switch risk := &m.Risks[id]; risk.Kind {
		case network.FiberRisk:
			e.Conflict.Fibers = append(e.Conflict.Fibers, risk.Name)
		case network.GroupRisk:
			first := slices.IndexFunc(m.Risks, func(r network.Risk) bool { return r.Kind == network.GroupRisk })
			e.Conflict.Groups = append(e.Conflict.Groups, m.Groups[int(id)-first].Name)
		case network.NodeRisk:
			e.Conflict.Nodes = append(e.Conflict.Nodes, m.Nodes[risk.Node].Name)
		}
	}
	return nil
}
