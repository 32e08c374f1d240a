package traffic

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// Extent says how much evidence is wanted.
type Extent uint8

const (
	// UntilCongested stops at the first state in which the traffic does not fit, and has only its bottleneck.
	UntilCongested Extent = iota
	// EveryState has evidence either way about each.
	EveryState
)

// Flows returns the evidence about some states: routings that serve those in which the traffic
// fits, and bottlenecks for the others. It is nil if ECMP does for all. The error is ctx's, or [ErrTooClose].
func (j *Judge) Flows(ctx context.Context, states []State, extent Extent) (*certificate.Flows, error) {
	var routings []certificate.Routing
	var bottlenecks List
	served, ecmp := newMemo(len(j.layer.arcOf)), j.layer.NewMeter(network.ECMP)
	for _, s := range slices.SortedStableFunc(slices.Values(states), HardestFirst) {
		if isServed, _ := served.hasHarder(s, j.limit); isServed {
			continue
		}
		loads, err := ecmp.Measure(ctx, s)
		if err != nil {
			return nil, err
		}
		if loads.Lost > 0 || loads.Peak*float64(network.Full) > float64(j.limit)*(1-margin) {
			routing, exceeded, err := j.routing(ctx, s)
			if err != nil {
				return nil, err
			}
			if bottlenecks.Place(exceeded) != nil {
				if extent == UntilCongested {
					return &certificate.Flows{Bottlenecks: bottlenecks.Written}, nil
				}
				continue
			}
			routings = append(routings, routing)
		}
		served.note(s, j.limit, nil)
	}
	if len(routings)+len(bottlenecks.Written) == 0 {
		return nil, nil
	}
	flows := &certificate.Flows{Routings: routings, Bottlenecks: bottlenecks.Written}
	if len(routings) > 0 {
		base, err := j.base(ctx)
		if err != nil {
			return nil, err
		}
		flows.Base = j.layer.writeTrees(base, slices.Repeat([]arc{noArc}, len(base)))
	}
	return flows, nil
}
