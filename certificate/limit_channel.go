package certificate

import (
	"context"
	"errors"
)

// readChannelLimit says that at most one of some links rides a fiber.
//
// It assumes that they all hold one channel, and under continuity no two links on a fiber do.
func readChannelLimit(_ context.Context, s limitSource, written *Limit) (*limit, error) {
	fibers, links, err := s.linksOnOneFiber(written)
	if err != nil {
		return nil, err
	}
	if !s.Continuity {
		return nil, errNoContinuity
	}
	if written.Channel < 1 {
		return nil, errors.New("channels count from 1 up")
	}
	l := &limit{terms: sameTerm(links, eachFiber{fibers, 1}), capacity: 1}
	for _, link := range links {
		l.assumes = append(l.assumes, assumption[fact]{holding(link, written.Channel), true})
	}
	return l, nil
}
