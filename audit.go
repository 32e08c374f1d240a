package ksmart

import (
	"context"
	"encoding/json"
	"fmt"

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
	// ListAll also describes the failures beyond the worst 1,000, as `verify check --out` does. An answer
	// that is to serve as a baseline needs them.
	ListAll bool
	// Baseline is an earlier answer, such as a decoded file of `verify check --out`. It asks for [Changes].
	Baseline *Audited
	_        struct{}
}

// Audited is the answer of [Audit]. Its JSON is that of `verify check --mapping FILE --json`.
type Audited struct {
	Version int `json:"version"`
	// Valid says that the trusted checker accepted the mapping: it is well formed, obeys the
	// links' rules, fits the wavelengths, keeps diverse links apart, and after any K failures that
	// are not accepted keeps the routers connected and carries the demands.
	Valid bool `json:"valid"`
	// Unfinished says that it is not known whether the mapping is valid, as when ctx ended first.
	Unfinished bool `json:"unfinished,omitempty"`
	K          int  `json:"k"`
	// Reason says what holds, or names the first fault, or says why the audit is unfinished.
	Reason string `json:"reason"`
	// Accepted lists the failures that were not judged. Only Downtime counts them.
	Accepted [][]string `json:"accepted,omitempty"`
	// ValidIfAccepted is set if the mapping fails only through unavoidable failures, and lists them.
	ValidIfAccepted [][]string `json:"valid_if_accepted,omitempty"`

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
	// Downtime is nil unless some risk has an unavailability, and the mapping is well formed.
	Downtime *Downtime `json:"downtime,omitempty"`
	// Changes is nil without [AuditOptions.Baseline].
	Changes *Changes `json:"changes,omitempty"`

	Sharings []Sharing `json:"sharings,omitempty"`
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

// Sharing is two diverse links that one risk takes down together.
type Sharing struct {
	// Group names a diverse group, or the working link of a 1+1 pair.
	Group string   `json:"group"`
	Links []string `json:"links"`
	// Risks has each that does it by itself.
	Risks []string `json:"risks"`
	// Fibers are those of Risks that both links ride, and Length is theirs in all, unless one has none.
	Fibers []string `json:"fibers"`
	Length *float64 `json:"length,omitempty"`
	_      struct{}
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
	// Rest goes on from there, to 100,000 in all, under [AuditOptions.ListAll] or with a baseline.
	Rest []Disconnection `json:"rest,omitempty"`
	// Likeliest has the 100 with the most minutes, among those that are no repeats.
	Likeliest []Disconnection `json:"likeliest,omitempty"`
	_         struct{}
}

// Disconnection is one failure that disconnects the routers.
type Disconnection struct {
	// Failure names the risks that fail. It is empty if the routers are disconnected already.
	Failure []string `json:"failure"`
	// Down names the links that go down with them. It has those of a 1+1 pair only if both do.
	Down []string `json:"down"`
	// Isolated names the required routers that remain, outside the largest component.
	Isolated []string `json:"isolated"`
	// Unavoidable says that no routing survives it, even with no limit on wavelengths.
	Unavoidable bool `json:"unavoidable"`
	// Minutes is the time in a year for which all of its risks are failed, if each has an unavailability.
	Minutes *float64 `json:"minutes,omitempty"`
	_       struct{}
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
// A mapping that is malformed is not valid, and is no error: that means a malformed instance or baseline.
// Without a deadline, the search for details stops after about five seconds, but for the traffic
// after each single risk. If ctx ends first, it returns what is known.
func Audit(ctx context.Context, instance *network.Instance, mapping []certificate.Route, options AuditOptions) (*Audited, error) {
	if err := question.Validate(instance); err != nil {
		return nil, err
	}
	baseline, err := options.baseline()
	if err != nil {
		return nil, fmt.Errorf("the baseline cannot be used: %w", err)
	}
	asked := audit.Options{Detail: options.detail(), ListAll: options.ListAll, Baseline: baseline}
	return newAudited(audit.JudgeMapping(ctx, instance, instance, mapping, asked)), nil
}

// baseline goes by way of JSON, as that of the command does.
func (o AuditOptions) baseline() (baseline *audit.Judgment, err error) {
	data, err := json.Marshal(o.Baseline)
	if err == nil {
		err = json.Unmarshal(data, &baseline)
	}
	if err != nil || baseline == nil {
		return nil, err
	}
	return baseline, baseline.RequireBaseline()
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
		Version: j.Version, Valid: j.Valid, Unfinished: j.Unfinished, K: j.K, Reason: j.Reason, Accepted: j.Accepted, ValidIfAccepted: j.ValidIfAccepted,
		Downtime: newDowntime(j.Downtime), Changes: newChanges(j.Changes), Sharings: copyEach(j.Sharings, newSharing),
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
		Rest: copyEach(a.Rest, newDisconnection), Likeliest: copyEach(a.Likeliest, newDisconnection),
	}
}

func newDisconnection(f audit.Failure) Disconnection {
	return Disconnection{Failure: f.Failure, Down: f.Down, Isolated: f.Isolated, Unavoidable: f.Unavoidable, Minutes: f.Minutes}
}

func newSharing(s audit.Sharing) Sharing {
	return Sharing{Group: s.Group, Links: s.Links, Risks: s.Risks, Fibers: s.Fibers, Length: s.Length}
}
