package formula

// The search learns of traffic from bottlenecks, but a model for other solvers cannot. So it routes
// the demands after each failure: a flow toward each router, over the links that are up.

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

var (
	errECMP = errors.New("no model holds ECMP; under optimal routing one is satisfiable whenever this instance is feasible, " +
		"so export mps or lp with --routing optimal, or export the instance")
	errDemandsInClauses = errors.New("a CNF cannot hold demands; export mps or lp")
)

func refusalOfClauses(routing network.Routing) error {
	if routing == network.ECMP {
		return errECMP
	}
	return errDemandsInClauses
}

// flowRange bounds the columns of flow, since solvers' tolerances are absolute.
const flowRange = 10_000

// carriage is an instance's traffic as a program has it. Nothing is rounded, so a link that is exactly
// at the limit is so in the program too.
type carriage struct {
	*model.Model
	rates    []decimal // by demand
	rooms    []decimal // by link: what it may carry each way
	trunks   []trunk
	standbys map[network.LinkID]network.LinkID // by working link
	sinks    []network.NodeID
	toward   map[network.NodeID][]int // by sink: its demands
}

// trunk is all the links between two routers, which share their flows. A 1+1 pair is in it as its working link.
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
	c := &carriage{Model: m, standbys: m.Standbys(), toward: map[network.NodeID][]int{}}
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
		if link.Protects != nil {
			continue
		}
		ends := [2]network.NodeID{min(link.Source, link.Target), max(link.Source, link.Target)}
		if _, isKnown := placeOf[ends]; !isKnown {
			placeOf[ends], c.trunks = len(c.trunks), append(c.trunks, trunk{ends: ends})
		}
		c.trunks[placeOf[ends]].links = append(c.trunks[placeOf[ends]].links, edge.Link)
	}
	c.measure()
	return c, nil
}

// measure sets the rates and the rooms. The unit is the least power of ten of bit/s in which all of
// the traffic is within flowRange.
func (c *carriage) measure() {
	total, unit := network.Bandwidth(0), int64(1)
	for i := range c.Demands {
		total += c.Demands[i].Bandwidth()
	}
	for int64(total)/unit >= flowRange {
		unit *= 10
	}
	for i := range c.Demands {
		c.rates = append(c.rates, decimalOf(big.NewRat(int64(c.Demands[i].Bandwidth()), unit)))
	}
	for id := range c.Links {
		room := big.NewRat(int64(c.Links[id].Bandwidth()), unit)
		room.Mul(room, big.NewRat(int64(c.UtilizationLimit()), int64(network.Full)))
		if most := big.NewRat(flowRange, 1); room.Cmp(most) > 0 { // no link needs more
			room = most
		}
		c.rooms = append(c.rooms, decimalOf(room))
	}
}

// nonzeros returns about how many the flows take after each failure.
func (c *carriage) nonzeros() float64 {
	const perTrunkAndSink = 6 // two arcs, each in two balances and one limit
	count := perTrunkAndSink*len(c.trunks)*len(c.sinks) + len(c.Demands)
	for _, room := range c.rooms {
		count += 1 + 3*len(room) + 3*min(c.K, len(c.Risks))
	}
	return float64(count)
}

// decimal is a whole number, and then each digit after the point.
type decimal []int64

// decimalOf takes a value whose digits come to an end.
func decimalOf(value *big.Rat) decimal {
	digits, _ := value.FloatPrec()
	whole, fraction, _ := strings.Cut(value.FloatString(digits), ".")
	d := make(decimal, 1, 1+digits)
	d[0], _ = strconv.ParseInt(whole, 10, 64)
	for _, digit := range fraction {
		d = append(d, int64(digit-'0'))
	}
	return d
}

// times returns a column that is d times a binary one, with a row for each digit. A program has only
// whole numbers, and one row of large ones would be exact too, but GLPK misjudges such models.
func (d decimal) times(p *solver.Program, factor solver.Column) solver.Column {
	product := p.NewFlow(flowRange)
	terms := []solver.Term{{Column: product, Coefficient: 10}, {Column: factor, Coefficient: -10 * d[0]}}
	if len(d) > 1 {
		terms = append(terms, solver.Term{Column: d[1:].times(p, factor), Coefficient: -1})
	}
	p.Add(terms, solver.Exactly, 0)
	return product
}

// carryAll says that the demands fit after each of some failures.
func (r *Rows) carryAll(ctx context.Context, c *carriage, failures [][]network.RiskID) error {
	one, rates := r.Program.NewBinary(0), sum{}
	r.Program.Add(sum{one}.times(1), solver.Exactly, 1)
	for _, rate := range c.rates {
		rates = append(rates, rate.times(r.Program, one))
	}
	for _, failure := range failures {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.carry(c, rates, failure)
	}
	return nil
}

// carry says that the demands whose ends live fit after a failure.
func (r *Rows) carry(c *carriage, rates sum, failure []network.RiskID) {
	isDead := func(router network.NodeID) bool {
		return slices.ContainsFunc(failure, func(risk network.RiskID) bool { return c.Kills(risk, router) })
	}
	type place struct{ router, sink network.NodeID }
	sinks, leaving, entering := slices.DeleteFunc(slices.Clone(c.sinks), isDead), map[place]sum{}, map[place]sum{}
	for _, t := range c.trunks {
		if isDead(t.ends[0]) || isDead(t.ends[1]) {
			continue
		}
		var rooms sum
		for i, up := range r.upUnder(failure, t.links) {
			if standby, isProtected := c.standbys[t.links[i]]; isProtected {
				up = r.either(up, r.upUnder(failure, []network.LinkID{standby})[0])
			}
			rooms = append(rooms, c.rooms[t.links[i]].times(r.Program, up))
		}
		for way, router := range t.ends {
			var load sum
			for _, sink := range sinks {
				if sink != router {
					flow, from, to := r.Program.NewFlow(flowRange), place{router, sink}, place{t.ends[1-way], sink}
					load, leaving[from], entering[to] = append(load, flow), append(leaving[from], flow), append(entering[to], flow)
				}
			}
			r.Program.Add(slices.Concat(load.times(1), rooms.times(-1)), solver.AtMost, 0)
		}
	}
	for _, sink := range sinks {
		for _, demand := range c.toward[sink] {
			at := place{c.Demands[demand].Source, sink}
			entering[at] = append(entering[at], rates[demand])
		}
		for _, router := range c.Routers {
			if at := (place{router, sink}); router != sink && !isDead(router) {
				r.Program.Add(slices.Concat(leaving[at].times(1), entering[at].times(-1)), solver.Exactly, 0)
			}
		}
	}
}

// either returns a new column that is 1 only if a or b is.
func (r *Rows) either(a, b solver.Column) solver.Column {
	some := r.Program.NewBinary(0)
	r.Program.Add(append(sum{a, b}.times(1), solver.Term{Column: some, Coefficient: -1}), solver.AtLeast, 0)
	return some
}
