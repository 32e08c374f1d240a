package runner

import (
	"context"
	"fmt"
	"maps"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/bench/journal"
	"github.com/ksmart/ksmart/internal/bench/manifest"
)

// Suite is every contender on every entry.
type Suite struct {
	Entries    []manifest.Entry
	Contenders []Contender
	// Goal is what the contenders minimize, or the zero goal.
	Goal    goal.Goal
	Journal *journal.Journal
	// Earlier are the runs that need not be repeated.
	Earlier     []bench.Record
	RetryFailed bool
	// Starting is told of each new run, and of how many runs are done.
	Starting func(done int, instance string)
}

// RunSuite returns the suite's records, old and new. After an error it returns those
// that it has.
func (r *Runner) RunSuite(ctx context.Context, s Suite) (records []bench.Record, err error) {
	earlier := map[journal.Key]bench.Record{}
	for _, record := range s.Earlier {
		if record.Ending != bench.Failed || !s.RetryFailed {
			earlier[journal.KeyOf(&record)] = record
		}
	}
	for _, entry := range s.Entries {
		p, _, err := LoadProblem(entry, s.Goal)
		if err != nil {
			return records, err
		}
		if p.isLifted {
			entry = withLabelsOfLifted(entry, s.Goal)
		}
		for _, c := range s.Contenders {
			if err := ctx.Err(); err != nil {
				return records, err
			}
			record, done := earlier[journal.Key{Instance: journal.Instance{Name: p.Name, Digest: p.Digest}, Settings: c.Settings}]
			if !done {
				s.Starting(len(records), p.Name)
				record, err = r.Run(ctx, c, p)
				if err != nil {
					return records, fmt.Errorf("%q: %w", p.Name, err)
				}
			}
			relabel(&record, entry, c)
			if !done {
				if err := s.Journal.Append(record); err != nil {
					return records, err
				}
			}
			records = append(records, record)
		}
	}
	return records, nil
}

// withLabelsOfLifted keeps the labels that still hold once a goal has made the instance easier.
func withLabelsOfLifted(entry manifest.Entry, g goal.Goal) manifest.Entry {
	entry.Best = maps.Clone(entry.Best)
	maps.DeleteFunc(entry.Best, func(metric ksmart.Metric, _ float64) bool { return metric != g.Name })
	if entry.Expected == certificate.Infeasible {
		entry.Expected = certificate.Unknown
	}
	return entry
}

// relabel gives a record the current labels, which may have been edited since it was made.
func relabel(record *bench.Record, entry manifest.Entry, c Contender) {
	record.Expected, record.Label = entry.Expected, c.Label
	costs := bench.Costs{Best: entry.Best}
	if record.Costs != nil {
		costs.Mapping = record.Costs.Mapping
	}
	record.Costs = nil
	if len(costs.Best)+len(costs.Mapping) > 0 {
		record.Costs = &costs
	}
}
