package reduce

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Complete gives a shortest allowed lightpath to each link that has none in
// mapping. If a link can have none, it returns that refutation.
//
// Deprecated: it takes types that only this module can make. Use [Contraction.Lift].
func Complete(ctx context.Context, m *model.Model, mapping network.Mapping) (*certificate.Refutation, error) {
	finder, hops := route.NewFinder(m), route.Uniform(m, 1)
	finder.Floor = 1
	for link := range network.LinkID(len(mapping)) {
		if mapping[link] != nil {
			continue
		}
		mapping[link] = finder.Cheapest(ctx, link, hops)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if mapping[link] == nil {
			return &certificate.Refutation{Kind: certificate.NoLightpath, Links: []string{m.Links[link].Name}}, nil
		}
	}
	return nil, nil
}
