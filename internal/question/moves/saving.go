package moves

import (
	"context"
	"sync"

	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// Saving is the minutes in a year for which the network is disconnected, before some moves and after them.
type Saving struct {
	Before downtime.Minutes `json:"before"`
	After  downtime.Minutes `json:"after"`
	// Saved is negative if the moves cost minutes.
	Saved downtime.Minutes `json:"saved"`
}

// savingOf is nil unless some risk has an unavailability. If ctx ends first, its intervals are wider.
func savingOf(ctx context.Context, in *network.Instance, from, to network.Mapping) *Saving {
	if !downtime.IsRated(in) {
		return nil
	}
	ctx, cancel := question.Patience(ctx)
	defer cancel()
	var s Saving
	var both sync.WaitGroup // at once, so that neither can use up the other's time
	both.Go(func() { s.Before = downtimeOf(ctx, in, from) })
	both.Go(func() { s.After = downtimeOf(ctx, in, to) })
	both.Wait()
	s.Saved = s.Before.Less(s.After)
	return &s
}

// downtimeOf leaves out the links that are not up.
func downtimeOf(ctx context.Context, in *network.Instance, mapping network.Mapping) downtime.Minutes {
	var links []network.LinkID
	var lit network.Mapping
	for link, path := range mapping {
		if path != nil {
			links, lit = append(links, network.LinkID(link)), append(lit, path)
		}
	}
	minutes, _ := downtime.OfNetwork(ctx, in.Part(in.Routers, links), lit)
	return minutes
}
