package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/outage"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// judgmentVersion is that of the JSON, which `check --out` saves and `check --baseline` reads.
const judgmentVersion = 1

// Judgment is the answer of `verify check`.
type Judgment struct {
	Version int  `json:"version"`
	Valid   bool `json:"valid"`
	// Unfinished says that it is not known whether it is valid, as when time ran out. Reason says why.
	Unfinished bool   `json:"unfinished,omitempty"`
	K          int    `json:"k"`
	Reason     string `json:"reason"`
	// Accepted lists the failures that were not judged.
	Accepted [][]string `json:"accepted,omitempty"`
	// ValidIfAccepted is set if the mapping fails only through unavoidable failures, and lists them.
	ValidIfAccepted [][]string `json:"valid_if_accepted,omitempty"`
	// Checked and Unchecked list the keys of a result that were confirmed, and its others.
	Checked   []string `json:"checked,omitzero"`
	Unchecked []string `json:"unchecked,omitzero"`
	*certificate.Breach
	// Outage is what --down does by itself. The rest is about the network that it leaves.
	Outage   *outage.Effect     `json:"outage,omitempty"`
	MinCut   *MinCut            `json:"min_cut,omitempty"`
	Failures *Failures          `json:"disconnecting,omitempty"`
	Audit    *Audit             `json:"audit,omitempty"`
	Traffic  *Traffic           `json:"traffic,omitempty"`
	Downtime *downtime.Downtime `json:"downtime,omitempty"`
	Changes  *Changes           `json:"changes,omitempty"`

	Sharings    []Sharing               `json:"sharings,omitempty"`
	BrokenRules []string                `json:"broken_rules,omitempty"`
	Overloads   []*certificate.Overload `json:"overloads,omitempty"`
	Clashes     []*certificate.Clash    `json:"clashes,omitempty"`
	// ChannelFault says why the channels are malformed, or why none were assigned.
	ChannelFault string `json:"channel_fault,omitempty"`
	// Assigned is the mapping with the channels that were found for it, if it came with none.
	Assigned []certificate.Route `json:"assigned,omitempty"`

	// Mapping is set if the lightpaths are well formed, and Returns if some link's other direction differs.
	Mapping  network.Mapping  `json:"-"`
	Returns  network.Mapping  `json:"-"`
	Channels network.Channels `json:"-"`
	// Congestion is set if the fault that Reason names is that the traffic does not fit.
	Congestion *certificate.Congestion `json:"-"`
	// Sharing is set if that fault is that two diverse links share a risk.
	Sharing *certificate.Sharing `json:"-"`
	// Whole is the instance before Outage, if that is set.
	Whole *network.Instance `json:"-"`
	// Repaired and Added are set if a repair's additions are on offer. The mapping is then one of Repaired.
	Repaired *network.Instance   `json:"-"`
	Added    []certificate.Added `json:"-"`
	// Refutation is set if a valid result says infeasible.
	Refutation *certificate.Refutation `json:"-"`

	hasDoubts bool // some requirement was left undecided, even if another is surely broken
}

// conclude goes by the first fault that is certain. One is enough, whatever else was stopped.
func (j *Judgment) conclude(ctx context.Context, ifValid string, faults ...error) {
	j.Valid, j.Reason = true, ifValid
	var certain error
	for _, err := range faults {
		switch {
		case err == nil:
		case work.EndedBy(ctx, err):
			j.Valid, j.hasDoubts, j.Reason = false, true, "stopped before the check was done"
		case errors.Is(err, errUndecided) || work.IsOutOfReach(err):
			j.Valid, j.hasDoubts, j.Reason = false, true, err.Error()
		default:
			certain = cmp.Or(certain, err)
		}
	}
	if j.Unfinished = j.hasDoubts && certain == nil; certain != nil {
		j.Valid, j.Reason = false, certain.Error()
		errors.As(certain, &j.Breach)
		errors.As(certain, &j.Congestion)
		errors.As(certain, &j.Sharing)
	}
}

