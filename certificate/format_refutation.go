package certificate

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

// Refutation proves that no k-survivable mapping exists. Its Kind says which other fields it has.
type Refutation struct {
	Kind    Kind     `json:"kind"`
	Routers []string `json:"routers,omitzero"`
	Links   []string `json:"links,omitzero"`
	Fibers  []string `json:"fibers,omitzero"`
	Risks   []string `json:"risks,omitzero"`
	Lemmas  []Lemma  `json:"lemmas,omitzero"`
	Proof   []Clause `json:"proof,omitzero"`
	Bundles []Bundle `json:"bundles,omitzero"`
	// Stations, in a clausal refutation, are nodes among its Risks. The formula takes a lightpath
	// that visits two neighboring stations to go straight from one to the other.
	Stations []string `json:"stations,omitzero"`
	// Drawing, in a clausal refutation, is the map on which lemmas say that links do not cross.
	Drawing *Drawing `json:"drawing,omitzero"`
	// Lives, if given, says for each step of Proof how many of the next may use it, or 0 for all.
	Lives []int `json:"lives,omitzero"`
	Argument
	_ struct{}
}

// Lemma is a fact about every survivable mapping. It takes one of four forms:
// Cut stays up, so none of Splits happens while the Spared routers live, and none
// of Failures takes it all down; Link uses at least one of the fibers in Needs; the two links
// in Diverse share no risk; or the two in Uncrossed cross an even number of times unless they meet.
type Lemma struct {
	Cut      []string   `json:"cut,omitzero"`
	Spared   []string   `json:"spared,omitzero"`
	Splits   []Split    `json:"splits,omitzero"`
	Failures [][]string `json:"failures,omitzero"` // each a list of risks, which may be empty but not nil
	// Bottleneck, counted from 0, says that Cut is links without which the traffic does not fit.
	Bottleneck *int `json:"bottleneck,omitzero"`

	Link  string   `json:"link,omitzero"`
	Needs []string `json:"needs,omitzero"`

	Diverse []string `json:"diverse,omitzero"`

	Uncrossed []string `json:"uncrossed,omitzero"`
	// Odd says that their references in the [Drawing] cross an odd number of times.
	Odd bool `json:"odd,omitzero"`

	_ struct{}
}

// Drawing lays connected fibers in the plane, with no positions. Fibers cross only at overpasses,
// which cut them into segments.
type Drawing struct {
	// Segments names the fiber that each is all or part of.
	Segments []string `json:"segments"`
	Points   []Point  `json:"points"`
	_        struct{}
}

// Point is a node of a [Drawing] or, if Node is empty, an overpass.
type Point struct {
	Node string `json:"node,omitzero"`
	// Around lists the segments that end here, counted from 0, in the order in which they leave.
	Around []int `json:"around"`
	_      struct{}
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
