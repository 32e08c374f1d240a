package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Assorted returns the tiny instance of a seed, and the rest of its random numbers. Beside the
// rings of [Size.Draw] it has any multigraph, with spurs, islands and many parallel fibers. Each kind
// of risk and of rule is common, and so are limits, widths and continuity.
func Assorted(seed uint64) (*network.Instance, *rand.Rand) {
	random := rand.New(rand.NewPCG(seed, 11))
	var s sketch
	switch random.IntN(6) {
	case 0:
		s = drawMultigraph(random, 2+random.IntN(3), 1+random.IntN(3))
	case 1:
		s = drawMultigraph(random, 3, 8+random.IntN(3))
	case 2:
		s = drawMultigraph(random, 4+random.IntN(3), 6+random.IntN(4))
	default:
		for s = drawSketch(random); len(s.links) > Tiny.Links || len(s.fibers) > Small.Fibers-1; {
			s = drawSketch(random)
		}
	}
	in := s.instance()
	if random.IntN(3) > 0 {
		mixIn(in, random)
	}
	if random.IntN(2) == 0 {
		AddEquipment(in, random)
	}
	if random.IntN(2) == 0 {
		AddLimits(in, random)
	}
	in.NodeFailures = in.NodeFailures || random.IntN(5) == 0
	return in, random
}

func drawMultigraph(random *rand.Rand, nodes, fibers int) sketch {
	s := sketch{k: []int{0, 1, 1, 1, 2, 2}[random.IntN(6)], nodes: nodes, routers: 2 + random.IntN(min(nodes, 4)-1)}
	edge := func(vertices int) [2]int {
		if random.IntN(12) == 0 {
			loop := random.IntN(vertices)
			return [2]int{loop, loop}
		}
		return [2]int(random.Perm(vertices))
	}
	for range fibers {
		s.fibers = append(s.fibers, edge(nodes))
		s.lengths = append(s.lengths, float64(random.IntN(30))/10)
	}
	for range 1 + random.IntN(4) {
		s.links = append(s.links, edge(s.routers))
	}
	return s
}

// MakeFeasible makes an instance easier in small random steps, and stops as soon as it is feasible.
// That leaves it tight. It reports whether a few dozen steps were enough.
func MakeFeasible(in *network.Instance, random *rand.Rand) bool {
	for range 40 {
		if Ask(in).Feasible() {
			return true
		}
		ease(in, random)
		in.ForgetLostRisks()
	}
	return false
}

func ease(in *network.Instance, random *rand.Rand) {
	if len(in.Fibers) == 0 || len(in.Links) == 0 {
		return
	}
	fiber, link := &in.Fibers[random.IntN(len(in.Fibers))], &in.Links[random.IntN(len(in.Links))]
	switch step := random.IntN(12); {
	case step == 0 && in.K > 1:
		in.K--
	case step == 1 && len(in.Groups) > 0:
		in.Groups = slices.Clone(in.Groups[1:])
	case step <= 1 && len(in.Diverse) > 0:
		in.Diverse = slices.Clone(in.Diverse[1:])
	case step == 2:
		in.Nodes[in.Routers[random.IntN(len(in.Routers))]].Optional = true
	case step == 3 || step == 4:
		fiber.Protected = true
	case step == 5 || step == 6:
		link.Candidates, link.Avoid, link.MaxHops, link.MaxLength = nil, nil, nil, nil
	case step == 7 && len(in.Fibers) < Small.Fibers:
		source, target := siteOf(in, link.Source), siteOf(in, link.Target)
		in.Fibers = append(in.Fibers, network.Fiber{Name: fmt.Sprint("f", len(in.Fibers)), Source: source, Target: target, Length: new(1.0)})
	case step > 7:
		for id := range in.Fibers {
			if limit := in.Fibers[id].Wavelengths; limit != nil && *limit < 5 && random.IntN(3) == 0 {
				in.Fibers[id].Wavelengths = new(*limit + 1)
			}
		}
	}
}
