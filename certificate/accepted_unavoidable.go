package certificate

import (
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// unavoidable finds the failures that part two routers even if each link takes any allowed lightpath
// that is left to it. Wavelengths play no part.
type unavoidable struct {
	*design
	budget   *budget
	linksAt  [][]network.LinkID // by node
	onFiber  [][]network.RiskID // those that hold it
	onLink   [][]network.RiskID // those that take it down on any lightpath
	isTarget []bool             // by node
	// known has, by link, the risks on each lightpath that has been found for it.
	known [][][]network.RiskID

	failure   []network.RiskID
	isCleared []bool // by risk: an earlier branch has tried the failures that hold it
	found     [][]network.RiskID
}

func newUnavoidable(in *network.Instance) *unavoidable {
	d := newDesign(in)
	u := &unavoidable{
		design: d, budget: newBudget(), linksAt: linksAt(in), onFiber: make([][]network.RiskID, len(in.Fibers)), onLink: make([][]network.RiskID, len(in.Links)),
		isTarget: make([]bool, len(in.Nodes)), known: make([][][]network.RiskID, len(in.Links)), isCleared: make([]bool, len(d.risks)),
	}
	for id := range network.RiskID(len(d.risks)) {
		for _, fiber := range d.risks[id].Fibers {
			u.onFiber[fiber] = append(u.onFiber[fiber], id)
		}
		for _, link := range d.risks[id].Links {
			u.onLink[link] = append(u.onLink[link], id)
		}
	}
	return u
}

// list returns some unavoidable failures that are judged, and every such failure holds one of them.
//
// A failure that parts the required routers parts one of them, which lives, from all earlier ones, of
// which one lives. One that does not, but loses a demand, parts an optional router from the other end.
func (u *unavoidable) list(ctx context.Context) ([][]network.RiskID, error) {
	var earlier []network.NodeID
	for _, router := range nearestFirst(u.Instance, u.linksAt) {
		if u.Nodes[router].Optional {
			continue
		}
		if err := u.branch(ctx, router, earlier); err != nil {
			return nil, err
		}
		earlier, u.isTarget[router] = append(earlier, router), true
	}
	clear(u.isTarget)
	for _, sink := range u.sinks {
		u.isTarget[sink] = true
		for _, demand := range u.demandsTo[sink] {
			if !u.Nodes[sink].Optional && !u.Nodes[demand.source].Optional {
				continue
			}
			if err := u.branch(ctx, demand.source, []network.NodeID{sink}); err != nil {
				return nil, err
			}
		}
		u.isTarget[sink] = false
	}
	return u.found, nil
}

// branch notes each least way to add to the present failure so that it parts a router from the targets.
//
// Such a failure must take down whichever way there is found. So it is enough to try each risk on that.
func (u *unavoidable) branch(ctx context.Context, router network.NodeID, targets []network.NodeID) error {
	if !u.lives(router) || !slices.ContainsFunc(targets, u.lives) {
		return nil
	}
	suspects, isJoined := u.wayFrom(router)
	if !isJoined {
		u.found = append(u.found, slices.Sorted(slices.Values(u.failure)))
		u.budget.spend(state{failure: u.failure}.size())
	}
	if err := u.budget.check(ctx); err != nil || len(u.failure) == u.K {
		return err
	}
	suspects = slices.DeleteFunc(suspects, func(risk network.RiskID) bool { return u.isCleared[risk] || u.acceptance.AcceptsWith(u.failure, risk) })
	for _, risk := range suspects {
		u.failure = append(u.failure, risk)
		if err := u.branch(ctx, router, targets); err != nil {
			return err
		}
		u.failure, u.isCleared[risk] = u.failure[:len(u.failure)-1], true
	}
	for _, risk := range suspects {
		u.isCleared[risk] = false
	}
	return nil
}

func (u *unavoidable) hasFailed(risk network.RiskID) bool { return slices.Contains(u.failure, risk) }

func (u *unavoidable) lives(router network.NodeID) bool {
	return !slices.ContainsFunc(u.failure, func(risk network.RiskID) bool { return slices.Contains(u.risks[risk].Routers, router) })
}

// wayFrom returns the risks on a chain of lightpaths from a router to a target, if the present failure
// leaves one. A dead router has no link that can be up, so it is never met.
func (u *unavoidable) wayFrom(router network.NodeID) (risks []network.RiskID, found bool) {
	risksTo := map[network.NodeID][]network.RiskID{router: nil}
	for queue := []network.NodeID{router}; len(queue) > 0; queue = queue[1:] {
		for _, link := range u.linksAt[queue[0]] {
			next := across(&u.Links[link], queue[0])
			if _, isReached := risksTo[next]; isReached {
				continue
			}
			onLink, isUp := u.risksOnSome(link)
			if !isUp {
				continue
			}
			if risksTo[next], queue = union(risksTo[queue[0]], onLink), append(queue, next); u.isTarget[next] {
				return risksTo[next], true
			}
		}
	}
	return nil, false
}

// risksOnSome returns the risks on an allowed lightpath of a link that the present failure leaves up, if there is one.
func (u *unavoidable) risksOnSome(link network.LinkID) (risks []network.RiskID, found bool) {
	if slices.ContainsFunc(u.onLink[link], u.hasFailed) {
		return nil, false
	}
	for _, risks := range u.known[link] {
		if !slices.ContainsFunc(risks, u.hasFailed) {
			return risks, true
		}
	}
	path, found := u.lightpathOff(link, u.fibersOf(u.failure))
	if !found {
		return nil, false
	}
	risks = u.onLink[link]
	for _, fiber := range path {
		risks = union(risks, u.onFiber[fiber])
	}
	u.known[link] = append(u.known[link], risks)
	return risks, true
}

// lightpathOff returns the fibers of an allowed lightpath of a link that keeps off some, if there is one.
//
// Walks are extended shortest first. A later one to the same node is no shorter, so it can only be of use
// if hops are limited and it has fewer. That also keeps any walk from visiting a node twice.
func (d *design) lightpathOff(id network.LinkID, barred []network.FiberID) (fibers []network.FiberID, found bool) {
	link := &d.Links[id]
	isBarred := setOf(len(d.Fibers), slices.Concat(barred, link.Avoid))
	if link.Candidates != nil {
		allowed := slices.DeleteFunc(d.allowedCandidates(id), func(path network.Lightpath) bool {
			return slices.ContainsFunc(path, func(fiber network.FiberID) bool { return isBarred[fiber] })
		})
		if len(allowed) == 0 {
			return nil, false
		}
		return allowed[0], true
	}
	type trail struct {
		node   network.NodeID
		hops   int
		via    network.FiberID
		before *trail
	}
	mostHops, mostLength, lengthOf := math.MaxInt, int64(math.MaxInt64), func(network.FiberID) int64 { return 1 }
	if link.MaxHops != nil {
		mostHops = *link.MaxHops
	}
	if link.MaxLength != nil {
		mostLength, lengthOf = int64(network.DistanceOf(*link.MaxLength)), func(fiber network.FiberID) int64 { return int64(d.Fibers[fiber].Distance()) }
	}
	source, target := d.Ends(id)
	fewestHops := slices.Repeat([]int{math.MaxInt}, len(d.Nodes))
	isOfNoUse := func(node network.NodeID, hops int) bool {
		return fewestHops[node] <= hops || (link.MaxHops == nil && fewestHops[node] < math.MaxInt)
	}
	var trails queue[*trail]
	for trails.push(0, &trail{node: source}); len(trails) > 0; {
		length, t := trails.pop()
		if isOfNoUse(t.node, t.hops) {
			continue
		}
		if fewestHops[t.node] = t.hops; t.node == target {
			for ; t.before != nil; t = t.before {
				fibers = append(fibers, t.via)
			}
			return fibers, true
		}
		for _, fiber := range d.fibersAt[t.node] {
			next, longer := d.Fibers[fiber].Other(t.node), length+lengthOf(fiber)
			if !isBarred[fiber] && longer <= mostLength && t.hops < mostHops && !isOfNoUse(next, t.hops+1) {
				trails.push(longer, &trail{next, t.hops + 1, fiber, t})
			}
		}
	}
	return nil, false
}
