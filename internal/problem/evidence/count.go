package evidence

// Many conflicts come down to the pigeonhole principle. Each link must cross one of a few
// fibers. Those that are short of wavelengths take only so many, and the other links crowd
// onto the risks. So the k busiest risks take down more links than the routers can spare.
//
// The count ignores the links' rules and continuity, which only make an instance harder.

import (
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Count is a refutation that a reader can confirm on the map.
type Count struct {
	// Crossings is how often the links must cross the risks and the full fibers, in all.
	// Where there is no risk, a link counts once for each of its wavelengths.
	Crossings int
	// Room is the wavelengths of the full fibers, in all. It is less than Crossings.
	Room int
	// Down is how many of the links some failure takes down, at least, on any routes that fit.
	// It is 0 where there is no risk, since then no routes fit.
	Down int
	// Needed is how many of the links must stay up, at least, to join the required routers.
	Needed int
	// Side, if set, holds just one end of each link, and no other fiber leads out of it.
	Side []network.NodeID
}

// CountOf returns the count by which some links, in order, cannot survive some risks within
// the limits of some full fibers. It returns nil if counting does not show that.
func CountOf(in *network.Instance, links []network.LinkID, risks []network.RiskID, full []network.FiberID) *Count {
	m, c := model.New(in), &Count{}
	barrier, isCountable := fibersToCount(m, risks)
	if !isCountable {
		return nil
	}
	for _, fiber := range full {
		barrier, c.Room = append(barrier, fiber), c.Room+*in.Fibers[fiber].Wavelengths
	}
	// A link that crosses twice counts twice only if one failure cannot hit both crossings.
	countsRepeats := !slices.ContainsFunc(risks, func(id network.RiskID) bool { return in.K != 1 || len(m.Risks[id].Fibers) != 1 })
	r := newRegions(in, barrier)
	for _, link := range links {
		crossings := r.fewestCrossings(link)
		if crossings == 0 {
			return nil
		}
		if !countsRepeats {
			crossings = 1
		}
		if len(risks) == 0 {
			crossings *= in.Links[link].Width()
		}
		c.Crossings += crossings
	}
	if c.Crossings <= c.Room {
		return nil
	}
	if len(risks) > 0 {
		c.Down = min(onBusiest(in.K, len(risks), c.Crossings-c.Room), len(links))
		c.Needed = len(m.Keeping(links).Anchored()) - 1
		if c.Down == 0 || len(links)-c.Down >= c.Needed {
			return nil
		}
	}
	c.Side = r.smallerSide(links)
	return c
}

// fibersToCount returns the fibers of some risks, if any k of those make a failure that is judged, and
// that leaves all routers and demands to be served.
func fibersToCount(m *model.Model, risks []network.RiskID) (fibers []network.FiberID, isCountable bool) {
	for _, id := range risks {
		if len(m.Risks[id].Routers) > 0 {
			return nil, false
		}
		fibers = append(fibers, m.Risks[id].Fibers...)
	}
	return fibers, !m.Acceptance.Accepts(risks)
}

// onBusiest returns the fewest crossings that the k busiest of some risks can have between
// them, which is when the crossings are spread evenly.
func onBusiest(k, risks, crossings int) int {
	k = min(k, risks)
	return k*(crossings/risks) + min(k, crossings%risks)
}

// regions are the sets of nodes that stay joined without the fibers of a barrier. Each is
// known by one of its nodes.
type regions struct {
	in        *network.Instance
	sets      graph.Sets[network.NodeID]
	neighbors map[network.NodeID][]network.NodeID
}

func newRegions(in *network.Instance, barrier []network.FiberID) regions {
	r := regions{in, graph.NewSets[network.NodeID](len(in.Nodes)), map[network.NodeID][]network.NodeID{}}
	inBarrier := make([]bool, len(in.Fibers))
	for _, fiber := range barrier {
		inBarrier[fiber] = true
	}
	for id := range in.Fibers {
		if !inBarrier[id] {
			r.sets.Join(in.Fibers[id].Source, in.Fibers[id].Target)
		}
	}
	for _, fiber := range barrier {
		a, b := r.sets.Find(in.Fibers[fiber].Source), r.sets.Find(in.Fibers[fiber].Target)
		r.neighbors[a], r.neighbors[b] = append(r.neighbors[a], b), append(r.neighbors[b], a)
	}
	return r
}

func (r regions) ends(link network.LinkID) (from, to network.NodeID) {
	source, target := r.in.Ends(link)
	return r.sets.Find(source), r.sets.Find(target)
}

// fewestCrossings returns how many fibers of the barrier any path of a link must take,
// and 0 if it has no path.
func (r regions) fewestCrossings(link network.LinkID) int {
	from, to := r.ends(link)
	crossings := map[network.NodeID]int{from: 0}
	for queue := []network.NodeID{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range r.neighbors[queue[0]] {
			if _, reached := crossings[next]; !reached {
				crossings[next] = crossings[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return crossings[to]
}

// smallerSide returns the nodes of the smallest region that every link has an end in, if any.
func (r regions) smallerSide(links []network.LinkID) (side []network.NodeID) {
	first, second := r.ends(links[0])
	for _, region := range []network.NodeID{first, second} {
		misses := func(link network.LinkID) bool {
			from, to := r.ends(link)
			return from != region && to != region
		}
		if slices.ContainsFunc(links, misses) {
			continue
		}
		nodes := slices.DeleteFunc(graph.AllIDs[network.NodeID](len(r.in.Nodes)), func(node network.NodeID) bool { return r.sets.Find(node) != region })
		if side == nil || len(nodes) < len(side) {
			side = nodes
		}
	}
	return side
}
