package contract

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/network"
)

// TrafficFloor returns the utilization that every mapping needs because one failure can take down any
// exposed link, rounded up to a multiple of grain. The refutation holds for each limit that is a grain
// or more below it, and is nil if the floor is 0.
func TrafficFloor(ctx context.Context, m *model.Model, grain network.Utilization) (network.Utilization, *certificate.Refutation, error) {
	exposed := slices.DeleteFunc(graph.AllIDs[network.LinkID](len(m.Links)), func(link network.LinkID) bool { return m.K == 0 || !m.Exposed(link) })
	states := m.Traffic.Singles(exposed)
	peak, _, err := m.Traffic.PeakOf(ctx, network.OptimalRouting, states, grain)
	if err != nil || peak.By == nil {
		return 0, nil, err
	}
	// The link must stay up, and a failure that is left over takes it down: a limit below 0.
	var bottlenecks traffic.List
	limit := certificate.Limit{Bottleneck: bottlenecks.Place(peak.By)}
	if down := states[peak.At].Down; peak.By.Needs(nil) < peak.By.Needs(down) {
		limit.Links = m.LinkNames(down)
	}
	return peak.Needs, &certificate.Refutation{Kind: certificate.Cases, Argument: certificate.Argument{
		Bottlenecks: bottlenecks.Written, Limits: []certificate.Limit{limit}, Cases: []certificate.Case{{Limits: []int{0}, Tolls: []int64{1}}},
	}}, nil
}
