package oracle

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/ksmart/ksmart/network"
)

// Size limits a draw, since brute force is exponential.
type Size struct {
	Links, Fibers int
	equipment     bool
	policy        bool
	traffic       *network.Routing
}

// WithEquipment lets most draws have what [AddEquipment] adds.
func (size Size) WithEquipment() Size {
	size.equipment = true
	return size
}

// WithPolicy lets each draw have what [AddPolicy] adds.
func (size Size) WithPolicy() Size {
	size.policy = true
	return size
}

// WithTraffic lets each draw have what [AddTraffic] adds, under a routing.
func (size Size) WithTraffic(routing network.Routing) Size {
	size.traffic = &routing
	return size
}

// The sizes: Small for one brute-force verdict, Tiny for many, or for an optimum.
var (
	Small = Size{Links: 8, Fibers: 10}
	Tiny  = Size{Links: 6, Fibers: 7}
)

// Property is a test of one instance.
type Property func(t *testing.T, in *network.Instance, random *rand.Rand)

// Each runs a property on seeded multigraphs with k from 0 to 3: some plain, and
// as many with a random mixture of risks and rules. Each case is a subtest.
// KSMART_TEST_SCALE multiplies the number of cases.
func (size Size) Each(t *testing.T, cases int, property Property) {
	t.Helper()
	if scale, err := strconv.Atoi(os.Getenv("KSMART_TEST_SCALE")); err == nil && scale > 0 {
		cases *= scale
	}
	for seed := range uint64(2 * cases) {
		in, random := size.Draw(seed)
		name := [...]string{"plain", "mixed"}[seed%2]
		if !t.Run(fmt.Sprint(name, seed), func(t *testing.T) { property(t, in, random) }) {
			return
		}
	}
}

// Draw returns the instance of a seed, which is mixed if that is odd, and the rest of its
// random numbers.
func (size Size) Draw(seed uint64) (*network.Instance, *rand.Rand) {
	random := rand.New(rand.NewPCG(seed, 7))
	plain := drawSketch(random)
	for len(plain.links) > size.Links || len(plain.fibers) > size.Fibers {
		plain = drawSketch(random)
	}
	in := plain.instance()
	if seed%2 == 1 {
		mixIn(in, random)
	}
	if size.equipment && seed%4 != 0 {
		AddEquipment(in, random)
	}
	if size.policy {
		AddPolicy(in, random)
	}
	if size.traffic != nil {
		in.Routing = *size.traffic
		AddTraffic(in, random)
	}
	return in, random
}

// sketch is a plain instance without its names, which is cheap to throw away.
type sketch struct {
	k, nodes, routers int
	fibers, links     [][2]int
	lengths           []float64
}

// drawSketch makes most layers just connected enough to pass the screens, where verdicts
// are hardest to tell.
func drawSketch(random *rand.Rand) (s sketch) {
	s.k = []int{0, 1, 1, 1, 1, 2, 2, 2, 3, 3}[random.IntN(10)]
	s.nodes = 3 + random.IntN(min(5, 6-s.k))
	s.routers = s.nodes - random.IntN(2)*random.IntN(s.nodes-1)
	s.fibers, s.links = drawEdges(random, s.nodes, s.k), drawEdges(random, s.routers, s.k)
	for range s.fibers {
		s.lengths = append(s.lengths, float64(random.IntN(30))/10)
	}
	return s
}

func (s sketch) instance() *network.Instance {
	var b network.Builder
	name := func(node int) string { return "n" + strconv.Itoa(node) }
	for node := range s.nodes {
		b.Node(name(node))
	}
	for router := range s.routers {
		b.Router(name(router))
	}
	for _, ends := range s.fibers {
		b.Fiber(name(ends[0]), name(ends[1]))
	}
	for _, ends := range s.links {
		b.Link(name(ends[0]), name(ends[1]))
	}
	in := b.Instance(s.k)
	for id, length := range s.lengths {
		in.Fibers[id].Length = new(length)
	}
	return in
}

// drawEdges lays rings and a matching until each vertex has k+1 edges, then drops or adds a few.
func drawEdges(random *rand.Rand, vertices, k int) (edges [][2]int) {
	for degree := k + 1; degree > 0; degree -= 2 {
		order, step := random.Perm(vertices), 1
		if degree == 1 && k > 0 {
			step = 2
		}
		for i := 0; i < vertices; i += step {
			edges = append(edges, [2]int{order[i], order[(i+1)%vertices]})
		}
	}
	for random.IntN(12) == 0 && len(edges) > 0 {
		edges = edges[1:]
	}
	for extra := random.IntN(3); extra > 0; extra-- {
		edges = append(edges, [2]int{random.IntN(vertices), random.IntN(vertices)})
	}
	return edges
}

