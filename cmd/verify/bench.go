package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/cmd/verify/internal/cmdline"
	"github.com/ksmart/ksmart/internal/bench/harness"
	"github.com/ksmart/ksmart/internal/bench/measure"
	"github.com/ksmart/ksmart/internal/search"
)

type benchOptions struct {
	request harness.RunRequest
	// save is nil for the folder beside the records, and empty for none.
	save *string
	json bool
}

func benchCommand() cmdline.Command {
	var o benchOptions
	return cmdline.Command{
		Name:      "bench",
		Summary:   "run a suite of instances under several settings, and beside other programs",
		Arguments: "MANIFEST.csv",
		Examples: []cmdline.Example{
			{Purpose: "Compare two levels of reduction on a new suite", Lines: []string{
				"verify generate --map gabriel:30 --routers 8 --count 2 --suite suite",
				"verify bench suite/manifest.csv --reduce smart,none --out runs.jsonl",
			}},
			{Purpose: "Cross-check a heuristic on that suite", Lines: []string{
				"verify bench suite/manifest.csv --against 'verify baseline pattern-smart {}'",
			}},
		},
		Flags: slices.Concat(contenderFlags(&o.request.Contenders), chooserFlags(&o.request.Selection), []cmdline.Flag{
			continuityFlag(&o.request.Continuity),
			outFlag(&o.request.Records, "append a JSON line per run to `FILE`, and skip the runs that it holds"),
			{
				Name: "retry-failed", Category: outputFlags, Value: cmdline.Switch(&o.request.RetryFailed),
				Usage: "repeat the runs in --out that crashed or gave no answer",
			},
			{
				Name: "save", Category: outputFlags, Value: cmdline.Maybe(&o.save, cmdline.Folder.OrEmpty()), Absent: "beside --out",
				Usage: "save an instance for each disagreement in `FOLDER`",
			},
			{
				Name: "shrink", Category: outputFlags, Value: cmdline.One(&o.request.Shrink, timeSpan), Default: "3s",
				Usage: "spend up to `TIME` on making each one small; 0 saves it as it is",
			},
		}, summaryFlags(&o.request.Outputs, &o.json)),
		Run: o.run,
	}
}

func contenderFlags(o *harness.Contenders) []cmdline.Flag {
	return []cmdline.Flag{
		{
			Name: "reduce", Category: mainFlags, Value: cmdline.List(&o.Reductions, oneOf[ksmart.Reduction](search.ReductionNames())), Default: string(ksmart.ReduceSmart),
			Usage: "run at each level in `LIST`",
		},
		{
			Name: "backend", Category: mainFlags, Value: cmdline.List(&o.Backends, oneOf[ksmart.Backend](search.BackendNames())), Default: string(ksmart.BackendAuto),
			Usage: "run with each back end in `LIST`",
		},
		{
			Name: "against", Category: mainFlags, Value: cmdline.Append(&o.Against, cmdline.Text),
			Usage: "also run `COMMAND`, with {} for the instance file",
		},
		minimizeFlag(&o.Minimize),
		portableFlag(&o.Portable),
		seedFlag(&o.Seed),
		workersFlag(&o.Workers),
		{
			Name: "timeout", Category: limitFlags, Value: cmdline.One(&o.Timeout, timeSpan), Default: "10s",
			Usage: "stop each run after `TIME`; 0 for no limit",
		},
		{
			Name: "grace", Category: limitFlags, Value: cmdline.One(&o.Grace, timeSpan), Default: "0",
			Usage: "let other programs run for `TIME` past the limit, to start up and to answer",
		},
		{
			Name: "memory", Category: limitFlags, Value: cmdline.One(&o.MemoryBytes, memorySize.OrEmpty()), Absent: "no limit",
			Usage: "stop each run that needs more than `SIZE`, such as 512MiB or 2GiB",
		},
	}
}

func chooserFlags(o *harness.Selection) []cmdline.Flag {
	labels := cmdline.OneOf(ksmart.Feasible, ksmart.Infeasible, ksmart.Unknown)
	return []cmdline.Flag{
		{
			Name: "only", Category: selectionFlags, Value: cmdline.One(&o.Only, pattern),
			Usage: "take the instances whose names match `REGEXP`",
		},
		{
			Name: "expected", Category: selectionFlags, Value: cmdline.List(&o.Expected, labels),
			Usage: "take the instances with a label in `LIST`",
		},
		{
			Name: "shard", Category: selectionFlags, Value: cmdline.One(&o.Shard, shard), Default: "1/1",
			Usage: "take part `I/N` of those, from 1/N to N/N",
		},
	}
}

// memorySize is in bytes. It takes MB and GB for MiB and GiB, as Slurm does.
var memorySize = cmdline.Type[int64]{Parse: func(size string) (int64, error) {
	short := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(size), "B"), "I")
	for suffix, unit := range map[string]float64{"M": 1 << 20, "G": 1 << 30} {
		digits, hasUnit := strings.CutSuffix(short, suffix)
		amount, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if bytes := amount * unit; hasUnit && err == nil && 1 <= bytes && bytes < 1<<62 {
			return int64(bytes), nil
		}
	}
	return 0, cmdline.MustBe(size, "a size such as 512MiB or 2GiB")
}}

var pattern = cmdline.Type[*regexp.Regexp]{Parse: func(text string) (*regexp.Regexp, error) {
	compiled, err := regexp.Compile(text)
	if err != nil {
		return nil, fmt.Errorf("is no regular expression: %w", err)
	}
	return compiled, nil
}}

var shard = cmdline.Type[harness.Shard]{Parse: func(text string) (harness.Shard, error) {
	numberText, countText, _ := strings.Cut(text, "/")
	number, numberErr := strconv.Atoi(numberText)
	count, countErr := strconv.Atoi(countText)
	if numberErr != nil || countErr != nil || number < 1 || number > count {
		return harness.Shard{}, cmdline.MustBe(text, "I/N with I from 1 to N")
	}
	return harness.Shard{Number: number, Count: count}, nil
}}

func (o *benchOptions) run(ctx context.Context, std cmdline.Streams, arguments []string) error {
	if len(arguments) == 0 || arguments[0] == "" {
		return errors.New("bench needs a manifest; verify generate --suite makes one")
	}
	if len(arguments) > 1 {
		return fmt.Errorf("unexpected argument %q: bench reads one manifest", arguments[1])
	}
	line := startProgress(std.Err)
	request := o.request
	request.Manifest, request.Disagreements = arguments[0], o.disagreementsFolder()
	request.CheckOutputs, request.Note, request.Progress = outputChecker(request.Outputs), notePrinter(std), line.set
	summary, err := harness.Run(ctx, request)
	err = reportSummary(std, summary, o.json, cmp.Or(line.end(), err))
	if errors.Is(err, context.Canceled) {
		return stopped(std, "interrupted; with --out, the same command goes on from here")
	}
	return err
}

// disagreementsFolder is empty if none are to be saved.
func (o *benchOptions) disagreementsFolder() string {
	records := o.request.Records
	switch {
	case o.save != nil:
		return *o.save
	case records != "":
		return strings.TrimSuffix(records, filepath.Ext(records)) + "-disagreements"
	}
	return ""
}

// supervisorCommand is how bench starts each program. It is not for users.
func supervisorCommand() cmdline.Command {
	return cmdline.Command{Name: measure.SupervisorCommand, Run: func(ctx context.Context, std cmdline.Streams, _ []string) error {
		return measure.Supervise(ctx, std.In, std.Out)
	}}
}
