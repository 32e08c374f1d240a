package audit

import (
	"errors"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Changes is how a mapping's faults differ from a baseline's. Whatever the baseline does not show is new.
type Changes struct {
	// Lists has the failures that disconnect the routers.
	Lists[Failure]
	Diversity Lists[Sharing] `json:"diversity"`
	// Traffic has the failures after which the traffic does not fit.
	Traffic Lists[TrafficFailure] `json:"traffic"`
	// Faults has those that need no failure: broken rules, overloaded fibers, and faults in the channels.
	Faults Lists[Fault] `json:"faults"`
	// Complete says that every present fault was found and compared. If not, more may be new.
	Complete bool `json:"complete"`
	// BaselineComplete says that the baseline lists all that it would have to. If not, some of what is called new may be old.
	BaselineComplete bool `json:"baseline_complete"`
}

// CountNew counts what is new or worse.
func (c *Changes) CountNew() int {
	return len(c.New) + len(c.Diversity.New) + len(c.Traffic.New) + len(c.Faults.New)
}

// CountKept counts what is no worse.
func (c *Changes) CountKept() int {
	return len(c.Kept) + len(c.Diversity.Kept) + len(c.Traffic.Kept) + len(c.Faults.Kept)
}

// Fault is one that needs no failure.
type Fault struct {
	// Kind is "rule", "overload", "clash", "channels" or "mapping".
	Kind   string `json:"kind"`
	Reason string `json:"reason"`
	// Fiber is set for an overload, and Excess is its wavelengths beyond the limit.
	Fiber  string `json:"fiber,omitempty"`
	Excess int    `json:"excess,omitempty"`
}

// The kinds of fault.
const (
	ruleKind     = "rule"
	overloadKind = "overload"
	clashKind    = "clash"
	channelKind  = "channels"
	mappingKind  = "mapping"
)

// Names implements [Finding].
func (f Fault) Names() []string {
	if f.Kind == overloadKind {
		return []string{f.Kind, f.Fiber}
	}
	return []string{f.Kind, f.Reason}
}

// Names implements [Finding].
func (f Failure) Names() []string { return f.Failure }

// Names implements [Finding].
func (f TrafficFailure) Names() []string { return f.Failure }

// Names implements [Finding].
func (s Sharing) Names() []string { return s.Links }

// RequireBaseline returns why an answer cannot serve as a baseline, if so.
func (j *Judgment) RequireBaseline() error {
	switch {
	case j.Version != judgmentVersion:
		return errors.New("it is an answer of another version than this program reads")
	case j.Checked != nil:
		return errors.New("it is the check of a saved result, and not the audit of a mapping")
	case j.Audit == nil && !j.Unfinished:
		return errors.New("its mapping was not audited: " + j.Reason)
	case slices.Contains(j.Overloads, nil) || slices.Contains(j.Clashes, nil):
		return errors.New("it has a fault that is null")
	}
	return nil
}

// compare takes the instance that was judged, with its accepted failures named.
func (j *Judgment) compare(in *network.Instance, baseline *Judgment) *Changes {
	c := &Changes{
		Lists:            j.disconnections(in).sort(j.Audit.all(), baseline.Audit.all()),
		Diversity:        j.diversity(in).sort(j.Sharings, baseline.Sharings),
		Traffic:          j.congestion(in).sort(j.Traffic.congested(), baseline.Traffic.congested()),
		Faults:           j.plainFaults(in).sort(j.faults(), baseline.faults()),
		Complete:         !j.hasDoubts && j.Audit.listsAll() && (!in.HasTraffic() || j.Traffic.listsAll()),
		BaselineComplete: baseline.K >= j.K && baseline.Audit.listsAll() && (!in.HasTraffic() || baseline.Traffic.listsAll()),
	}
	if !j.Valid && !j.Unfinished && c.CountNew()+c.CountKept() == 0 { // the checker has the last word
		c.Faults.New = append(c.Faults.New, Fault{Kind: mappingKind, Reason: j.Reason})
	}
	return c
}

// isJudgedIn returns a test of whether a failure is one that an instance judges.
func isJudgedIn(in *network.Instance) func(failure []string) bool {
	m := model.New(in.WithoutTraffic())
	ids := m.RiskIDs()
	return func(failure []string) bool {
		isLost := func(name string) bool {
			_, isRisk := ids[name]
			return !isRisk
		}
		return len(failure) <= m.K && !slices.ContainsFunc(failure, isLost) && !m.Acceptance.Accepts(model.IDsOf(failure, ids))
	}
}

func (j *Judgment) disconnections(in *network.Instance) comparison[Failure] {
	isJudged, listsAll := isJudgedIn(in), j.Audit.listsAll()
	return comparison[Failure]{
		omitsRepeats: true,
		isWorse:      func(now, was Failure) bool { return !isSubset(now.Isolated, was.Isolated) },
		wasTried:     func(was Failure) bool { return listsAll && isJudged(was.Failure) },
	}
}

func (j *Judgment) diversity(in *network.Instance) comparison[Sharing] {
	m, isJudged := model.New(in.WithoutTraffic()), isJudgedIn(model.WithK(in, 1))
	isDiverse := map[string]bool{}
	for _, pair := range m.DiversePairs {
		isDiverse[KeyOf(m.LinkNames(pair.Links))] = true
	}
	return comparison[Sharing]{
		isWorse: func(now, was Sharing) bool { return !isSubset(now.Risks, was.Risks) },
		wasTried: func(was Sharing) bool {
			return j.Audit != nil && isDiverse[KeyOf(was.Links)] && slices.ContainsFunc(was.Risks, func(risk string) bool { return isJudged([]string{risk}) })
		},
	}
}

func (j *Judgment) congestion(in *network.Instance) comparison[TrafficFailure] {
	isJudged, listsAll := isJudgedIn(in), j.Traffic.listsAll()
	return comparison[TrafficFailure]{
		hasRepeats: true,
		isWorse:    func(now, was TrafficFailure) bool { return now.Lost > was.Lost || isFuller(in.Routing, &now, &was) },
		wasTried:   func(was TrafficFailure) bool { return listsAll && isJudged(was.Failure) },
	}
}

// isFuller goes by each link under ECMP. Optimal routing fixes only the fullest.
func isFuller(routing network.Routing, now, was *TrafficFailure) bool {
	return slices.ContainsFunc(now.Overloads, func(o LinkOverload) bool {
		return !slices.ContainsFunc(was.Overloads, func(old LinkOverload) bool {
			return old.Utilization >= o.Utilization && (routing != network.ECMP || (old.Link == o.Link && old.From == o.From))
		})
	})
}

func (j *Judgment) plainFaults(in *network.Instance) comparison[Fault] {
	fibers := in.Index().Fibers
	return comparison[Fault]{
		isWorse: func(now, was Fault) bool { return now.Excess > was.Excess },
		wasTried: func(was Fault) bool {
			switch fiber, exists := fibers[was.Fiber]; {
			case j.Audit == nil:
				return false
			case was.Kind == overloadKind:
				return exists && in.Fibers[fiber].Wavelengths != nil
			case was.Kind == ruleKind:
				return true
			}
			return j.Channels != nil && j.ChannelFault == ""
		},
	}
}

func (j *Judgment) faults() (faults []Fault) {
	for _, rule := range j.BrokenRules {
		faults = append(faults, Fault{Kind: ruleKind, Reason: rule})
	}
	for _, o := range j.Overloads {
		faults = append(faults, Fault{overloadKind, o.Error(), o.Fiber, o.Load - o.Limit})
	}
	for _, clash := range j.Clashes {
		faults = append(faults, Fault{Kind: clashKind, Reason: clash.Error()})
	}
	if j.ChannelFault != "" && !j.hasDoubts {
		faults = append(faults, Fault{Kind: channelKind, Reason: j.ChannelFault})
	}
	return faults
}
