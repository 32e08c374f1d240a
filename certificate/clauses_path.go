package certificate

import (
	"slices"

	"github.com/ksmart/ksmart/network"
)

// pathGraph is the physical layer as one link's clauses see it. Fibers that are not listed
// cannot fail, so the nodes that they join merge into regions, each named by one of its nodes.
// All fibers of a station are listed, so it is a region by itself.
type pathGraph struct {
	link           network.LinkID
	source, target network.NodeID
	arcs           []arc
	// visits has, for each station, the literal that says that the path visits it.
	visits map[network.NodeID]Literal
	// lastVariable is the last that was made for the link.
	lastVariable Literal
}

// arc is a listed fiber between two regions.
type arc struct {
	fiber    network.FiberID
	ends     [2]network.NodeID
	taken    Literal
	isSilent bool
	// visitsEnd has the entries of [pathGraph.visits] for both ends, or 0 for one that is no station.
	visitsEnd [2]Literal
}

// newPathGraph takes the literals of the listed fibers, and the link's down for the listed risks.
func (f *formula) newPathGraph(link network.LinkID, taken []Literal, s *stations, down []Literal) *pathGraph {
	d := f.design
	avoided := setOf(len(d.Fibers), d.Links[link].Avoid)
	unmerged := slices.Clone(avoided)
	for _, fiber := range f.listed.fibers {
		unmerged[fiber] = true
	}
	regions := joinedByFibers(d.Instance, unmerged)

	source, target := d.Ends(link)
	g := &pathGraph{link: link, source: regions.find(source), target: regions.find(target), visits: map[network.NodeID]Literal{}}
	for node, place := range s.riskPlace {
		g.visits[node] = down[place]
	}
	for place, fiber := range f.listed.fibers {
		a, b := regions.find(d.Fibers[fiber].Source), regions.find(d.Fibers[fiber].Target)
		if a != b && !avoided[fiber] {
			g.arcs = append(g.arcs, arc{
				fiber:     fiber,
				ends:      [2]network.NodeID{a, b},
				taken:     taken[place],
				isSilent:  s.silent[fiber],
				visitsEnd: [2]Literal{g.visits[a], g.visits[b]},
			})
		}
	}
	return g
}

// exits lists the regions, with the two ends first, and the literals of the ways out of each.
// A silent fiber counts as taken if the station at its far end is visited.
func (g *pathGraph) exits() (order []network.NodeID, ways map[network.NodeID][]Literal) {
	order = []network.NodeID{g.source, g.target}
	ways = map[network.NodeID][]Literal{}
	for _, a := range g.arcs {
		for side, region := range a.ends {
			if ways[region] == nil && region != g.source && region != g.target {
				order = append(order, region)
			}
			if !a.isSilent {
				ways[region] = append(ways[region], a.taken)
			} else if farEnd := a.visitsEnd[1-side]; !slices.Contains(ways[region], farEnd) {
				ways[region] = append(ways[region], farEnd)
			}
		}
	}
	return order, ways
}

func (g *pathGraph) atRegion(region network.NodeID) note {
	return note{because: "region", links: []network.LinkID{g.link}, node: &region}
}

// addPath says that the arcs that are taken hold a path between the graph's ends.
//
// In a mapping's solution they are a path that visits no region twice. So it takes one way out
// of each end, and none or two out of any other region.
func (f *formula) addPath(g *pathGraph) {
	if g.source == g.target {
		return
	}
	order, ways := g.exits()
	for _, region := range order {
		first := len(f.clauses)
		isEnd := region == g.source || region == g.target
		visited, isStation := g.visits[region]
		switch {
		case isStation && isEnd:
			f.addStationAtEnd(visited, ways[region])
		case isStation:
			f.addStationOnWay(visited, ways[region])
		case isEnd:
			f.addExactlyOne(ways[region])
		default:
			f.addNoneOrTwo(ways[region])
		}
		f.explain(first, g.atRegion(region))
	}
	f.forbidTriangles(g, ways)
	g.lastVariable = f.variables
	f.graphs = append(f.graphs, g)
}
