package ksmart

import "github.com/ksmart/ksmart/internal/question/audit"

// Changes is how a mapping's faults differ from those of [AuditOptions.Baseline]. Whatever the
// baseline does not show is new.
type Changes struct {
	// Compared has the failures that disconnect the routers. One is worse if it cuts off a router that it did not.
	Compared[Disconnection]
	// Diversity has the diverse links that share a risk. Two are worse if they share one that they did not.
	Diversity Compared[Sharing] `json:"diversity"`
	// Traffic has the failures after which the traffic does not fit. One is worse if more is lost, or an overload is higher.
	Traffic Compared[TrafficFailure] `json:"traffic"`
	Faults  Compared[Fault]          `json:"faults"`
	// Complete says that every present fault was found and compared. If not, more may be new.
	Complete bool `json:"complete"`
	// BaselineComplete says that the baseline lists all that it would have to. If not, some of what is called new may be old.
	BaselineComplete bool `json:"baseline_complete"`
	_                struct{}
}

// Passes reports whether it is known that nothing is new or worse. `verify check --baseline` then exits with 0.
func (c *Changes) Passes() bool {
	return c.Complete && len(c.New)+len(c.Diversity.New)+len(c.Traffic.New)+len(c.Faults.New) == 0
}

// Compared sorts the findings of one kind by how they stand to a baseline's.
type Compared[Finding Disconnection | Sharing | TrafficFailure | Fault] struct {
	// New has those that the baseline does not have, and those that are worse than there.
	New []Finding `json:"new"`
	// Fixed has those of the baseline that were tried again, and are gone.
	Fixed []Finding `json:"fixed"`
	// Kept has those that are no worse than in the baseline, as they are now.
	Kept []Finding `json:"kept"`
	// Was has, for each of New that is worse, the baseline's.
	Was []Finding `json:"was,omitempty"`
	// Untried has those of the baseline that were not tried again, and so may not be fixed.
	Untried []Finding `json:"untried,omitempty"`
	_       struct{}
}

// Fault is one that needs no failure.
type Fault struct {
	// Kind is "rule", "overload", "clash", "channels" or, for any other, "mapping".
	Kind   string `json:"kind"`
	Reason string `json:"reason"`
	// Fiber is set for an overload, and Excess is its wavelengths beyond the limit.
	Fiber  string `json:"fiber,omitempty"`
	Excess int    `json:"excess,omitempty"`
	_      struct{}
}

func newChanges(c *audit.Changes) *Changes {
	if c == nil {
		return nil
	}
	return &Changes{
		Compared: newCompared(c.Lists, newDisconnection), Diversity: newCompared(c.Diversity, newSharing),
		Traffic: newCompared(c.Traffic, newTrafficFailure), Faults: newCompared(c.Faults, newFault),
		Complete: c.Complete, BaselineComplete: c.BaselineComplete,
	}
}

func newCompared[From audit.Finding, To Disconnection | Sharing | TrafficFailure | Fault](l audit.Lists[From], copyOne func(From) To) Compared[To] {
	return Compared[To]{
		New: copyEach(l.New, copyOne), Fixed: copyEach(l.Fixed, copyOne), Kept: copyEach(l.Kept, copyOne),
		Was: copyEach(l.Was, copyOne), Untried: copyEach(l.Untried, copyOne),
	}
}

func newFault(f audit.Fault) Fault {
	return Fault{Kind: f.Kind, Reason: f.Reason, Fiber: f.Fiber, Excess: f.Excess}
}
