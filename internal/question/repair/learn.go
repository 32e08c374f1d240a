package repair

// The checker tells what a refutation needs: additions cannot help if it still accepts the refutation once they are made without end.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/network"
)

// lesson is the refutation of a plan, on its way to being a need.
type lesson struct {
	*Search
	plan  plan
	model *model.Model
	// best is the strongest need that the checker has accepted, and refusal why it refused the last one.
	best    need
	refusal error
}

// learn keeps the need that the refutation of a plan's instance shows.
func (s *Search) learn(ctx context.Context, p plan, m *model.Model, r *certificate.Refutation) error {
	if s.offer.Add.HasLinks() && (evidence.RestsOnDiversity(r) || evidence.RestsOnLimits(ctx, m.Instance, r)) {
		if full, err := s.refute(ctx, requirement.OnlyCarried(m.Instance)); err != nil {
			return err
		} else if full != nil && s.accepts(ctx, m.Instance, full) { // more links would not fit either
			r = full
		}
	}
	l, draft := &lesson{Search: s, plan: p, model: m}, need{refutation: r, in: m.Instance}
	if draft.items, draft.with = s.stock, p; s.offer.Add.HasLinks() && !l.findParts(ctx, draft) {
		return evidence.Ours(l.refusal)
	} else if s.offer.Add.HasLinks() {
		draft = l.best
	}
	if len(s.stock) > 0 || l.best.limit == nil {
		if !l.findItems(ctx, draft) {
			return evidence.Ours(l.refusal)
		}
	}
	if s.offer.Add == AddWavelengths {
		l.raise(ctx)
	}
	if key := fmt.Sprint(l.best.with, l.best.items, l.best.parts.listed, l.best.spare, l.best.crowded); !s.isKnown[key] {
		s.isKnown[key], s.needs = true, append(s.needs, &l.best)
	}
	return ctx.Err()
}

// holds asks the checker, and keeps a need that it accepts. It leaves out of the need's
// additions those that it makes without end anyway.
func (l *lesson) holds(ctx context.Context, n need) bool {
	n.with = slices.DeleteFunc(slices.Clone(n.with), func(a addition) bool { return a < linkBit && l.catalog.most(a) > 1 && !n.helps(a) })
	n.limit = &proof.Limit{Limit: certificate.Limit{Need: l.spell(&n, l.plan)}}
	alone := certificate.Argument{Limits: []certificate.Limit{n.limit.Limit}, Cases: []certificate.Case{{Weight: 1}}}
	l.spent += l.checkingSteps()
	if l.refusal = errors.Join(ctx.Err()); l.refusal == nil {
		l.refusal = certificate.CheckRepairBound(ctx, l.in, l.offer, &certificate.Bound{Argument: alone})
	}
	if l.refusal == nil {
		l.best = n
	}
	return l.refusal == nil
}

func (s *Search) checkingSteps() work.Steps {
	return tuning.CheckCharge * work.Steps(len(s.in.Fibers)+len(s.in.Links))
}

// findParts settles which new links help. One inside a part of the conflict is contracted with it, and changes nothing (Theorem 2).
func (l *lesson) findParts(ctx context.Context, n need) bool {
	m, r := l.model, n.refutation
	named := evidence.Links(m.Instance, r)
	rest, links := l.plan.split()
	namedOnly := slices.Clone(rest)
	for _, link := range named {
		if place := int(link) - len(l.in.Links); place >= 0 {
			namedOnly = append(namedOnly, links[place])
		}
	}
	// Of several new links between two routers, the need has the first. So it must have them all, if one is named.
	namedOnly = slices.DeleteFunc(slices.Clone(l.plan), func(a addition) bool { return !slices.Contains(namedOnly, a) })
	for _, members := range [][][]network.NodeID{nil, m.Keeping(named).Members, m.Whole().Members} {
		n.parts, n.spare = newParts(len(m.Nodes), members), 0
		if r.Kind == certificate.LinkCut && l.areLinksExposed {
			n.spare = m.K - len(r.Links)
		}
		if n.with, n.crowded = namedOnly, false; l.holds(ctx, n) {
			return true
		}
		if n.with, n.crowded = l.plan, true; len(links) > 0 && l.holds(ctx, n) {
			return true
		}
	}
	return false
}

// findItems takes the additions at the fibers that the refutation names to help, and sifts the others.
func (l *lesson) findItems(ctx context.Context, n need) bool {
	isSuspect := l.catalog.suspects(n.in, n.refutation)
	doubtful, isHarmless := slices.DeleteFunc(slices.Clone(l.stock), isSuspect), map[addition]bool{}
	var sift func(some plan)
	sift = func(some plan) {
		n.items = slices.DeleteFunc(slices.Clone(l.stock), func(a addition) bool { return isHarmless[a] || some.count(a) > 0 })
		switch {
		case l.holds(ctx, n):
			for _, a := range some {
				isHarmless[a] = true
			}
		case len(some) > 1 && ctx.Err() == nil && !errors.Is(l.refusal, certificate.ErrTooLarge):
			sift(some[:len(some)/2])
			sift(some[len(some)/2:])
		}
	}
	if sift(doubtful); l.best.limit == nil {
		sift(nil)
	}
	return l.best.limit != nil
}

// raise gives the helpful fibers as many more wavelengths as the refutation stands.
func (l *lesson) raise(ctx context.Context) {
	n, with := l.best, l.best.with
	topples := func(more int) bool {
		n.with = slices.Sorted(slices.Values(slices.Concat(with, slices.Repeat(n.items, more+1))))
		return !l.holds(ctx, n)
	}
	if len(n.items) > 0 && !topples(0) {
		sort.Search(l.model.TotalWidth(), topples)
	}
}
