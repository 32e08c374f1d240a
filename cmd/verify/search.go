package main

import (
	"cmp"
	"context"

	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/show/prose"
)

// oneOf is the type of a flag whose values are the names in a table, for solve and its like as for bench.
func oneOf[Name ~string](names []string) cmdline.Type[Name] {
	values := make([]Name, len(names))
	for i, name := range names {
		values[i] = Name(name)
	}
	return cmdline.OneOf(values...)
}

// solverFlags are those of every command that runs the solver.
func solverFlags(o *question.Options) []cmdline.Flag {
	backends := oneOf[search.BackendName](search.BackendNames())
	backend := cmdline.Flag{
		Name: "backend", Category: searchFlags, Value: cmdline.One(&o.Backend, backends.OrEmpty()), Default: backends.Choices[0],
		Usage: "solve with the back end `NAME`",
	}
	return []cmdline.Flag{backend, seedFlag(&o.Seed), workersFlag(&o.Workers)}
}

func seedFlag(seed *uint64) cmdline.Flag {
	return cmdline.Flag{
		Name: "seed", Category: searchFlags, Value: cmdline.One(seed, cmdline.Uint64), Default: "0",
		Usage: "seed the search with `N`; on one thread it reproduces a run",
	}
}

func workersFlag(workers *int) cmdline.Flag {
	return cmdline.Flag{
		Name: "workers", Category: searchFlags, Value: cmdline.One(workers, cmdline.Int), Absent: "one per core",
		Usage: "search on `N` threads",
	}
}

func reduceFlag(level *search.ReductionName) cmdline.Flag {
	reductions := oneOf[search.ReductionName](search.ReductionNames())
	return cmdline.Flag{
		Name: "reduce", Category: searchFlags, Value: cmdline.One(level, reductions.OrEmpty()), Default: reductions.Choices[0],
		Usage: "reduce at `LEVEL`",
	}
}

func portableFlag(portable *bool) cmdline.Flag {
	return cmdline.Flag{
		Name: "portable", Category: searchFlags, Value: cmdline.Switch(portable),
		Usage: "use only evidence that export can write whole, for other checkers",
	}
}

func minimizeFlag[Metric ~string](metric *Metric) cmdline.Flag {
	metrics := oneOf[Metric](objective.Names())
	return cmdline.Flag{
		Name: "minimize", Category: mainFlags, Value: cmdline.One(metric, metrics.OrEmpty()),
		Usage: "find the mapping of least `METRIC`",
	}
}

func upToFlag(risks *int) cmdline.Flag {
	return cmdline.Flag{
		Name: "up-to", Category: mainFlags, Value: cmdline.One(risks, cmdline.Positive), Absent: "k",
		Usage: "with the metric failures, count those of up to `N` risks, among the mappings that survive k",
	}
}

// withProgress asks a question that heeds the options, and shows its progress on standard error. An
// optimizer may go on for ever, so without a deadline it does that even where there is no terminal.
func withProgress[Answer any](
	ctx context.Context, in *input, options *question.Options, optimizes bool, ask func() (Answer, error),
) (answer Answer, err error) {
	line := startProgress(in.std.Err)
	if _, isTimed := ctx.Deadline(); optimizes && !isTimed {
		line.remind(in.std.Err, tuning.FirstReminder)
	}
	defer func() {
		err = cmp.Or(line.end(), err)
		if work.IsOutOfMemory(ctx) {
			in.note(outOfMemoryNote)
		}
	}()
	hasCost := false
	options.Progress = func(p question.Progress) {
		switch text := prose.Progress(in.Instance, p); {
		case p.Cost != nil || !optimizes:
			hasCost = p.Cost != nil
			line.set(text)
		case !hasCost: // after that, the stages of inner searches would only hide the cost
			line.set("no cost yet (" + text + ")")
		}
	}
	return ask()
}
