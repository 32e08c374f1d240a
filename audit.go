package ksmart

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/network"
)

// AuditOptions steer [Audit]. The zero value is the default.
type AuditOptions struct {
	// Count asks for a [Tally], as `verify check --failures count` does. That tries every failure
	// of up to k risks, however long it takes, unless ctx ends.
	Count bool
	// List is Count, and also names the failures.
	List bool
	_    struct{}
}

// Audited is the answer of [Audit]. Its JSON is that of `verify check --mapping FILE --json`.
type Audited struct {
	Version int `json:"version"`
	// Valid says that the trusted checker accepted the mapping: it is well formed, obeys the
	// links' rules, fits the wavelengths, and after any K failures keeps the routers connected
	// and carries the demands.
	Valid bool `json:"valid"`
	// Unfinished says that it is not known whether the mapping is valid, as when ctx ended first.
	Unfinished bool `json:"unfinished,omitempty"`
	K          int  `json:"k"`
	// Reason says what holds, or names the first fault, or says why the audit is unfinished.
	Reason string `json:"reason"`

	// Failure, Down and Isolated are nil unless at most K risks can disconnect the routers.
	// They are then those of a smallest such failure, as in a [Disconnection].
	Failure  []string `json:"failure,omitzero"`
	Down     []string `json:"down,omitzero"`
	Isolated []string `json:"isolated,omitzero"`
	// MinCut and Disconnections are nil if the mapping is malformed, or if ctx ended before it
	// was known to survive or not. So is Tally, which is set only if the options ask for it.
	MinCut         *MinCut         `json:"min_cut,omitempty"`
	Tally          *Tally          `json:"disconnecting,omitempty"`
	Disconnections *Disconnections `json:"audit,omitempty"`
	// Traffic is nil without demands, if the mapping is malformed, or if ctx ended before any was routed.
	Traffic *Traffic `json:"traffic,omitempty"`

	// BrokenRules has a sentence for each link whose lightpath breaks one of its rules.
	BrokenRules []string                `json:"broken_rules,omitempty"`
	Overloads   []*certificate.Overload `json:"overloads,omitempty"`
	Clashes     []*certificate.Clash    `json:"clashes,omitempty"`
	// ChannelFault says, under continuity, why the channels are malformed or none were assigned.
	ChannelFault string `json:"channel_fault,omitempty"`
	// Assigned is the mapping with the channels that were found for it, if it came with none.
	Assigned []certificate.Route `json:"assigned,omitempty"`
	_        struct{}
}

// MinCut is what is known of a mapping's minimum cross-layer cut: the fewest risks whose
// failure disconnects the routers, even if they are more than k.
type MinCut struct {
	// LowerBound is a size that no disconnecting failure is below.
	LowerBound int `json:"lower_bound"`
	// Size is nil unless it is known. The three lists are then those of a failure of that
	// size, as in a [Disconnection].
	Size     *int     `json:"size,omitempty"`
	Failure  []string `json:"failure,omitzero"`
	Down     []string `json:"down,omitzero"`
	Isolated []string `json:"isolated,omitzero"`
	// None says that no failure of any size disconnects the routers.
	None bool `json:"none,omitempty"`
	_    struct{}
}

// Disconnections is what the failures of at most k risks do to a mapping.
type Disconnections struct {
	// Count is how many were found to disconnect the routers, and Unavoidable how many of
	// those would under any mapping.
	Count       int64 `json:"count"`
	Unavoidable int64 `json:"unavoidable"`
	// Repeats counts those that cut off just the same routers without one of their risks.
	Repeats int64 `json:"repeats"`
	// Unexamined is how many of Count there was no time to look into. Unavoidable, Repeats
	// and Worst are about the others.
	Unexamined int64 `json:"unexamined,omitempty"`
	// Complete says that every failure was tried and examined. The smallest are tried first.
	Complete bool `json:"complete"`
	// Worst describes up to 1,000 that are no repeats. It goes by the most routers cut off,
	// then the fewest risks, then the most links down.
	Worst []Disconnection `json:"worst"`
	_     struct{}
}

