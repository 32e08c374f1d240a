package sizing

// The program has a column for each link's gain, and one for the capacity that it has on each of some lightpaths.
// Its rows say that enough of that is left after each failure. A repair is a solution that uses one lightpath
// for each link, so none is cheaper than the optimum. Lightpaths and rows are added as they are missed.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

const (
	// roundingError is far more than the share by which a sum in floating point can be off.
	roundingError = 1e-10
	// tolerance is the share by which the program's solution may miss a row.
	tolerance = 1e-6
	// penalty is the cost of missing a row by 1, where the dearest gain costs 1. It keeps the program feasible.
	penalty = 1e5
	// finestToll is about what the dearest gain is worth in tolls, and largestToll keeps their sums within 64 bits.
	finestToll  = 1 << 40
	largestToll = 1 << 54
	// leastPrice keeps a free gain from being larger than it needs to be.
	leastPrice = 1e-8
)

// program is the linear program of one region.
type program struct {
	*Search
	region *region
	lp     simplex.Program

	gains   []simplex.Column // by link
	spreads []simplex.Row    // by link: its lightpaths hold all of its capacity
	columns [][]column       // by link
	rows    []*row
	rowAt   []simplex.Row // by place in rows
}

type column struct {
	path network.Lightpath
	at   simplex.Column
}

func (s *Search) newProgram(r *region) *program {
	p := &program{Search: s, region: r, columns: make([][]column, len(s.offers))}
	for link := range network.LinkID(len(s.offers)) {
		gain := p.lp.AddColumn(max(leastPrice, s.priceOf(link)), nil)
		p.gains, p.spreads = append(p.gains, gain), append(p.spreads, p.lp.AddRow([]simplex.Entry[simplex.Column]{{At: gain, Value: 1}}, -p.capacityOf(link)))
		for _, path := range r.paths[link] {
			p.addPath(link, path)
		}
	}
	p.confine()
	for _, kept := range r.rows {
		p.addRow(kept)
	}
	return p
}

func (s *Search) priceOf(link network.LinkID) float64 {
	return float64(s.offers[link].Price) / float64(s.dearest)
}

func (s *Search) capacityOf(link network.LinkID) float64 {
	return s.model.Links[link].Bandwidth().Gbps()
}

// confine gives the gains their region's bounds.
func (p *program) confine() {
	for link, gain := range p.gains {
		p.lp.SetBounds(gain, float64(p.region.least[link]), float64(p.region.most[link]))
	}
}

// addPath reports whether the lightpath is new.
func (p *program) addPath(link network.LinkID, path network.Lightpath) bool {
	if slices.ContainsFunc(p.columns[link], func(c column) bool { return slices.Equal(c.path, path) }) {
		return false
	}
	entries := []simplex.Entry[simplex.Row]{{At: p.spreads[link], Value: -1}}
	for i, r := range p.rows {
		if slices.Contains(path, r.lostOn[link]) {
			entries = append(entries, simplex.Entry[simplex.Row]{At: p.rowAt[i], Value: r.lengths[link]})
		}
	}
	at := p.lp.AddColumn(0, entries)
	p.lp.SetBounds(at, 0, 1+p.capacityOf(link)+float64(p.region.most[link]))
	p.columns[link] = append(p.columns[link], column{path, at})
	return true
}

// addRow reports whether the row is new.
func (p *program) addRow(r *row) bool {
	if slices.ContainsFunc(p.rows, func(other *row) bool { return other.inequality == r.inequality && slices.Equal(other.lostOn, r.lostOn) }) {
		return false
	}
	missed := p.lp.AddColumn(penalty, nil)
	p.lp.SetBounds(missed, 0, 1+r.needed)
	entries, spare := []simplex.Entry[simplex.Column]{{At: missed, Value: -1}}, -r.needed
	for link, length := range r.lengths {
		if length == 0 || r.lostOn[link] == always {
			continue
		}
		spare += length * p.capacityOf(network.LinkID(link))
		entries = append(entries, simplex.Entry[simplex.Column]{At: p.gains[link], Value: -length})
		for _, c := range p.columns[link] {
			if slices.Contains(c.path, r.lostOn[link]) {
				entries = append(entries, simplex.Entry[simplex.Column]{At: c.at, Value: length})
			}
		}
	}
	p.rows, p.rowAt = append(p.rows, r), append(p.rowAt, p.lp.AddRow(entries, spare))
	return true
}

// solve need not succeed: whatever it ends with is only advice.
func (p *program) solve() {
	before := p.lp.Steps
	p.lp.Solve(math.Inf(1), tuning.SizingPivotsPerRow*(len(p.rows)+len(p.gains)))
	p.spent += p.lp.Steps - before + work.Steps(len(p.rows)+len(p.gains))
}

