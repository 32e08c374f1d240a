package certificate

import (
	"context"

	"github.com/ksmart/ksmart/network"
)

// readBorderLimit bounds how often the links of a bundle cross a border.
//
// Each fiber of the border can fail by one risk that kills no router. So each carries no more of
// the bundle's links than may be down after one failure, and [border.mostCrossings] adds that up.
func readBorderLimit(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	b, err := readLimitBundle(s, written)
	if err != nil {
		return nil, err
	}
	spare, err := b.spareLinks(s.design, 1)
	if err != nil {
		return nil, err
	}
	mostDown, err := b.mostDown(ctx, s.design, nil)
	if err != nil {
		return nil, err
	}
	l, err := limitOnBorder(s, written.Around, b.counted, mostDown-spare)
	if err != nil {
		return nil, err
	}
	l.assumes = b.pairs
	return l, nil
}

// readBorderLimitInCore counts on no failures but those of the border's fibers, each by itself.
// So it asks for no spare links.
func readBorderLimitInCore(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	b, err := readLimitBundle(s, written)
	if err != nil {
		return nil, err
	}
	if err := s.requireWithinK(1); err != nil {
		return nil, err
	}
	mostDown, err := b.mostDown(ctx, s.design, nil)
	if err != nil {
		return nil, err
	}
	l, err := limitOnBorder(s, written.Around, b.counted, mostDown)
	if err != nil {
		return nil, err
	}
	l.failures, err = s.failuresAround(written.Around)
	return l, err
}

// limitOnBorder returns the limit on the crossings of links, if each fiber of the border carries at
// most perFiber of them.
func limitOnBorder(s limitSource, around []string, links []network.LinkID, perFiber int64) (*limit, error) {
	b, err := s.borderAround(around)
	if err != nil {
		return nil, err
	}
	s.budget.spend(len(b.fibers))
	return &limit{terms: sameTerm(links, eachFiber{b.fibers, 1}), capacity: b.mostCrossings(s.design, links, perFiber)}, nil
}

// failuresAround returns the failure of each fiber of a border by itself. A protected fiber has none.
func (d *design) failuresAround(around []string) ([]failureKey, error) {
	b, err := d.borderAround(around)
	if err != nil {
		return nil, err
	}
	risks, err := d.risksNamed(d.FiberNames(b.fibers)) // no other risk has a fiber's name
	if err != nil {
		return nil, err
	}
	failures := make([]failureKey, len(risks))
	for i, risk := range risks {
		failures[i] = keyOfFailure([]network.RiskID{risk})
	}
	return failures, nil
}