// Options say what a judgment is to hold. The zero value is the default.
type Options struct {
	Detail Detail
	// ListAll keeps the failures that the audits have no room for among the worst, as a baseline needs.
	ListAll bool
	// Brief leaves out what a baseline does not need: the min cut beyond k, the downtime and the hint.
	Brief bool
	// Baseline, if set, must pass [Judgment.RequireBaseline]. It implies ListAll.
	Baseline *Judgment
}

// JudgeMapping checks anyone's mapping, and reports each kind of fault whatever the others.
// If it breaks, the failure is a smallest one.
//
// Full is in, plus any links that are down or unbuilt but that a routing could bring up.
// A failure that they would mend is not unavoidable.
func JudgeMapping(ctx context.Context, in, full *network.Instance, routes []certificate.Route, options Options) *Judgment {
	j := &Judgment{Version: judgmentVersion, K: in.K, Accepted: in.Accepted}
	options.ListAll = options.ListAll || options.Baseline != nil
	named, namedFull, err := accepting(ctx, in, full)
	if err == nil {
		in, j.Accepted = named, named.Accepted
		err = j.resolve(in, routes)
	}
	switch {
	case err != nil:
		j.conclude(ctx, "", err)
	case options.Brief:
		j.judge(ctx, in, namedFull, routes, options)
	default:
		waitForDowntime := j.startDowntime(ctx, in)
		j.judge(ctx, in, namedFull, routes, options)
		if !full.AcceptUnavoidable {
			j.ValidIfAccepted = j.onlyUnavoidable(ctx, in, full, routes)
		}
		waitForDowntime()
	}
	if options.Baseline != nil {
		j.Changes = j.compare(in, options.Baseline)
	}
	return j
}

// resolve sets the mapping, unless the routes are malformed.
func (j *Judgment) resolve(in *network.Instance, routes []certificate.Route) error {
	mapping, err := certificate.Resolve(in, routes)
	if err == nil && slices.ContainsFunc(routes, func(route certificate.Route) bool { return route.Return != nil }) {
		j.Returns, err = certificate.Returns(in, routes)
	}
	if err == nil {
		j.Mapping = mapping
	}
	return err
}

// startDowntime works beside the audits, so that neither takes all of the other's time.
func (j *Judgment) startDowntime(ctx context.Context, in *network.Instance) (wait func()) {
	var summing work.Group
	summing.Go(func() error {
		ctx, cancel := question.Patience(ctx)
		defer cancel()
		j.Downtime = downtime.Of(ctx, in, Ridden(j.Mapping, j.Returns))
		return nil
	})
	return func() {
		if err := summing.Wait(); err != nil {
			panic(err)
		}
	}
}

func (j *Judgment) judge(ctx context.Context, in, full *network.Instance, routes []certificate.Route, options Options) {
	var returns []network.Mapping
	if j.Returns != nil {
		returns = append(returns, j.Returns)
	}
	ruleFault, loadFault, diversityFault := j.judgeRules(in), j.judgeLoads(in, returns), j.judgeDiversity(in)

	cut := &MinCut{}
	survivalFault := cut.Raise(ctx, in, in.K, j.Mapping, returns...)
	if cut.Breach != nil {
		j.Breach, survivalFault = cut.Breach, cut.Breach
	}
	var channelFault error
	if in.Continuity {
		channelFault = j.judgeChannels(ctx, in, routes)
	}
	if channelFault != nil && len(j.Clashes) == 0 {
		j.ChannelFault = channelFault.Error()
	}
	trafficFault := j.judgeTraffic(ctx, in, returns, options.ListAll)
	j.conclude(ctx, whatHolds(in), ruleFault, survivalFault, loadFault, diversityFault, channelFault, trafficFault)
	switch {
	case j.Breach != nil:
		j.MinCut = cut
		j.sweep(ctx, in, full, options)
	case survivalFault == nil: // the checker has shown that there is nothing to count
		j.MinCut, j.Audit, j.Failures = cut, &Audit{Complete: true, Worst: []Failure{}}, newFailures(model.New(in), options.Detail)
		if j.Failures != nil {
			j.Failures.Complete = true
		}
		if !options.Brief {
			ctx, cancel := question.Patience(ctx)
			defer cancel()
			_ = cut.Raise(ctx, in, len(in.Risks()), j.Mapping, returns...) // cut keeps the bound that was reached
		}
	}
}

