// Package tally bounds the failures that disconnect the routers, one fault at a time.
//
// A fault is a few cuts that share links. With all other links taken to be up, every way to route its
// links can be tried, and the fewest failures that sever one of its cuts are a bound. No failure is counted
// against two faults, so their bounds add up. The routes that reach a fault's bound may also mend the mapping.
package tally

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Tally says that at least so many of some failures sever one of some cuts, under any mapping in question.
type Tally struct {
	Cuts     []model.Cut
	Failures [][]network.RiskID // each in order; those that are firm are never among the ones that do
	Least    int
}

// Written returns the tally as the checker reads it.
func (t *Tally) Written(m *model.Model) *certificate.Tally {
	written, isListed := &certificate.Tally{Least: int64(t.Least)}, map[model.Key]bool{}
	for _, cut := range t.Cuts {
		if key := model.KeyOf(cut.Links); !isListed[key] {
			isListed[key], written.Cuts = true, append(written.Cuts, m.LinkNames(cut.Links))
		}
	}
	for _, failure := range t.Failures {
		written.Failures = append(written.Failures, m.RiskNames(failure))
	}
	return written
}

// Unavoidable returns the failures that disconnect every mapping, with a tally for each cut that they are sure
// to sever. Any mapping will do to find them. It means nothing if ctx ends.
func Unavoidable(ctx context.Context, m *model.Model, mapping network.Mapping) (tallies []*Tally) {
	judge, paths, ofCut := census.New(m, mapping), route.NewFinder(m), map[model.Key]*Tally{}
	for o := range census.New(m, mapping).Strandings(ctx) {
		cut, isSure := judge.SureCut(ctx, o, paths)
		if !isSure {
			continue
		}
		t := ofCut[cut.Key()]
		if t == nil {
			t = &Tally{Cuts: []model.Cut{cut}}
			ofCut[cut.Key()], tallies = t, append(tallies, t)
		}
		t.Failures, t.Least = append(t.Failures, o.Failure), t.Least+1
	}
	return tallies
}
