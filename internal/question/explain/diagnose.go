package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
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
		return ofFeasible(ctx, m, s.Mapping, settings)
	}
	grace, cancel := work.Outlasting(ctx, tuning.CheckingGrace)
	defer cancel()
	settings.Hint = routedWherePossible(grace, m, s.Mapping)
	pieces := NewPieces(s.Residual, settings.Hint)
	if verdict == certificate.Infeasible {
		if err := d.findConflict(ctx, m, s.Refutation, settings, pieces); err != nil {
			return nil, err
		}
		// A deadline buys more work only where that could prove the pieces maximal.
		_, hasDeadline := ctx.Deadline()
		if evidence.HasDrawing(s.Refutation) && len(m.Risks) > tuning.FewRisks && (!hasDeadline || m.Mortal()) {
			settings.Turns, pieces.budget = tuning.CrossingPieceTurns, tuning.CrossingPiecesBudget
		}
		err := pieces.Grow(ctx, settings)
		if err != nil && !isLimit(ctx, err) {
			return nil, err
		}
		d.PiecesMaximal = err == nil && grace.Err() == nil && !m.Mortal()
	}
	if requirement.Coupled(m.Instance) && !pieces.Fit(grace, m, settings) {
		d.PiecesMaximal = false
	}
	sets, routes, err := pieces.Checked(grace, m)
	if isLimit(grace, err) { // single routers are all that needs no check
		sets, routes, d.PiecesMaximal = m.Whole().Members, nil, false
	} else if err != nil {
		return nil, err
	}
	d.Pieces, d.Routes = sets, append(d.Routes, routes...)
	return d, nil
}

// ofFeasible gives the pieces that a survivable mapping holds together. It may leave
// optional routers out, where another mapping would not.
func ofFeasible(ctx context.Context, m *model.Model, mapping network.Mapping, settings search.Settings) (*Diagnosis, error) {
	if !m.HasOptional {
		return &Diagnosis{Pieces: m.Keeping(nil).Members, PiecesMaximal: true}, nil
	}
	g, _ := contract.Pieces(ctx, m.Whole(), slices.Clone(mapping), mapping) // if ctx ends, it has found fewer
	p := NewPieces(g, mapping)
	unlimited := m.Like(m.WithoutLimits()) // the whole mapping fits
	if m.HasTraffic() {
		p.Fit(ctx, unlimited, settings)
	}
	pieces, _, err := p.Checked(ctx, unlimited)
	if isLimit(ctx, err) {
		pieces, err = m.Whole().Members, nil
	}
	return &Diagnosis{Pieces: pieces, PiecesMaximal: len(pieces) == 1}, err
}

// isLimit reports whether err only says that time, patience or memory ran out. What was found by
// then is still true.
func isLimit(ctx context.Context, err error) bool {
	return work.EndedBy(ctx, err) || errors.Is(err, work.ErrTooLarge) || errors.Is(err, certificate.ErrTooLarge) ||
		errors.Is(err, errTooHard) || errors.Is(err, search.ErrOutOfTurns) || work.IsOutOfReach(err)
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
	if link >= 0 && ctx.Err() == nil && len(m.Keeping(nil).Anchored()) < 2 {
		// A link with no lightpath is a conflict even if nothing fails. Only the empty
		// conflict, of routers that no links join, is smaller.
		d.Conflict = unroutable(ctx, m, network.LinkID(link))
		return nil
	}
	// The conflict gets only a share of the time, so that some is left for the pieces.
	forAll, cancelAll := work.Share(ctx, tuning.ConflictShare)
	defer cancelAll()
	forLinks, cancelLinks := work.Share(forAll, tuning.LinksShare)
	defer cancelLinks()
	conflict, err := shrinkConflict(forAll, forLinks, m, refutation, settings)
	if err != nil {
		return err
	}
	if conflict.LinksMinimal && len(conflict.Full)+len(conflict.Demands)+len(conflict.Diverse) == 0 {
		pieces.CutOut(conflict.Links)
	}
	d.Conflict = &conflict
	return nil
}

// unroutable returns the conflict of a link that has no lightpath, with the rules that leave it none.
func unroutable(ctx context.Context, m *model.Model, link network.LinkID) *Conflict {
	links := []network.LinkID{link}
	rules, err := shrinkRules(ctx, m, links, func(ctx context.Context, easier *model.Model, _ int) (bool, error) {
		path := route.NewFinder(easier).Cheapest(ctx, link, route.Uniform(easier, 1))
		return path == nil && ctx.Err() == nil, ctx.Err()
	})
	return &Conflict{Links: links, Rules: rules, Minimal: err == nil, LinksMinimal: true}
}
