// Package baseline holds two well-known heuristics, to try a cross-check on.
package baseline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Heuristic names a baseline.
type Heuristic string

// The baselines.
const (
	// ShortestPaths gives each link a lightpath of the fewest hops.
	ShortestPaths Heuristic = "shortest-paths"
	// PatternSMART contracts small patterns, and leaves the other links to shortest paths.
	PatternSMART Heuristic = "pattern-smart"
)

// Names lists the baselines.
func Names() []string { return []string{string(ShortestPaths), string(PatternSMART)} }

// Answer is feasible with a mapping that survives, or else unknown.
type Answer struct {
	certificate.Claim
	Reason string `json:"reason,omitzero"`
}

// Parse returns the baseline of that name.
func Parse(name string) (Heuristic, error) {
	if slices.Contains(Names(), name) {
		return Heuristic(name), nil
	}
	return "", fmt.Errorf("the baseline %s is neither %s", text.Quote(name), strings.Join(Names(), " nor "))
}

// Run tries the heuristic's one mapping. If that fails the verdict is unknown: giving up proves nothing.
func (h Heuristic) Run(ctx context.Context, in *network.Instance) Answer {
	answer := Answer{Claim: certificate.Claim{Version: certificate.Version, K: in.K}}
	claim, err := h.claim(ctx, in)
	switch {
	case work.EndedBy(ctx, err):
		answer.Reason = work.WhyEnded(ctx)
	case err != nil:
		answer.Reason = err.Error()
	default:
		answer.Claim = claim
	}
	return answer
}

func (h Heuristic) claim(ctx context.Context, in *network.Instance) (none certificate.Claim, err error) {
	if in, err = certificate.Accepting(ctx, in); err != nil {
		return none, err
	}
	m, mapping := model.New(in), make(network.Mapping, len(in.Links))
	if h == PatternSMART {
		if _, err := contract.Patterns(ctx, m.Whole(), mapping); err != nil {
			return none, err
		}
	}
	unroutable, err := route.Fill(ctx, m, mapping, 0)
	if unroutable >= 0 {
		err = errors.New("a link has no allowed lightpath")
	}
	if err == nil {
		err = evidence.CheckMapping(ctx, m, mapping)
	}
	if err != nil {
		return none, err
	}
	return evidence.Feasible(ctx, m, model.Plan{Mapping: mapping})
}
