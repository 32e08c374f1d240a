package certificate

import "github.com/ksmart/ksmart/network"

// Argument is a tree of cases, and the limits that its leaves put tolls on.
type Argument struct {
	// Bottlenecks are those that Limits refer to or, in a clausal refutation, its lemmas.
	Bottlenecks []Bottleneck `json:"bottlenecks,omitzero"`

	Limits []Limit `json:"limits,omitzero"`
	// Cases lists the tree root first. A split is followed by the cases in which its fact
	// is false, and then by those in which it is true.
	Cases []Case `json:"cases,omitzero"`
	_     struct{}
}

// Case is a split if it has a Link, a Failure or an Addition, and otherwise a leaf.
type Case struct {
	// The fact of a split is that Link rides Fiber, rides some fiber of Risk, shares a risk that holds
	// no equipment with Other, holds Channel, or Moves from today's lightpath. One of these five is set.
	Link    string          `json:"link,omitzero"`
	Fiber   string          `json:"fiber,omitzero"`
	Risk    string          `json:"risk,omitzero"`
	Other   string          `json:"other,omitzero"`
	Channel network.Channel `json:"channel,omitzero"`
	Moves   bool            `json:"moves,omitzero"`

	// Failure is a fact by itself: these risks disconnect the routers.
	Failure []string `json:"failure,omitzero"`
	// Addition is a fact by itself too: a repair takes at least this amount of the item.
	Addition *Addition `json:"addition,omitzero"`

	// At a leaf, a unit of cost counts as Weight, and Limits[i] has the toll Tolls[i].
	// Limits are counted from 0.
	Weight int64   `json:"weight,omitzero"`
	Limits []int   `json:"limits,omitzero"`
	Tolls  []int64 `json:"tolls,omitzero"`
	// Certificate, at a leaf with no tolls, refutes the instance in which each link avoids the
	// fibers that it is assumed not to ride.
	Certificate *Refutation `json:"certificate,omitzero"`

	_ struct{}
}

// Limit is an inequality that every survivable mapping obeys. The checker works out its
// right side, the capacity. The fields that are set say which form it takes:
//
//   - Only so many of Links go down when Risks fail.
//   - Links cross the border Around some nodes only so often.
//   - Of Links that are Apart or Diverse, only one rides a risk, or each fiber of a border.
//   - Fibers have only so much room, and each Channel of a fiber serves one link.
//   - Half of a sum of other limits, rounded, is a limit too.
//   - One of the failures that a Core names disconnects the routers.
//   - So many of the failures of a Tally do, or of those that a Count of its own names.
type Limit struct {
	Links  []string `json:"links,omitzero"`
	Risks  []string `json:"risks,omitzero"`
	Around []string `json:"around,omitzero"`
	// Together lists pairs of further links, each assumed to share a risk.
	Together [][]string `json:"together,omitzero"`
	// Bottleneck, counted from 0, says that it is the traffic that needs Links, and not the routers'
	// connection. On a failure, Counts may then say how often each of them counts.
	Bottleneck *int    `json:"bottleneck,omitzero"`
	Counts     []int64 `json:"counts,omitzero"`
	// Apart says that Links are two that are assumed to share no risk that holds no equipment.
	Apart bool `json:"apart,omitzero"`

	// Diverse says that Links are of one diverse group.
	Diverse bool `json:"diverse,omitzero"`
	// Fibers have only so many wavelengths. With Channel there is one fiber, and only one of
	// Links can ride it if they all hold that channel. With Counts there is one too, and those of
	// Links that ride it count no more than any that fit on it together.
	Fibers  []string        `json:"fibers,omitzero"`
	Channel network.Channel `json:"channel,omitzero"`

	// Half lists earlier limits. Their sum is halved link by link, rounding down but for
	// the links in RoundUp.
	Half    []int    `json:"half,omitzero"`
	RoundUp []string `json:"round_up,omitzero"`

	Core  *Argument `json:"core,omitzero"`
	Tally *Tally    `json:"tally,omitzero"`
	Count *Bound    `json:"count,omitzero"`

	// Need is only for the bound of a [Repair].
	Need *Need `json:"need,omitzero"`

	_ struct{}
}

// Tally says that, however the links of some cuts are routed, at least so many of some failures take
// down a whole cut. The checker tries every way.
type Tally struct {
	Cuts     [][]string `json:"cuts,omitzero"`     // each a list of links
	Failures [][]string `json:"failures,omitzero"` // each a list of risks
	Least    int64      `json:"least,omitzero"`
	_        struct{}
}
