package certificate

// Only the fibers of listed risks get variables. The others cannot fail, so the
// nodes that they join merge into regions. A lightpath is a walk over regions,
// and within it lies a simple path, which is what the clauses here describe.

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// maxPlainDegree is the most fibers at a region that are counted without helper variables.
const maxPlainDegree = 6

type linkVariables struct {
	uses []Literal // by place in formula.fibers
	down []Literal // by place in formula.listed
}

// declare gives link its variables and clauses on its first mention.
func (f *formula) declare(link network.LinkID) *linkVariables {
	if v, known := f.links[link]; known {
		return v
	}
	v := &linkVariables{uses: f.variablePerFiber()}
	f.links[link] = v
	l := &f.in.Links[link]
	isFree := l.Candidates == nil && !l.HasReach()
	for _, risk := range f.listed {
		always := slices.Contains(risk.Links, link)
		if len(risk.Fibers) == 1 && !always {
			v.down = append(v.down, v.uses[f.place[risk.Fibers[0]]])
			continue
		}
		down := f.newVariable()
		v.down = append(v.down, down)
		if always {
			f.add(down)
			continue
		}
		for _, fiber := range risk.Fibers {
			if !isFree || !f.silent[fiber] {
				f.add(-v.uses[f.place[fiber]], down)
			}
		}
	}
	switch {
	case l.Candidates != nil:
		f.addChoice(link, v.uses)
	case l.HasReach():
		// The simple path may be out of reach, so the link may use more than it.
		onPath := f.variablePerFiber()
		for i := range onPath {
			f.add(-onPath[i], v.uses[i])
		}
		f.addPath(l, onPath, nil, nil)
	default:
		f.addPath(l, v.uses, v.down, f.stations)
	}
	return v
}

func (f *formula) variablePerFiber() []Literal {
	variables := make([]Literal, len(f.fibers))
	for i := range variables {
		variables[i] = f.newVariable()
	}
	return variables
}

func (f *formula) addChoice(link network.LinkID, uses []Literal) {
	var some Clause
	for _, path := range f.candidates(link) {
		chosen := f.newVariable()
		some = append(some, chosen)
		for _, fiber := range path {
			if place, known := f.place[fiber]; known {
				f.add(-chosen, uses[place])
			}
		}
	}
	f.add(some...)
}

func (f *formula) addPath(l *network.Link, onPath, down []Literal, stations map[network.NodeID]int) {
	regions := joinedByFibers(f.in, setOf(len(f.in.Fibers), slices.Concat(f.fibers, l.Avoid)))
	g := &pathGraph{source: regions.find(f.in.Site(l.Source)), target: regions.find(f.in.Site(l.Target))}
	if g.source == g.target {
		return
	}
	visits := map[network.NodeID]Literal{} // a station is a region by itself
	for node, place := range stations {
		visits[node] = down[place]
	}
	var silent [][2]network.NodeID
	order := []network.NodeID{g.source, g.target}
	around := map[network.NodeID][]Literal{}
	for i, id := range f.fibers {
		ends := [2]network.NodeID{regions.find(f.in.Fibers[id].Source), regions.find(f.in.Fibers[id].Target)}
		if ends[0] == ends[1] || slices.Contains(l.Avoid, id) {
			continue
		}
		g.arcs = append(g.arcs, pathArc{ends, [...]Literal{onPath[i], visits[ends[0]], visits[ends[1]]}})
		isSilent := stations != nil && f.silent[id]
		if isSilent {
			silent = append(silent, ends)
		}
		for side, region := range ends {
			if around[region] == nil && region != g.source && region != g.target {
				order = append(order, region)
			}
			if next := visits[ends[1-side]]; !isSilent {
				around[region] = append(around[region], onPath[i])
			} else if !slices.Contains(around[region], next) {
				around[region] = append(around[region], next)
			}
		}
	}
	for i, region := range order {
		switch ways, isEnd := around[region], i < 2; {
		case len(ways) > maxPlainDegree && visits[region] == 0:
			f.addCounter(ways, isEnd)
		case isEnd:
			f.addExactlyOne(ways, visits[region])
		default:
			f.addNoneOrTwo(ways, visits[region])
		}
	}
	for _, pair := range silent { // a path has no triangle; two stations with one fiber have one literal
		for _, third := range around[pair[0]] {
			if third != visits[pair[0]] && slices.Contains(around[pair[1]], third) {
				f.add(-visits[pair[0]], -visits[pair[1]], -third)
			}
		}
	}
	g.last, f.graphs = f.variables, append(f.graphs, g)
}

func (f *formula) addExactlyOne(x []Literal, visited Literal) {
	if visited != 0 {
		f.add(visited)
	}
	f.add(x...)
	for i := range x {
		for j := range i {
			f.add(-x[i], -x[j])
		}
	}
}

// addNoneOrTwo says instead, of a station, that two are true if it is visited.
func (f *formula) addNoneOrTwo(x []Literal, visited Literal) {
	for i := range x {
		notAlone := slices.Clone(x)
		notAlone[i] = -cmp.Or(visited, x[i])
		f.add(notAlone...)
		for j := range i {
			for k := range j {
				f.add(slices.Compact(Clause{-x[i], -x[j], -x[k], -cmp.Or(visited, x[k])})...)
			}
		}
	}
}

// addCounter defines, after each literal, whether one and whether two were true so far.
func (f *formula) addCounter(x []Literal, isEnd bool) {
	one, two := f.newVariable(), f.newVariable()
	f.add(-x[0], one)
	f.add(-x[1], one)
	f.add(x[0], x[1], -one)
	f.add(-x[0], -x[1], two)
	f.add(x[0], -two)
	f.add(x[1], -two)
	for _, next := range x[2:] {
		nextOne, nextTwo := f.newVariable(), f.newVariable()
		f.add(-one, nextOne)
		f.add(-next, nextOne)
		f.add(one, next, -nextOne)
		f.add(-two, nextTwo)
		f.add(-one, -next, nextTwo)
		f.add(one, -nextTwo)
		f.add(two, next, -nextTwo)
		f.add(-two, -next)
		one, two = nextOne, nextTwo
	}
	if isEnd {
		f.add(one)
		f.add(-two)
	} else {
		f.add(-one, two)
	}
}
