package ksmart

import (
	"fmt"
	"runtime"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
)

// maxWorkers is far above any gain, and keeps a typing error from exhausting memory.
const maxWorkers = 256

// Options steer a search. The zero value is the default. No option changes a
// verdict, only whether and how soon one is reached.
type Options struct {
	Reduce Reduction
	// Seed, with one worker, makes a run reproducible.
	Seed uint64
	// Workers is how many goroutines may search at once. 0 means one for each core.
	Workers int
	// Progress, if set, is told of each stage as it starts, by one goroutine at a time.
	Progress func(Progress)
	_        struct{}
}

// Reduction says how much is done before the exact solver is asked.
type Reduction string

// The levels of reduction. The empty string means ReduceSmart.
const (
	// ReduceSmart screens, contracts patterns and large pieces, reroutes and tries tolls.
	ReduceSmart Reduction = "smart"
	// ReducePatterns screens, and contracts only the small patterns.
	ReducePatterns Reduction = "patterns"
	// ReduceNone leaves the whole instance to the back end.
	ReduceNone Reduction = "none"
)

// Progress is where a search stands.
type Progress struct {
	Stage                          string
	ResidualRouters, ResidualLinks int
	_                              struct{}
}

func (o Options) settings() (search.Settings, error) {
	settings := search.Settings{Seed: o.Seed, Workers: o.Workers}
	switch o.Reduce {
	case ReduceSmart, "":
		settings.Reduce = search.Smart
	case ReducePatterns:
		settings.Reduce = search.Patterns
	case ReduceNone:
		settings.Reduce = search.None
	default:
		return settings, fmt.Errorf("the reduction %q is none of smart, patterns and none", o.Reduce)
	}
	if o.Workers < 0 || o.Workers > maxWorkers {
		return settings, fmt.Errorf("the number of workers is %d, but must be from 1 to %d, or 0 for one per core", o.Workers, maxWorkers)
	}
	if o.Workers == 0 {
		settings.Workers = runtime.GOMAXPROCS(0)
	}
	if o.Progress != nil {
		settings.Progress = func(stage search.Stage, g *model.Residual) {
			o.Progress(Progress{Stage: string(stage), ResidualRouters: g.Size(), ResidualLinks: len(g.Edges)})
		}
	}
	return settings, nil
}
