// Package harness does the work of the commands generate, bench and summarize.
package harness

import (
	"io"
	"regexp"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/bench/generate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// GenerateRequest asks for an instance of every combination of map, design, routers, k and seed.
type GenerateRequest struct {
	Physical []format.Source
	// Adjust gives each instance the limits and risks that were asked for.
	Adjust func(*network.Instance)
	// Maps, Designs and Routers are spelled as on the command line.
	Maps, Designs, Routers []string
	Ks                     []int
	Traffic                generate.Traffic
	// The seeds are Seed and the Count-1 numbers after it.
	Seed  uint64
	Count int

	// The instances go to the folder Suite. Without it, one goes to the file Out, or to Stdout.
	Suite, Out string
	Stdout     io.Writer
	Note       func(string)
}

// RunRequest asks for every contender's run on every chosen instance of a manifest.
type RunRequest struct {
	Manifest string
	Selection
	Contenders
	Outputs
	// CheckOutputs refuses, before any long work, outputs that could not be saved beside these inputs.
	CheckOutputs func(inputs []string) error
	// Continuity turns it on for every instance.
	Continuity  bool
	RetryFailed bool
	// Disagreements, unless empty, is the folder for an instance of each.
	Disagreements string
	// Shrink is the time for making each of those small.
	Shrink time.Duration

	Note, Progress func(string)
}

// Selection chooses among a manifest's rows.
type Selection struct {
	// Only, unless nil, matches the names to take.
	Only *regexp.Regexp
	// Expected, unless nil, lists the labels to take.
	Expected []certificate.Verdict
	Shard    Shard
}

// Shard is one of Count equal parts of a suite. Its Number counts from 1.
type Shard struct{ Number, Count int }

// Contenders are ksmart under each pair of a reduction and a back end, and other programs.
type Contenders struct {
	Reductions []ksmart.Reduction
	Backends   []ksmart.Backend
	Minimize   ksmart.Metric
	Portable   bool
	Seed       uint64
	Workers    int
	// Against holds the commands of the other programs.
	Against []string
	// A limit of 0 is none.
	Timeout     time.Duration
	MemoryBytes int64
	// Grace is how long after Timeout another program is killed.
	Grace time.Duration
}

// Outputs are the files to write. An empty path asks for none.
type Outputs struct{ Records, CSV, Page string }
