package certificate

import (
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// Version is the first version of the result format. A result is written in the lowest that can hold it.
const Version = 1

// NewestVersion is the second version, which added channels and arguments.
//
// Deprecated: a released constant cannot change, so this is not the newest. Use [LatestVersion].
const NewestVersion = 2

// LatestVersion returns the last version of the result format that this checker knows.
func LatestVersion() int { return 3 }

// Verdict is the answer to an instance. Its zero value claims nothing.
type Verdict uint8

// The three verdicts.
const (
	Unknown Verdict = iota
	Feasible
	Infeasible
)

func (v Verdict) String() string {
	switch v {
	case Feasible:
		return "feasible"
	case Infeasible:
		return "infeasible"
	default:
		return "unknown"
	}
}

// MarshalText spells the verdict as files do.
func (v Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText accepts only the three spellings of [Verdict.String].
func (v *Verdict) UnmarshalText(text []byte) error {
	for _, verdict := range [...]Verdict{Unknown, Feasible, Infeasible} {
		if string(text) == verdict.String() {
			*v = verdict
			return nil
		}
	}
	return fmt.Errorf("the verdict %q is none of feasible, infeasible and unknown", text)
}

// Claim is the part of a result that [Check] judges: a verdict and its evidence.
type Claim struct {
	Version     int         `json:"version"`
	Verdict     Verdict     `json:"verdict"`
	K           int         `json:"k"`
	Mapping     []Route     `json:"mapping,omitzero"`     // if feasible
	Certificate *Refutation `json:"certificate,omitzero"` // if infeasible, or with MaxK
	// MaxK, if set, equals K, and says that Certificate refutes K+1.
	MaxK *int `json:"max_k,omitzero"`
	// AnyK says that K is the number of risks, so that Mapping survives every failure.
	AnyK bool `json:"any_k,omitzero"`
	// Accepted lists the failures that were not judged: the instance's, as [Accepting] names them.
	Accepted [][]string `json:"accepted,omitzero"`
	// MaxUtilization, if set, is the limit in percent that a feasible verdict is for, whatever the
	// instance's is. A result that minimizes utilization has it.
	MaxUtilization *int64 `json:"max_utilization,omitzero"`
	// Flows goes with Mapping, if the instance has demands and ECMP does not carry them.
	Flows *Flows `json:"flows,omitzero"`
	_     struct{}
}

// Route is one link's lightpath by name, from the link's source. Either list is
// enough, unless parallel fibers make Nodes ambiguous; given both, they must agree.
type Route struct {
	Link   string   `json:"link"`
	Fibers []string `json:"fibers,omitzero"`
	Nodes  []string `json:"nodes,omitzero"`
	// Channels has one for each of the link's wavelengths, under continuity.
	Channels []network.Channel `json:"channels,omitzero"`
	// Return, if set, is another lightpath that the link's other direction takes. The
	// link is up only while both are. No result has one.
	Return *Route `json:"-"`
	_      struct{}
}

// Cost is what a minimized mapping costs, and how far that may be from the least.
type Cost struct {
	// Metric is hops, length, wavelengths, moves, failures or utilization.
	Metric    string  `json:"metric"`
	Objective float64 `json:"objective"`
	// LowerBound holds for every survivable mapping, and Optimal says that it is the objective.
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	// UpTo, unless 0, says that a count is of the failures of up to that many risks, which is more than k.
	UpTo int `json:"up_to,omitzero"`
	// Moved lists, for moves, the links whose lightpaths are not today's, in order.
	Moved []string `json:"moved,omitzero"`
	// Bound is the evidence for LowerBound and Optimal. Without it they cannot be checked.
	Bound *Bound `json:"bound,omitzero"`
	_     struct{}
}

// Bound proves that no survivable mapping costs less than Least.
type Bound struct {
	// Least counts in the metric's unit. That is 1 or, for length, the largest distance that
	// divides every fiber's. A bound of 0 needs no argument, nor does one of 1 failure
	// that goes with a refutation.
	Least int64 `json:"least"`
	// Folded, in a count of failures, says that the fibers of a chain count as failing together.
	Folded bool `json:"folded,omitzero"`
	Argument
	_ struct{}
}
