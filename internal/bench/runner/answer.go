package runner

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// outputName is what messages call a program's standard output.
const outputName = "its output"

var errNoAnswer = errors.New("it printed neither a verdict nor a mapping")

// answer is what a program printed.
type answer struct {
	claim certificate.Claim
	figures
}

// figures are what a program says beside its claim.
type figures struct {
	Reason string       `json:"reason"`
	Stats  *bench.Stats `json:"stats"`
	optimality
	// reportedSeconds is the time that another program gives for itself.
	reportedSeconds *float64
}

// optimality is a program's word on the cost of its mapping.
type optimality struct {
	Metric     string   `json:"metric"`
	Objective  *float64 `json:"objective"`
	LowerBound *float64 `json:"lower_bound"`
	Optimal    bool     `json:"optimal"`
	// upTo is set if it counts failures beyond k, which is no goal of a benchmark.
	upTo *float64
}

// addTo notes an answer in the record of the run that gave it, and whether it came late.
func (a answer) addTo(record *bench.Record) {
	settings := record.Settings
	record.Verdict, record.Reason, record.Stats = a.claim.Verdict, a.Reason, a.Stats
	// A cost means nothing under another goal. A program that names none is taken to have ours.
	if settings.Minimize != "" && cmp.Or(a.Metric, settings.Minimize) == settings.Minimize && a.upTo == nil {
		record.Objective, record.LowerBound, record.Optimal = a.Objective, a.LowerBound, a.Optimal
	}
	seconds := record.Seconds
	if a.reportedSeconds != nil && *a.reportedSeconds > 0 && *a.reportedSeconds <= record.Seconds {
		record.ReportedSeconds, seconds = a.reportedSeconds, *a.reportedSeconds
	}
	if settings.TimeoutSeconds > 0 && seconds > settings.TimeoutSeconds {
		record.Ending = bench.OutOfTime
	}
}

func (a answer) hasEvidence() bool {
	return a.claim.Certificate != nil || a.claim.Verdict == certificate.Feasible && a.claim.Mapping != nil
}

func ownAnswer(output []byte) (a answer, err error) {
	a.claim, err = format.ParseClaim(outputName, output)
	if err != nil {
		return a, err
	}
	err = json.Unmarshal(output, &a.figures)
	return a, err
}

// otherAnswer reads another program's output: JSON after any other lines, or a last line that is a verdict,
// or a mapping as a table.
func otherAnswer(output []byte, in *network.Instance) (a answer, err error) {
	a.claim = certificate.Claim{Version: certificate.Version, K: in.K}
	output = bytes.TrimSpace(bytes.TrimPrefix(output, []byte("\uFEFF")))
	defer func() { a.claim.Version = max(a.claim.Version, evidence.LowestVersion(&a.claim)) }() // channels need a newer one
	if value := finalJSON(output); value != nil {
		err = a.readJSON(value, in)
		return a, err
	}
	if a.claim.Verdict.UnmarshalText(bytes.ToLower(lastLine(output))) == nil {
		return a, nil
	}
	routes, _, err := format.ParseMapping(outputName, output, in)
	links := in.Index().Links
	for _, route := range routes {
		// Almost any text passes for a table, so it must name a link.
		if _, known := links[route.Link]; known {
			a.claim.Verdict, a.claim.Mapping = certificate.Feasible, routes
			return a, nil
		}
	}
	if err != nil && len(output) > 0 {
		return a, fmt.Errorf("%w (as a mapping: %w)", errNoAnswer, err)
	}
	return a, errNoAnswer
}

func (a *answer) readJSON(value []byte, in *network.Instance) (err error) {
	var fields struct {
		Verdict, Mapping, Certificate, Metric, Objective, Optimal, Seconds json.RawMessage
		LowerBound                                                         json.RawMessage `json:"lower_bound"`
		UpTo                                                               json.RawMessage `json:"up_to"`
	}
	if value[0] == '[' {
		fields.Mapping = value
	} else if err := json.Unmarshal(value, &fields); err != nil {
		return err
	}
	a.reportedSeconds, a.Objective, a.LowerBound = number(fields.Seconds), number(fields.Objective), number(fields.LowerBound)
	a.Metric, a.Optimal, a.upTo = strings.Trim(string(fields.Metric), `"`), string(fields.Optimal) == "true", number(fields.UpTo)
	given := func(field json.RawMessage) bool { return field != nil && string(field) != "null" }
	switch {
	case given(fields.Verdict):
		var word string
		if json.Unmarshal(fields.Verdict, &word) != nil || a.claim.Verdict.UnmarshalText([]byte(strings.ToLower(word))) != nil {
			return fmt.Errorf("its verdict %s is none of feasible, infeasible and unknown", text.Quote(strings.Trim(string(fields.Verdict), `"`)))
		}
	case given(fields.Mapping):
		a.claim.Verdict = certificate.Feasible
	default:
		return errNoAnswer
	}
	if a.claim.Verdict == certificate.Feasible && given(fields.Mapping) {
		a.claim.Mapping, _, err = format.ParseMapping(outputName, value, in)
	} else if a.claim.Verdict == certificate.Infeasible && given(fields.Certificate) {
		// A certificate in some other format leaves a bare claim.
		if claim, err := format.ParseClaim(outputName, value); err == nil {
			a.claim = claim
		}
	}
	return err
}

// number returns nil for anything else, since a program may use the key in its own way.
func number(field json.RawMessage) (value *float64) {
	if json.Unmarshal(field, &value) != nil {
		return nil
	}
	return value
}

// finalJSON returns the object or list that starts a line and ends the output, or nil.
func finalJSON(output []byte) []byte {
	rest := output
	for line := range bytes.Lines(output) {
		if (line[0] == '{' || line[0] == '[') && json.Valid(rest) {
			return rest
		}
		rest = rest[len(line):]
	}
	return nil
}

func lastLine(output []byte) []byte {
	output = bytes.TrimSpace(output)
	return bytes.TrimSpace(output[bytes.LastIndexByte(output, '\n')+1:])
}
