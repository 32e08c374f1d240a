package certificate

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// linkVariables are what the lemmas can say of a link.
type linkVariables struct {
	uses  []Literal // by place among the listed fibers
	down  []Literal // by place among the listed risks
	sides []Literal // by face of the drawing, once a lemma needs them
	// isOnReference, by segment, comes with the sides.
	isOnReference []bool
	// stations are those at which its path takes shortcuts.
	stations *stations
}

// declare gives link its variables and clauses on its first mention.
//
// In a mapping's solution, uses is true along an allowed lightpath of the link that no listed
// risk takes down unless it takes down the mapping's. Each of the three functions below
// says which lightpath that is.
func (f *formula) declare(link network.LinkID) *linkVariables {
	if v, known := f.links[link]; known {
		return v
	}
	var v *linkVariables
	switch l := &f.design.Links[link]; {
	case l.Candidates != nil:
		v = f.declareWithCandidates(link)
	case l.HasReach():
		v = f.declareWithReach(link)
	default:
		v = f.declareFree(link)
	}
	f.links[link] = v
	return v
}

// declareWithCandidates says that the link rides all of one allowed candidate.
//
// In a mapping's solution, uses follows the mapping's own lightpath, and the variable
// of that candidate is true.
func (f *formula) declareWithCandidates(link network.LinkID) *linkVariables {
	v := f.newLinkVariables(link, noStations)
	links := []network.LinkID{link}
	var someChosen Clause
	for _, path := range f.design.allowedCandidates(link) {
		chosen := f.newVariable(note{is: "rides", links: links, fibers: path})
		someChosen = append(someChosen, chosen)
		for _, fiber := range path {
			if place, isListed := f.listed.fiberPlace[fiber]; isListed {
				f.add(-chosen, v.uses[place])
			}
		}
	}
	f.addFor(note{because: "candidates", links: links}, someChosen...)
	return v
}

// declareWithReach says that the fibers which the link uses hold a path over its regions.
//
// In a mapping's solution, uses follows the mapping's own lightpath. That may return to a region,
// and cutting the loop out could put it out of reach. So the path without loops has variables
// of its own.
func (f *formula) declareWithReach(link network.LinkID) *linkVariables {
	v := f.newLinkVariables(link, noStations)
	onPath := f.newVariablePerFiber("takes", link)
	for place := range onPath {
		f.add(-onPath[place], v.uses[place])
	}
	f.addPath(f.newPathGraph(link, onPath, noStations, v.down))
	return v
}

// declareFree says that the fibers which the link uses are a path over its regions.
//
// In a mapping's solution, uses follows a shortcut of the mapping's lightpath. Of the paths over
// regions that keep to its fibers, or to silent fibers between stations that it visits, take one
// with the fewest fibers, and among those the most silent ones. Of parallel silent fibers take
// the first listed that the link does not avoid. The path extends to an allowed lightpath, since
// the link has no reach to exceed, and it meets no new listed risk.
func (f *formula) declareFree(link network.LinkID) *linkVariables {
	v := f.newLinkVariables(link, f.stations)
	f.addPath(f.newPathGraph(link, v.uses, f.stations, v.down))
	return v
}

// newLinkVariables makes uses and down, and says that using a fiber of a risk implies down.
//
// In a mapping's solution, down is true just if the risk lists the link, or uses is true of one
// of its fibers. A silent fiber gets no clause, since the path clauses speak of its stations instead.
func (f *formula) newLinkVariables(link network.LinkID, s *stations) *linkVariables {
	v := &linkVariables{uses: f.newVariablePerFiber("rides", link), down: make([]Literal, len(f.listed.risks)), stations: s}
	usesOf := func(fiber network.FiberID) Literal { return v.uses[f.listed.fiberPlace[fiber]] }
	newDown := func(place int) Literal {
		return f.newVariable(note{is: "down", links: []network.LinkID{link}, risks: []int{place}})
	}
	for place := range f.listed.risks {
		switch risk := &f.listed.risks[place]; {
		case slices.Contains(risk.Links, link):
			v.down[place] = newDown(place)
			f.add(v.down[place])
		case len(risk.Fibers) == 1:
			v.down[place] = usesOf(risk.Fibers[0])
		default:
			v.down[place] = newDown(place)
			for _, fiber := range risk.Fibers {
				if !s.silent[fiber] {
					f.add(-usesOf(fiber), v.down[place])
				}
			}
		}
	}
	return v
}
