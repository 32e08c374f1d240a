package moves

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/network"
)

// sequence is an order of the moves, which a local search steers clear of the known traps. Its one
// operation takes a link out, and puts it back at another place.
type sequence struct {
	traps *traps
	links []network.LinkID
	place []int  // by link
	harms []harm // scratch space
}

func newSequence(ts *traps, links []network.LinkID) *sequence {
	q := &sequence{traps: ts, links: slices.Clone(links), place: make([]int, len(ts.of)), harms: make([]harm, len(links)+1)}
	for place, link := range links {
		q.place[link] = place
	}
	return q
}

func (q *sequence) put(link network.LinkID, place int) {
	old := q.place[link]
	q.links = slices.Insert(slices.Delete(q.links, old, old+1), place, link)
	for i := min(old, place); i <= max(old, place); i++ {
		q.place[q.links[i]] = i
	}
}

// noLink is no link's id.
const noLink network.LinkID = -1

// springs reports whether all moves that a trap names, but for one, are on the side that it names.
func (q *sequence) springs(t *trap, but network.LinkID) bool {
	at := q.place[t.link]
	return !slices.ContainsFunc(t.earlier, func(other network.LinkID) bool { return other != but && q.place[other] > at }) &&
		!slices.ContainsFunc(t.later, func(other network.LinkID) bool { return other != but && q.place[other] < at })
}

// harm adds up the traps that it springs.
func (q *sequence) harm() (total harm) {
	for _, t := range q.traps.all {
		if q.springs(t, noLink) {
			total += t.harm
		}
	}
	return total
}

// harmsAt returns, for each place to which a link could go, the harm of the traps that name it. Each of those
// is sprung in one stretch of places. The list lasts until the next call.
func (q *sequence) harmsAt(link network.LinkID) []harm {
	rank := func(other network.LinkID) int { // its place once the link is taken out
		if q.place[other] > q.place[link] {
			return q.place[other] - 1
		}
		return q.place[other]
	}
	clear(q.harms)
	for _, t := range q.traps.of[link] {
		first, last := 0, len(q.links)-1
		switch {
		case t.link == link:
			for _, other := range t.earlier {
				first = max(first, rank(other)+1)
			}
			for _, other := range t.later {
				last = min(last, rank(other))
			}
		case !q.springs(t, link):
			continue
		case slices.Contains(t.earlier, link):
			last = rank(t.link)
		default:
			first = rank(t.link) + 1
		}
		if first <= last {
			q.harms[first] += t.harm
			q.harms[last+1] -= t.harm
		}
	}
	for place := 1; place < len(q.links); place++ {
		q.harms[place] += q.harms[place-1]
	}
	return q.harms[:len(q.links)]
}

// descend puts links at better places until none has one.
func (q *sequence) descend(ctx context.Context) {
	for hasGained := true; hasGained && ctx.Err() == nil; {
		hasGained = false
		for _, link := range slices.Clone(q.links) {
			harms := q.harmsAt(link)
			if least := slices.Min(harms); least < harms[q.place[link]] {
				q.put(link, slices.Index(harms, least))
				hasGained = true
			}
		}
	}
}

// anneal puts each link in turn at a random place that is nearly its best, where nearly means ever less.
func (q *sequence) anneal(ctx context.Context, random *rand.Rand) {
	hottest := float64(max(1, q.harm()%fault)) * random.Float64()
	var places []int
	for sweep := 0; sweep < tuning.OrderSweeps && ctx.Err() == nil; sweep++ {
		heat := math.Pow(1+hottest, 1-float64(sweep)/float64(tuning.OrderSweeps)) / 2
		for _, link := range slices.Clone(q.links) {
			if len(q.traps.of[link]) == 0 {
				continue
			}
			harms := q.harmsAt(link)
			most := slices.Min(harms) + harm(heat*random.ExpFloat64())
			places = places[:0]
			for place, harm := range harms {
				if harm <= most {
					places = append(places, place)
				}
			}
			q.put(link, places[random.IntN(len(places))])
		}
	}
}

// postponeUnsafe puts each unsafe move as late as it can go for no more harm. So more safe moves come
// first, and what it adds is mended sooner.
func (q *sequence) postponeUnsafe() {
	for _, link := range slices.Backward(slices.Clone(q.links)) {
		if !slices.ContainsFunc(q.traps.of[link], func(t *trap) bool { return t.link == link && q.springs(t, noLink) }) {
			continue
		}
		harms, place := q.harmsAt(link), q.place[link]
		for place+1 < len(harms) && harms[place+1] <= harms[place] {
			place++
		}
		q.put(link, place)
	}
}
