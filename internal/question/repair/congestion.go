package repair

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// congestions returns where a mapping's traffic does not fit, as hot cuts that an addition could relieve.
func (s *Search) congestions(ctx context.Context, m *model.Model, mapping network.Mapping) (hot []reroute.HotCut, err error) {
	inspector := requirement.Carried.NewInspector(m)
	found, err := inspector.Inspect(ctx, m.Whole(), mapping)
	if s.spent += inspector.Steps(); err != nil && !work.IsOutOfReach(err) {
		return nil, err
	}
	for _, v := range found[:min(len(found), tuning.HotCuts)] {
		cut := reroute.HotCut{Rounds: 1, Risks: map[network.RiskID]int32{}}
		if cut.Links, err = crowdedCut(ctx, m, mapping, v); err != nil {
			return nil, err
		}
		for _, risk := range v.Failure {
			cut.Risks[risk] = 1
		}
		hot = append(hot, cut)
	}
	return hot, nil
}

// crowdedCut returns the links of a congestion's bottleneck. ECMP has none, so it takes those of the
// router that sends on the fullest link.
func crowdedCut(ctx context.Context, m *model.Model, mapping network.Mapping, v violation.Violation) ([]network.LinkID, error) {
	if v.Bottleneck != nil {
		return v.Bottleneck.Links, nil
	}
	loads, err := m.Traffic.NewMeter(network.ECMP).Measure(ctx, census.New(m, mapping).After(v.Failure...).State)
	if err != nil || len(m.Links) == 0 {
		return nil, err
	}
	var sender network.NodeID
	if link := slices.Index(loads.Forth, loads.Peak); link >= 0 {
		sender = m.Links[link].Source
	} else {
		sender = m.Links[slices.Index(loads.Back, loads.Peak)].Target
	}
	return slices.DeleteFunc(graph.AllIDs[network.LinkID](len(m.Links)), func(link network.LinkID) bool {
		return m.Links[link].Source != sender && m.Links[link].Target != sender
	}), nil
}
