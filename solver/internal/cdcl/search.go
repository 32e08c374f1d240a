package cdcl

import "sync/atomic"

// Status is how a search ended.
type Status uint8

// The three outcomes of a search.
const (
	Paused Status = iota
	Solved
	Refuted
)

// search goes on until it has an answer, has reached so many conflicts, or is stopped.
func (s *solver) search(conflicts int64, stop *atomic.Bool) Status {
	for !s.refuted {
		conflict := s.propagate()
		if conflict == noClause {
			conflict = s.followPaths()
		}
		switch {
		case conflict != noClause && s.level() == 0:
			s.refute(s.step(conflict))
		case conflict != noClause:
			s.learn(conflict)
		case s.head < len(s.trail):
		case s.conflicts >= conflicts || stop.Load():
			return Paused
		case s.level() == 0 && s.settled < len(s.trail):
			s.settle()
		case s.conflicts >= s.nextTidying:
			s.backtrack(0)
			s.tidy()
		case s.mail.isDue(s.conflicts) && s.wantsRestart():
			s.backtrack(0)
			s.receive()
		case s.wantsRestart():
			s.restart()
		default:
			v := s.mostActive()
			if v == 0 {
				return Solved
			}
			s.decide(s.saved[v])
		}
	}
	return Refuted
}

// propagateRoot draws the consequences of level 0, and reports false if they refute the formula.
func (s *solver) propagateRoot() bool {
	if conflict := s.propagate(); conflict != noClause {
		s.refute(s.step(conflict))
	}
	s.settle()
	return !s.refuted
}
