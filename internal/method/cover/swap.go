package cover

import (
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/work"
)

// After a few more sets, elements of the same cost as before mostly still do, and swapping them one at a time finds those far
// sooner than branching does. A set weighs more for each swap after which it is unmet, which leads out of local optima.

// swapping is a local search among a part's choices of elements that cost no more than its bound.
type swapping struct {
	*part
	random  *rand.Rand
	chosen  []*member
	cost    int       // of the chosen
	lacks   []int     // by row: how many more of its elements it needs
	weights []float64 // by row
	unmet   []simplex.Row
	steps   work.Steps
}

// swap looks for elements within the bound that meet every set. It starts from the last that did.
func (p *part) swap(random *rand.Rand, budget work.Steps) (spent work.Steps) {
	s := swapping{part: p, random: random, lacks: make([]int, len(p.rows)), weights: slices.Repeat([]float64{1}, len(p.rows))}
	for row := range simplex.Row(len(p.rows)) {
		s.lacks[row], s.unmet = p.rows[row].least, append(s.unmet, row)
	}
	for _, m := range p.members {
		m.isChosen, m.changed = false, 0
	}
	for _, element := range p.last {
		s.choose(p.known[element])
	}
	for now, most := 1, p.least(); most > 0 && s.steps < budget; now++ {
		s.unmet = slices.DeleteFunc(s.unmet, func(row simplex.Row) bool { return s.lacks[row] <= 0 })
		if len(s.unmet) == 0 && s.cost <= most {
			p.settle(s.chosen)
			break
		}
		for _, row := range s.unmet {
			s.weights[row]++
		}
		var newest *member
		if len(s.unmet) > 0 {
			newest = s.mostNeeded(now)
			newest.changed = now
			s.choose(newest)
		}
		for s.cost > most {
			s.dropLeastNeeded(newest, now)
		}
	}
	return s.steps
}

func (s *swapping) choose(m *member) {
	m.isChosen, s.chosen, s.cost = true, append(s.chosen, m), s.cost+m.cost
	for _, row := range m.rows {
		s.lacks[row]--
	}
}

// worth returns the weight of an element's sets that lack at least so many, for each unit of its cost.
func (s *swapping) worth(m *member, lacking int) (worth float64) {
	for _, row := range m.rows {
		if s.lacks[row] >= lacking {
			worth += s.weights[row]
		}
	}
	s.steps += work.Steps(1 + len(m.rows)/32)
	return worth / float64(m.cost)
}

func (s *swapping) dropLeastNeeded(spared *member, now int) {
	place, least := -1, 0.0
	for i, m := range s.chosen {
		if m == spared && len(s.chosen) > 1 {
			continue
		}
		if worth := s.worth(m, 0); place < 0 || worth < least || (worth == least && m.changed < s.chosen[place].changed) {
			place, least = i, worth
		}
	}
	m := s.chosen[place]
	m.isChosen, m.changed, s.chosen, s.cost = false, now, slices.Delete(s.chosen, place, place+1), s.cost-m.cost
	for _, row := range m.rows {
		if s.lacks[row]++; s.lacks[row] == 1 {
			s.unmet = append(s.unmet, row)
		}
	}
}

// mostNeeded returns an element of some unmet set, if possible not the one that was just dropped.
func (s *swapping) mostNeeded(now int) (best *member) {
	most := 0.0
	for _, m := range s.rows[s.unmet[s.random.IntN(len(s.unmet))]].members {
		if m.isChosen {
			continue
		}
		worth := 0.0
		if m.changed == 0 || m.changed < now-1 {
			worth = s.worth(m, 1)
		}
		if best == nil || worth > most || (worth == most && m.changed < best.changed) {
			best, most = m, worth
		}
	}
	return best
}
