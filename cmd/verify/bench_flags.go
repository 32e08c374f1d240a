package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/bench/manifest"
	"github.com/ksmart/ksmart/internal/bench/runner"
	"github.com/ksmart/ksmart/internal/bench/shrink"
)

func contenderFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "reduce", Value: string(ksmart.ReduceSmart), Usage: "run at each level in `LIST`: smart, patterns, none"},
		&cli.StringFlag{Name: "backend", Value: string(ksmart.BackendAuto), Usage: "run with each back end in `LIST`: auto, gophersat, cadical, lp_solve, cbc"},
		&cli.StringFlag{Name: "minimize", Usage: "find the mapping with the least `METRIC`, hops or length"},
		&cli.Uint64Flag{Name: "seed", Base: 10, Usage: "seed each search with `N`"},
		&cli.IntFlag{Name: "workers", Base: 10, Usage: "give each search `N` threads", DefaultText: "one per core"},
		&cli.StringSliceFlag{Name: "against", Usage: "also run `COMMAND`, with {} for the instance file; may be repeated"},
		&cli.StringFlag{Name: "timeout", Value: "10s", Usage: "stop each run after `TIME`; 0 for no limit"},
		&cli.StringFlag{Name: "memory", Usage: "stop each run that needs more than `SIZE`, such as 512MiB or 2GiB", DefaultText: "no limit"},
	}
}

func selectionFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "only", Usage: "take the instances whose names match `REGEXP`"},
		&cli.StringFlag{Name: "expected", Usage: "take the instances with a label in `LIST`: feasible, infeasible, unknown"},
		&cli.StringFlag{Name: "shard", Usage: "take part `I/N` of those, from 1/N to N/N"},
	}
}

func chooseContenders(ctx context.Context, c *cli.Context, r *runner.Runner) ([]runner.Contender, error) {
	timeout, timeoutErr := parseTimeout(c.String("timeout"))
	memory, memoryErr := parseMemory(c.String("memory"))
	word := func(item string) (string, error) { return item, nil } // solve judges it
	levels, levelErr := parseList(c, "reduce", word)
	backends, backendErr := parseList(c, "backend", word)
	if err := cmp.Or(timeoutErr, memoryErr, levelErr, backendErr); err != nil {
		return nil, err
	}
	settings := bench.Settings{
		Minimize: c.String("minimize"), Seed: c.Uint64("seed"), Workers: c.Int("workers"),
		TimeoutSeconds: timeout.Seconds(), MemoryBytes: memory,
	}
	var contenders []runner.Contender
	for _, settings.Backend = range backends {
		for _, settings.Reduce = range levels {
			product := r.Product(settings)
			if err := r.Try(ctx, product); err != nil {
				return nil, err
			}
			contenders = append(contenders, product)
		}
	}
	for _, command := range c.StringSlice("against") {
		rival, err := r.Against(command, settings)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(contenders, func(other runner.Contender) bool { return other.Settings == rival.Settings }) {
			return nil, fmt.Errorf("--against %q is given twice", rival.Settings.Against)
		}
		contenders = append(contenders, rival)
	}
	return contenders, nil
}

// parseMemory takes MB and GB for MiB and GiB, as Slurm does. It returns 0 for no limit.
func parseMemory(size string) (int64, error) {
	if size == "" {
		return 0, nil
	}
	short := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(size), "B"), "I")
	for suffix, unit := range map[string]float64{"M": 1 << 20, "G": 1 << 30} {
		digits, hasUnit := strings.CutSuffix(short, suffix)
		if amount, err := strconv.ParseFloat(strings.TrimSpace(digits), 64); hasUnit && err == nil && 1 <= amount*unit && amount*unit < 1<<62 {
			return int64(amount * unit), nil
		}
	}
	return 0, fmt.Errorf("--memory is %q, but must be a size such as 512MiB or 2GiB", size)
}

func selectEntries(c *cli.Context, entries []manifest.Entry) ([]manifest.Entry, error) {
	only, err := regexp.Compile(c.String("only"))
	if err != nil {
		return nil, fmt.Errorf("--only: %w", err)
	}
	labels, err := parseList(c, "expected", func(word string) (label ksmart.Verdict, err error) {
		err = label.UnmarshalText([]byte(word))
		return label, err
	})
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(e manifest.Entry) bool {
		return !only.MatchString(e.Name) || labels != nil && !slices.Contains(labels, e.Expected)
	})
	if len(entries) == 0 {
		return nil, errors.New("--only and --expected leave none of the manifest's instances")
	}
	if !c.IsSet("shard") {
		return entries, nil
	}
	partText, partsText, _ := strings.Cut(c.String("shard"), "/")
	part, partErr := strconv.Atoi(partText)
	parts, partsErr := strconv.Atoi(partsText)
	if partErr != nil || partsErr != nil || part < 1 || part > parts {
		return nil, fmt.Errorf("--shard is %q, but must be I/N with I from 1 to N", c.String("shard"))
	}
	// Rows are dealt in turn, since neighbors tend to be equally hard.
	var dealt []manifest.Entry
	for i, entry := range entries {
		if i%parts == part-1 {
			dealt = append(dealt, entry)
		}
	}
	return dealt, nil
}

func chooseSaver(c *cli.Context, r *runner.Runner) (shrink.Saver, error) {
	budget, err := parseTimeout(c.String("shrink"))
	if err != nil {
		return shrink.Saver{}, fmt.Errorf("--shrink is %q, but must be a time such as 3s, or 0", c.String("shrink"))
	}
	folder := c.String("save")
	if out := c.String("out"); !c.IsSet("save") && out != "" {
		folder = strings.TrimSuffix(out, filepath.Ext(out)) + "-disagreements"
	}
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return shrink.Saver{}, fmt.Errorf("%q is a file, but disagreements need a folder; name one with --save", folder)
	}
	return shrink.Saver{Runner: r, Folder: folder, Budget: budget}, nil
}
