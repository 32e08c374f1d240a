package audit

import (
	"cmp"
	"context"
	"slices"
	"unique"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/network"
)

// How many failures an audit describes: the worst, the likeliest, and with [Options.ListAll] in all.
const (
	maxWorst     = 1000
	maxLikeliest = 100
	maxDescribed = 100_000
)

// trafficShare is the part of the time that the traffic gets, where disconnections are to be audited after it.
const trafficShare = 0.5

// Audit is what the failures of at most k risks do to a mapping.
type Audit struct {
	// Count is how many disconnect the routers, and Unavoidable how many of those would under any mapping.
	Count       int64 `json:"count"`
	Unavoidable int64 `json:"unavoidable"`
	// Repeats counts those that cut off just the same routers without one of their risks.
	Repeats int64 `json:"repeats"`
	// Unexamined is how many of Count there was no time to look into. Unavoidable, Repeats and
	// Worst are about the others.
	Unexamined int64 `json:"unexamined,omitempty"`
	// Complete says that every failure was tried and examined. The smallest come first.
	Complete bool `json:"complete"`
	// Worst leaves out the repeats. It goes by the most routers cut off, then the fewest
	// risks, then the most links down.
	Worst []Failure `json:"worst"`
	// Rest goes on from there, under [Options.ListAll].
	Rest []Failure `json:"rest,omitempty"`
	// Likeliest goes by the most minutes, among the failures that have them and are no repeats.
	Likeliest []Failure `json:"likeliest,omitempty"`
}

// Failure is one that disconnects the routers.
type Failure struct {
	certificate.Breach
	Unavoidable bool `json:"unavoidable"`
	// Minutes is the time in a year for which all of its risks are failed, if each has an unavailability.
	Minutes *float64 `json:"minutes,omitempty"`
}

// all is empty for a nil audit.
func (a *Audit) all() []Failure {
	if a == nil {
		return nil
	}
	return slices.Concat(a.Worst, a.Rest)
}

// listsAll reports whether each disconnecting failure is listed, or is a repeat.
func (a *Audit) listsAll() bool { return a != nil && a.Complete && a.Unlisted() == int64(len(a.Rest)) }

// Unlisted counts the failures that there was no room for among the worst.
func (a *Audit) Unlisted() int64 { return a.Examined() - a.Repeats - int64(len(a.Worst)) }

// Examined counts the failures that were looked into.
func (a *Audit) Examined() int64 { return a.Count - a.Unexamined }

// RaiseCount takes in that so many failures were found by other means.
func (a *Audit) RaiseCount(found int64) {
	if found > a.Count {
		a.Count, a.Unexamined = found, found-a.Examined()
	}
}

// Of audits a well-formed mapping, until ctx ends.
func Of(ctx context.Context, in *network.Instance, mapping network.Mapping) *Audit {
	m := model.New(in)
	r := newRanking(m, mapping, unavoidableIn(m, mapping), false)
	for outage := range r.simulator.Strandings(ctx) {
		r.add(ctx, outage)
	}
	return r.audit(ctx.Err() == nil)
}

// WithTraffic is [Of] and [TrafficOf], which share the time.
func WithTraffic(ctx context.Context, in *network.Instance, mapping network.Mapping) (*Audit, *Traffic) {
	routing, stop := work.Share(ctx, trafficShare)
	defer stop()
	traffic := TrafficOf(routing, model.New(in), mapping, nil)
	return Of(ctx, in, mapping), traffic
}

// harm is what a failure does, in little memory.
type harm struct {
	stranded    unique.Handle[model.Key]
	unavoidable bool
}

type judgedOutage struct {
	census.Outage
	unavoidable bool
	minutes     *float64
}

// ranking takes outages, smallest first, and keeps the worst.
type ranking struct {
	Audit
	model             *model.Model
	simulator         *census.Simulator
	isUnavoidable     inevitability
	smaller           map[model.Key]harm // the outages of fewer than k risks
	ranked, likeliest []judgedOutage
	most              int // of ranked
	isRated           bool
}

