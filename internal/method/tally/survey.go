package tally

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Findings are what a survey has come across. No two of its tallies count the same failure.
type Findings struct {
	Tallies []*Tally
	Mends   []model.Mend
}

// Survey goes once through the faults of a mapping, the worst first.
type Survey struct {
	found    Findings // in this turn
	model    *model.Model
	patience work.Steps // for each fault
	counted  census.Set // the failures that belong to some tally
	// seeds are the cuts that the mapping lets failures sever, and that are in no fault yet.
	seeds []model.Cut
	// The ledger follows trial, which differs from the mapping only in the links of the present fault.
	mapping, trial network.Mapping
	harm           census.Harm // of the mapping
	ledger         *census.Ledger
	paths          *route.Finder
	steps          work.Steps
}

// NewSurvey leaves out some failures that are counted already. Each fault gets so many steps.
func NewSurvey(m *model.Model, mapping network.Mapping, counted census.Set, patience work.Steps) *Survey {
	return &Survey{model: m, mapping: slices.Clone(mapping), trial: slices.Clone(mapping), paths: route.NewFinder(m), counted: maps.Clone(counted), patience: patience}
}

// Run goes on for about some steps. It returns what is new, and the steps that it took.
func (s *Survey) Run(ctx context.Context, budget work.Steps) (found Findings, spent work.Steps) {
	var before work.Steps
	if s.ledger != nil {
		before = s.spent()
	} else {
		simulator := census.New(s.model, s.mapping)
		s.seeds = s.commonestCuts(func(yield func([]network.RiskID, model.Cut) bool) {
			for o := range simulator.Outages(ctx) {
				if !yield(o.Failure, o.Cut) {
					return
				}
			}
		})
		s.ledger = simulator.Ledger(ctx)
		s.harm = s.ledger.Total
	}
	for end := s.spent() + budget; s.spent() < end && len(s.seeds) > 0 && ctx.Err() == nil; {
		s.next(ctx)
	}
	found, s.found = s.found, Findings{}
	return found, s.spent() - before
}

// IsOver reports whether every fault has had its turn.
func (s *Survey) IsOver() bool { return s.ledger != nil && len(s.seeds) == 0 }

// Outages counts those of its mapping, as far as it has mended that.
func (s *Survey) Outages() int64 { return s.harm.Outages }

func (s *Survey) spent() work.Steps { return s.steps + s.ledger.Steps() + s.paths.Steps }

// commonestCuts lists the cuts that failures of no tally sever, from the one that most of them do.
func (s *Survey) commonestCuts(severed iter.Seq2[[]network.RiskID, model.Cut]) (cuts []model.Cut) {
	times := map[model.Key]int{}
	for failure, cut := range severed {
		if s.counted[model.KeyOf(failure)] {
			continue
		}
		if times[cut.Key()]++; times[cut.Key()] == 1 {
			cuts = append(cuts, cut)
		}
	}
	slices.SortStableFunc(cuts, func(a, b model.Cut) int { return cmp.Or(times[b.Key()]-times[a.Key()], model.BySize(a, b)) })
	return cuts
}

// next works on one more fault. That starts as one cut. Whenever its best routes are known, it
// gains the cuts that they let failures sever.
func (s *Survey) next(ctx context.Context) {
	f, end := newFault(s), s.spent()+s.patience
	more := s.seeds[:1]
	s.seeds = s.seeds[1:]
	for f.gain(ctx, more) && f.solve(ctx, end) {
		s.tryOut(ctx, f.best)
		s.keepIfBetter(ctx, f.links)
		more = s.commonestCuts(s.severedNear(ctx, f.links))
	}
	s.tryOut(ctx, routesOf(s.mapping, f.links))
	if f.proved.Least > 0 {
		s.found.Tallies = append(s.found.Tallies, &f.proved)
		for _, failure := range f.proved.Failures {
			s.counted[model.KeyOf(failure)] = !s.model.IsFirm(failure)
		}
	}
	s.seeds = slices.DeleteFunc(s.seeds, func(cut model.Cut) bool { return holds(f.cuts, cut) })
}

// severedNear yields the failures that sever a cut with one of some links. In a small design, all links are near.
func (s *Survey) severedNear(ctx context.Context, links []network.LinkID) iter.Seq2[[]network.RiskID, model.Cut] {
	if len(s.model.Links) <= tuning.MostFaultLinks {
		links = s.model.Whole().LinkIDs()
	}
	return func(yield func([]network.RiskID, model.Cut) bool) {
		for _, link := range links {
			for failure, cut := range s.ledger.Severed(ctx, link) {
				if !yield(failure, cut) {
					return
				}
			}
		}
	}
}

func routesOf(mapping network.Mapping, links []network.LinkID) model.Mend {
	routes := model.Mend{}
	for _, link := range links {
		routes[link] = mapping[link]
	}
	return routes
}

// tryOut puts some routes in the trial.
func (s *Survey) tryOut(ctx context.Context, routes model.Mend) {
	for _, link := range slices.Sorted(maps.Keys(routes)) {
		if !slices.Equal(s.trial[link], routes[link]) {
			s.move(s.ledger.Position(ctx, link), routes[link])
		}
	}
}

func (s *Survey) move(p census.Position, path network.Lightpath) {
	s.ledger.Move(p, path)
	s.trial[p.Link] = path
}

// keepIfBetter makes the trial the mapping if it does less harm. The two differ only in some links.
func (s *Survey) keepIfBetter(ctx context.Context, links []network.LinkID) {
	if s.ledger.Total.Compare(s.harm) < 0 && ctx.Err() == nil {
		s.harm, s.found.Mends = s.ledger.Total, append(s.found.Mends, routesOf(s.trial, links))
		copy(s.mapping, s.trial)
	}
}
