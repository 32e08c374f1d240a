package relax

import (
	"context"
	"math"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// Impossible is the bound of a case that holds no survivable mapping.
const Impossible = route.Blocked

// Proof is a dual solution in integers, and the bound that it gives in the case that it was found for.
type Proof struct {
	// Least is a cost that no survivable mapping is below, or Impossible.
	Least route.Cost
	// Value is Least before it was rounded up.
	Value float64

	weight route.Cost // of a unit of cost, in tolls
	tolls  []toll
}

type toll struct {
	*limit
	amount route.Cost
}

// Size returns about how many bytes the proof holds.
func (p *Proof) Size() int { return 16*len(p.tolls) + 48 }

// Effort says how hard [Relaxation.Solve] looks for limits.
type Effort uint8

const (
	// Quick tries the cuts that are known, and looks for others only if the flow is a mapping.
	Quick Effort = iota
	// Thorough also looks for new cuts and for halves.
	Thorough
	// Exhaustive goes on with that for as long as the bound rises at all.
	Exhaustive
)

// Result is what solving a case gave.
type Result struct {
	Proof
	// Plan, if it has a mapping, survives and fits. It need not be in the case.
	model.Plan
	// Paused says that the budget ran out first.
	Paused bool
}

// Solve tightens the loaded program until its bound reaches cutoff or stops rising. With
// ctx's error, the result is the best so far.
func (r *Relaxation) Solve(ctx context.Context, cutoff route.Cost, effort Effort, budget work.Steps) (Result, error) {
	end := r.Steps() + budget
	result := Result{Proof: Proof{Value: math.Inf(-1)}}
	margin, lastValue, stalls := 4*totalNoise, math.Inf(-1), 0
	pruneAbove := 2 * len(r.columnsOf) // with more limits than this, the idle ones are dropped
	for round := 0; ; round++ {
		status, err := r.pivot(ctx, (float64(cutoff-1)+margin)/r.meanCost, end)
		if err != nil {
			return result, err
		}
		if status == simplex.Optimal {
			r.readFlow()
		}
		proof, columns := r.price(ctx, status)
		if err := ctx.Err(); err != nil {
			return result, err
		}
		if proof.Value > result.Value {
			result.Proof = proof
		}
		if result.Least >= cutoff {
			return result, nil
		}
		if r.Steps() > end && (status == simplex.Stopped || (round > 0 && status == simplex.Optimal)) {
			result.Paused = true
			return result, nil
		}
		if status == simplex.Optimal && effort == Exhaustive && len(r.limits) > pruneAbove && len(columns) > 0 {
			r.prune()
			pruneAbove = len(r.limits) + len(r.limits)/8 + len(r.columnsOf)/2
		}
		grown := len(columns) > 0
		for _, c := range columns {
			r.addColumn(c, 0)
		}
		switch {
		case status == simplex.CutOff && !grown: // rounded to integers, the tolls fall short of the cutoff
			margin *= 16
			continue
		case status == simplex.Optimal:
			grown = r.addBrokenLimits(int64(tuning.CutMemory)) || grown
		case !grown:
			return result, nil
		}
		if grown && (effort == Exhaustive || round < tuning.MostRounds) {
			continue
		}
		if status != simplex.Optimal || (effort == Quick && !r.isIntegral()) {
			return result, nil
		}
		before := len(r.limits)
		if err := r.lookForCuts(ctx, effort, &result); err != nil {
			return result, err
		}
		if result.Mapping != nil {
			cutoff = min(cutoff, r.goal.Total(result.Mapping))
		}
		if result.Least >= cutoff || grown {
			return result, nil
		}
		if len(r.limits) > before {
			continue
		}
		if result.Value-lastValue < tuning.StallGain*r.meanCost {
			stalls++
		} else {
			stalls = 0
		}
		lastValue = result.Value
		patience := tuning.Stalls
		if effort == Exhaustive {
			patience = tuning.RootStalls
		}
		if effort == Quick || stalls >= patience || !r.addHalves() {
			return result, nil
		}
		if effort == Exhaustive {
			r.prune()
		}
	}
}

// prune drops the rows and columns that have long been idle.
func (r *Relaxation) prune() { r.Load(r.Save()) }

// pivot runs the simplex method in short calls, so that it can be stopped: by ctx, or once the steps pass end.
func (r *Relaxation) pivot(ctx context.Context, cutoff float64, end work.Steps) (simplex.Status, error) {
	for calls := 0; ; calls++ {
		status := r.program.Solve(cutoff, tuning.PivotsPerCall)
		if status != simplex.Stopped || r.Steps() > end || calls*tuning.PivotsPerCall > tuning.PivotsPerRow*(len(r.limits)+len(r.columnsOf)) {
			return status, nil
		}
		if err := ctx.Err(); err != nil {
			return status, err
		}
	}
}

// lookForCuts tries some roundings of the flow. Each either survives or shows cuts.
func (r *Relaxation) lookForCuts(ctx context.Context, effort Effort, result *Result) error {
	tries := 1
	if effort == Exhaustive && !r.isIntegral() {
		tries = tuning.RootRoundings
	}
	for try := range tries {
		mapping := r.Rounded(try > 0)
		found, err := r.violationsOf(ctx, mapping)
		if err != nil {
			return err
		}
		if len(found) == 0 && (result.Mapping == nil || r.goal.Total(mapping) < r.goal.Total(result.Mapping)) {
			if plan := r.asPlan(ctx, mapping); plan.Mapping != nil {
				result.Plan = plan
			}
		}
		for _, v := range found {
			r.Watch(v.Cut)
			r.offer(r.failureLimit(bundleOf(v.Cut), v.Failure))
			r.offerWeighed(v)
		}
	}
	if r.graph.K == 1 && effort != Quick {
		r.offerPartitions()
	}
	r.addBrokenLimits(math.MaxInt64)
	return nil
}

func (r *Relaxation) violationsOf(ctx context.Context, mapping network.Mapping) ([]violation.Violation, error) {
	if r.excused == nil {
		return r.inspector.Inspect(ctx, r.graph, mapping)
	}
	found, err := requirement.Diverse.NewInspector(r.graph.Model).Inspect(ctx, r.graph, mapping) // no failure excuses that
	if err != nil {
		return nil, err
	}
	simulator := census.New(r.graph.Model, mapping).HeedTraffic()
	for o := range simulator.Outages(ctx) {
		if o.Stranded == nil && o.Cut.Bottleneck == nil {
			return nil, traffic.ErrTooClose
		}
		if !r.excused.Has(o.Failure...) {
			found = append(found, violation.Violation{Cut: o.Cut, Failure: o.Failure})
		}
		if len(found) > tuning.LimitsPerRound+len(mapping) {
			break
		}
	}
	r.steps += simulator.Steps
	return found, ctx.Err()
}

// readTolls rounds the program's dual values or, if it is infeasible, its Farkas ray. A weight of 0
// then leaves the costs out. The tolls are scaled down if their sums could overflow.
func (r *Relaxation) readTolls(status simplex.Status) Proof {
	proof, scale := Proof{weight: r.weight}, float64(r.weight)*r.meanCost
	price := func(row simplex.Row) float64 { return r.program.ReducedCost(r.program.Slack(row)) }
	if status == simplex.Infeasible {
		proof.weight, scale, price = 0, 1<<24, r.program.Ray
	}
	most, count := 0.0, 0
	for _, l := range r.limits {
		if p := price(l.at); p > 0 {
			most += p * float64(max(l.capacity, -l.capacity)+r.linksIn(l.limit)*len(r.graph.Fibers)*(1+len(l.parts))*r.widest)
			count++
		}
	}
	scale = min(scale, largestSum/max(most, 1e-9))
	proof.tolls = make([]toll, 0, count)
	for _, l := range r.limits {
		// An even amount splits between the two fibers at a node.
		if amount := 2 * route.Cost(math.Round(price(l.at)*scale/2)); amount > 0 {
			proof.tolls = append(proof.tolls, toll{l.limit, amount})
		}
	}
	return proof
}

// price routes each link under the program's tolls. That gives a bound, and the
// lightpaths that are cheaper than any that the program has.
func (r *Relaxation) price(ctx context.Context, status simplex.Status) (Proof, []*column) {
	proof, p := r.readTolls(status), &r.pricer
	var total route.Cost
	var common []toll
	for _, t := range proof.tolls {
		total -= t.amount * route.Cost(t.capacity)
		for i := range t.terms {
			term := &t.terms[i]
			r.chargesOf[term.link] = append(r.chargesOf[term.link], chargeOn(term, t.amount))
		}
		if t.common != nil {
			common = append(common, t)
		}
	}
	var columns []*column
	unroutable := false
	tolerance := route.Cost(2 * r.noise * float64(proof.weight))
	for link := range network.LinkID(len(r.columnsOf)) {
		r.charges = append(r.charges[:0], r.chargesOf[link]...)
		if r.chargesOf[link] = r.chargesOf[link][:0]; ctx.Err() != nil {
			continue
		}
		for _, t := range common {
			if term := r.commonTerm(t.limit, link); term != nil {
				r.charges = append(r.charges, chargeOn(term, t.amount))
			}
		}
		p.begin(link, proof.weight, &r.rules[link], r.charges)
		known := route.Blocked
		for _, c := range r.columnsOf[link] {
			if r.allows(c.column) {
				known = min(known, p.costOf(c.path, c.stays))
			}
		}
		path, stays, cost := p.cheapestBelow(ctx, known)
		p.end()
		if cost == route.Blocked {
			unroutable = true
			continue
		}
		total += cost
		if cost < known-tolerance {
			columns = append(columns, r.newColumn(link, path, stays))
		}
	}
	switch {
	case unroutable:
		return Proof{Least: Impossible, Value: math.Inf(1)}, nil
	case proof.weight == 0 && total > 0:
		proof.Least, proof.Value = Impossible, math.Inf(1)
	case proof.weight == 0:
		proof.Value = math.Inf(-1)
	default:
		proof.Least, proof.Value = max(0, (total+proof.weight-1)/proof.weight), float64(total)/float64(proof.weight)
	}
	return proof, columns
}
