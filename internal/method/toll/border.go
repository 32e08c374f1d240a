package toll

// Most cores are plain: more of a bundle's links cross the border of some nodes than its fibers can carry, so one of
// those fibers disconnects the routers. And most are near an earlier one, with the border moved past a fiber that has
// been excused. Moving a border takes a thousandth of the work that finding tolls does.

import (
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// family is a bundle, and sets of nodes whose borders it overloads or may nearly overload.
type family struct {
	links    []network.LinkID
	capacity int
	starts   [][]network.NodeID
}

// addStart notes a set of nodes for a bundle's family.
func (f *CoreFinder) addStart(b *bundle, nodes []network.NodeID) {
	key := model.KeyOf(b.links)
	if f.familyOf[key] == nil {
		f.familyOf[key] = &family{links: b.links, capacity: b.capacity}
		f.families = append(f.families, f.familyOf[key])
	}
	f.familyOf[key].starts = append(f.familyOf[key].starts, nodes)
}

// Borders returns some cores among some risks, at most one for each bundle that it knows.
func (f *CoreFinder) Borders(risks []network.RiskID) (cores []*Core) {
	t := newTerrain(f.model, risks, f.random)
	for _, fam := range f.families {
		t.load(fam)
		for range tuning.BorderStarts {
			// The square favors late starts, which were found with much the same risks.
			age := f.random.Float64()
			inside := t.walk(fam.starts[int(float64(len(fam.starts))*(1-age*age))%len(fam.starts)])
			if inside != nil {
				core, around := f.borderCore(fam, inside)
				cores, fam.starts = append(cores, core), append(fam.starts, around)
				break
			}
		}
	}
	f.Steps += work.Steps(len(f.model.Fibers)/2) + t.steps
	return cores
}

// borderCore writes the core of an overloaded border, with no more links than that takes. It also returns the smaller side.
func (f *CoreFinder) borderCore(fam *family, isInside []bool) (*Core, []network.NodeID) {
	m, core := f.model, &Core{}
	var sides [2][]network.NodeID
	for node := range network.NodeID(len(isInside)) {
		if isInside[node] {
			sides[0] = append(sides[0], node)
		} else {
			sides[1] = append(sides[1], node)
		}
	}
	around := slices.MinFunc(sides[:], func(a, b []network.NodeID) int { return len(a) - len(b) })
	for _, node := range around {
		for _, arc := range m.Arcs[node] {
			if isInside[arc.To] != isInside[node] {
				core.Risks = append(core.Risks, m.RisksOf[arc.Fiber][0])
			}
		}
	}
	slices.Sort(core.Risks)
	crossing := slices.DeleteFunc(slices.Clone(fam.links), func(link network.LinkID) bool {
		source, target := m.Ends(link)
		return isInside[source] == isInside[target]
	})
	core.Argument = &certificate.Argument{
		Limits: []certificate.Limit{{Links: m.LinkNames(crossing[:fam.capacity*len(core.Risks)+1]), Around: m.NodeNames(around)}},
		Cases:  []certificate.Case{{Limits: []int{0}, Tolls: []int64{1}}},
	}
	f.Steps += work.Steps(len(isInside) / 8)
	return core, slices.Clone(around)
}

// terrain is the map in which nodes are merged into regions along the fibers that no border may have. A region
// goes by one of its nodes.
type terrain struct {
	model   *model.Model
	random  *rand.Rand
	regions graph.Sets[network.NodeID]
	exits   [][]network.NodeID // by region: where each of its fibers leads
	steps   work.Steps

	// These are for one family, by region.
	family   *family
	farEnds  [][]network.NodeID // of its links
	isInside []bool
	freeAt   []int // the move from which it may change sides again
	near     []network.NodeID
	isNear   graph.Marks[network.NodeID]
}

// gauge describes a border, or how that changes.
type gauge struct{ fibers, crossings int }

func (a gauge) plus(b gauge) gauge { return gauge{a.fibers + b.fibers, a.crossings + b.crossings} }

func newTerrain(m *model.Model, risks []network.RiskID, random *rand.Rand) *terrain {
	nodes := len(m.Nodes)
	t := &terrain{
		model: m, random: random, regions: regionsBetween(m, risks), family: &family{},
		farEnds: make([][]network.NodeID, nodes), isInside: make([]bool, nodes), freeAt: make([]int, nodes), isNear: graph.NewMarks[network.NodeID](nodes),
	}
	t.exits = graph.Group(nodes, func(put func(network.NodeID, network.NodeID)) {
		for id := range m.Fibers {
			if a, b := t.regions.Find(m.Fibers[id].Source), t.regions.Find(m.Fibers[id].Target); a != b {
				put(a, b)
				put(b, a)
			}
		}
	})
	return t
}

// regionsBetween joins the nodes along all fibers but those that are among some risks.
func regionsBetween(m *model.Model, risks []network.RiskID) graph.Sets[network.NodeID] {
	isAmong := make([]bool, len(m.Fibers))
	for _, risk := range risks {
		if m.Risks[risk].Kind == network.FiberRisk {
			isAmong[m.Risks[risk].Fibers[0]] = true
		}
	}
	regions := graph.NewSets[network.NodeID](len(m.Nodes))
	for id := range m.Fibers {
		if !isAmong[id] {
			regions.Join(m.Fibers[id].Source, m.Fibers[id].Target)
		}
	}
	return regions
}

func (t *terrain) ends(link network.LinkID) (a, b network.NodeID) {
	source, target := t.model.Ends(link)
	return t.regions.Find(source), t.regions.Find(target)
}

func (t *terrain) load(fam *family) {
	for _, link := range t.family.links {
		a, b := t.ends(link)
		t.farEnds[a], t.farEnds[b] = nil, nil
	}
	for _, link := range fam.links {
		if a, b := t.ends(link); a != b {
			t.farEnds[a], t.farEnds[b] = append(t.farEnds[a], b), append(t.farEnds[b], a)
		}
	}
	t.family = fam
}

// change returns what moving a region to the other side would do, and whether it lies on the border.
func (t *terrain) change(region network.NodeID) (change gauge, isOnBorder bool) {
	change = gauge{t.gained(region, t.exits[region]), t.gained(region, t.farEnds[region])}
	return change, change.fibers < len(t.exits[region])
}

// gained counts those of some regions that are on the same side as one, less those that are not.
func (t *terrain) gained(region network.NodeID, others []network.NodeID) int {
	gained := len(others)
	for _, other := range others {
		if t.isInside[other] != t.isInside[region] {
			gained -= 2
		}
	}
	return gained
}

func (t *terrain) move(region network.NodeID) {
	t.isInside[region] = !t.isInside[region]
	t.meet(region)
	for _, next := range t.exits[region] {
		t.meet(next)
	}
}

func (t *terrain) meet(region network.NodeID) {
	if t.isNear.Add(region) {
		t.near = append(t.near, region)
	}
}

// lack returns how many more links would have to cross a border to overload it.
func (t *terrain) lack(border gauge) int {
	return max(0, t.family.capacity*border.fibers+1-border.crossings)
}

// badness is low for a short border that is overloaded.
func (t *terrain) badness(border gauge) float64 {
	return float64(t.lack(border))/float64(t.family.capacity) + tuning.BorderLength*float64(border.fibers)
}

// walk is a tabu search from the border of some nodes, which moves one region at a time. It returns, by node,
// the inside of the best border that makes a core, or nil.
func (t *terrain) walk(start []network.NodeID) (best []bool) {
	for _, region := range t.near {
		t.isInside[region], t.freeAt[region] = false, 0
	}
	t.near = t.near[:0]
	t.isNear.Clear()
	var border gauge
	for _, node := range start {
		if region := t.regions.Find(node); !t.isInside[region] {
			change, _ := t.change(region)
			border = border.plus(change)
			t.move(region)
		}
	}
	var moves []network.NodeID
	least, bestAt := 0.0, -1
	for len(moves) < max(0, bestAt)+tuning.BorderMoves {
		if isCore := border.fibers > 0 && t.lack(border) == 0; isCore && (bestAt < 0 || t.badness(border) < least-negligible) {
			least, bestAt = t.badness(border), len(moves)
		}
		region, next := t.bestMove(border, len(moves))
		if region < 0 {
			break
		}
		t.move(region)
		border, moves, t.freeAt[region] = next, append(moves, region), len(moves)+2+t.random.IntN(tuning.BorderTabu)
	}
	if bestAt < 0 {
		return nil
	}
	for _, region := range moves[bestAt:] {
		t.move(region)
	}
	best = make([]bool, len(t.isInside))
	for node := range network.NodeID(len(best)) {
		best[node] = t.isInside[t.regions.Find(node)]
	}
	return best
}

// bestMove returns a region on the border that is free to move, and the border after that. The region is -1 if there is none.
func (t *terrain) bestMove(border gauge, now int) (best network.NodeID, after gauge) {
	best = -1
	least := 0.0
	for _, region := range t.near {
		change, isOnBorder := t.change(region)
		next := border.plus(change)
		if !isOnBorder || t.freeAt[region] > now || next.fibers == 0 {
			continue
		}
		if badness := t.badness(next) + negligible*t.random.Float64(); best < 0 || badness < least {
			best, after, least = region, next, badness
		}
	}
	t.steps += work.Steps(1 + len(t.near)/4)
	return best, after
}
