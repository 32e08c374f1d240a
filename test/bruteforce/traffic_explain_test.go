package bruteforce

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// feasibleWithOnly has the oracle decide what a conflict with demands claims of an instance. A contracted link
// becomes two that never fail or fill up, to a router of its own, and those of one part share that router.
func feasibleWithOnly(original *network.Instance, c ksmart.Conflict) bool {
	in, index := *diverseOnly(original, func(m membership) bool {
		return slices.Contains(c.Links, m.link) && slices.Contains(membershipsOf(&c), m)
	}).WithoutLimits().WithoutTraffic(), original.Index()
	in.Nodes, in.Routers, in.Links = slices.Clone(in.Nodes), slices.Clone(in.Routers), slices.Clone(in.Links)
	in.Routing, in.Continuity = network.OptimalRouting, c.Continuity
	for _, name := range c.FullFibers {
		in.Fibers[index.Fibers[name]].Wavelengths = original.Fibers[index.Fibers[name]].Wavelengths
	}
	for _, d := range c.Demands {
		in.Demands = append(in.Demands, network.Demand{Source: index.Nodes[d.Source], Target: index.Nodes[d.Target], Rate: d.Rate})
	}
	partOf := map[network.NodeID]network.NodeID{}
	for _, router := range in.Routers {
		partOf[router] = router
	}
	for id, link := range original.Links {
		if slices.Contains(c.Links, link.Name) {
			continue
		}
		in.Links[id] = network.Link{Name: link.Name, Source: link.Source, Target: link.Source, Capacity: link.Capacity}
		from, to := partOf[link.Source], partOf[link.Target]
		for router, part := range partOf {
			if part == from {
				partOf[router] = to
			}
		}
	}
	hubOf := map[network.NodeID]network.NodeID{}
	for _, router := range original.Routers {
		if _, has := hubOf[partOf[router]]; !has {
			hubOf[partOf[router]] = network.NodeID(len(in.Nodes))
			in.Routers, in.Nodes = append(in.Routers, network.NodeID(len(in.Nodes))), append(in.Nodes, network.Node{Name: fmt.Sprint("hub", router), Optional: true})
		}
		hub, spoke := hubOf[partOf[router]], network.FiberID(len(in.Fibers))
		in.Fibers = append(in.Fibers, network.Fiber{Name: fmt.Sprint("spoke", router), Source: in.Site(router), Target: hub, Protected: true})
		in.Links = append(in.Links, network.Link{Source: router, Target: hub, Candidates: []network.Lightpath{{spoke}}, Capacity: new(1000.0)})
		for id := range original.Links {
			in.Links[id].Avoid = append(slices.Clip(in.Links[id].Avoid), spoke)
		}
	}
	only := []network.RiskID{}
	for id, risk := range in.Risks() {
		if slices.ContainsFunc(c.Risks, func(own network.RiskID) bool { return original.Risks()[own].Name == risk.Name }) {
			only = append(only, network.RiskID(id))
		}
	}
	return oracle.Question{Instance: &in, Only: only}.Feasible()
}

// eachLeftOut calls try with each member of a list missing in turn.
func eachLeftOut[Member any](list *[]Member, try func()) {
	all := *list
	for i := range all {
		*list = slices.Delete(slices.Clone(all), i, i+1)
		try()
	}
	*list = all
}

func TestConflictsOfTrafficAreTrueAndMinimal(t *testing.T) {
	withDemands := 0
	eachWithAndWithoutPolicy(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		addSmallTraffic(in, random)
		e, err := ksmart.Explain(t.Context(), in, ksmart.Options{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		piecesCarryTheirDemands(t, in, e)
		if e.Verdict != ksmart.Infeasible {
			return
		}
		c := *e.Conflict
		if (len(c.Demands) > 0) != oracle.Ask(in.WithoutTraffic()).Feasible() || !c.Minimal {
			t.Fatalf("%+v is not the plainest cause", c)
		}
		if len(c.Demands) == 0 {
			return
		}
		withDemands++
		if feasibleWithOnly(in, c) {
			t.Fatalf("%+v is no conflict", c)
		}
		mustBeFeasible := func() {
			if !feasibleWithOnly(in, c) {
				t.Fatalf("%+v is not minimal: %+v is a conflict", e.Conflict, c)
			}
		}
		eachLeftOut(&c.Links, mustBeFeasible)
		eachLeftOut(&c.Risks, mustBeFeasible)
		eachLeftOut(&c.Diverse, mustBeFeasible)
		eachLeftOut(&c.Demands, mustBeFeasible)
		eachLeftOut(&c.FullFibers, mustBeFeasible)
	})
	if withDemands < 20 {
		t.Errorf("only %d conflicts had demands", withDemands)
	}
}

func piecesCarryTheirDemands(t *testing.T, in *network.Instance, e *ksmart.Explanation) {
	t.Helper()
	index := in.Index()
	for _, piece := range e.Pieces {
		var routers []network.NodeID
		for _, name := range piece {
			routers = append(routers, index.Nodes[name])
		}
		var links []network.LinkID
		var mapping network.Mapping
		for _, route := range e.Mapping {
			if link := &in.Links[index.Links[route.Link]]; slices.Contains(routers, link.Source) && slices.Contains(routers, link.Target) {
				path := network.Lightpath{}
				for _, fiber := range route.Fibers {
					path = append(path, index.Fibers[fiber])
				}
				links, mapping = append(links, index.Links[route.Link]), append(mapping, path)
			}
		}
		if !oracle.Ask(in.Part(routers, links)).Survives(mapping) {
			t.Fatalf("the piece %v does not survive", piece)
		}
	}
}