// During says that the judgment is of what an outage has left of a whole instance. The effect may be nil.
func (j *Judgment) During(effect *outage.Effect, whole *network.Instance) {
	if j.Outage, j.Whole = effect, whole; effect != nil {
		effect.Down = partnersIn(whole).outOfService(effect.Down)
	}
}

func whatHolds(in *network.Instance) string {
	holds := fmt.Sprintf("the mapping is %d-survivable", in.K)
	if in.HasDiversity() {
		holds += " and keeps diverse links apart"
	}
	if in.HasTraffic() {
		holds += ", and the traffic fits"
	}
	return holds
}

// judgeTraffic sets the audit of the traffic, and returns the checker's word on whether it fits.
func (j *Judgment) judgeTraffic(ctx context.Context, in *network.Instance, returns []network.Mapping, listAll bool) error {
	if !in.HasTraffic() {
		return nil
	}
	m := model.New(in)
	if j.Breach != nil || j.Sharings != nil { // the mapping is invalid anyway
		ctx, stop := work.Share(ctx, trafficShare)
		defer stop()
		j.Traffic = trafficOf(ctx, m, j.Mapping, j.Returns, listAll)
		return nil
	}
	var checking work.Group
	checking.Go(func() error {
		flows, err := evidence.Flows(ctx, m, Ridden(j.Mapping, j.Returns))
		if err != nil {
			return err
		}
		return certificate.CheckTraffic(ctx, in, j.Mapping, flows, returns...)
	})
	j.Traffic = trafficOf(ctx, m, j.Mapping, j.Returns, listAll)
	err := checking.Wait()
	if fault, isOurs := errors.AsType[*work.Fault](err); isOurs {
		panic(fault)
	}
	if _, isCongested := errors.AsType[*certificate.Congestion](err); err == nil || isCongested || work.EndedBy(ctx, err) {
		return err
	}
	return work.OutOfReach("it is not known whether the traffic fits: " + err.Error())
}

// judgeRules lists the first rule that each link breaks, and returns the first of all.
func (j *Judgment) judgeRules(in *network.Instance) (first error) {
	for link := range network.LinkID(len(j.Mapping)) {
		err := in.CheckRules(link, j.Mapping[link])
		if err == nil && j.Returns != nil {
			err = in.CheckRules(link, j.Returns[link])
		}
		if err != nil {
			first, j.BrokenRules = cmp.Or(first, err), append(j.BrokenRules, err.Error())
		}
	}
	return first
}

// judgeLoads lists the overloads, and returns the first.
func (j *Judgment) judgeLoads(in *network.Instance, returns []network.Mapping) error {
	j.Overloads = certificate.Overloads(in, j.Mapping, returns...)
	if len(j.Overloads) > 0 {
		return j.Overloads[0]
	}
	return nil
}

// withoutRules lets the checker go on to the failures, where it would stop at a broken rule. It has no
// demands or diversity either.
func withoutRules(in *network.Instance) *network.Instance {
	free := *in.WithoutTraffic()
	free.Diverse, free.Links = nil, make([]network.Link, len(in.Links))
	for id, link := range in.Links {
		free.Links[id] = network.Link{Name: link.Name, Source: link.Source, Target: link.Target, Wavelengths: link.Wavelengths}
	}
	return &free
}
