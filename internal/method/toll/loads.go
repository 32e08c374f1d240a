package toll

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// The same shifting of flow refutes wavelength limits, with one limit for each fiber and
// no regard for failures. On a large map it is far quicker than the simplex method.

// LoadSearch looks for tolls that show the links to need more room than the fibers have.
type LoadSearch struct {
	// Settled says that it has stopped making progress at the present limits.
	Settled bool

	model     *model.Model
	paths     *route.Finder
	pathFlows [][]pathFlow // by link
	limits    []limit      // by fiber
	costs     route.Costs
	change    []int8 // by fiber; 0 between uses
	terms     []term
	most      int
	sweeps    int // at the present limits
	steps     work.Steps
}

// NewLoadSearch starts from a mapping, under the fibers' own limits.
func NewLoadSearch(m *model.Model, start network.Mapping) *LoadSearch {
	s := &LoadSearch{
		model: m, paths: route.NewFinder(m), pathFlows: make([][]pathFlow, len(m.Links)),
		limits: make([]limit, len(m.Fibers)), costs: route.Uniform(m, 1), change: make([]int8, len(m.Fibers)),
	}
	for link, path := range start {
		s.pathFlows[link] = []pathFlow{{path, 1}}
	}
	for fiber, load := range m.Loads(start) {
		s.limits[fiber].load = float64(load)
	}
	s.Limit(math.MaxInt32)
	return s
}

// Steps returns the work done so far.
func (s *LoadSearch) Steps() work.Steps { return s.steps + s.paths.Steps }

// Limit lets no fiber carry more than most, nor more than its own limit.
func (s *LoadSearch) Limit(most int) {
	s.most, s.sweeps, s.Settled = most, 0, false
	for fiber := range network.FiberID(len(s.limits)) {
		s.limits[fiber].bound = float64(s.room(fiber, most))
		s.reprice(fiber)
	}
}

func (s *LoadSearch) room(fiber network.FiberID, most int) int {
	if f := &s.model.Fibers[fiber]; !f.Carries(most) {
		return *f.Wavelengths
	}
	return most
}

func (s *LoadSearch) reprice(fiber network.FiberID) {
	s.costs[fiber] = 1 + route.Cost(min(s.limits[fiber].toll(), 1<<16)*costScale/(1<<6))
}

// Run implements [method.Method]. A refutation is of the present limits. The bound that comes with it is the
// least value of [LoadSearch.Limit] that the same argument does not refute.
func (s *LoadSearch) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	var bound *certificate.Bound
	for end := s.Steps() + budget; s.Steps() < end && !s.Settled && bound == nil; {
		for link := range network.LinkID(len(s.pathFlows)) {
			if err := ctx.Err(); err != nil {
				return method.Outcome{}, err
			}
			s.improve(link)
		}
		s.sweeps++
		s.Settled = s.sweeps > tuning.LoadSweeps || !slices.ContainsFunc(s.limits, func(l limit) bool { return l.load > l.bound+negligible })
		if s.sweeps%tuning.SweepsPerProof == 0 {
			bound = s.prove(ctx)
		}
		for fiber := range network.FiberID(len(s.limits)) {
			s.limits[fiber].carried = tuning.LoadTollMemory * s.limits[fiber].toll()
			s.reprice(fiber)
		}
		s.steps += work.Steps(1 + len(s.limits)/4)
	}
	if bound == nil {
		return method.Outcome{Final: s.Settled}, ctx.Err()
	}
	return method.Outcome{Refutation: &certificate.Refutation{Kind: certificate.Cases, Argument: bound.Argument}, Bound: bound}, nil
}

// improve moves link's flow toward its cheapest path, if it pays any toll.
func (s *LoadSearch) improve(link network.LinkID) {
	pathFlows := s.pathFlows[link]
	if !slices.ContainsFunc(pathFlows, func(st pathFlow) bool { return s.costs.Of(st.path) > route.Cost(len(st.path)) }) {
		return
	}
	path := s.paths.CheapestAtAnyReach(link, s.costs)
	best := slices.IndexFunc(pathFlows, func(st pathFlow) bool { return slices.Equal(st.path, path) })
	if best < 0 {
		best, pathFlows = len(pathFlows), append(pathFlows, pathFlow{path: path})
	}
	for i := range pathFlows {
		if i != best {
			s.shift(float64(s.model.Links[link].Width()), &pathFlows[i], &pathFlows[best])
		}
	}
	s.pathFlows[link] = slices.DeleteFunc(pathFlows, func(st pathFlow) bool { return st.flow == 0 })
}

func (s *LoadSearch) shift(width float64, from, to *pathFlow) {
	fibers := slices.Concat(from.path, to.path)
	for i, fiber := range fibers {
		s.change[fiber] += int8(cmp.Compare(2*i+1, 2*len(from.path))) // -1 along from, +1 along to
	}
	s.terms = s.terms[:0]
	for _, fiber := range fibers {
		if s.change[fiber] != 0 {
			s.terms, s.change[fiber] = append(s.terms, term{&s.limits[fiber], width * float64(s.change[fiber])}), 0
		}
	}
	transfer(s.terms, from, to)
	for _, fiber := range fibers {
		s.reprice(fiber)
	}
	s.steps += work.Steps(len(fibers) / 2)
}

// prove rounds the tolls, and finds the highest limit at which the cheapest paths pay too much.
func (s *LoadSearch) prove(ctx context.Context) *certificate.Bound {
	highest := negligible
	for i := range s.limits {
		highest = max(highest, s.limits[i].toll())
	}
	tolls, least := make(route.Costs, len(s.limits)), route.Cost(0)
	for fiber := range tolls {
		tolls[fiber] = s.limits[fiber].amount((1 << 12) / highest)
	}
	for link := network.LinkID(0); int(link) < len(s.pathFlows) && ctx.Err() == nil; link++ {
		if !slices.ContainsFunc(s.pathFlows[link], func(st pathFlow) bool { return tolls.Of(st.path) == 0 }) {
			least += tolls.Of(s.paths.CheapestAtAnyReach(link, tolls)) * route.Cost(s.model.Links[link].Width())
		}
	}
	fitsAt := func(most int) bool {
		total := route.Cost(0)
		for fiber, amount := range tolls {
			total += amount * route.Cost(s.room(network.FiberID(fiber), most))
		}
		return total >= least
	}
	if fitsAt(s.most) {
		return nil
	}
	argument, leaf := certificate.Argument{}, certificate.Case{}
	for fiber, amount := range tolls {
		if amount > 0 {
			leaf.Limits, leaf.Tolls = append(leaf.Limits, len(leaf.Limits)), append(leaf.Tolls, int64(amount))
			argument.Limits = append(argument.Limits, certificate.Limit{Fibers: []string{s.model.Fibers[fiber].Name}})
		}
	}
	argument.Cases = []certificate.Case{leaf}
	alsoRefuted := sort.Search(math.MaxInt32-s.most, func(more int) bool { return fitsAt(s.most + 1 + more) })
	return &certificate.Bound{Least: int64(s.most) + 1 + int64(alsoRefuted), Argument: argument}
}
