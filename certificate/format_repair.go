package certificate

import "github.com/ksmart/ksmart/network"

// Addable is what a repair may add.
type Addable string

// The kinds of repair.
const (
	AddLinks          Addable = "links"
	AddFibers         Addable = "fibers"
	AddLinksAndFibers Addable = "links,fibers"
	AddWavelengths    Addable = "wavelengths"
	AddCapacity       Addable = "capacity"
)

// HasLinks reports whether links are among what is added.
func (a Addable) HasLinks() bool { return a == AddLinks || a == AddLinksAndFibers }

// HasFibers reports whether fibers are among what is added.
func (a Addable) HasFibers() bool { return a == AddFibers || a == AddLinksAndFibers }

// Offer is what a repair may add, and at what cost. Like the instance, it comes from whoever
// asks for the check, and never from the result. An addition costs 1, unless a list prices it.
type Offer struct {
	Add Addable
	// Choices, unless nil, are the only fibers that may be added, each once. Otherwise any fiber may get
	// parallel ones, each an unprotected risk in no group, with the same length and limit.
	Choices []FiberChoice
	// Links, if there are any, are the only pairs of routers that may get new links, each any number of them.
	Links []LinkChoice
	// MaxLength, MaxHops and Capacity are those of each new link. With demands, Capacity must be set.
	MaxLength *float64
	MaxHops   *int
	Capacity  *float64
	// Upgrades, unless nil, are the only links that may gain capacity.
	Upgrades []Upgrade
	_        struct{}
}

// FiberChoice is a fiber that could be laid. It need not have a name.
type FiberChoice struct {
	network.Fiber
	Cost float64
	_    struct{}
}

// LinkChoice is two routers, and what each new link between them costs, which is more than 0.
type LinkChoice struct {
	Source, Target network.NodeID
	Cost           float64
	_              struct{}
}

// Upgrade lets a link gain whole Gbit/s.
type Upgrade struct {
	Link network.LinkID
	Cost float64  // of each Gbit/s
	Most *float64 // in Gbit/s; nil for any
	_    struct{}
}

// Repair is the part of a repair's result that [CheckRepair] judges beside the [Claim].
type Repair struct {
	Add   Addable `json:"add"`
	Added []Added `json:"added"`
	Cost  float64 `json:"cost"`
	// LowerBound holds for every repair on offer, and Optimal says that it is the cost.
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	// Bound is the evidence for a LowerBound above 0. It counts in the largest cost that divides
	// all of the offer's. With an infeasible verdict, it rules out repairs of any cost.
	Bound *Bound `json:"bound,omitzero"`
	_     struct{}
}

// Added is a new link or fiber, or more wavelengths on the fiber of that ID, or more capacity on the link.
type Added struct {
	ID     string  `json:"id"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Cost   float64 `json:"cost"`
	Kind   Addable `json:"kind"`
	// Item says which of the fibers on offer a new one is, as in an [Addition].
	Item string `json:"item,omitempty"`
	// Wavelengths is how many the fiber gains.
	Wavelengths int `json:"wavelengths,omitempty"`
	// Capacity, in Gbit/s, is what the link gains, or has if it is new.
	Capacity float64 `json:"capacity,omitempty"`
	_        struct{}
}

// Addition is an amount of one of the items on offer. Either Item or Between says which.
type Addition struct {
	// Item names the fiber that gets a parallel one or wavelengths, or the link that gets
	// capacity. For a fiber among the choices it is that one's number, counted from 1.
	Item string `json:"item,omitzero"`
	// Between names the two routers of a new link.
	Between []string `json:"between,omitzero"`
	Amount  int64    `json:"amount"`
	// ID, in a need, names a new link or fiber, whose amount is then 1.
	ID string `json:"id,omitzero"`
	_  struct{}
}

// Need is an inequality that the additions of every repair obey. It takes one of four forms:
//
//   - Certificate refutes the instance With some additions made, even if all that is not helpful is
//     added without end. So a repair has more of something helpful.
//   - Overflow shows that the fibers lack Count wavelengths in all or, for Links of which no two may share one, Count parallel fibers.
//   - The links that are up when Risks fail, and the links in Down go down, meet a Bottleneck.
//   - Two Routers are apart when Risks fail, whatever links are added. So there is no repair.
type Need struct {
	Certificate *Refutation `json:"certificate,omitzero"`
	With        []Addition  `json:"with,omitzero"`
	// Helpful lists items. A new link is helpful unless one of Parts has both of its routers, or none has either.
	Helpful []string   `json:"helpful,omitzero"`
	Parts   [][]string `json:"parts,omitzero"`
	// Spare says that Certificate takes so many failures fewer than k. Each of those can take down a new link.
	Spare int `json:"spare,omitzero"`
	// Crowded says that the links of With may be in the way, so that a repair can also do without one of them.
	Crowded bool `json:"crowded,omitzero"`

	Overflow *Argument `json:"overflow,omitzero"`
	Count    int64     `json:"count,omitzero"`
	Links    []string  `json:"links,omitzero"`

	Bottleneck *int     `json:"bottleneck,omitzero"`
	Risks      []string `json:"risks,omitzero"`
	Down       []string `json:"down,omitzero"`

	Routers []string  `json:"routers,omitzero"`
	Blocked []Blocked `json:"blocked,omitzero"`

	_ struct{}
}

// Blocked is a link that has a lightpath off the fibers of a need's risks, but cannot take one while the instance's links fit.
type Blocked struct {
	// Link is the id of one of the instance's links or, with Between, of a new link between those two routers.
	Link    string   `json:"link"`
	Between []string `json:"between,omitzero"`
	// Certificate refutes the instance in which the link avoids those fibers, and no routers need be connected.
	Certificate *Refutation `json:"certificate"`
	_           struct{}
}
