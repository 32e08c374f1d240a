package certificate

import (
	"cmp"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// Version is the first version of the result format, and NewestVersion the last. A result
// is written in the lowest that can hold it.
const (
	Version       = 1
	NewestVersion = 2
)

// Verdict is the answer to an instance. Its zero value claims nothing.
type Verdict uint8

// The three verdicts.
const (
	Unknown Verdict = iota
	Feasible
	Infeasible
)

func (v Verdict) String() string {
	return cmp.Or(map[Verdict]string{Feasible: "feasible", Infeasible: "infeasible"}[v], "unknown")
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
	_    struct{}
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

// Kind says which argument a [Refutation] makes.
type Kind string

// The kinds of refutation.
const (
	// LinkCut says that Links, at most k of them, are all that join two Routers.
	LinkCut Kind = "link-cut"
	// FiberCut says that Fibers, at most k of them, separate two Routers.
	FiberCut Kind = "fiber-cut"
	// NoLightpath says that the rules of the one link in Links allow it no lightpath.
	NoLightpath Kind = "no-lightpath"
	// Clausal says that Proof refutes the clauses that stand for Lemmas when only Risks can fail.
	Clausal Kind = "clausal"
	// Tolls says that, under the tolls in Bundles, the links must pay more than any
	// survivable mapping can.
	Tolls Kind = "tolls"
	// Cases says that its [Argument] leaves no mapping.
	Cases Kind = "cases"
)

// Refutation proves that no k-survivable mapping exists.
type Refutation struct {
	Kind    Kind     `json:"kind"`
	Routers []string `json:"routers,omitzero"`
	Links   []string `json:"links,omitzero"`
	Fibers  []string `json:"fibers,omitzero"`
	Risks   []string `json:"risks,omitzero"`
	Lemmas  []Lemma  `json:"lemmas,omitzero"`
	Proof   []Clause `json:"proof,omitzero"`
	Bundles []Bundle `json:"bundles,omitzero"`
	// Stations, in a clausal refutation, are listed nodes between which a lightpath takes no detour.
	Stations []string `json:"stations,omitzero"`
	// Lives, if given, says for each step of Proof how many of the next may use it, or 0 for all.
	Lives []int `json:"lives,omitzero"`
	Argument
	_ struct{}
}

// Lemma is a fact about every survivable mapping. It takes one of two forms:
// Cut stays up, so none of Splits happens while the Spared routers live, and none
// of Failures takes it all down; or Link uses at least one of the fibers in Needs.
type Lemma struct {
	Cut      []string   `json:"cut,omitzero"`
	Spared   []string   `json:"spared,omitzero"`
	Splits   []Split    `json:"splits,omitzero"`
	Failures [][]string `json:"failures,omitzero"` // each a list of risks

	Link  string   `json:"link,omitzero"`
	Needs []string `json:"needs,omitzero"`

	_ struct{}
}

// Split deals a cut's links into at most k blocks: entry i is the block of link
// i, counted from 0. If each block shared a risk, k failures would sever the cut.
type Split []int

// Literal is a variable, counted from 1, or its negation, as in DIMACS.
type Literal int32

// Clause is a disjunction of literals.
type Clause []Literal

// Bundle is a set of links of which one fiber can carry only a few, and the tolls
// that each of them pays.
type Bundle struct {
	Links []string `json:"links"`
	Tolls []Toll   `json:"tolls"`
	_     struct{}
}

// Toll is a charge on Fiber or, if that is empty, on each fiber that joins one of
// the nodes in Around to a node outside.
type Toll struct {
	Fiber  string   `json:"fiber,omitzero"`
	Around []string `json:"around,omitzero"`
	Amount int64    `json:"amount"`
	_      struct{}
}
