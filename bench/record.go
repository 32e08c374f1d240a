package bench

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
)

// Version is the version of the records that this release writes. [Read] takes all
// versions up to it.
const Version = 1

// Record is one run.
type Record struct {
	Version int    `json:"version"`
	Name    string `json:"name"`
	// Digest tells apart instances that share a name.
	Digest   string              `json:"digest"`
	K        int                 `json:"k"`
	Routers  int                 `json:"routers"`
	Links    int                 `json:"links"`
	Expected certificate.Verdict `json:"expected,omitzero"`

	// Product is the version of the ksmart that made the record.
	Product string `json:"product"`
	// Label is what summaries call a program other than ksmart.
	Label    string   `json:"label,omitzero"`
	Settings Settings `json:"settings"`

	Ending  Ending              `json:"ending"`
	Verdict certificate.Verdict `json:"verdict"`
	// Certified says that the evidence passed Check.
	Certified bool   `json:"certified"`
	Reason    string `json:"reason,omitzero"`
	// Seconds is the wall time of the whole process.
	Seconds float64 `json:"seconds"`
	// CPUSeconds is the processor time of the process, with its children. Older records have none.
	CPUSeconds *float64 `json:"cpu_seconds,omitzero"`
	// ReportedSeconds is the time that another program says it took after its start-up.
	ReportedSeconds *float64 `json:"reported_seconds,omitzero"`
	PeakBytes       int64    `json:"peak_bytes"`
	Stats           *Stats   `json:"stats,omitzero"`
	Check           *Check   `json:"check,omitzero"`

	// Hops and Length are the totals of a certified mapping. Length needs every fiber's.
	Hops   *int     `json:"hops,omitzero"`
	Length *float64 `json:"length,omitzero"`
	Costs  *Costs   `json:"costs,omitzero"`
	// The next three are what the program said, under Settings.Minimize.
	Objective  *float64 `json:"objective,omitzero"`
	LowerBound *float64 `json:"lower_bound,omitzero"`
	Optimal    bool     `json:"optimal,omitzero"`
	// BoundCertified and OptimumCertified say that Check confirmed LowerBound and Optimal.
	BoundCertified   bool `json:"bound_certified,omitzero"`
	OptimumCertified bool `json:"optimum_certified,omitzero"`

	_ struct{}
}

// Costs are the costs that are known for a run, by goal. Records of the first release have none.
type Costs struct {
	// Mapping holds those of the run's certified mapping, as the benchmark added them up.
	Mapping map[ksmart.Metric]float64 `json:"mapping,omitempty"`
	// Best holds the optima that the manifest gives.
	Best map[ksmart.Metric]float64 `json:"best,omitempty"`

	_ struct{}
}

// Settings are all that steered a run, apart from its instance. They can be compared with ==.
type Settings struct {
	// Against is the command of a program other than ksmart.
	Against string `json:"against,omitzero"`
	// Build is a digest of the program's files, and of Tuning if there is any.
	Build    string `json:"build"`
	Reduce   string `json:"reduce,omitzero"`
	Backend  string `json:"backend,omitzero"`
	Minimize string `json:"minimize,omitzero"`
	Portable bool   `json:"portable,omitzero"`
	Seed     uint64 `json:"seed,omitzero"`
	Workers  int    `json:"workers,omitzero"`
	// Tuning is the value of KSMART_TUNING under which ksmart ran.
	Tuning string `json:"tuning,omitzero"`
	// A limit of 0 is none.
	TimeoutSeconds float64 `json:"timeout_seconds,omitzero"`
	MemoryBytes    int64   `json:"memory_bytes,omitzero"`
	// GraceSeconds is how long after the time limit another program is killed.
	GraceSeconds float64 `json:"grace_seconds,omitzero"`

	_ struct{}
}

// Ending says how a run ended.
type Ending string

// The endings. A run that went over a limit may still have a verdict.
const (
	Finished    Ending = "finished"
	OutOfTime   Ending = "timeout"
	OutOfMemory Ending = "memory"
	// Failed is a crash, a kill from outside, or output that holds no answer.
	Failed Ending = "failed"
)

// Stats are ksmart's own figures for a run.
type Stats struct {
	ResidualRouters int                `json:"residual_routers"`
	ResidualLinks   int                `json:"residual_links"`
	DecidedBy       string             `json:"decided_by,omitzero"`
	StageSeconds    map[string]float64 `json:"stage_seconds,omitzero"`

	_ struct{}
}

// Check is what `verify check --result` made of a run's evidence, in a process of its own.
type Check struct {
	Ending Ending `json:"ending"`
	Valid  bool   `json:"valid"`
	// Refused says that the evidence is wrong. If it is not valid either, the check did not end.
	Refused   bool    `json:"refused,omitzero"`
	Reason    string  `json:"reason,omitzero"`
	Seconds   float64 `json:"seconds"`
	PeakBytes int64   `json:"peak_bytes"`

	_ struct{}
}

// Read reads records to the end of r. It ignores blank lines and keys that it does not know.
func Read(r io.Reader) ([]Record, error) {
	var records []Record
	lines := bufio.NewReader(r)
	for number := 1; ; number++ {
		line, err := lines.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF")))
		if len(line) > 0 {
			record, err := parse(line)
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", number, err)
			}
			records = append(records, record)
		}
		if err != nil {
			return records, nil //nolint:nilerr // it is the end of the input
		}
	}
}

func parse(line []byte) (record Record, err error) {
	var head struct{ Version int }
	if json.Unmarshal(line, &head) == nil && head.Version > Version {
		return record, fmt.Errorf("the record has version %d, and this release reads up to version %d", head.Version, Version)
	}
	if err := json.Unmarshal(line, &record); err != nil {
		return record, fmt.Errorf("this is no record of a run: %w", err)
	}
	if record.Version < 1 || record.Name == "" || record.Ending == "" || record.Seconds < 0 {
		return record, errors.New(`this is no record of a run: it needs "version", "name", "ending" and "seconds" of 0 or more`)
	}
	return record, nil
}
