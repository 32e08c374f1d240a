package oracle

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// AddLimits gives some fibers a small limit and some links a width of 2, and draws
// whether there is continuity.
func AddLimits(in *network.Instance, random *rand.Rand) {
	usual := 1 + random.IntN(4)
	for id := range in.Fibers {
		switch random.IntN(8) {
		case 0:
			in.Fibers[id].Wavelengths = new(random.IntN(5))
		case 1:
		default:
			in.Fibers[id].Wavelengths = new(usual)
		}
	}
	for id := range in.Links {
		if random.IntN(6) == 0 {
			in.Links[id].Wavelengths = new(2)
		}
	}
	in.Continuity = random.IntN(2) == 0
}

// Fits reports whether a mapping keeps within the limits and, with continuity, can be given channels.
func Fits(in *network.Instance, mapping network.Mapping) bool {
	return fits(in, usesOf(mapping))
}

func fits(in *network.Instance, uses []fiberSet) bool {
	for id, fiber := range in.Fibers {
		load := 0
		for link := 0; fiber.Wavelengths != nil && link < len(uses); link++ {
			load += int(uses[link]>>id&1) * in.Links[link].Width()
		}
		if fiber.Wavelengths != nil && load > *fiber.Wavelengths {
			return false
		}
	}
	if !in.Continuity {
		return true
	}
	var waves []wave
	for link, fibers := range uses {
		w := wave{fibers, math.MaxInt}
		for id, fiber := range in.Fibers {
			if fibers>>id&1 == 1 && fiber.Wavelengths != nil {
				w.channels = min(w.channels, *fiber.Wavelengths)
			}
		}
		if w.channels < math.MaxInt { // otherwise it can have channels all to itself
			waves = append(waves, slices.Repeat([]wave{w}, in.Links[link].Width())...)
		}
	}
	slices.SortFunc(waves, func(a, b wave) int { return a.channels - b.channels })
	return colorable(waves, nil)
}

// wave is one wavelength of a link, and how many channels all of its fibers have.
type wave struct {
	fibers   fiberSet
	channels int
}

// colorable tries each channel in use, and one more. The waves with fewest channels come first.
func colorable(waves []wave, taken []fiberSet) bool {
	if len(waves) == 0 {
		return true
	}
	for channel := range min(len(taken)+1, waves[0].channels) {
		next := slices.Clone(taken)
		if channel == len(taken) {
			next = append(next, 0)
		}
		if next[channel]&waves[0].fibers == 0 {
			next[channel] |= waves[0].fibers
			if colorable(waves[1:], next) {
				return true
			}
		}
	}
	return false
}
