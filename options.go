package ksmart

import (
	"errors"

	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

// Options steer a search. The zero value is the default.
type Options struct {
	Reduce  Reduction
	Backend Backend
	// Seed, with one worker, makes a run reproducible.
	Seed uint64
	// Workers is how many goroutines may search at once. 0 means one for each core.
	Workers int
	// Progress, if set, is told of each stage as it starts, and of a cost as it falls, by one goroutine at a time.
	Progress func(Progress)

	// The rest are for [Solve] alone, but that [Repair] takes From.

	// Candidates, unless 0, restricts each link to that many of its shortest lightpaths.
	Candidates int
	// Minimize, if set, asks for the cheapest survivable mapping.
	Minimize Metric
	// UpTo, with [Failures], asks for the k-survivable mapping that the fewest failures of up to that many
	// risks disconnect. It must be more than k.
	UpTo int
	// From is today's mapping, for [Moves] or a repair. It pins nothing, and need not survive or obey the
	// rules. A link with a nil lightpath is new, and counts as moved.
	From network.Mapping
	// MaxK asks for the largest k with a survivable mapping, whatever the instance's is.
	MaxK bool
	// Portable searches with only the rules whose evidence can be exported whole, for other people's checkers.
	// It cannot go with [Failures].
	Portable bool
	// Contraction, if set, is where the search starts. It must have been made of the same *Instance.
	// With [ReduceNone] its residual graph goes to the back end as it is; the other levels
	// contract it further. It cannot go with Candidates or MaxK, under which its pieces may not survive.
	Contraction *reduce.Contraction

	_ struct{}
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

// Backend names the exact solver. The learner and gophersat are built in, and the others are programs on PATH.
type Backend string

// The back ends. The empty string means BackendAuto.
const (
	// BackendAuto uses no other program.
	BackendAuto      Backend = "auto"
	BackendLearner   Backend = "learner"
	BackendGophersat Backend = "gophersat"
	BackendCadical   Backend = "cadical"
	BackendLPSolve   Backend = "lp_solve"
	BackendCBC       Backend = "cbc"
)

// Metric is what a mapping costs.
type Metric string

// The metrics.
const (
	// Hops and Length are summed over all lightpaths.
	Hops   Metric = "hops"
	Length Metric = "length"
	// Wavelengths is the load of the fullest fiber or, with continuity, the channels used.
	Wavelengths Metric = "wavelengths"
	// Moves counts the links whose lightpaths differ from those in [Options.From].
	Moves Metric = "moves"
	// Failures counts those that disconnect the routers, or after which the traffic does not fit. If it
	// cannot be 0, the verdict is [Infeasible], and the mapping is the best one.
	Failures Metric = "failures"
	// Utilization is the least whole percent at which the traffic fits after every failure. The instance's
	// limit on it plays no part, and the claim has that percent in its place.
	Utilization Metric = "utilization"
)

// Progress is where a search stands.
type Progress struct {
	Stage                          string
	ResidualRouters, ResidualLinks int
	// Objective and LowerBound are set in the stages "minimize" and "repair". They are not yet checked.
	Objective, LowerBound float64
	_                     struct{}
}

// common returns the options that every search heeds.
func (o Options) common() question.Options {
	common := question.Options{Backend: search.BackendName(o.Backend), Seed: o.Seed, Workers: o.Workers}
	if o.Progress != nil {
		common.Progress = func(p question.Progress) { o.Progress(newProgress(p)) }
	}
	return common
}

func newProgress(p question.Progress) Progress {
	progress := Progress{Stage: string(p.Stage), ResidualRouters: p.ResidualRouters, ResidualLinks: p.ResidualLinks}
	if p.Cost != nil {
		progress.Objective, progress.LowerBound = p.Cost.Objective, p.Cost.LowerBound
	}
	return progress
}

func (o Options) refuseThoseOfSolve() error {
	if o.Candidates != 0 || o.Minimize != "" || o.UpTo != 0 || o.MaxK || o.Portable || o.Contraction != nil || (o.Reduce != "" && o.Reduce != ReduceSmart) {
		return errors.New("the options Reduce, Candidates, Minimize, UpTo, MaxK, Portable and Contraction are for Solve alone")
	}
	return nil
}
