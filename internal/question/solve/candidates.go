package solve

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// restriction is an instance's links with only their shortest lightpaths.
type restriction struct {
	links []network.Link
	paths int
	// whole says that no lightpath was left out.
	whole bool
}

// restrict returns nil if ctx ends.
func restrict(ctx context.Context, m *model.Model, paths int, ranking route.Costs) *restriction {
	r := &restriction{links: slices.Clone(m.Links), paths: paths, whole: true}
	finder := route.NewFinder(m)
	for link := range r.links {
		var all bool
		r.links[link].Candidates, all = finder.Shortest(ctx, network.LinkID(link), paths, ranking)
		r.whole = r.whole && all
		if ctx.Err() != nil {
			return nil
		}
	}
	return r
}

// of returns a model with the restricted links in place of its own.
func (r *restriction) of(m *model.Model) *model.Model {
	restricted := *m.Instance
	restricted.Links = r.links
	return m.Like(&restricted)
}

// decide searches the candidates. A mapping among them is a real one, but their
// lack of one proves nothing unless they are all that there is.
func (r *restriction) decide(ctx context.Context, m *model.Model, settings search.Settings) (*verdict.Decision, error) {
	named, err := evidence.Accepting(ctx, m) // a failure that the candidates cannot avoid need not be unavoidable
	if err != nil {
		return verdict.Certify(ctx, search.Stopped(m.Whole(), err))
	}
	m = named
	decision, err := verdict.Decide(ctx, r.of(m), settings)
	switch {
	case err != nil || decision.Verdict != certificate.Infeasible:
		return decision, err
	case decision.DecidedBy != search.Solving && decision.DecidedBy != search.Counting && decision.DecidedBy != search.Splitting &&
		certificate.Check(ctx, m.Instance, &decision.Claim) == nil:
		return decision, nil // a screen, which holds for any lightpaths
	case r.whole: // but the checker knows only the instance, so it needs a proof in its terms
		return verdict.Decide(ctx, m, settings)
	}
	decision.Claim = verdict.Unknown(m.Instance)
	decision.Reason = fmt.Sprintf("no mapping survives among each link's %d shortest lightpaths, and there are others", r.paths)
	decision.DecidedBy = ""
	return decision, nil
}
