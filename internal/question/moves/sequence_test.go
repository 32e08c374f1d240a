package moves

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// drawSequence draws traps among six moves, and an order of those.
func drawSequence(seed uint64) *sequence {
	random, links := rand.New(rand.NewPCG(seed, 1)), graph.AllIDs[network.LinkID](6)
	shuffle := func() { random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] }) }
	ts := newTraps(len(links))
	for range 4 + random.IntN(12) {
		shuffle()
		t := trap{link: links[0], harm: harm(1 + random.IntN(9))}
		for _, other := range links[1 : 2+random.IntN(2)] {
			t.heed(other, random.IntN(2) == 0)
		}
		ts.add(t, cause{})
	}
	shuffle()
	return newSequence(ts, links)
}

// canAvoidAll tries every order of the links from one place on.
func canAvoidAll(q *sequence, from int) bool {
	for _, link := range slices.Clone(q.links[from:]) {
		if q.put(link, from); canAvoidAll(q, from+1) {
			return true
		}
	}
	return q.harm() == 0
}

func TestTheSolverAvoidsAllTrapsJustIfSomeOrderDoes(t *testing.T) {
	met := map[solver.Status]int{}
	for seed := range uint64(200) {
		q := drawSequence(seed)
		found, status := q.avoidAll(t.Context(), 10_000)
		met[status]++
		if want := canAvoidAll(q, 0); want != (status == solver.Satisfiable) || want && (found.harm() > 0 || len(found.links) != len(q.links)) {
			t.Fatalf("seed %d: got the status %d and %+v, but an order exists: %v", seed, status, found, want)
		}
	}
	if min(met[solver.Satisfiable], met[solver.Unsatisfiable]) < 30 || met[solver.Undecided] > 0 {
		t.Errorf("met %v", met)
	}
}

func TestTheHarmAtEachPlaceIsThatOfGoingThere(t *testing.T) {
	for seed := range uint64(100) {
		q := drawSequence(seed)
		link := q.links[seed%6]
		harms := slices.Clone(q.harmsAt(link))
		others := q.harm() - harms[q.place[link]]
		for place, want := range harms {
			if q.put(link, place); q.harm()-others != want {
				t.Fatalf("seed %d: at place %d the harm is %d, not %d", seed, place, q.harm()-others, want)
			}
		}
	}
}
