package certificate

// A mapping is checked without listing the failures. Required routers are settled one
// at a time: the next one must reach a settled router under every failure that
// spares it and some settled router. By induction, the settled routers that
// remain are then always connected. A failure that strands the next router must
// hit whichever path we find for it, so we branch on that path's risks, k deep.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// CheckMapping returns nil only if mapping gives each link an allowed lightpath, keeps
// the fibers within their limits and is k-survivable. Otherwise the error may be an
// [*Overload] or a [*Breach]. [Clashes] checks channels. The time can grow with the lightpaths'
// length to the power k-1, unless links that share no risk make the mapping survive.
//
// If the links' other directions take other lightpaths, pass those as returns.
func CheckMapping(ctx context.Context, in *network.Instance, mapping network.Mapping, returns ...network.Mapping) error {
	if err := in.Validate(); err != nil {
		return err
	}
	rides := slices.Clone(mapping)
	for i, direction := range append([]network.Mapping{mapping}, returns...) {
		if err := coversLinks(in, direction); err != nil {
			return err
		}
		for link, path := range direction {
			if _, err := in.Walk(network.LinkID(link), path); err != nil {
				return err
			}
			if err := in.CheckRules(network.LinkID(link), path); err != nil {
				return err
			}
			if i > 0 {
				rides[link] = slices.Concat(rides[link], path)
			}
		}
	}
	if overloads := Overloads(in, mapping, returns...); len(overloads) > 0 {
		return overloads[0]
	}
	s := newSurvival(in, rides)
	for _, router := range s.nearestFirst() {
		if s.settled[router] || in.Nodes[router].Optional {
			continue
		}
		if _, stranded := s.strand(ctx, router, in.K); stranded {
			return s.breach()
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		s.settle(router)
	}
	return nil
}

// settle takes in a router, and with it all that links with no risk tie to it.
func (s *survival) settle(router network.NodeID) {
	s.settled[router] = true
	s.settledAlive++
	for _, link := range s.linksAt[router] {
		if next := s.across(link, router); len(s.risksOf[link]) == 0 && !s.settled[next] {
			s.settle(next)
		}
	}
}

type survival struct {
	in      *network.Instance
	risks   []network.Risk
	risksOf [][]network.RiskID // by link
	linksOf [][]network.LinkID // by risk
	linksAt [][]network.LinkID // by node

	settled      []bool // by node
	settledAlive int
	failure      []network.RiskID
	hits         []int32 // by link: how many failed risks it rides
	deaths       []int32 // by node: how many failed risks kill it
	cleared      []bool  // by risk: an earlier branch has covered it

	reached []bool           // by node; all false between searches
	via     []network.LinkID // by node
	queue   []network.NodeID
	onPath  []bool // by risk; all false between uses
}

// newSurvival takes, for each link, the fibers that it needs.
func newSurvival(in *network.Instance, rides network.Mapping) *survival {
	risks := in.Risks()
	s := &survival{
		in: in, risks: risks,
		risksOf: make([][]network.RiskID, len(in.Links)),
		linksOf: make([][]network.LinkID, len(risks)),
		linksAt: make([][]network.LinkID, len(in.Nodes)),
		settled: make([]bool, len(in.Nodes)),
		hits:    make([]int32, len(in.Links)),
		deaths:  make([]int32, len(in.Nodes)),
		cleared: make([]bool, len(risks)),
		reached: make([]bool, len(in.Nodes)),
		via:     make([]network.LinkID, len(in.Nodes)),
		onPath:  make([]bool, len(risks)),
	}
	risksOfFiber := make([][]network.RiskID, len(in.Fibers))
	for id, risk := range risks {
		for _, link := range risk.Links {
			s.risksOf[link] = append(s.risksOf[link], network.RiskID(id))
		}
		for _, fiber := range risk.Fibers {
			risksOfFiber[fiber] = append(risksOfFiber[fiber], network.RiskID(id))
		}
	}
	for i, fibers := range rides {
		link, ridden := network.LinkID(i), slices.Grow(s.risksOf[i], len(fibers))
		for _, fiber := range fibers {
			ridden = append(ridden, risksOfFiber[fiber]...)
		}
		slices.Sort(ridden)
		s.risksOf[link] = slices.Compact(ridden)
		for _, risk := range s.risksOf[link] {
			s.linksOf[risk] = append(s.linksOf[risk], link)
		}
		for _, end := range [...]network.NodeID{in.Links[link].Source, in.Links[link].Target} {
			s.linksAt[end] = append(s.linksAt[end], link)
		}
	}
	return s
}

// across returns the end of link that is not from.
func (s *survival) across(link network.LinkID, from network.NodeID) network.NodeID {
	return s.in.Links[link].Source + s.in.Links[link].Target - from
}

// nearestFirst lists all routers breadth first. Any order is correct; this one
// keeps the paths to the settled routers short.
func (s *survival) nearestFirst() []network.NodeID {
	var order []network.NodeID
	listed := make([]bool, len(s.in.Nodes))
	list := func(router network.NodeID) {
		if !listed[router] {
			listed[router] = true
			order = append(order, router)
		}
	}
	next := 0
	for _, root := range s.in.Routers {
		for list(root); next < len(order); next++ {
			for _, link := range s.linksAt[order[next]] {
				list(s.across(link, order[next]))
			}
		}
	}
	return order
}

// strand tries to cut router off by failing at most budget more risks. If it
// can, they are left in s.failure. If not, it returns the links of a path that is
// up under the present failure, or nil if there is none to be had.
func (s *survival) strand(ctx context.Context, router network.NodeID, budget int) (path []network.LinkID, stranded bool) {
	if s.settledAlive == 0 || ctx.Err() != nil {
		return nil, false
	}
	path = s.pathToSettled(router)
	if path == nil || budget == 0 {
		return path, path == nil
	}
	if budget > 1 && s.hasMoreWays(router, path, budget) {
		return path, false
	}
	suspects, tried := make([]network.RiskID, 0, 128), make([]network.RiskID, 0, 32) // on the stack, while they fit
	for _, link := range path {
		suspects = append(suspects, s.risksOf[link]...)
	}
	for len(suspects) > 0 {
		risk := suspects[0]
		suspects = suspects[1:]
		if s.cleared[risk] || slices.Contains(s.risks[risk].Routers, router) {
			continue
		}
		s.apply(risk, +1)
		detour, stranded := s.strand(ctx, router, budget-1)
		if stranded {
			return nil, true
		}
		s.apply(risk, -1)
		s.cleared[risk], tried = true, append(tried, risk)
		if budget == 1 && detour != nil {
			// The last risk to fail must hit the detour too.
			s.mark(detour, true)
			suspects = slices.DeleteFunc(suspects, func(r network.RiskID) bool { return !s.onPath[r] })
			s.mark(detour, false)
		}
	}
	for _, risk := range tried {
		s.cleared[risk] = false
	}
	return path, false
}

// hasMoreWays reports whether it finds, beside a path from router to the settled ones, so
// many more that no two share a risk. One of them then outlasts that many failures. A risk
// that kills router, or all settled routers that live, excuses it and may be shared.
func (s *survival) hasMoreWays(router network.NodeID, path []network.LinkID, more int) bool {
	blocked := make([]network.LinkID, 0, 256)
	for ; path != nil && more > 0; more-- {
		start := len(blocked)
		for _, link := range path {
			for _, risk := range s.risksOf[link] {
				if killed := s.risks[risk].Routers; len(killed) == 0 || s.settledAliveAmong(killed) < s.settledAlive && !slices.Contains(killed, router) {
					blocked = append(blocked, s.linksOf[risk]...)
				}
			}
		}
		if len(blocked) == start { // nothing can take this path down
			break
		}
		for _, link := range blocked[start:] {
			s.hits[link]++
		}
		path = s.pathToSettled(router)
	}
	for _, link := range blocked {
		s.hits[link]--
	}
	return path != nil
}

func (s *survival) settledAliveAmong(routers []network.NodeID) int {
	return len(slices.DeleteFunc(slices.Clone(routers), func(r network.NodeID) bool { return !s.settled[r] || s.deaths[r] > 0 }))
}

// apply fails a risk (+1) or repairs the last to fail (-1).
func (s *survival) apply(risk network.RiskID, change int32) {
	s.failure = append(s.failure, risk)[:len(s.failure)+int(change)]
	for _, link := range s.linksOf[risk] {
		s.hits[link] += change
	}
	for _, router := range s.risks[risk].Routers {
		before := s.deaths[router]
		s.deaths[router] += change
		if s.settled[router] && min(before, s.deaths[router]) == 0 {
			s.settledAlive -= int(change)
		}
	}
}

func (s *survival) mark(path []network.LinkID, on bool) {
	for _, link := range path {
		for _, risk := range s.risksOf[link] {
			s.onPath[risk] = on
		}
	}
}

// pathToSettled returns a shortest chain of working links from router to a
// settled one, or nil. A failed router has no working link, so it is never met.
func (s *survival) pathToSettled(router network.NodeID) []network.LinkID {
	s.queue = append(s.queue[:0], router)
	s.reached[router] = true
	defer func() {
		for _, node := range s.queue {
			s.reached[node] = false
		}
	}()
	for next := 0; next < len(s.queue); next++ {
		from := s.queue[next]
		for _, link := range s.linksAt[from] {
			to := s.across(link, from)
			if s.hits[link] > 0 || s.reached[to] {
				continue
			}
			s.via[to] = link
			if s.settled[to] {
				path := make([]network.LinkID, 0, 4)
				for ; to != router; to = s.across(s.via[to], to) {
					path = append(path, s.via[to])
				}
				return path
			}
			s.reached[to] = true
			s.queue = append(s.queue, to)
		}
	}
	return nil
}