// tighten raises the region's bound until the search has spent so much in all. It reports whether it can go no higher.
func (p *program) tighten(ctx context.Context, end work.Steps) (isTight bool, err error) {
	for p.spent < end {
		p.solve()
		leaf, isGrown := p.price(ctx)
		if ctx.Err() != nil {
			return false, ctx.Err()
		}
		if p.region.Raise(leaf); p.region.Least >= p.Best.Cost {
			return true, nil
		}
		if isGrown {
			continue
		}
		rows, err := p.unmetRows(ctx, p.spread(), tolerance)
		if err != nil {
			return false, err
		}
		for _, r := range rows {
			isGrown = p.addRow(r) || isGrown
		}
		if !isGrown {
			return true, nil
		}
	}
	return false, nil
}

func (p *program) priceOfRow(at simplex.Row) float64 { return max(0, p.lp.ReducedCost(p.lp.Slack(at))) }

// price adds the lightpaths that would lower the optimum, and returns tolls that bound the region's cost.
//
// The bound trusts nothing of the simplex method. Add up the rows at any prices. Each Gbit/s of a link is then worth
// its lengths, less those that its lightpath loses, and all links together must be worth what the rows need.
func (p *program) price(ctx context.Context) (leaf proof.Leaf, isGrown bool) {
	leaf.Weight = max(1, finestToll/int64(p.dearest))
	scale := float64(leaf.Weight) * float64(p.dearest)
	var sum, size float64
	var priced []*row
	for i, r := range p.rows {
		if toll := int64(min(p.priceOfRow(p.rowAt[i])*scale, largestToll)); toll > 0 {
			leaf.Charge(r.limit, toll)
			priced, sum = append(priced, r), sum+float64(toll)/scale*r.inequality.needed
		}
	}
	size = sum
	losses := make([]float64, len(p.model.Fibers))
	for link := range network.LinkID(len(p.gains)) {
		worth := 0.0
		clear(losses)
		for i, r := range priced {
			amount := math.Ceil(float64(leaf.Tolls[i])*r.lengths[link]*(1+roundingError)) / scale // the checker rounds up too
			if r.lostOn[link] != always {
				worth += amount
			}
			if r.lostOn[link] >= 0 {
				losses[r.lostOn[link]] += amount
			}
		}
		path, loss := p.leastLoss(ctx, link, losses)
		if path != nil && loss < p.priceOfRow(p.spreads[link])*(1-tolerance)-tolerance*tolerance {
			isGrown = p.addPath(link, path) || isGrown
		}
		gain := float64(p.region.least[link])
		if p.priceOf(link) < worth-loss {
			gain = float64(p.region.most[link])
		}
		sum += p.priceOf(link)*gain - (worth-loss)*(p.capacityOf(link)+gain)
		size += p.priceOf(link)*gain + worth*(p.capacityOf(link)+gain)
	}
	p.spent += work.Steps(len(p.gains) * (len(priced) + len(losses)) / 4)
	if least := math.Ceil(min((sum-roundingError*size-1/scale)*float64(p.dearest), float64(p.Best.Cost))); least > 0 {
		leaf.Least = Cost(least)
	}
	return leaf, isGrown
}

// leastLoss returns the link's lightpath in the region whose fibers lose least, and a loss that none is below.
func (p *program) leastLoss(ctx context.Context, link network.LinkID, losses []float64) (network.Lightpath, float64) {
	largest := slices.Max(append(losses, 0))
	if largest == 0 {
		return nil, 0
	}
	const finest = 1 << 40
	unit, costs := largest/finest, make(route.Costs, len(losses))
	for fiber, loss := range losses {
		costs[fiber] = route.Cost(loss/unit) + 1 // so that ties go to the fewest hops
	}
	path := p.cheapest(ctx, p.region, link, costs)
	return path, unit * float64(max(0, costs.Of(path)-route.Cost(len(p.model.Nodes))))
}

// spread returns the solution's shares of each link, the largest first.
func (p *program) spread() [][]share {
	spread := make([][]share, len(p.gains))
	for link, columns := range p.columns {
		capacity, total := p.capacityOf(network.LinkID(link))+max(0, p.lp.Value(p.gains[link])), 0.0
		for _, c := range columns {
			if value := p.lp.Value(c.at); value > tolerance*max(1, capacity)/10 {
				spread[link], total = append(spread[link], share{c.path, value}), total+value
			}
		}
		for i := range spread[link] {
			spread[link][i].capacity *= capacity / total
		}
		if total == 0 {
			spread[link] = []share{{columns[0].path, capacity}}
		}
		slices.SortStableFunc(spread[link], func(a, b share) int { return cmp.Compare(b.capacity, a.capacity) })
	}
	return spread
}

// save leaves in the region what its next program is to start from. If isLean, that is only what the solution rests on.
func (p *program) save(isLean bool) {
	r := p.region
	r.rows, r.paths = nil, make([][]network.Lightpath, len(p.columns))
	for i, kept := range p.rows {
		if !isLean || !p.lp.IsBasic(p.lp.Slack(p.rowAt[i])) {
			r.rows = append(r.rows, kept)
		}
	}
	for link, columns := range p.columns {
		for i, c := range columns {
			if !isLean || i == 0 || p.lp.Value(c.at) > 0 {
				r.paths[link] = append(r.paths[link], c.path)
			}
		}
	}
}
