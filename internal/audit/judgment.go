package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/outage"
	"github.com/ksmart/ksmart/network"
)

const (
	// minCutPatience is how long a mapping that passed is searched for its weakest
	// point, unless the caller set a deadline. That search is exponential in its size.
	minCutPatience = 5 * time.Second
	// maxListed keeps a list of failures within memory. The counts stay exact.
	maxListed = 1_000_000
)

// Detail says what to report of all disconnecting failures. The zero value is nothing.
type Detail string

// The levels of detail.
const (
	Count Detail = "count"
	List  Detail = "list"
)

// Judgment is the answer of `verify check`.
type Judgment struct {
	Version int  `json:"version"`
	Valid   bool `json:"valid"`
	// Unfinished says that time ran out before it was known whether it is valid.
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

	// Mapping is set if the lightpaths are well formed.
	Mapping network.Mapping `json:"-"`
	// Refutation is set if a valid result says infeasible.
	Refutation *certificate.Refutation `json:"-"`
}

// Failures are the sets of at most k risks that disconnect the routers.
type Failures struct {
	Count    int64      `json:"count"`
	BySize   []int64    `json:"by_size"` // from 0 risks up
	Complete bool       `json:"complete"`
	List     [][]string `json:"list,omitzero"`
}

func (j *Judgment) conclude(ctx context.Context, err error, ifValid string) {
	switch {
	case err == nil:
		j.Valid, j.Reason = true, ifValid
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		j.Unfinished, j.Reason = true, "stopped before the check was done"
	default:
		j.Reason = err.Error()
		errors.As(err, &j.Breach)
	}
}

// JudgeMapping checks anyone's mapping. If it breaks, the failure is a smallest one.
func JudgeMapping(ctx context.Context, in *network.Instance, routes []certificate.Route, detail Detail) *Judgment {
	j := &Judgment{Version: 1, K: in.K}
	cut := &MinCut{}
	mapping, err := certificate.Resolve(in, routes)
	var returns []network.Mapping // none unless some link's other direction differs
	if err == nil && slices.ContainsFunc(routes, func(route certificate.Route) bool { return route.Return != nil }) {
		returns = make([]network.Mapping, 1)
		returns[0], err = certificate.Returns(in, routes)
	}
	if err == nil {
		j.Mapping, err = mapping, cut.Raise(ctx, in, in.K, mapping, returns...)
	}
	if err != nil {
		j.conclude(ctx, err, "")
		return j
	}
	if j.MinCut = cut; cut.Breach != nil {
		err = cut.Breach
	}
	j.conclude(ctx, err, fmt.Sprintf("the mapping is %d-survivable", in.K))
	if detail != "" {
		j.Failures = allFailures(ctx, model.New(in), detail, mapping, returns)
	}
	if _, limited := ctx.Deadline(); !limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, minCutPatience)
		defer cancel()
	}
	_ = cut.Raise(ctx, in, len(in.Risks()), mapping, returns...) // cut keeps the bound that was reached
	return j
}

func allFailures(ctx context.Context, m *model.Model, detail Detail, mapping network.Mapping, returns []network.Mapping) *Failures {
	f := &Failures{BySize: make([]int64, min(m.K, len(m.Risks))+1)}
	if detail == List {
		f.List = [][]string{}
	}
	f.Complete = eachFailure(ctx, m, mapping, returns, func(failure []network.RiskID) {
		f.Count++
		f.BySize[len(failure)]++
		if detail == List && len(f.List) < maxListed {
			f.List = append(f.List, m.RiskNames(failure))
		}
	}) == nil
	return f
}
