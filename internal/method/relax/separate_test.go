package relax

import (
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart/network"
)

// spreadFlow replaces the solution by one that gives each link one or two random lightpaths.
// Solutions of tiny programs are nearly always whole, and would break few of the finer limits.
func (p *problem) spreadFlow(r *Relaxation, random *rand.Rand) {
	r.clock++
	for link, paths := range p.lightpaths {
		r.strands[link], r.changed[link] = nil, r.clock
		chosen := random.Perm(len(paths))[:min(len(paths), 1+min(1, random.IntN(4)))]
		for _, i := range chosen {
			c := r.newColumn(network.LinkID(link), paths[i], false)
			r.strands[link] = append(r.strands[link], strand{column: c, flow: 1 / float64(len(chosen))})
		}
	}
	r.readLoads()
}

func TestNoLimitCutsOffASurvivableMapping(t *testing.T) {
	t.Parallel()
	tight := tally{}
	eachProblem(t, 400, func(t *testing.T, p *problem, random *rand.Rand) {
		if len(p.survivable) == 0 {
			return
		}
		r := p.start(t)
		for range 4 {
			for range 4 {
				p.spreadFlow(r, random)
				if p.Continuity && p.HasLimits() { // the search looks for these only once no fiber is overfull
					r.offerTriples()
					r.offerChannels()
				}
				if p.HasLimits() {
					r.offerPackings()
				}
				if err := r.lookForCuts(t.Context(), Thorough, &Result{}); err != nil {
					t.Fatal(err)
				}
				r.addHalves()
			}
			p.checkLimits(t, r, tight)
			// Go on in a narrower case that still holds a mapping.
			cases := r.cases
			for range 2 {
				c := Case{p.anyFact(random), random.IntN(3) > 0}
				if r.isOpen(c.Fact) && len(p.within(append(cases, c))) > 0 {
					cases = append(cases, c)
				}
				r.Load(&State{cases: cases})
			}
		}
	})
	tight.require(t, 5, "failure", "multiple failure", "partition", "border", "half", "load", "packing", "triple", "channel", "apart", "together")
}
