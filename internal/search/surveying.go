package search

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/tally"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// surveying raises the bound by tallies. Each survey starts from the best plan, and is twice as patient as the last.
type surveying struct {
	*quotas
	survey    *tally.Survey
	completed work.Turn
	steps     work.Steps
	leastOf   map[model.Key]int // by the risks of a tally's failures: later surveys find many of them again
	mends     []model.Mend      // for rerouting to take
}

// follow starts a survey of a mapping, unless one is under way whose own is not much worse.
func (s *surveying) follow(best network.Mapping, outages int64) {
	switch {
	case s.survey == nil:
	case s.survey.IsOver():
		s.completed++
	case float64(s.survey.Outages()) <= tuning.StaleSurvey*float64(outages):
		return
	}
	s.survey = tally.NewSurvey(s.model, best, s.unavoidable, s.completed.Doubled(tuning.FirstFault))
}

func (s *surveying) run(ctx context.Context, budget work.Steps) {
	found, spent := s.survey.Run(ctx, budget)
	s.steps += spent
	for _, t := range found.Tallies {
		if key := model.KeyOf(slices.Concat(t.Failures...)); t.Least > s.leastOf[key] {
			s.leastOf[key] = t.Least
			s.add(certificate.Limit{Tally: t.Written(s.model)}, t.Failures, t.Least)
		}
	}
	s.mends = append(s.mends, found.Mends...)
}
