package certificate

import (
	"context"
	"errors"
	"fmt"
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
	if s.isCopied != nil && s.isCopied[fibers[0]] {
		return nil, fmt.Errorf("links on fibers parallel to %q may hold the same channel", written.Fibers[0])
	}
	l := &limit{terms: sameTerm(links, eachFiber{fibers, 1}), capacity: 1}
	for _, link := range links {
		l.assumes = append(l.assumes, assumption[fact]{holding(link, written.Channel), true})
	}
	return l, nil
}
