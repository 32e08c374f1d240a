package network

import "fmt"

func (in *Instance) validateUnavailability() error {
	var fault error
	require := func(share *float64, kind, name string) {
		if fault == nil && share != nil && !(0 <= *share && *share <= 1) {
			fault = fmt.Errorf("%s %q has the unavailability %v, but that must be from 0 to 1", kind, name, *share)
		}
	}
	for i := range in.Fibers {
		require(in.Fibers[i].Unavailability, "fiber", in.Fibers[i].Name)
	}
	for i := range in.Groups {
		require(in.Groups[i].Unavailability, "risk group", in.Groups[i].Name)
	}
	for i := range in.Nodes {
		require(in.Nodes[i].Unavailability, "node", in.Nodes[i].Name)
		require(in.Nodes[i].RouterUnavailability, "router", in.Nodes[i].Name)
	}
	return fault
}
