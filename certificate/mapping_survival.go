package certificate

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// checkSurvival confirms that no failure disconnects the routers, without listing the failures.
// It takes, for each link, the fibers that it rides.
//
// Required routers are settled one at a time. The next one must reach a settled router under
// every failure that spares it and some settled router. By induction, the settled routers
// that live are connected after every failure, and in the end all required ones are settled.
func checkSurvival(ctx context.Context, in *network.Instance, ridden network.Mapping) error {
	s := newSurvival(in, ridden)
	s.whenCutOff = func(network.NodeID) error { return s.breach() }
	return s.settleAll(ctx)
}

func (s *survival) settleAll(ctx context.Context) error {
	for _, router := range nearestFirst(s.in, s.linksAt) {
		if s.settled[router] || s.in.Nodes[router].Optional {
			continue
		}
		if _, err := s.checkReaches(ctx, router, s.in.K); err != nil {
			return err
		}
		s.settle(router)
	}
	return nil
}

// survival is the state of [checkSurvival].
type survival struct {
	*outage
	linksAt [][]network.LinkID // by node
	// whenCutOff is told of a router that the present failure parts from the settled ones. An error ends the search.
	whenCutOff func(network.NodeID) error

	settled      []bool // by node
	settledAlive int
	cleared      []bool // by risk: an earlier branch has tried the failures that hold it

	// The rest is scratch space, which is all false or empty between uses.
	reached  []bool           // by node
	via      []network.LinkID // by node
	frontier []network.NodeID
	onDetour []bool // by risk
}

func newSurvival(in *network.Instance, ridden network.Mapping) *survival {
	o := newOutage(in, ridden)
	return &survival{
		outage:   o,
		linksAt:  linksAt(in),
		settled:  make([]bool, len(in.Nodes)),
		cleared:  make([]bool, len(o.risks)),
		reached:  make([]bool, len(in.Nodes)),
		via:      make([]network.LinkID, len(in.Nodes)),
		onDetour: make([]bool, len(o.risks)),
	}
}

// linksAt lists the links at each node.
func linksAt(in *network.Instance) [][]network.LinkID {
	at := make([][]network.LinkID, len(in.Nodes))
	for id := range in.Links {
		for _, end := range [...]network.NodeID{in.Links[id].Source, in.Links[id].Target} {
			at[end] = append(at[end], network.LinkID(id))
		}
	}
	return at
}

// settle takes in a router, and with it all that are tied to it by links that no risk takes
// down. Those can never be parted from it, even if they are optional.
func (s *survival) settle(router network.NodeID) {
	s.settled[router] = true
	s.settledAlive++
	for _, link := range s.linksAt[router] {
		if next := across(&s.in.Links[link], router); len(s.risksOf[link]) == 0 && !s.settled[next] {
			s.settle(next)
		}
	}
}

// checkReaches confirms that router reaches a settled one, or that none of those lives,
// whichever further risks fail that spare it. Each failure under which it does not holds one that
// it reports to s.whenCutOff. The path that it returns is up under the present failure, and nil if it found none.
//
// A failure that cuts the router off must take down whichever path is found for it. So it
// is enough to try each risk of that path in turn, and to go on with one failure less. A failure that is
// accepted stays so whatever else fails, so it ends a branch.
func (s *survival) checkReaches(ctx context.Context, router network.NodeID, further int) ([]network.LinkID, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.settledAlive == 0 {
		return nil, nil
	}
	path := s.pathToSettled(router)
	if path == nil {
		return nil, s.whenCutOff(router)
	}
	if further == 0 || (further > 1 && s.hasSparePaths(router, path, further)) {
		return path, nil
	}
	// These capacities keep both lists on the stack in most calls.
	suspects, tried := make([]network.RiskID, 0, 128), make([]network.RiskID, 0, 32)
	for _, link := range path {
		suspects = append(suspects, s.risksOf[link]...)
	}
	for len(suspects) > 0 {
		risk := suspects[0]
		suspects = suspects[1:]
		if s.cleared[risk] || slices.Contains(s.risks[risk].Routers, router) || s.acceptance.AcceptsWith(s.failed, risk) {
			continue
		}
		killed := s.settledKilledBy(risk)
		s.fail(risk)
		s.settledAlive -= killed
		detour, err := s.checkReaches(ctx, router, further-1)
		if err != nil {
			return nil, err
		}
		s.repairLast()
		s.settledAlive += killed

		s.cleared[risk] = true
		tried = append(tried, risk)
		if further == 1 && detour != nil { // the last risk to fail must take down the detour too
			suspects = s.keepThoseOn(detour, suspects)
		}
	}
	for _, risk := range tried {
		s.cleared[risk] = false
	}
	return path, nil
}

