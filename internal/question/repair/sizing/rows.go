package sizing

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/question/repair/proof"
	"github.com/ksmart/ksmart/network"
)

// inequality is a bottleneck under any capacities: capacity times length, over the links that are up,
// is at least needed. That holds after any failure that kills none of its routers.
type inequality struct {
	lengths []float64 // by link
	needed  float64
	routers []network.NodeID
	written *certificate.Bottleneck
}

// row is an inequality after one failure.
type row struct {
	*inequality
	needed float64 // as in the inequality, or a hair more
	// lostOn has, by link, a fiber of the failure, or else always or never. Counting only one fiber
	// weakens the row, but lets the price of a lightpath be a sum over its fibers.
	lostOn []network.FiberID
	// limit is the row as the checker reads it, which counts all fibers of the failure.
	limit *proof.Limit
}

const (
	always network.FiberID = -1
	never  network.FiberID = -2
)

// ownRisk starts the name of a risk that takes down just one link. No accepted risk has such a name.
const ownRisk = "\x00"

// share is capacity, in Gbit/s, that a link has on one lightpath.
type share struct {
	path     network.Lightpath
	capacity float64
}

// offeredBy returns the row's left side for the shares of each link.
func (r *row) offeredBy(spread [][]share) (offered float64) {
	for link, shares := range spread {
		for _, part := range shares {
			if r.lengths[link] > 0 && r.lostOn[link] != always && !slices.Contains(part.path, r.lostOn[link]) {
				offered += r.lengths[link] * part.capacity
			}
		}
	}
	return offered
}

// apart is an instance in which each share is a link of its own. The first share of each keeps its link's id.
type apart struct {
	*model.Model
	linkOf  []network.LinkID
	mapping network.Mapping // with the fibers that a link is assumed to ride
}

// takeApart makes each share larger by a margin. Whichever one lightpath a link has, one failure can take
// all of it down, so each exposed link with several shares is made a risk.
func (p *program) takeApart(spread [][]share, margin float64) apart {
	in, a := *p.model.Instance, apart{}
	in.Links, in.Groups = nil, slices.Clone(in.Groups)
	partsOf := make([][]network.LinkID, len(spread))
	add := func(id network.LinkID, part share) {
		link := p.model.Links[id]
		link.Capacity = new(part.capacity * (1 + margin))
		partsOf[id], in.Links = append(partsOf[id], network.LinkID(len(in.Links))), append(in.Links, link)
		a.linkOf, a.mapping = append(a.linkOf, id), append(a.mapping, slices.Compact(slices.Sorted(slices.Values(slices.Concat(part.path, p.region.rides[id])))))
	}
	for id := range network.LinkID(len(spread)) {
		add(id, spread[id][0])
	}
	for id := range network.LinkID(len(spread)) {
		for _, part := range spread[id][1:] {
			add(id, part)
		}
	}
	for i, group := range p.model.Groups {
		in.Groups[i].Links = nil
		for _, link := range group.Links {
			in.Groups[i].Links = append(in.Groups[i].Links, partsOf[link]...)
		}
	}
	for id, parts := range partsOf {
		if len(parts) > 1 && p.model.Exposed(network.LinkID(id)) {
			in.Groups = append(in.Groups, network.Group{Name: ownRisk + in.Links[id].Name, Links: parts})
		}
	}
	a.Model = model.New(&in)
	return a
}

// unmetRows returns some rows that the shares miss by more than a margin. It routes no traffic for as long
// as the known inequalities show one, since that is far slower. With a margin of 0, it finds one if there is any.
func (p *program) unmetRows(ctx context.Context, spread [][]share, margin float64) (rows []*row, err error) {
	a := p.takeApart(spread, margin)
	simulator := census.New(a.Model, a.mapping)
	aftermaths, err := simulator.Hardest(ctx)
	if p.spent += simulator.Steps; err != nil {
		return nil, err
	}
	isUnmet := func(r *row) bool { return margin == 0 || r.offeredBy(spread)*(1+margin/2) < r.needed }
	for _, short := range p.shortfalls(a, aftermaths) {
		if r := p.rowOf(a, spread, short.inequality, short.failure); isUnmet(r) {
			if rows = append(rows, r); len(rows) >= tuning.RowsPerRound {
				break
			}
		}
	}
	if len(rows) > 0 {
		return rows, nil
	}
	judge := a.Traffic.NewJudge(a.UtilizationLimit())
	defer func() { p.spent += judge.Steps() }()
	for _, after := range aftermaths {
		exceeded, err := judge.Test(ctx, after.State)
		if err != nil && (margin == 0 || !work.IsOutOfReach(err)) {
			return nil, err
		}
		if exceeded == nil {
			continue
		}
		if r := p.rowOf(a, spread, p.learn(exceeded), after.Failure); isUnmet(r) {
			if rows = append(rows, r); len(rows) >= tuning.RowsPerRound {
				break
			}
		}
	}
	return rows, nil
}

