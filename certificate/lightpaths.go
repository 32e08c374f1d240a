package certificate

// Only the fibers of listed risks get variables. The others cannot fail, so the
// nodes that they join merge into regions. A lightpath is a walk over regions,
// and within it lies a simple path, which is what the clauses here describe.

import (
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
			f.add(-v.uses[f.place[fiber]], down)
		}
	}
	switch l := &f.in.Links[link]; {
	case l.Candidates != nil:
		f.addChoice(link, v.uses)
	case l.HasReach():
		// The simple path may be out of reach, so the link may use more than it.
		onPath := f.variablePerFiber()
		for i := range onPath {
			f.add(-onPath[i], v.uses[i])
		}
		f.addPath(l, onPath)
	default:
		f.addPath(l, v.uses)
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

func (f *formula) addPath(l *network.Link, onPath []Literal) {
	regions := joinedByFibers(f.in, setOf(len(f.in.Fibers), slices.Concat(f.fibers, l.Avoid)))
	source, target := regions.find(f.in.Site(l.Source)), regions.find(f.in.Site(l.Target))
	if source == target {
		return
	}
	order := []network.NodeID{source, target}
	around := map[network.NodeID][]Literal{source: nil, target: nil}
	for i, id := range f.fibers {
		a, b := regions.find(f.in.Fibers[id].Source), regions.find(f.in.Fibers[id].Target)
		if a == b || slices.Contains(l.Avoid, id) {
			continue
		}
		for _, region := range [...]network.NodeID{a, b} {
			if _, known := around[region]; !known {
				order = append(order, region)
			}
			around[region] = append(around[region], onPath[i])
		}
	}
	for i, region := range order {
		switch fibers, isEnd := around[region], i < 2; {
		case len(fibers) > maxPlainDegree:
			f.addCounter(fibers, isEnd)
		case isEnd:
			f.addExactlyOne(fibers)
		default:
			f.addNoneOrTwo(fibers)
		}
	}
}

func (f *formula) addExactlyOne(x []Literal) {
	f.add(x...)
	for i := range x {
		for j := range i {
			f.add(-x[i], -x[j])
		}
	}
}

func (f *formula) addNoneOrTwo(x []Literal) {
	for i := range x {
		notAlone := slices.Clone(x)
		notAlone[i] = -x[i]
		f.add(notAlone...)
		for j := range i {
			for k := range j {
				f.add(-x[i], -x[j], -x[k])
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
