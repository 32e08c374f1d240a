package audit

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// maxListed keeps a list of failures within memory. The counts stay exact.
const maxListed = 1_000_000

// Detail says what to report of all disconnecting failures. The zero value is nothing.
type Detail string

// The levels of detail.
const (
	Count Detail = "count"
	List  Detail = "list"
)

// Failures are the sets of at most k risks that disconnect the routers.
type Failures struct {
	Count    int64      `json:"count"`
	BySize   []int64    `json:"by_size"` // from 0 risks up
	Complete bool       `json:"complete"`
	List     [][]string `json:"list,omitzero"`
}

// newFailures returns nil for no detail.
func newFailures(m *model.Model, detail Detail) *Failures {
	if detail == "" {
		return nil
	}
	f := &Failures{BySize: make([]int64, min(m.K, len(m.Risks))+1)}
	if detail == List {
		f.List = [][]string{}
	}
	return f
}

func (f *Failures) add(m *model.Model, failure []network.RiskID) {
	f.Count++
	f.BySize[len(failure)]++
	if f.List != nil && len(f.List) < maxListed {
		f.List = append(f.List, m.RiskNames(failure))
	}
}

// sweep sets the audit of a mapping that has a breach, and the failures if some detail is wanted.
// Both come from one pass, so that they agree wherever it is stopped.
func (j *Judgment) sweep(ctx context.Context, in, full *network.Instance, options Options) {
	detail := options.Detail
	m, ridden := model.New(in), Ridden(j.Mapping, j.Returns)
	isUnavoidable := unavoidableIn(m, ridden)
	if full != in {
		isUnavoidable = unavoidableWith(ctx, m, model.New(full), ridden)
	}
	examining, stop := timeToExamine(ctx, detail)
	defer stop()
	if detail == "" {
		ctx = examining
	}
	r, f := newRanking(m, ridden, isUnavoidable, options.ListAll), newFailures(m, detail)
	add := func(o census.Outage) {
		r.add(examining, o)
		if f != nil {
			f.add(m, o.Failure)
		}
	}
	for outage := range r.simulator.Strandings(ctx) {
		add(outage)
	}
	triedAll := ctx.Err() == nil
	if r.Count == 0 { // it was stopped before it came to the one that is known
		add(outageOf(m, j.Breach))
	}
	if f != nil {
		f.Complete = triedAll
	}
	j.Audit, j.Failures = r.audit(triedAll), f
}

// timeToExamine leaves a part of the time to a count that was asked for, since examining a
// failure takes longer than finding it.
func timeToExamine(ctx context.Context, detail Detail) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); limited && detail != "" {
		return work.Share(ctx, tuning.ExaminingShare)
	}
	return question.Patience(ctx)
}

func outageOf(m *model.Model, b *certificate.Breach) census.Outage {
	return census.Outage{Failure: model.IDsOf(b.Failure, m.RiskIDs()), Stranded: model.IDsOf(b.Isolated, m.Index().Nodes)}
}
