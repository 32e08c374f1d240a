package sizing

import (
	"context"
	"math"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/network"
)

// size finds cheap gains for a plan that survives but for its traffic, and keeps them if they are the best so far.
func (s *Search) size(ctx context.Context, plan model.Plan) error {
	gainsFor := s.coveringGains
	if s.model.Routing == network.ECMP {
		gainsFor = s.ecmpGains
	}
	gains, err := gainsFor(ctx, plan.Mapping)
	if gains != nil && err == nil {
		err = s.keep(ctx, gains, plan)
	}
	if work.IsOutOfReach(err) { // other gains may be less close to call
		return nil
	}
	return err
}

// coveringGains rounds the covering program of one mapping, and adds the bottlenecks that are left, until there
// are none. It returns nil if the offers do not cover one.
func (s *Search) coveringGains(ctx context.Context, mapping network.Mapping) (Gains, error) {
	p := s.newProgram(s.only(mapping))
	for {
		gains := p.rounded()
		spread := make([][]share, len(mapping))
		for link, path := range mapping {
			spread[link] = []share{{path, s.capacityOf(network.LinkID(link)) + float64(gains[link])}}
		}
		rows, err := p.unmetRows(ctx, spread, 0)
		if err != nil || len(rows) == 0 {
			return gains, err
		}
		isNew := false
		for _, r := range rows {
			// One that is short by less than the program can see must still move it.
			r.needed = max(r.needed, r.offeredBy(spread)+100*nearlyWhole)
			isNew = p.addRow(r) || isNew
		}
		if !isNew {
			return nil, nil
		}
	}
}

// rounded solves the program in whole numbers. It rounds up the gain that is nearest to that, and lets the others adapt.
func (p *program) rounded() Gains {
	defer p.confine()
	gains := make(Gains, len(p.gains))
	for {
		p.solve()
		nearest, largest := -1, nearlyWhole
		for link, column := range p.gains {
			value := p.lp.Value(column)
			gains[link] = min(roundedUp(value), p.offers[link].Most)
			if lower, _ := p.lp.Bounds(column); value-math.Floor(value+nearlyWhole) > largest && float64(gains[link]) > lower {
				nearest, largest = link, value-math.Floor(value)
			}
		}
		if nearest < 0 {
			return gains
		}
		p.lp.SetBounds(p.gains[nearest], float64(gains[nearest]), float64(p.offers[nearest].Most))
	}
}

// nearlyWhole is how far from a whole number the program's rounding errors may take a gain.
const nearlyWhole = 1e-6

func roundedUp(gain float64) Gigabits { return Gigabits(max(0, math.Ceil(gain-nearlyWhole))) }

// ecmpGains is exact, since ECMP's loads do not depend on capacity. It returns nil if the gains are not on offer.
func (s *Search) ecmpGains(ctx context.Context, mapping network.Mapping) (Gains, error) {
	simulator := census.New(s.model, mapping)
	aftermaths, err := simulator.Aftermaths(ctx)
	if s.spent += simulator.Steps; err != nil {
		return nil, err
	}
	m := s.model
	gains, meter := make(Gains, len(m.Links)), m.Traffic.NewMeter(network.ECMP)
	defer func() { s.spent += meter.Steps() }()
	for _, state := range census.StatesOf(aftermaths) {
		loads, err := meter.Measure(ctx, state)
		if err != nil || loads.Lost > 0 {
			return nil, err
		}
		for link := range gains {
			if m.Links[link].Protects != nil {
				continue
			}
			const roundingError = 1e-13
			capacity := m.Links[link].Bandwidth().Gbps()
			needed := max(loads.Forth[link], loads.Back[link]) * capacity * float64(network.Full) / float64(m.UtilizationLimit())
			gains[link] = max(gains[link], Gigabits(math.Ceil(needed*(1-roundingError)-capacity)))
			if gains[link] > s.offers[link].Most {
				return nil, nil
			}
		}
	}
	return gains, nil
}
