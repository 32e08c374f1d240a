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
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/outage"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// Judgment is the answer of `verify check`.
type Judgment struct {
	Version int  `json:"version"`
	Valid   bool `json:"valid"`
	// Unfinished says that it is not known whether it is valid, as when time ran out. Reason says why.
	Unfinished bool   `json:"unfinished,omitempty"`
	K          int    `json:"k"`
	Reason     string `json:"reason"`
	// Checked and Unchecked list the keys of a result that were confirmed, and its others.
	Checked   []string `json:"checked,omitzero"`
	Unchecked []string `json:"unchecked,omitzero"`
	*certificate.Breach
	// Outage is what --down does by itself. The rest is about the network that it leaves.
	Outage   *outage.Effect `json:"outage,omitempty"`
	MinCut   *MinCut        `json:"min_cut,omitempty"`
	Failures *Failures      `json:"disconnecting,omitempty"`
	Audit    *Audit         `json:"audit,omitempty"`
	Traffic  *Traffic       `json:"traffic,omitempty"`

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
	// Whole is the instance before Outage, if that is set.
	Whole *network.Instance `json:"-"`
	// Refutation is set if a valid result says infeasible.
	Refutation *certificate.Refutation `json:"-"`
}

// conclude goes by the first fault that is certain. One is enough, whatever else was stopped.
func (j *Judgment) conclude(ctx context.Context, ifValid string, faults ...error) {
	j.Valid, j.Reason = true, ifValid
	for _, err := range faults {
		switch {
		case err == nil:
		case ctx.Err() != nil && errors.Is(err, ctx.Err()):
			j.Valid, j.Unfinished, j.Reason = false, true, "stopped before the check was done"
		case errors.Is(err, errUndecided) || work.IsOutOfReach(err):
			j.Valid, j.Unfinished, j.Reason = false, true, err.Error()
		default:
			j.Valid, j.Unfinished, j.Reason = false, false, err.Error()
			errors.As(err, &j.Breach)
			errors.As(err, &j.Congestion)
			return
		}
	}
}

// JudgeMapping checks anyone's mapping, and reports each kind of fault whatever the others.
// If it breaks, the failure is a smallest one.
//
// Full is in, plus any links that are down or unbuilt but that a routing could bring up.
// A failure that they would mend is not unavoidable.
func JudgeMapping(ctx context.Context, in, full *network.Instance, routes []certificate.Route, detail Detail) *Judgment {
	j := &Judgment{Version: 1, K: in.K}
	mapping, err := certificate.Resolve(in, routes)
	var returns []network.Mapping
	if err == nil && slices.ContainsFunc(routes, func(route certificate.Route) bool { return route.Return != nil }) {
		j.Returns, err = certificate.Returns(in, routes)
		returns = append(returns, j.Returns)
	}
	if err != nil {
		j.conclude(ctx, "", err)
		return j
	}
	j.Mapping = mapping
	ruleFault, loadFault := j.judgeRules(in), j.judgeLoads(in, returns)

	bare, cut := withoutRules(in).WithoutLimits(), &MinCut{}
	survivalFault := cut.Raise(ctx, bare, in.K, mapping, returns...)
	switch {
	case cut.Breach != nil:
		j.MinCut, j.Breach, survivalFault = cut, cut.Breach, cut.Breach
	case survivalFault == nil:
		j.MinCut = cut
	}
	var channelFault error
	if in.Continuity {
		channelFault = j.judgeChannels(ctx, in, routes)
	}
	if channelFault != nil && len(j.Clashes) == 0 {
		j.ChannelFault = channelFault.Error()
	}
	trafficFault := j.judgeTraffic(ctx, in, returns)
	j.conclude(ctx, whatHolds(in), ruleFault, survivalFault, loadFault, channelFault, trafficFault)
	switch {
	case j.Breach != nil:
		j.sweep(ctx, in, full, detail)
	case survivalFault == nil: // the checker has shown that there is nothing to count
		j.Audit, j.Failures = &Audit{Complete: true, Worst: []Failure{}}, newFailures(model.New(in), detail)
		if j.Failures != nil {
			j.Failures.Complete = true
		}
		ctx, cancel := question.Patience(ctx)
		defer cancel()
		_ = cut.Raise(ctx, bare, len(in.Risks()), mapping, returns...) // cut keeps the bound that was reached
	}
	return j
}

func whatHolds(in *network.Instance) string {
	holds := fmt.Sprintf("the mapping is %d-survivable", in.K)
	if in.HasTraffic() {
		holds += ", and the traffic fits"
	}
	return holds
}

// judgeTraffic sets the audit of the traffic, and returns the checker's word on whether it fits.
func (j *Judgment) judgeTraffic(ctx context.Context, in *network.Instance, returns []network.Mapping) error {
	if !in.HasTraffic() {
		return nil
	}
	m := model.New(in)
	if j.Breach != nil { // the mapping is invalid anyway
		ctx, stop := work.Share(ctx, trafficShare)
		defer stop()
		j.Traffic = TrafficOf(ctx, m, j.Mapping, j.Returns)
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
	j.Traffic = TrafficOf(ctx, m, j.Mapping, j.Returns)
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
// demands either.
func withoutRules(in *network.Instance) *network.Instance {
	free := *in.WithoutTraffic()
	free.Links = make([]network.Link, len(in.Links))
	for id, link := range in.Links {
		free.Links[id] = network.Link{Name: link.Name, Source: link.Source, Target: link.Target, Wavelengths: link.Wavelengths}
	}
	return &free
}
