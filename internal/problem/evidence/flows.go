package evidence

import (
	"context"
	"math"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// Flows returns what the checker needs to tell whether a mapping carries the traffic after every failure.
// That is nil without demands, under ECMP, and where ECMP would fit. The error is ctx's, or one for which
// [work.IsOutOfReach] holds.
func Flows(ctx context.Context, m *model.Model, mapping network.Mapping) (*certificate.Flows, error) {
	return flowsOf(ctx, m, mapping, (*census.Simulator).Hardest, traffic.UntilCongested)
}

// FlowsToCount is like [Flows], but lets the checker tell that of each failure by itself.
func FlowsToCount(ctx context.Context, m *model.Model, mapping network.Mapping) (*certificate.Flows, error) {
	return flowsOf(ctx, m, mapping, (*census.Simulator).Aftermaths, traffic.EveryState)
}

type lister func(*census.Simulator, context.Context) ([]census.Aftermath, error)

func flowsOf(ctx context.Context, m *model.Model, mapping network.Mapping, list lister, extent traffic.Extent) (*certificate.Flows, error) {
	if !m.HasTraffic() || m.Routing == network.ECMP {
		return nil, nil
	}
	m, err := Accepting(ctx, m)
	if err != nil {
		return nil, err
	}
	aftermaths, err := list(census.New(m, mapping), ctx)
	if err != nil {
		return nil, err
	}
	return m.Traffic.NewJudge(m.UtilizationLimit()).Flows(ctx, census.StatesOf(aftermaths), extent)
}

// Feasible returns the claim that a plan survives, with its evidence. It is not yet checked.
func Feasible(ctx context.Context, m *model.Model, plan model.Plan) (claim certificate.Claim, err error) {
	claim = NewClaim(m.Instance, certificate.Feasible)
	if claim.Mapping, err = Routes(m.Instance, plan); err != nil {
		return claim, err
	}
	claim.Flows, err = Flows(ctx, m, plan.Mapping)
	claim.Version = LowestVersion(&claim)
	return claim, err
}

// Routes names the lightpaths and the channels of a plan.
func Routes(in *network.Instance, plan model.Plan) ([]certificate.Route, error) {
	routes, err := certificate.Routes(in, plan.Mapping)
	if err == nil {
		SetChannels(routes, plan.Compacted().Channels)
	}
	return routes, err
}

// CheckMapping is [certificate.CheckMapping], with the evidence about traffic that it lacks.
func CheckMapping(ctx context.Context, m *model.Model, mapping network.Mapping) error {
	m, err := Accepting(ctx, m) // first, since fewer failures are unavoidable without the demands
	if err != nil {
		return err
	}
	if err := certificate.CheckMapping(ctx, m.WithoutTraffic(), mapping); err != nil || !m.HasTraffic() {
		return err
	}
	flows, err := Flows(ctx, m, mapping)
	if err != nil {
		return err
	}
	return certificate.CheckTraffic(ctx, m.Instance, mapping, flows)
}

// RestsOnTraffic reports whether a refutation, or that of one of its cases, has a bottleneck.
func RestsOnTraffic(r *certificate.Refutation) bool { return r != nil && hasBottleneck(&r.Argument) }

func hasBottleneck(a *certificate.Argument) bool { return len(bottlenecksOf(a)) > 0 }

// AmpleCapacity returns a whole number of Gbit/s at which one link carries all demands within the limit on
// utilization. It is infinite if there is traffic, and that limit is 0.
func AmpleCapacity(in *network.Instance) float64 {
	var total network.Bandwidth
	for i := range in.Demands {
		total += in.Demands[i].Bandwidth()
	}
	if total == 0 {
		return 1
	}
	return 1 + math.Ceil(total.Gbps()*float64(network.Full)/float64(in.UtilizationLimit()))
}
