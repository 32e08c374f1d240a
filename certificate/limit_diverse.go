package certificate

import (
	"context"
	"errors"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// The limits on diverse links ask nothing of k, and hold whichever failures a mapping survives.

// readDiverseLimit says that one risk takes down at most one of some diverse links.
//
// Each link that the risk takes down under any mapping leaves the others one less, and adds nothing itself.
func readDiverseLimit(_ context.Context, s limitSource, written *Limit) (*limit, error) {
	links, err := s.diverseLinksNamed(written.Links)
	if err != nil {
		return nil, err
	}
	risks, err := s.risksNamed(written.Risks)
	if err != nil {
		return nil, err
	}
	if len(risks) != 1 || !mustKeepApart(s.Instance, &s.risks[risks[0]], links...) {
		return nil, errors.New("a limit on diverse links has one risk, which kills an end of at most one of them")
	}
	riders := slices.DeleteFunc(slices.Clone(links), func(link network.LinkID) bool { return slices.Contains(s.risks[risks[0]].Links, link) })
	return &limit{terms: ridingAny(s, riders, risks), capacity: int64(1 - len(links) + len(riders))}, nil
}

// readDiverseBorderLimit bounds how often some diverse links cross a border.
//
// Each fiber of a border belongs to a risk that kills no router, so it carries at most one of them.
func readDiverseBorderLimit(_ context.Context, s limitSource, written *Limit) (*limit, error) {
	links, err := s.diverseLinksNamed(written.Links)
	if err != nil {
		return nil, err
	}
	return limitOnBorder(s, written.Around, links, 1)
}
