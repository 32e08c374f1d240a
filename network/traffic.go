package network

import (
	"fmt"
	"math"
)

// Demand is traffic from one router to another.
type Demand struct {
	_              extensible
	Name           string // may be empty
	Source, Target NodeID
	Rate           float64 // in Gbit/s
}

// Routing says how demands are spread over the links that are up.
type Routing uint8

const (
	// OptimalRouting may split each demand in any way, anew after each failure.
	OptimalRouting Routing = iota
	// ECMP splits traffic evenly, at each router, over the links on shortest paths by [Link.Metric].
	ECMP
)

func (r Routing) String() string {
	if r == ECMP {
		return "ecmp"
	}
	return "optimal"
}

// MarshalText spells the routing as files do.
func (r Routing) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText accepts only the two spellings of [Routing.String].
func (r *Routing) UnmarshalText(text []byte) error {
	for _, routing := range [...]Routing{OptimalRouting, ECMP} {
		if string(text) == routing.String() {
			*r = routing
			return nil
		}
	}
	return fmt.Errorf("the routing %q is neither optimal nor ecmp", text)
}

// Bandwidth is a rate or a capacity in bits a second. Traffic is added and compared in this
// form, so that no verdict hangs on floating-point rounding.
type Bandwidth int64

// Utilization is traffic over capacity, in millionths of a percent.
type Utilization int64

const (
	// Percent is a utilization of 1%.
	Percent Utilization = 1_000_000
	// Full is that of a link with nothing to spare.
	Full = 100 * Percent

	// MaxTraffic is the most, in Gbit/s, that all rates or all capacities can add up to. Either
	// sum then fits a [Bandwidth].
	MaxTraffic = 1e9
	// MaxPercent is the highest limit on utilization.
	MaxPercent = 1e9
	// MaxMetric is the highest metric of a link, as in IS-IS.
	MaxMetric = 1<<24 - 1

	bitsPerGigabit = 1e9
)

// BandwidthOf rounds a number of Gbit/s, of at most [MaxTraffic], to a Bandwidth.
func BandwidthOf(gbps float64) Bandwidth { return Bandwidth(math.Round(gbps * bitsPerGigabit)) }

// Gbps converts b back to Gbit/s.
func (b Bandwidth) Gbps() float64 { return float64(b) / bitsPerGigabit }

// Bandwidth returns the demand's rate.
func (d *Demand) Bandwidth() Bandwidth { return BandwidthOf(d.Rate) }

// Bandwidth returns the link's capacity in each direction, or 0 if it has none.
func (l *Link) Bandwidth() Bandwidth {
	if l.Capacity == nil {
		return 0
	}
	return BandwidthOf(*l.Capacity)
}

// IGPMetric returns the link's metric, which is 1 unless it is given.
func (l *Link) IGPMetric() int {
	if l.Metric == nil {
		return 1
	}
	return *l.Metric
}

// HasTraffic reports whether the instance has demands. Without any, capacities, metrics, the
// routing and the limit on utilization change no answer.
func (in *Instance) HasTraffic() bool { return len(in.Demands) > 0 }

// UtilizationLimit returns how full a link may be.
func (in *Instance) UtilizationLimit() Utilization {
	if in.MaxUtilization == nil {
		return Full
	}
	return Utilization(math.Round(*in.MaxUtilization * float64(Percent)))
}

// WithUtilization returns the instance in which links may be filled to a percent of their capacity.
func (in *Instance) WithUtilization(percent float64) *Instance {
	other := *in
	other.MaxUtilization = &percent
	return &other
}

// WithoutTraffic returns the easier instance that has no demands.
func (in *Instance) WithoutTraffic() *Instance {
	idle := *in
	idle.Demands = nil
	return &idle
}

func (in *Instance) validateTraffic() error {
	if in.Routing > ECMP {
		return fmt.Errorf("the routing %d is neither optimal nor ECMP", in.Routing)
	}
	if limit := in.MaxUtilization; limit != nil && !(0 <= *limit && *limit <= MaxPercent) {
		return fmt.Errorf("the limit on utilization is %v%%, but must be from 0 to %g", *limit, MaxPercent)
	}
	return firstError(in.validateCapacities, in.validateDemands)
}

func (in *Instance) validateCapacities() error {
	total := 0.0
	for id := range in.Links {
		link := &in.Links[id]
		if metric := link.IGPMetric(); metric < 1 || metric > MaxMetric {
			return fmt.Errorf("link %q has the metric %d, but it must be from 1 to %d", link.Name, metric, MaxMetric)
		}
		if link.Capacity == nil {
			if in.HasTraffic() && link.Protects == nil {
				return fmt.Errorf("link %q has no capacity, and with demands every link needs one", link.Name)
			}
			continue
		}
		if total += *link.Capacity; total > MaxTraffic {
			return fmt.Errorf("the capacities up to link %q add up to more than %g Gbit/s", link.Name, MaxTraffic)
		}
		if !(*link.Capacity > 0) || link.Bandwidth() == 0 {
			return fmt.Errorf("link %q has the capacity %v, but it must be 1 bit/s or more", link.Name, *link.Capacity)
		}
	}
	return nil
}

func (in *Instance) validateDemands() error {
	if !in.HasTraffic() {
		return nil
	}
	isRouter := make([]bool, len(in.Nodes))
	for _, router := range in.Routers {
		isRouter[router] = true
	}
	total := 0.0
	for i := range in.Demands {
		demand := &in.Demands[i]
		for _, end := range [...]NodeID{demand.Source, demand.Target} {
			if !in.hasNode(end) || !isRouter[end] {
				return fmt.Errorf("demand %d has an end that is no router", i+1)
			}
		}
		if !finite(demand.Rate) || demand.Rate < 0 {
			return fmt.Errorf("the demand from %q to %q has the rate %v, but rates must be finite and 0 or more",
				in.Nodes[demand.Source].Name, in.Nodes[demand.Target].Name, demand.Rate)
		}
		if total += demand.Rate; total > MaxTraffic {
			return fmt.Errorf("the demands add up to more than %g Gbit/s", MaxTraffic)
		}
	}
	return nil
}
