package model

import "github.com/ksmart/ksmart/network"

// DistanceAlong adds up the lengths of a path's fibers.
func (m *Model) DistanceAlong(path network.Lightpath) (total network.Distance) {
	for _, fiber := range path {
		total += m.Fibers[fiber].Distance()
	}
	return total
}
