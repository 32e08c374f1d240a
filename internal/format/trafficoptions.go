package format

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Direction says which way each demand of a file flows. The zero value is one way, with a note
// where the file may mean both.
type Direction string

// The directions.
const (
	OneWay   Direction = "one-way"
	BothWays Direction = "both-ways"
)

// TrafficOptions say where an instance's demands are, and how they are carried.
type TrafficOptions struct {
	Demands    string // a list, a matrix, or a network that has demands
	OwnDemands bool   // read those in the instance's own files
	Direction  Direction

	Capacity       *float64         // of each link that has none, in Gbit/s
	MaxUtilization *float64         // in percent; overrides the file's
	Routing        *network.Routing // likewise
	// AddsLinks says that Capacity is also that of new links, and so has an effect in any case.
	AddsLinks bool

	saysPercent bool // MaxUtilization came with its sign, so it is no fraction
}

// SetDemands takes the text of that flag: a path, or "file".
func (o *TrafficOptions) SetDemands(value string) {
	if o.OwnDemands = strings.EqualFold(value, "file"); !o.OwnDemands {
		o.Demands = value
	}
}

// ParseDirection takes the text of --demand-direction.
func (o *TrafficOptions) ParseDirection(value string) error {
	o.Direction = Direction(strings.ToLower(value))
	return o.validateDirection()
}

// ParseCapacity takes the text of that flag, which may have a unit.
func (o *TrafficOptions) ParseCapacity(value string) (err error) {
	o.Capacity, err = table.Numbers{}.Rate(text.Trim(value), table.Gigabit)
	if err != nil || o.Capacity == nil || !isCapacity(*o.Capacity) {
		return fmt.Errorf(badCapacity, text.Quote(value))
	}
	return nil
}

// ParseMaxUtilization takes the text of that flag: a percent, with or without its sign.
func (o *TrafficOptions) ParseMaxUtilization(value string) (err error) {
	var number string
	number, o.saysPercent = strings.CutSuffix(text.Trim(value), "%")
	o.MaxUtilization, err = table.Numbers{}.Amount(text.Trim(number))
	if err != nil || o.MaxUtilization == nil || !isPercent(*o.MaxUtilization) {
		return fmt.Errorf(badUtilization, text.Quote(value))
	}
	return nil
}

const (
	badCapacity    = "--capacity is %v, but must be a rate above 0, such as 100, 400G or 1.6T"
	badUtilization = "--max-utilization is %v, but must be a percent such as 80%%"
)

func isCapacity(gbps float64) bool {
	return gbps <= network.MaxTraffic && gbps > 0 && network.BandwidthOf(gbps) > 0
}

func isPercent(limit float64) bool { return 0 <= limit && limit <= network.MaxPercent }

func (o TrafficOptions) validate() error {
	switch {
	case o.Demands != "" && o.OwnDemands:
		return errors.New("give either --demands FILE or --demands file, not both")
	case o.Capacity != nil && !isCapacity(*o.Capacity):
		return fmt.Errorf(badCapacity, *o.Capacity)
	case o.MaxUtilization != nil && !isPercent(*o.MaxUtilization):
		return fmt.Errorf(badUtilization, *o.MaxUtilization)
	}
	return o.validateDirection()
}

func (o TrafficOptions) validateDirection() error {
	if o.Direction != "" && o.Direction != OneWay && o.Direction != BothWays {
		return fmt.Errorf("--demand-direction is %s, but must be %s or %s", text.Quote(string(o.Direction)), OneWay, BothWays)
	}
	return nil
}

// asked reports whether the user wants demands read.
func (o TrafficOptions) asked() bool { return o.Demands != "" || o.OwnDemands }

// Dependents lists the flags that were given, and that mean nothing without demands.
func (o TrafficOptions) Dependents() (flags []string) {
	add := func(flag string, given bool) {
		if given {
			flags = append(flags, flag)
		}
	}
	add("--capacity", o.Capacity != nil)
	add("--max-utilization", o.MaxUtilization != nil)
	add("--routing", o.Routing != nil)
	add("--demand-direction", o.Direction != "")
	return flags
}

// adjust leaves an instance without demands alone, so that it is still saved as it was.
func (o TrafficOptions) adjust(in *network.Instance) {
	if !in.HasTraffic() {
		return
	}
	in.MaxUtilization, in.Routing = cmp.Or(o.MaxUtilization, in.MaxUtilization), *cmp.Or(o.Routing, &in.Routing)
	for i := range in.Links {
		if link := &in.Links[i]; lacksCapacity(*link) && o.Capacity != nil {
			link.Capacity = new(*o.Capacity)
		}
	}
}
