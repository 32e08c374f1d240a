// Package question holds what all questions share: the options of their searches, and the time
// for an answer's details.
//
// Each package beneath it takes an instance and gives one typed answer, whose JSON is that of its
// command. Package show makes text, tables and the page of an answer, and the root package copies
// it into the public types. None of them imports the root.
package question

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// maxWorkers is far above any gain, and keeps a typing error from exhausting memory.
const maxWorkers = 256

// Options steer a search. The zero value is the default.
type Options struct {
	Backend search.BackendName
	Seed    uint64
	// Workers is how many goroutines may search at once. 0 means one for each core.
	Workers int
	// Progress, if set, is told of each stage as it starts, and of a cost as it falls, by one goroutine at a time.
	Progress func(Progress)
}

// Progress is where a search stands.
type Progress struct {
	Stage                          search.Stage
	ResidualRouters, ResidualLinks int
	// Cost is set while one is minimized, and has no metric if it is a repair's. It is not yet checked.
	Cost *certificate.Cost
}

// Validate refuses a malformed instance, and tuning values that could not be read.
func Validate(in *network.Instance) error { return cmp.Or(in.Validate(), tuning.Err()) }

// Settings checks the instance and the options, and returns the search's settings.
func (o Options) Settings(in *network.Instance) (settings search.Settings, err error) {
	if err := Validate(in); err != nil {
		return settings, err
	}
	if settings.Backend, err = o.Backend.Resolve(); err != nil {
		return settings, err
	}
	if o.Workers < 0 || o.Workers > maxWorkers {
		return settings, fmt.Errorf("the number of workers is %d, but must be from 1 to %d, or 0 for one per core", o.Workers, maxWorkers)
	}
	settings.Seed, settings.Workers = o.Seed, cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	if o.Progress != nil {
		settings.Progress = func(stage search.Stage, g *model.Residual) {
			o.Progress(Progress{Stage: stage, ResidualRouters: g.Size(), ResidualLinks: len(g.Edges)})
		}
		settings.Standing = func(cost, bound float64) {
			o.Progress(Progress{Stage: search.Repairing, Cost: &certificate.Cost{Objective: cost, LowerBound: bound}})
		}
	}
	return settings, nil
}
