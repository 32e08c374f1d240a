package network

import (
	"fmt"
	"slices"
)

// MaxWavelengths is the most that a fiber's limit or a link's width can be. It is far
// beyond any cable, so a larger number is a slip.
const MaxWavelengths = 100_000

// Channel is one of a fiber's wavelengths, counted from 1. A fiber with a limit has the
// channels up to that limit.
type Channel int32

// Channels gives each link one channel for each of its wavelengths. It is indexed by [LinkID].
type Channels [][]Channel

// Width returns what the link adds to the load of each of its fibers.
func (l *Link) Width() int {
	if l.Wavelengths == nil {
		return 1
	}
	return *l.Wavelengths
}

// Carries reports whether a load, or a channel, is within the fiber's limit.
func (f *Fiber) Carries(load int) bool { return f.Wavelengths == nil || load <= *f.Wavelengths }

// HasLimits reports whether any fiber limits its load.
func (in *Instance) HasLimits() bool {
	return slices.ContainsFunc(in.Fibers, func(f Fiber) bool { return f.Wavelengths != nil })
}

// Loads returns the wavelengths that a mapping puts on each fiber.
func (in *Instance) Loads(mapping Mapping) []int {
	loads := make([]int, len(in.Fibers))
	for link, path := range mapping {
		for _, fiber := range path {
			loads[fiber] += in.Links[link].Width()
		}
	}
	return loads
}

// WithLimit returns the instance in which no fiber carries more than most, nor more than it does now.
func (in *Instance) WithLimit(most int) *Instance {
	limited := *in
	limited.Fibers = slices.Clone(in.Fibers)
	for id := range limited.Fibers {
		if fiber := &limited.Fibers[id]; fiber.Carries(most) {
			fiber.Wavelengths = &most
		}
	}
	return &limited
}

// WithoutLimits returns the easier instance in which fibers carry any load, on any channels.
func (in *Instance) WithoutLimits() *Instance {
	free := *in
	free.Fibers, free.Continuity = slices.Clone(in.Fibers), false
	for id := range free.Fibers {
		free.Fibers[id].Wavelengths = nil
	}
	return &free
}

func (in *Instance) validateWavelengths() error {
	for i := range in.Fibers {
		if limit := in.Fibers[i].Wavelengths; limit != nil && (*limit < 0 || *limit > MaxWavelengths) {
			return fmt.Errorf("fiber %q has %d wavelengths, but must have from 0 to %d", in.Fibers[i].Name, *limit, MaxWavelengths)
		}
	}
	for i := range in.Links {
		if width := in.Links[i].Width(); width < 1 || width > MaxWavelengths {
			return fmt.Errorf("link %q has %d wavelengths, but must have from 1 to %d", in.Links[i].Name, width, MaxWavelengths)
		}
	}
	return nil
}
