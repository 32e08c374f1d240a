package network

import (
	"fmt"
	"slices"
)

// Meters is a distance on the ground. Unlike a fiber's length, it has a fixed unit.
type Meters float64

// Extent says where the fibers of a group run together. It changes no verdict.
type Extent struct {
	_ extensible
	// Lines has one or more stretches, in longitude and latitude. A single point is a crossing.
	Lines  [][]Position
	Length Meters // of all the stretches
}

// OnEarth reports whether p is a longitude and a latitude, in degrees.
func (p Position) OnEarth() bool { return -180 <= p.X && p.X <= 180 && -90 <= p.Y && p.Y <= 90 }

func isLine(points []Position, fewest int) bool {
	return len(points) >= fewest && !slices.ContainsFunc(points, func(p Position) bool { return !p.OnEarth() })
}

func (in *Instance) validateGeography() error {
	for i := range in.Fibers {
		if fiber := &in.Fibers[i]; fiber.Route != nil && !isLine(fiber.Route, 2) {
			return fmt.Errorf("the route of fiber %q must be two or more points of longitude and latitude", fiber.Name)
		}
	}
	for _, group := range in.Groups {
		switch extent := group.Extent; {
		case extent == nil:
		case len(extent.Lines) == 0 || slices.ContainsFunc(extent.Lines, func(line []Position) bool { return !isLine(line, 1) }):
			return fmt.Errorf("the extent of risk group %q must be lines of longitude and latitude", group.Name)
		case !finite(float64(extent.Length)) || extent.Length < 0:
			return fmt.Errorf("the extent of risk group %q has length %v, but it must be finite and 0 or more", group.Name, extent.Length)
		}
	}
	return nil
}
