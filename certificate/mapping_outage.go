package certificate

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Breach is a failure that disconnects the routers under some mapping.
type Breach struct {
	Failure  []string `json:"failure"`  // the risks that fail
	Down     []string `json:"down"`     // the links that go down with them
	Isolated []string `json:"isolated"` // the required routers that remain, outside the largest component
	_        struct{}
}

func (b *Breach) Error() string {
	if len(b.Failure) == 0 {
		return fmt.Sprintf("even with no failure, the routers %q are cut off", b.Isolated)
	}
	return fmt.Sprintf("the failure of %q takes down the links %q and cuts off the routers %q", b.Failure, b.Down, b.Isolated)
}

// outage follows what some failed risks do to one mapping.
type outage struct {
	in         *network.Instance
	risks      []network.Risk
	acceptance network.Acceptance
	risksOf    [][]network.RiskID // by link: those that take it down
	linksOf    [][]network.LinkID // by risk: those that it takes down

	failed []network.RiskID
	hits   []int32 // by link: how many failed risks take it down
	deaths []int32 // by node: how many failed risks kill it
}

// newOutage starts with nothing failed. It takes, for each link, the fibers that it rides.
func newOutage(in *network.Instance, ridden network.Mapping) *outage {
	risks := in.Risks()
	o := &outage{
		in:         in,
		risks:      risks,
		acceptance: in.Acceptance(),
		risksOf:    make([][]network.RiskID, len(in.Links)),
		linksOf:    make([][]network.LinkID, len(risks)),
		hits:       make([]int32, len(in.Links)),
		deaths:     make([]int32, len(in.Nodes)),
	}
	risksOfFiber := make([][]network.RiskID, len(in.Fibers))
	for id, risk := range risks {
		for _, link := range risk.Links {
			o.risksOf[link] = append(o.risksOf[link], network.RiskID(id))
		}
		for _, fiber := range risk.Fibers {
			risksOfFiber[fiber] = append(risksOfFiber[fiber], network.RiskID(id))
		}
	}
	for link, fibers := range ridden {
		threats := slices.Grow(o.risksOf[link], len(fibers))
		for _, fiber := range fibers {
			threats = append(threats, risksOfFiber[fiber]...)
		}
		slices.Sort(threats)
		o.risksOf[link] = slices.Compact(threats)
		for _, risk := range o.risksOf[link] {
			o.linksOf[risk] = append(o.linksOf[risk], network.LinkID(link))
		}
	}
	return o
}

func (o *outage) fail(risk network.RiskID) {
	o.failed = append(o.failed, risk)
	for _, link := range o.linksOf[risk] {
		o.hits[link]++
	}
	for _, router := range o.risks[risk].Routers {
		o.deaths[router]++
	}
}

// repairLast undoes the last call of fail.
func (o *outage) repairLast() {
	risk := o.failed[len(o.failed)-1]
	o.failed = o.failed[:len(o.failed)-1]
	for _, link := range o.linksOf[risk] {
		o.hits[link]--
	}
	for _, router := range o.risks[risk].Routers {
		o.deaths[router]--
	}
}

// isolated returns the living required routers outside the component that has most of them.
func (o *outage) isolated() []network.NodeID {
	down := make([]bool, len(o.hits))
	for link, hits := range o.hits {
		down[link] = hits > 0
	}
	components := joinedByLinks(o.in, down)
	alive := slices.DeleteFunc(o.in.Required(), func(router network.NodeID) bool { return o.deaths[router] > 0 })
	if len(alive) == 0 {
		return nil
	}
	size := make([]int, len(o.in.Nodes))
	for _, router := range alive {
		size[components.find(router)]++
	}
	largest := components.find(alive[0])
	for _, router := range alive {
		if root := components.find(router); size[root] > size[largest] {
			largest = root
		}
	}
	return slices.DeleteFunc(alive, func(router network.NodeID) bool { return components.find(router) == largest })
}

// breach describes the present failure.
func (o *outage) breach() *Breach {
	b := &Breach{Failure: []string{}, Down: []string{}, Isolated: o.in.NodeNames(o.isolated())}
	for _, risk := range slices.Sorted(slices.Values(o.failed)) {
		b.Failure = append(b.Failure, o.risks[risk].Name)
	}
	for link, hits := range o.hits {
		if hits > 0 {
			b.Down = append(b.Down, o.in.Links[link].Name)
		}
	}
	return b
}
