package cdcl

// watch stands for a clause in the list of one of its first two literals.
type watch struct {
	blocker Lit // another of its literals; while it holds, the clause can wait
	clause  clauseRef
}

// binary marks the watch of a clause that has no literal beside the blocker.
const binary clauseRef = 1 << 31

func (s *solver) attach(c clauseRef) {
	first, second, ref := s.arena[c], s.arena[c+1], c
	if s.size(c) == 2 {
		ref |= binary
	}
	s.watches[first] = append(s.watches[first], watch{second, ref})
	s.watches[second] = append(s.watches[second], watch{first, ref})
}

// propagate assigns what the clauses force, and returns a clause that is false, if any.
func (s *solver) propagate() clauseRef {
	truth, arena, conflict := s.truth, s.arena, noClause
	for conflict == noClause && s.head < len(s.trail) {
		falsified := s.trail[s.head].Not()
		s.head++
		watches, kept := s.watches[falsified], 0
		visits := 1 + len(watches)/8
	nextWatch:
		for i := 0; i < len(watches); i++ {
			w := watches[i]
			if truth[w.blocker] != isTrue && w.clause&binary == 0 {
				visits++
				clause := arena[w.clause:][:arena[w.clause-sizeOffset]]
				w.blocker = clause[0] ^ clause[1] ^ falsified // the other watched literal
				if truth[w.blocker] != isTrue {
					for j := 2; j < len(clause); j++ {
						l := clause[j]
						if truth[l] == open {
							clause[0], clause[1], clause[j] = w.blocker, l, falsified
							s.watches[l] = append(s.watches[l], w)
							continue nextWatch
						}
						if truth[l] == isTrue {
							w.blocker = l
							break
						}
					}
				}
			}
			watches[kept] = w
			kept++
			if truth[w.blocker] == open {
				s.assign(w.blocker, w.clause&^binary)
			} else if truth[w.blocker] == isFalse {
				conflict = w.clause &^ binary
				kept += copy(watches[kept:], watches[i+1:])
				break
			}
		}
		s.watches[falsified] = watches[:kept]
		s.ticks += int64(visits)
	}
	return conflict
}
