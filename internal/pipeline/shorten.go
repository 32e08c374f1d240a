package pipeline

// Most of the work of shortening starts from the shortest lightpaths, and not from the mapping
// that the search finds. A spare worker does that part while the search runs.

import (
	"context"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// decideAndShorten returns a search whose mapping, if it has found one, is short.
func decideAndShorten(ctx context.Context, m *model.Model, settings search.Settings) *search.Search {
	if settings.Workers < 2 || len(m.Links) < tuning.LinksForSpareWorker || m.HasLimits() || m.Continuity {
		s := search.DecideWhole(ctx, m, settings)
		s.Shorten(ctx)
		return s
	}
	mending, stopMending := context.WithCancel(ctx)
	defer stopMending()
	budget, mended := reroute.ShorteningBudget(m), make(chan *reroute.Shortener, 1)
	go func() {
		shortener := reroute.NewShortener(m, route.Shortness(m), model.Plan{Mapping: make(network.Mapping, len(m.Links))}, settings.Seed)
		_ = shortener.MendCheapest(mending, budget, route.Blocked) // it only fails as its context ends
		mended <- shortener
	}()
	s := search.DecideWhole(ctx, m, settings)
	if s.Verdict != certificate.Feasible {
		stopMending()
		<-mended
		return s
	}
	if settings.Progress != nil {
		settings.Progress(search.Shortening, s.Residual)
	}
	start := time.Now()
	share, cancel := work.Share(ctx, tuning.ShorteningShare)
	defer cancel()
	defer context.AfterFunc(share, stopMending)()
	shortener := <-mended
	_ = shortener.Improve(share, s.Plan(), budget) // likewise
	s.Mapping = shortener.Best.Mapping
	s.Spent[search.Shortening] += time.Since(start)
	return s
}
