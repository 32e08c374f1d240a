package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/benchcmd"
)

func contenderFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "reduce", Value: string(ksmart.ReduceSmart), Usage: "run at each level in `LIST`: smart, patterns, none"},
		&cli.StringFlag{Name: "backend", Value: string(ksmart.BackendAuto), Usage: "run with each back end in `LIST`: auto, learner, gophersat, cadical, lp_solve, cbc"},
		&cli.StringFlag{Name: "minimize", Usage: "find the mapping with the least `METRIC`: hops, length, wavelengths, moves or failures"},
		&cli.Uint64Flag{Name: "seed", Base: 10, Usage: "seed each search with `N`"},
		&cli.IntFlag{Name: "workers", Base: 10, Usage: "give each search `N` threads", DefaultText: "one per core"},
		&cli.StringSliceFlag{Name: "against", Usage: "also run `COMMAND`, with {} for the instance file; may be repeated"},
		&cli.StringFlag{Name: "timeout", Value: "10s", Usage: "stop each run after `TIME`; 0 for no limit"},
		&cli.StringFlag{Name: "grace", Value: "0", Usage: "let other programs run for `TIME` past the limit, to start up and to answer"},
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

func parseContenders(c *cli.Context) (benchcmd.Contenders, error) {
	timeout, timeoutErr := parseTimeout(c.String("timeout"))
	grace, graceErr := parseSpan(c, "grace")
	memory, memoryErr := parseMemory(c.String("memory"))
	reductions, reduceErr := parseList(c, "reduce", verbatim)
	backends, backendErr := parseList(c, "backend", verbatim)
	return benchcmd.Contenders{
		Reductions: reductions, Backends: backends, Minimize: c.String("minimize"), Seed: c.Uint64("seed"), Workers: c.Int("workers"),
		Against: c.StringSlice("against"), Timeout: timeout, Grace: grace, MemoryBytes: memory,
	}, cmp.Or(timeoutErr, graceErr, memoryErr, reduceErr, backendErr)
}

// parseSpan reads a flag that is a time, and for which 0 is no time at all.
func parseSpan(c *cli.Context, flag string) (time.Duration, error) {
	span, err := parseTimeout(c.String(flag))
	if err != nil {
		return 0, fmt.Errorf("--%s is %q, but must be a time such as 3s, or 0", flag, c.String(flag))
	}
	return span, nil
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

func parseSelection(c *cli.Context) (benchcmd.Selection, error) {
	only, err := regexp.Compile(c.String("only"))
	if err != nil {
		return benchcmd.Selection{}, fmt.Errorf("--only: %w", err)
	}
	labels, labelErr := parseList(c, "expected", func(word string) (label ksmart.Verdict, err error) {
		err = label.UnmarshalText([]byte(word))
		return label, err
	})
	shard, shards, shardErr := parseShard(c)
	return benchcmd.Selection{Only: only, Expected: labels, Shard: shard, Shards: shards}, cmp.Or(labelErr, shardErr)
}

func parseShard(c *cli.Context) (shard, shards int, err error) {
	if !c.IsSet("shard") {
		return 1, 1, nil
	}
	shardText, shardsText, _ := strings.Cut(c.String("shard"), "/")
	shard, shardErr := strconv.Atoi(shardText)
	shards, shardsErr := strconv.Atoi(shardsText)
	if shardErr != nil || shardsErr != nil || shard < 1 || shard > shards {
		return 0, 0, fmt.Errorf("--shard is %q, but must be I/N with I from 1 to N", c.String("shard"))
	}
	return shard, shards, nil
}

// parseList reads a flag whose items are separated by commas.
func parseList[T any](c *cli.Context, flag string, parse func(string) (T, error)) ([]T, error) {
	if c.String(flag) == "" && !c.IsSet(flag) {
		return nil, nil
	}
	var values []T
	var seen []string
	for item := range strings.SplitSeq(c.String(flag), ",") {
		item = strings.TrimSpace(item)
		if item == "" || slices.Contains(seen, item) {
			return nil, fmt.Errorf("--%s is %q, which has an empty or repeated item", flag, c.String(flag))
		}
		value, err := parse(item)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		values, seen = append(values, value), append(seen, item)
	}
	return values, nil
}

// verbatim leaves an item of a list for the harness to judge.
func verbatim(item string) (string, error) { return item, nil }
