// Package objective is the table of what can be minimized.
package objective

import (
	"context"
	"fmt"
	"iter"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Metric names an objective, in flags and in results.
type Metric string

// The metrics.
const (
	Hops        Metric = "hops"
	Length      Metric = "length"
	Wavelengths Metric = "wavelengths"
	Moves       Metric = "moves"
	Failures    Metric = "failures"
	Utilization Metric = "utilization"
)

// table lists every objective. The checker has a rule of its own for each.
var table = [...]struct {
	metric Metric
	new    func(Setup) (Objective, error)
	basis  basis
	// lift, if set, takes from an instance the limit that the objective stands in for.
	lift func(*network.Instance) *network.Instance
}{
	{Hops, newHops, absolute, nil},
	{Length, newLength, absolute, nil},
	{Wavelengths, newWavelengths, absolute, nil},
	{Moves, newMoves, fromToday, nil},
	{Failures, newFailures, absolute, nil},
	{Utilization, newUtilization, absolute, liftUtilization},
}

// Lifted returns the instance whose mappings the metric is minimized over.
func (m Metric) Lifted(in *network.Instance) *network.Instance {
	for _, row := range table {
		if row.metric == m && row.lift != nil {
			return row.lift(in)
		}
	}
	return in
}

// basis is what a cost is measured from.
type basis uint8

const (
	absolute basis = iota
	fromToday
)

// NeedsToday reports whether the metric is counted from today's mapping, [Setup.Today].
func (m Metric) NeedsToday() bool {
	for _, row := range table {
		if row.metric == m {
			return row.basis == fromToday
		}
	}
	return false
}

// Objective is a cost of plans, with the search that lowers it. A cost couples the links, so
// nothing is contracted.
//
// Costs and bounds are whole numbers of some unit. Nothing that it returns is trusted: the
// checker sees it first. [Setup] has the plainest form of the methods that most need not change.
type Objective interface {
	// Start returns the plan to improve on, given a verdict and the plan of a feasible one. It
	// has no mapping if there is nothing to minimize, and is final if nothing can be cheaper.
	Start(ctx context.Context, verdict certificate.Verdict, plan model.Plan) (method.Outcome, error)
	// Improve yields ever better plans and bounds. The last is final, or comes with an error. The
	// searched model is the setup's, or one that allows fewer lightpaths.
	Improve(ctx context.Context, searched *model.Model, start model.Plan) iter.Seq2[method.Outcome, error]
	// Polish returns a plan that costs no more and has shorter routes, or the same one.
	Polish(ctx context.Context, searched *model.Model, best method.Outcome) method.Outcome
	// Total returns what an outcome's plan costs, in units.
	Total(method.Outcome) int64
	// Cost states an outcome's cost and bound for the checker, or is nil if the cost is not known.
	Cost(method.Outcome) *certificate.Cost
	// Support gives the claim of an outcome's mapping what the checker needs beside it.
	Support(context.Context, *certificate.Claim, method.Outcome) error
	// Floor returns a bound that takes no search, for when the searched model's bounds do not hold.
	Floor(context.Context) *certificate.Bound
	// Ranking returns the costs by which each link's best few lightpaths are chosen.
	Ranking() route.Costs
}

// Setup is what an objective is made of.
type Setup struct {
	Model    *model.Model
	Settings search.Settings
	// Today is the mapping that moves are counted from.
	Today network.Mapping
	// Beyond, if set, has the larger k up to which failures are counted: see [model.Model.Beyond].
	Beyond *model.Model
}

// New returns a metric's objective, or says why the setup does not allow it.
func New(metric Metric, setup Setup) (Objective, error) {
	for _, row := range table {
		if row.metric == metric {
			return row.new(setup)
		}
	}
	names := Names()
	last := len(names) - 1
	return nil, fmt.Errorf("the metric %q is none of %s and %s", metric, strings.Join(names[:last], ", "), names[last])
}

// Names lists the metrics.
func Names() []string {
	names := make([]string, len(table))
	for i, row := range table {
		names[i] = string(row.metric)
	}
	return names
}

// Start takes the plan of a feasible verdict.
func (Setup) Start(_ context.Context, _ certificate.Verdict, plan model.Plan) (method.Outcome, error) {
	return method.Outcome{Plan: plan}, nil
}

// Polish changes nothing.
func (Setup) Polish(_ context.Context, _ *model.Model, best method.Outcome) method.Outcome {
	return best
}

// Support shows that the traffic fits.
func (s Setup) Support(ctx context.Context, claim *certificate.Claim, o method.Outcome) (err error) {
	claim.Flows, err = evidence.Flows(ctx, s.Model, o.Mapping)
	return err
}

// Floor is 0.
func (Setup) Floor(context.Context) *certificate.Bound { return &certificate.Bound{} }

// Ranking counts hops.
func (s Setup) Ranking() route.Costs { return route.Uniform(s.Model, 1) }

// counted states a cost whose unit is 1.
func counted(metric Metric, total int64, bound *certificate.Bound) *certificate.Cost {
	return &certificate.Cost{Metric: string(metric), Objective: float64(total), LowerBound: float64(bound.Least), Optimal: bound.Least == total, Bound: bound}
}
