package formula

// The search learns of traffic from bottlenecks, but a model for other solvers cannot. So it routes
// the demands after each failure: a flow toward each router, over the links that are up.

import (
	"errors"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

var (
	errECMP = errors.New("no model holds ECMP; under optimal routing one is satisfiable whenever this instance is feasible, " +
		"so export mps or lp with --routing optimal, or export the instance")
	errDemandsInClauses = errors.New("a CNF cannot hold demands; export mps or lp")
	errTooFine          = errors.New("the rates, capacities and limit on utilization have too many digits for an exact model; round them, or export the instance")
)

func refusalOfClauses(routing network.Routing) error {
	if routing == network.ECMP {
		return errECMP
	}
	return errDemandsInClauses
}

// flowRange bounds the columns of flow, since solvers' tolerances are absolute.
const flowRange = 1 << 10

// carriage is an instance's traffic in whole numbers of the largest unit that allows that, so a
// link that is exactly at the limit is so in the model too.
type carriage struct {
	*model.Model
	rates  []int64 // by demand
	rooms  []int64 // by link: what it may carry each way
	total  int64   // of the rates
	trunks []trunk
	sinks  []network.NodeID
	toward map[network.NodeID][]int // by sink: its demands
}

// trunk is all the links between two routers, which share their flows.
type trunk struct {
	ends  [2]network.NodeID
	links []network.LinkID
}

func newCarriage(g *model.Residual) (*carriage, error) {
	m := g.Model
	if m.Routing == network.ECMP {
		return nil, errECMP
	}
	if g.Size() < len(m.Routers) {
		return nil, errors.New("the instance has demands, so no routers may be merged into pieces")
	}
	c := &carriage{Model: m, toward: map[network.NodeID][]int{}}
	for i := range m.Demands {
		if d := &m.Demands[i]; d.Source != d.Target && d.Bandwidth() > 0 {
			if c.toward[d.Target] == nil {
				c.sinks = append(c.sinks, d.Target)
			}
			c.toward[d.Target] = append(c.toward[d.Target], i)
		}
	}
	placeOf := map[[2]network.NodeID]int{}
	for _, edge := range g.Edges {
		link := &m.Links[edge.Link]
		ends := [2]network.NodeID{min(link.Source, link.Target), max(link.Source, link.Target)}
		if _, isKnown := placeOf[ends]; !isKnown {
			placeOf[ends], c.trunks = len(c.trunks), append(c.trunks, trunk{ends: ends})
		}
		c.trunks[placeOf[ends]].links = append(c.trunks[placeOf[ends]].links, edge.Link)
	}
	return c, c.measure()
}

// measure sets the rates and the rooms.
func (c *carriage) measure() error {
	share := func(b network.Bandwidth, u network.Utilization) *big.Int {
		return new(big.Int).Mul(big.NewInt(int64(b)), big.NewInt(int64(u)))
	}
	var amounts []*big.Int
	total, unit := new(big.Int), new(big.Int)
	for i := range c.Demands {
		amounts = append(amounts, share(c.Demands[i].Bandwidth(), network.Full))
		total.Add(total, amounts[i])
	}
	for id := range c.Links { // no link needs room for more than all of the traffic
		room := share(c.Links[id].Bandwidth(), c.UtilizationLimit())
		amounts = append(amounts, slices.MinFunc([]*big.Int{room, total}, (*big.Int).Cmp))
	}
	for _, amount := range amounts {
		unit.GCD(nil, nil, unit, amount)
	}
	if unit.Sign() == 0 {
		unit.SetInt64(1)
	}
	const exactBits = 53 // of a float64
	units := new(big.Int).Quo(total, unit)
	if units.BitLen() > exactBits {
		return errTooFine
	}
	whole := make([]int64, len(amounts))
	for i, amount := range amounts {
		whole[i] = new(big.Int).Quo(amount, unit).Int64()
	}
	c.rates, c.rooms, c.total = whole[:len(c.Demands)], whole[len(c.Demands):], units.Int64()
	return nil
}

// nonzeros returns about how many the flows take after each failure.
func (c *carriage) nonzeros() float64 {
	const perTrunkAndSink = 6 // two arcs, each in two balances and one limit
	return perTrunkAndSink*float64(len(c.trunks))*float64(len(c.sinks)) + float64(len(c.Links))*float64(2+3*min(c.K, len(c.Risks)))
}

// carry says that the demands whose ends live fit after a failure.
func (r *Rows) carry(c *carriage, failure []network.RiskID) {
	isDead := func(router network.NodeID) bool {
		return slices.ContainsFunc(failure, func(risk network.RiskID) bool { return c.Kills(risk, router) })
	}
	sinks, scale := slices.DeleteFunc(slices.Clone(c.sinks), isDead), 1+c.total/flowRange
	outflow := map[[2]network.NodeID][]solver.Term{} // by router and sink
	for _, t := range c.trunks {
		if isDead(t.ends[0]) || isDead(t.ends[1]) {
			continue
		}
		var room []solver.Term
		for i, up := range r.upUnder(failure, t.links) {
			room = append(room, solver.Term{Column: up, Coefficient: -c.rooms[t.links[i]]})
		}
		for way, from := range t.ends {
			var load sum
			for _, sink := range sinks {
				if sink == from {
					continue
				}
				flow, leaving, entering := r.Program.NewFlow(flowRange), [2]network.NodeID{from, sink}, [2]network.NodeID{t.ends[1-way], sink}
				load = append(load, flow)
				outflow[leaving] = append(outflow[leaving], solver.Term{Column: flow, Coefficient: scale})
				outflow[entering] = append(outflow[entering], solver.Term{Column: flow, Coefficient: -scale})
			}
			r.Program.Add(append(load.times(scale), room...), solver.AtMost, 0)
		}
	}
	for _, sink := range sinks {
		sent := map[network.NodeID]int64{}
		for _, demand := range c.toward[sink] {
			sent[c.Demands[demand].Source] += c.rates[demand]
		}
		for _, router := range c.Routers {
			if router != sink && !isDead(router) {
				r.Program.Add(outflow[[2]network.NodeID{router, sink}], solver.Exactly, sent[router])
			}
		}
	}
}
