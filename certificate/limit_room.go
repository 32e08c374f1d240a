package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

var errNoContinuity = errors.New("it needs continuity")

// readRoomLimit bounds the load on one fiber, or on several, by their wavelengths.
func readRoomLimit(_ context.Context, s limitSource, written *Limit) (*limit, error) {
	fibers, err := s.fibersNamed(written.Fibers)
	if err != nil {
		return nil, err
	}
	if len(fibers) > 1 && !s.Continuity {
		return nil, errNoContinuity
	}
	for _, fiber := range fibers {
		if s.Fibers[fiber].Wavelengths == nil {
			return nil, fmt.Errorf("fiber %q has no limit", s.Fibers[fiber].Name)
		}
	}
	s.budget.spend(len(fibers))
	if len(fibers) == 1 {
		return roomOnOneFiber(s.design, fibers[0]), nil
	}
	return roomOnSeveralFibers(s.design, fibers), nil
}

// roomOnOneFiber says that the widths of the links on a fiber add up to at most its wavelengths,
// as they do under any mapping that fits.
func roomOnOneFiber(d *design, fiber network.FiberID) *limit {
	return &limit{perWidth: eachFiber{[]network.FiberID{fiber}, 1}, capacity: int64(*d.Fibers[fiber].Wavelengths)}
}

// roomOnSeveralFibers counts pairs of fibers, under continuity. A link that rides n of the fibers
// adds n/2, rounded down, for each channel that it holds.
//
// The links on one channel share no fiber. So if m of the fibers have that channel, those links
// add at most m/2, rounded down. Sort the fibers from the most wavelengths: m/2 is then how many
// of the second, the fourth and so on have the channel. Summed over all channels, that is their wavelengths.
func roomOnSeveralFibers(d *design, fibers []network.FiberID) *limit {
	var wavelengths []int
	for _, fiber := range fibers {
		wavelengths = append(wavelengths, *d.Fibers[fiber].Wavelengths)
	}
	slices.Sort(wavelengths)
	slices.Reverse(wavelengths)
	l := &limit{perWidth: fiberPairs{fibers, 1}}
	for i := 1; i < len(wavelengths); i += 2 {
		l.capacity += int64(wavelengths[i])
	}
	return l
}