func newRanking(m *model.Model, ridden network.Mapping, isUnavoidable inevitability, listAll bool) *ranking {
	r := &ranking{model: m, simulator: census.New(m, ridden), isUnavoidable: isUnavoidable, smaller: map[model.Key]harm{}, most: maxWorst, isRated: downtime.IsRated(m.Instance)}
	if listAll {
		r.most = maxDescribed
	}
	return r
}

// add counts an outage, and examines it unless ctx ends. The first is examined even then, so
// that a count never stands without an example.
func (r *ranking) add(ctx context.Context, o census.Outage) {
	r.Count++
	if r.Count == 1 {
		ctx = context.WithoutCancel(ctx)
	}
	if ctx.Err() != nil || !r.examine(ctx, o) {
		r.Unexamined++
	}
}

func (r *ranking) examine(ctx context.Context, o census.Outage) (finished bool) {
	h, isRepeat := harm{stranded: unique.Make(model.KeyOf(o.Stranded))}, false
	for i := range o.Failure {
		part := r.smaller[model.KeyOf(slices.Concat(o.Failure[:i], o.Failure[i+1:]))]
		isRepeat = isRepeat || part.stranded == h.stranded
		// One more risk cannot help, unless it kills the routers that were cut off.
		h.unavoidable = h.unavoidable || part.unavoidable && !r.model.Mortal()
	}
	h.unavoidable = h.unavoidable || r.isUnavoidable(ctx, o)
	if ctx.Err() != nil {
		return false
	}
	if len(o.Failure) < r.model.K {
		r.smaller[model.KeyOf(o.Failure)] = h
	}
	if h.unavoidable {
		r.Unavoidable++
	}
	if isRepeat {
		r.Repeats++
		return true
	}
	o.Down = r.simulator.After(o.Failure...).Down
	judged := judgedOutage{o, h.unavoidable, r.minutesOf(o.Failure)}
	if r.ranked = append(r.ranked, judged); judged.minutes != nil {
		r.likeliest = append(r.likeliest, judged)
	}
	if len(r.ranked) == 2*r.most {
		r.trim()
	}
	return true
}

func (r *ranking) minutesOf(failure []network.RiskID) *float64 {
	if !r.isRated {
		return nil
	}
	minutes := float64(downtime.Year)
	for _, risk := range failure {
		share := r.model.Risks[risk].Unavailability
		if share == nil {
			return nil
		}
		minutes *= *share
	}
	return &minutes
}

func (r *ranking) trim() {
	slices.SortStableFunc(r.ranked, func(a, b judgedOutage) int {
		return cmp.Or(len(b.Stranded)-len(a.Stranded), len(a.Failure)-len(b.Failure), len(b.Down)-len(a.Down))
	})
	slices.SortStableFunc(r.likeliest, func(a, b judgedOutage) int { return cmp.Compare(*b.minutes, *a.minutes) })
	r.ranked, r.likeliest = r.ranked[:min(len(r.ranked), r.most)], r.likeliest[:min(len(r.likeliest), maxLikeliest)]
}

func (r *ranking) audit(triedAll bool) *Audit {
	r.trim()
	worst := min(len(r.ranked), maxWorst)
	r.Complete = triedAll && r.Unexamined == 0
	r.Worst, r.Rest, r.Likeliest = r.describe(r.ranked[:worst]), r.describe(r.ranked[worst:]), r.describe(r.likeliest)
	return &r.Audit
}

func (r *ranking) describe(outages []judgedOutage) []Failure {
	m, pairs, failures := r.model, partnersIn(r.model.Instance), make([]Failure, len(outages))
	for i, o := range outages {
		breach := certificate.Breach{Failure: m.RiskNames(o.Failure), Down: pairs.outOfService(m.LinkNames(o.Down)), Isolated: m.NodeNames(o.Stranded)}
		failures[i] = Failure{breach, o.unavoidable, o.minutes}
	}
	return failures
}
