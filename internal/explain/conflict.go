package explain

// Contracting a link, or making a risk unable to fail, only makes an instance
// easier. So a set of either can be shrunk one test at a time until no member can go.

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/evidence"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// Conflict is links and risks such that the instance stays infeasible with every
// other link contracted and no other risk able to fail.
type Conflict struct {
	Links []network.LinkID
	Risks []network.RiskID
	// Minimal says that no link can go, nor, given the links, any risk.
	Minimal bool
}

// tester runs the searches of one explanation, each starting from the last mapping.
type tester struct {
	settings search.Settings
	// refutation is that of the last set found infeasible.
	refutation *certificate.Refutation
	// singlePass keeps a member whose test runs out of turns, and does not try it again.
	singlePass bool
	spent      work.Steps
}

// refutes has the checker confirm each refutation, so that every conflict on the way is a true one.
func (t *tester) refutes(ctx context.Context, g *model.Residual, turns int) (bool, error) {
	t.settings.Turns = turns
	s := search.Decide(ctx, g, t.settings)
	t.spent += s.Work
	if t.singlePass && errors.Is(s.Err, search.ErrOutOfTurns) {
		return false, nil
	}
	if s.Verdict == certificate.Feasible {
		t.settings.Hint = s.Mapping
	}
	if s.Verdict != certificate.Infeasible {
		return false, s.Err
	}
	if err := evidence.Check(ctx, g.Instance, s.Refutation); err != nil {
		return false, err
	}
	t.refutation = s.Refutation
	return true, nil
}

// shrinkLinks makes the links of t.refutation irreducible.
func (t *tester) shrinkLinks(ctx context.Context, m *model.Model) ([]network.LinkID, error) {
	return shrink(ctx, evidence.Links(m.Instance, t.refutation), nil, func(ctx context.Context, links []network.LinkID, turns int) (bool, []network.LinkID, error) {
		g := m.Keeping(links)
		infeasible, err := t.refutes(ctx, g, turns)
		if !infeasible {
			return false, nil, err
		}
		return true, m.Keeping(evidence.Links(m.Instance, t.refutation)).LinkIDs(), nil
	})
}

// shrinkConflict starts from a checked refutation, and from a mapping of allowed
// lightpaths in settings.Hint. With an error, the conflict is true but not minimal.
// The search for links ends with linksCtx, so that the risks get their time.
func shrinkConflict(ctx, linksCtx context.Context, m *model.Model, refutation *certificate.Refutation, settings search.Settings) (Conflict, error) {
	t := &tester{settings: settings, refutation: refutation}
	links, linksErr := t.shrinkLinks(linksCtx, m)
	c := Conflict{Links: links, Risks: graph.AllIDs[network.RiskID](len(m.Risks))}
	if linksErr != nil && linksCtx.Err() == nil {
		return c, linksErr
	}
	var err error
	c.Risks, err = shrink(ctx, c.Risks, evidence.Risks(m.Instance, t.refutation), func(ctx context.Context, risks []network.RiskID, turns int) (bool, []network.RiskID, error) {
		only := m.WithOnly(risks)
		infeasible, err := t.refutes(ctx, only.Keeping(links), turns)
		if !infeasible {
			return false, nil, err
		}
		var guess []network.RiskID
		for _, risk := range evidence.Risks(only.Instance, t.refutation) {
			guess = append(guess, risks[risk])
		}
		return true, guess, nil
	})
	c.Minimal = linksErr == nil && err == nil
	return c, err
}

// SmallerLinks returns links that are still a conflict, after one pass of quick
// tests over those of a refutation.
func SmallerLinks(ctx context.Context, m *model.Model, refutation *certificate.Refutation, settings search.Settings) (links []network.LinkID, spent work.Steps, err error) {
	t := &tester{settings: settings, refutation: refutation, singlePass: true}
	links, err = t.shrinkLinks(ctx, m)
	return links, t.spent, err
}