func mixIn(in *network.Instance, random *rand.Rand) {
	sometimes := func() bool { return random.IntN(3) == 0 }
	anyFiber := func() network.FiberID { return network.FiberID(random.IntN(len(in.Fibers))) }
	if len(in.Fibers) == 0 {
		return
	}
	if in.K > 1 && sometimes() {
		in.K--
	}
	in.NodeFailures = sometimes()
	for range random.IntN(2) * random.IntN(len(in.Fibers)+1) {
		in.Fibers[anyFiber()].Protected = true
	}
	for sometimes() {
		fibers := slices.Compact([]network.FiberID{anyFiber(), anyFiber()})
		in.Groups = append(in.Groups, network.Group{Name: fmt.Sprint("g", len(in.Groups)), Fibers: fibers})
	}
	for rules := random.IntN(4); rules > 0 && len(in.Links) > 0; rules-- {
		id := network.LinkID(random.IntN(len(in.Links)))
		switch link := &in.Links[id]; random.IntN(4) {
		case 0:
			link.Avoid = append(link.Avoid, anyFiber())
		case 1:
			link.MaxHops = new(1 + random.IntN(3))
		case 2:
			link.MaxLength = new(float64(10+random.IntN(50)) / 10)
		default:
			paths := Lightpaths(in, id)
			random.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
			link.Candidates = append([]network.Lightpath{}, paths[:min(len(paths), 1+random.IntN(3))]...)
		}
	}
}

// AnyMapping gives each link a random allowed lightpath. It returns nil if a link has none.
func AnyMapping(in *network.Instance, random *rand.Rand) network.Mapping {
	mapping := make(network.Mapping, len(in.Links))
	for link := range mapping {
		paths := Lightpaths(in, network.LinkID(link))
		if paths == nil {
			return nil
		}
		// The shorter of two, since long paths hardly ever survive.
		a, b := paths[random.IntN(len(paths))], paths[random.IntN(len(paths))]
		mapping[link] = a
		if len(b) < len(a) {
			mapping[link] = b
		}
	}
	return mapping
}

// AddEquipment moves some routers to shared sites, makes some optional, and adds groups that
// hold nodes, routers and links.
func AddEquipment(in *network.Instance, random *rand.Rand) {
	sometimes := func() bool { return random.IntN(3) == 0 }
	sites := len(in.Nodes)
	anySite := func() network.NodeID { return network.NodeID(random.IntN(sites)) }
	anyRouter := func() network.NodeID { return in.Routers[random.IntN(len(in.Routers))] }
	for sometimes() && len(in.Nodes) < 10 { // a second router takes over some links of a first
		first, second := anyRouter(), network.NodeID(len(in.Nodes))
		in.Nodes = append(in.Nodes, network.Node{Name: fmt.Sprint("r", second), Site: new(siteOf(in, first))})
		in.Routers = append(in.Routers, second)
		for id := range in.Links {
			if link := &in.Links[id]; link.Source == first && random.IntN(2) == 0 {
				link.Source = second
			}
		}
		in.Links = append(in.Links, network.Link{Name: fmt.Sprint("l", len(in.Links)), Source: first, Target: second})
	}
	for random.IntN(2) == 0 {
		in.Nodes[anyRouter()].Optional = true
	}
	in.RouterFailures = sometimes()
	for random.IntN(2) == 0 && len(in.Links) > 0 {
		group := network.Group{Name: fmt.Sprint("g", len(in.Groups))}
		for range 1 + random.IntN(2) {
			switch random.IntN(4) {
			case 0:
				group.Nodes = append(group.Nodes, anySite())
			case 1:
				group.Routers = append(group.Routers, anyRouter())
			case 2:
				group.Links = append(group.Links, network.LinkID(random.IntN(len(in.Links))))
			default:
				group.Fibers = []network.FiberID{network.FiberID(random.IntN(max(1, len(in.Fibers))))}[:min(1, len(in.Fibers))]
			}
		}
		in.Groups = append(in.Groups, group)
	}
}
