package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// Diagnosis is why an instance is infeasible, and what part of it survives.
type Diagnosis struct {
	// Conflict is nil unless the verdict is infeasible.
	Conflict *Conflict
	// Pieces are checked, and come largest first. Routes holds them together.
	Pieces        [][]network.NodeID
	Routes        []certificate.Route
	PiecesMaximal bool
}

// Diagnose goes on from a search and its checked verdict. If ctx ends, it returns what is known.
func Diagnose(ctx context.Context, s *search.Search, verdict certificate.Verdict, settings search.Settings) (*Diagnosis, error) {
	m, d := s.Residual.Model, &Diagnosis{Routes: []certificate.Route{}}
	if verdict == certificate.Feasible {
		d.Pieces, d.PiecesMaximal = m.Keeping(nil).Members, true
		return d, nil
	}
	grace, cancel := work.Outlasting(ctx, work.CheckingGrace)
	defer cancel()
	settings.Hint = routedWherePossible(grace, m, s.Mapping)
	pieces := NewPieces(s.Residual, settings.Hint)
	if verdict == certificate.Infeasible {
		if err := d.findConflict(ctx, m, s.Refutation, settings, pieces); err != nil {
			return nil, err
		}
		err := pieces.Grow(ctx, settings)
		if err != nil && !isLimit(ctx, err) {
			return nil, err
		}
		d.PiecesMaximal = err == nil && grace.Err() == nil && m.Spanning()
	}
	sets, mapping, err := pieces.Checked(grace)
	if work.EndedBy(grace, err) { // single routers are all that needs no check
		sets, mapping, d.PiecesMaximal = m.Whole().Members, nil, false
	} else if err != nil {
		return nil, err
	}
	d.Pieces = sets
	for link, path := range mapping {
		if path != nil {
			nodes, _ := m.Walk(network.LinkID(link), path) // the checker has walked it
			d.Routes = append(d.Routes, certificate.Route{Link: m.Links[link].Name, Fibers: m.FiberNames(path), Nodes: m.NodeNames(nodes)})
		}
	}
	return d, nil
}

// isLimit reports whether err only says that time or memory ran out. What was found by
// then is still true.
func isLimit(ctx context.Context, err error) bool {
	return work.EndedBy(ctx, err) || errors.Is(err, encode.ErrTooLarge)
}

// routedWherePossible returns a copy of mapping in which only unroutable links have no lightpath.
func routedWherePossible(ctx context.Context, m *model.Model, mapping network.Mapping) network.Mapping {
	mapping = slices.Clone(mapping)
	paths, hops := route.NewFinder(m), route.Uniform(m, 1)
	for link, path := range mapping {
		if path == nil && ctx.Err() == nil {
			mapping[link] = paths.Cheapest(ctx, network.LinkID(link), hops)
		}
	}
	return mapping
}

func (d *Diagnosis) findConflict(ctx context.Context, m *model.Model, refutation *certificate.Refutation, settings search.Settings, pieces *Pieces) error {
	link := slices.IndexFunc(settings.Hint, func(path network.Lightpath) bool { return path == nil })
	if link >= 0 && ctx.Err() == nil && m.Keeping(nil).Size() == 1 {
		// A link with no lightpath is a conflict even if nothing fails. Only the empty
		// conflict, of routers that no links join, is smaller.
		d.Conflict = &Conflict{Links: []network.LinkID{network.LinkID(link)}, Minimal: true}
		return nil
	}
	// The conflict gets only a share of the time, so that some is left for the pieces.
	forAll, cancelAll := work.Share(ctx, tuning.ConflictShare)
	defer cancelAll()
	forLinks, cancelLinks := work.Share(forAll, tuning.LinksShare)
	defer cancelLinks()
	conflict, err := shrinkConflict(forAll, forLinks, m, refutation, settings)
	if err != nil && !isLimit(forAll, err) {
		return err
	}
	if conflict.Minimal {
		pieces.CutOut(conflict.Links)
	}
	d.Conflict = &conflict
	return nil
}
