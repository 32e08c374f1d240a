package cdcl

// Clauses on the degrees of a path are slow to notice that its ends have been walled apart:
// resolution needs a parity argument over the whole region. A search of the graph sees it at
// once, and the wall is the clause that says so.

import (
	"cmp"
	"slices"
)

// Place is a vertex of a path's graph, counted from 0.
type Place int32

// Arc leads to a place, unless its literal is false.
type Arc struct {
	To  Place
	Lit Lit
}

// Path says that arcs lead from place 0 to place 1, by places whose literals hold. A literal
// of 0 always holds. All others are positive, and belong to no other path. Each arc has a
// twin that leads back.
type Path struct {
	Arcs   [][]Arc // by place
	Places []Lit
}

// tracker keeps one way from end to end that is not yet blocked.
type tracker struct {
	*Path
	way     []Lit
	blocked bool
}

type pathPlace struct {
	tracker *tracker
	onWay   bool
}

type paths struct {
	placeOf   []pathPlace // by variable
	connected []*Path
	blocked   []*tracker
	followed  int // how much of the trail the trackers have seen

	visits []visit // by place
	round  uint64
	queue  [2][]Place
}

type visit struct {
	round uint64 // plus the side that reached it
	from  Place
	by    Lit
}

func (s *solver) connect(path *Path) {
	t := &tracker{Path: path, blocked: true}
	s.connected, s.blocked = append(s.connected, path), append(s.blocked, t)
	for place, arcs := range path.Arcs {
		s.placeOf[path.Places[place].Variable()].tracker = t
		for _, arc := range arcs {
			s.placeOf[arc.Lit.Variable()].tracker = t
		}
	}
	for len(s.visits) < len(path.Arcs) {
		s.visits = append(s.visits, visit{})
	}
}

// followPaths returns a false clause if a path is walled in, after jumping back to its level.
func (s *solver) followPaths() clauseRef {
	for _, l := range s.trail[s.followed:] {
		if p := &s.placeOf[l.Variable()]; p.onWay && !l.IsPositive() && !p.tracker.blocked {
			p.tracker.blocked = true
			s.blocked = append(s.blocked, p.tracker)
		}
	}
	s.followed = len(s.trail)
	for len(s.blocked) > 0 {
		t := s.blocked[len(s.blocked)-1]
		if side, walledIn := s.findWay(t); walledIn {
			return s.addWall(t, side)
		}
		t.blocked, s.blocked = false, s.blocked[:len(s.blocked)-1]
	}
	return noClause
}

// findWay searches from both ends. If it fails, the queue of the side that it names holds all
// that this side reaches.
func (s *solver) findWay(t *tracker) (side int, walledIn bool) {
	s.round += 4
	var next [2]int
	for side := range s.queue {
		s.queue[side] = append(s.queue[side][:0], Place(side))
		s.visits[side] = visit{round: s.round + uint64(side), from: -1}
	}
	truth, visits := s.truth, s.visits
	for ; next[side] < len(s.queue[side]); side = 1 - side {
		at := s.queue[side][next[side]]
		next[side]++
		s.ticks++
		for _, arc := range t.Arcs[at] {
			v := &visits[arc.To]
			if v.round == s.round+uint64(side) || truth[arc.Lit] == isFalse || truth[t.Places[arc.To]] == isFalse {
				continue
			}
			if v.round >= s.round {
				s.keepWay(t, at, arc)
				return 0, false
			}
			*v = visit{s.round + uint64(side), at, arc.Lit}
			s.queue[side] = append(s.queue[side], arc.To)
		}
	}
	return side, true
}

func (s *solver) keepWay(t *tracker, at Place, bridge Arc) {
	for _, l := range t.way {
		s.placeOf[l.Variable()].onWay = false
	}
	t.way = append(t.way[:0], bridge.Lit)
	for _, place := range [...]Place{at, bridge.To} {
		for ; place >= 0; place = s.visits[place].from {
			t.way = append(t.way, t.Places[place], s.visits[place].by)
		}
	}
	for _, l := range t.way {
		s.placeOf[l.Variable()].onWay = true
	}
}

// addWall learns that some literal holds on the border of what one side reaches. It leaves out
// those that only lead into a pocket.
func (s *solver) addWall(t *tracker, side int) clauseRef {
	const inside, onBorder, outside = 0, 1, 2
	s.round += 4
	for _, place := range s.queue[side] {
		s.visits[place].round = s.round + inside
	}
	for _, place := range s.queue[side] {
		for _, arc := range t.Arcs[place] {
			if s.truth[t.Places[arc.To]] == isFalse {
				s.visits[arc.To].round = s.round + onBorder
			}
		}
	}
	s.clause = s.clause[:0]
	queue := s.queue[1-side][:1] // the other end
	s.visits[1-side].round = s.round + outside
	for next := 0; next < len(queue); next++ {
		s.ticks++
		for _, arc := range t.Arcs[queue[next]] {
			switch v := &s.visits[arc.To]; v.round {
			case s.round + inside:
				s.clause = append(s.clause, arc.Lit)
			case s.round + onBorder:
				s.clause = append(s.clause, t.Places[arc.To])
				v.round = s.round + outside
			case s.round + outside:
			default:
				v.round, queue = s.round+outside, append(queue, arc.To)
			}
		}
	}
	s.queue[1-side] = queue
	slices.SortFunc(s.clause, func(a, b Lit) int { return cmp.Or(cmp.Compare(s.levelOf(b), s.levelOf(a)), cmp.Compare(a, b)) })
	s.clause = slices.Compact(s.clause)
	c := s.keep(s.clause, s.proof.add(s.clause, nil), s.countLevels(s.clause))
	if len(s.clause) > 1 {
		s.attach(c)
	}
	if len(s.clause) == 0 {
		s.backtrack(0)
	} else {
		s.backtrack(s.levelOf(s.clause[0]))
	}
	return c
}