func (s *Search) learn(b *traffic.Bottleneck) *inequality {
	lengths, needed := b.Linear(s.model.UtilizationLimit())
	q := &inequality{lengths[:len(s.model.Links)], needed, b.Routers, new(b.Written())} // parallel links have the same length
	isWritten := map[string]bool{}
	q.written.Lengths = slices.DeleteFunc(q.written.Lengths, func(l certificate.Length) bool { // the shares of a link have its name
		defer func() { isWritten[l.Link] = true }()
		return isWritten[l.Link]
	})
	at := slices.IndexFunc(s.known, func(other *inequality) bool {
		return other.needed == q.needed && slices.Equal(other.lengths, q.lengths) && slices.Equal(other.routers, q.routers)
	})
	if at >= 0 {
		return s.known[at]
	}
	s.known = append(s.known, q)
	return q
}

// shortfall is the share by which an inequality is missed after a failure.
type shortfall struct {
	*inequality
	failure []network.RiskID
	missing float64
}

// shortfalls returns the worst failure of each known inequality that is plainly missed, the worst first.
func (s *Search) shortfalls(a apart, aftermaths []census.Aftermath) (all []shortfall) {
	weights := make([]float64, len(a.Links))
	for _, q := range s.known {
		worst, total := shortfall{inequality: q, missing: roundingError}, 0.0
		for part, link := range a.linkOf {
			weights[part] = q.lengths[link] * *a.Links[part].Capacity
			total += weights[part]
		}
		for i := range aftermaths {
			after, left := &aftermaths[i], total
			for _, part := range after.Down {
				if standby, isPair := s.standbys[part]; !isPair || slices.Contains(after.Down, standby) {
					left -= weights[part]
				}
			}
			isCounted := func(router network.NodeID) bool { return slices.Contains(q.routers, router) }
			if missing := 1 - left/q.needed; missing > worst.missing && !slices.ContainsFunc(after.Dead, isCounted) {
				worst.failure, worst.missing = after.Failure, missing
			}
		}
		if worst.missing > roundingError {
			all = append(all, worst)
		}
	}
	s.spent += work.Steps(len(s.known) * (len(aftermaths) + len(weights)) / 8)
	slices.SortStableFunc(all, func(a, b shortfall) int { return cmp.Compare(b.missing, a.missing) })
	return all
}

// rowOf counts against each link the fiber of the failure on which it has most capacity.
func (p *program) rowOf(a apart, spread [][]share, q *inequality, failure []network.RiskID) *row {
	r := &row{inequality: q, needed: q.needed, lostOn: slices.Repeat([]network.FiberID{never}, len(spread))}
	r.limit = &proof.Limit{Limit: certificate.Limit{Need: p.needAfter(a, failure)}, Bottleneck: q.written}
	fibers := fibersOf(a.Model, failure)
	for link := range network.LinkID(len(spread)) {
		riding := func(fiber network.FiberID) (capacity float64) {
			for _, part := range spread[link] {
				if slices.Contains(part.path, fiber) {
					capacity += part.capacity
				}
			}
			return capacity
		}
		switch standby, isPair := p.standbys[link]; {
		case q.lengths[link] == 0, isPair && !p.region.isSureToLose(a.Model, standby, failure):
		case p.region.isSureToLose(a.Model, link, failure):
			r.lostOn[link] = always
		case len(fibers) > 0:
			r.lostOn[link] = slices.MaxFunc(fibers, func(x, y network.FiberID) int { return cmp.Compare(riding(x), riding(y)) })
		}
	}
	return r
}

// needAfter spells a failure of the instance that has the shares apart.
func (s *Search) needAfter(a apart, failure []network.RiskID) *certificate.Need {
	need := &certificate.Need{}
	for _, id := range failure {
		if risk := &a.Risks[id]; risk.Kind == network.GroupRisk && risk.Group >= len(s.model.Groups) {
			need.Down = append(need.Down, a.Links[risk.Links[0]].Name)
		} else {
			need.Risks = append(need.Risks, risk.Name)
		}
	}
	return need
}

func fibersOf(m *model.Model, failure []network.RiskID) (fibers []network.FiberID) {
	for _, risk := range failure {
		fibers = append(fibers, m.Risks[risk].Fibers...)
	}
	return fibers
}