// hasSparePaths reports whether it finds, beside one path from router to the settled ones, so
// many spare paths that no two of them all share a risk. One then outlasts that many failures.
// Paths may share a risk that kills router, or all settled routers that live, since nothing
// is asked of a failure that holds it.
func (s *survival) hasSparePaths(router network.NodeID, path []network.LinkID, spares int) bool {
	blocked := make([]network.LinkID, 0, 256)
	for ; path != nil && spares > 0; spares-- {
		before := len(blocked)
		for _, link := range path {
			for _, risk := range s.risksOf[link] {
				if !s.excuses(risk, router) {
					blocked = append(blocked, s.linksOf[risk]...)
				}
			}
		}
		if len(blocked) == before { // nothing can take this path down
			break
		}
		for _, link := range blocked[before:] {
			s.hits[link]++
		}
		path = s.pathToSettled(router)
	}
	for _, link := range blocked {
		s.hits[link]--
	}
	return path != nil
}

// excuses reports whether risk kills router, or all settled routers that live.
func (s *survival) excuses(risk network.RiskID, router network.NodeID) bool {
	killed := s.risks[risk].Routers
	return len(killed) > 0 && (slices.Contains(killed, router) || s.settledKilledBy(risk) == s.settledAlive)
}

// settledKilledBy counts the settled routers that live, and that risk would kill.
func (s *survival) settledKilledBy(risk network.RiskID) int {
	killed := 0
	for _, router := range s.risks[risk].Routers {
		if s.settled[router] && s.deaths[router] == 0 {
			killed++
		}
	}
	return killed
}

// keepThoseOn returns those of risks that take down a link of path, in the same memory.
func (s *survival) keepThoseOn(path []network.LinkID, risks []network.RiskID) []network.RiskID {
	mark := func(isOn bool) {
		for _, link := range path {
			for _, risk := range s.risksOf[link] {
				s.onDetour[risk] = isOn
			}
		}
	}
	mark(true)
	risks = slices.DeleteFunc(risks, func(risk network.RiskID) bool { return !s.onDetour[risk] })
	mark(false)
	return risks
}

// pathToSettled returns a shortest chain of working links from router to a
// settled one, or nil. A failed router has no working link, so it is never met.
func (s *survival) pathToSettled(router network.NodeID) []network.LinkID {
	s.frontier = append(s.frontier[:0], router)
	s.reached[router] = true
	defer func() {
		for _, node := range s.frontier {
			s.reached[node] = false
		}
	}()
	for next := 0; next < len(s.frontier); next++ {
		from := s.frontier[next]
		for _, link := range s.linksAt[from] {
			to := across(&s.in.Links[link], from)
			if s.hits[link] > 0 || s.reached[to] {
				continue
			}
			s.via[to] = link
			if s.settled[to] {
				path := make([]network.LinkID, 0, 4)
				for ; to != router; to = across(&s.in.Links[s.via[to]], to) {
					path = append(path, s.via[to])
				}
				return path
			}
			s.reached[to] = true
			s.frontier = append(s.frontier, to)
		}
	}
	return nil
}

// across returns the end of link that is not from.
func across(link *network.Link, from network.NodeID) network.NodeID {
	return link.Source + link.Target - from
}

// nearestFirst lists all routers breadth first. Any order is correct; this one
// keeps the paths to the settled routers short.
func nearestFirst(in *network.Instance, linksAt [][]network.LinkID) []network.NodeID {
	var order []network.NodeID
	listed := make([]bool, len(in.Nodes))
	list := func(router network.NodeID) {
		if !listed[router] {
			listed[router] = true
			order = append(order, router)
		}
	}
	next := 0
	for _, root := range in.Routers {
		list(root)
		for ; next < len(order); next++ {
			for _, link := range linksAt[order[next]] {
				list(across(&in.Links[link], order[next]))
			}
		}
	}
	return order
}