// Disconnection is one failure that disconnects the routers.
type Disconnection struct {
	// Failure names the risks that fail. It is empty if the routers are disconnected already.
	Failure []string `json:"failure"`
	// Down names the links that go down with them.
	Down []string `json:"down"`
	// Isolated names the required routers that remain, outside the largest component.
	Isolated []string `json:"isolated"`
	// Unavoidable says that no routing survives it, even with no limit on wavelengths.
	Unavoidable bool `json:"unavoidable"`
	_           struct{}
}

// Tally counts the failures of at most k risks that disconnect the routers.
type Tally struct {
	Count int64 `json:"count"`
	// BySize counts those of 0 risks, of 1, and so on.
	BySize []int64 `json:"by_size"`
	// Complete is false if ctx ended before all were tried.
	Complete bool `json:"complete"`
	// List names the risks of the first million, under [AuditOptions.List].
	List [][]string `json:"list,omitzero"`
	_    struct{}
}

// Audit says what `verify check` says of anyone's mapping: whether it is valid, each kind of
// fault that it has, and what failures do to it. [certificate.Routes] makes the routes of a
// [network.Mapping].
//
// A mapping that is malformed is not valid, and is no error: that means a malformed instance.
// Without a deadline, the search for details stops after about five seconds, but for the traffic
// after each single risk. If ctx ends first, it returns what is known.
func Audit(ctx context.Context, instance *network.Instance, mapping []certificate.Route, options AuditOptions) (*Audited, error) {
	if err := question.Validate(instance); err != nil {
		return nil, err
	}
	return newAudited(audit.JudgeMapping(ctx, instance, instance, mapping, options.detail())), nil
}

func (o AuditOptions) detail() audit.Detail {
	switch {
	case o.List:
		return audit.List
	case o.Count:
		return audit.Count
	}
	return ""
}

func newAudited(j *audit.Judgment) *Audited {
	a := &Audited{
		Version: j.Version, Valid: j.Valid, Unfinished: j.Unfinished, K: j.K, Reason: j.Reason,
		MinCut: newMinCut(j.MinCut), Tally: newTally(j.Failures), Disconnections: newDisconnections(j.Audit), Traffic: newTraffic(j.Traffic),
		BrokenRules: j.BrokenRules, Overloads: j.Overloads, Clashes: j.Clashes, ChannelFault: j.ChannelFault, Assigned: j.Assigned,
	}
	if b := j.Breach; b != nil {
		a.Failure, a.Down, a.Isolated = b.Failure, b.Down, b.Isolated
	}
	return a
}

func newMinCut(c *audit.MinCut) *MinCut {
	if c == nil {
		return nil
	}
	cut := &MinCut{LowerBound: c.LowerBound, Size: c.Size, None: c.None}
	if b := c.Breach; b != nil {
		cut.Failure, cut.Down, cut.Isolated = b.Failure, b.Down, b.Isolated
	}
	return cut
}

func newTally(f *audit.Failures) *Tally {
	if f == nil {
		return nil
	}
	return &Tally{Count: f.Count, BySize: f.BySize, Complete: f.Complete, List: f.List}
}

func newDisconnections(a *audit.Audit) *Disconnections {
	if a == nil {
		return nil
	}
	return &Disconnections{
		Count: a.Count, Unavoidable: a.Unavoidable, Repeats: a.Repeats, Unexamined: a.Unexamined,
		Complete: a.Complete, Worst: copyEach(a.Worst, newDisconnection),
	}
}

func newDisconnection(f audit.Failure) Disconnection {
	return Disconnection{Failure: f.Failure, Down: f.Down, Isolated: f.Isolated, Unavoidable: f.Unavoidable}
}
