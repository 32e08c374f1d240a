package search

import (
	"context"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/cover"
	"github.com/ksmart/ksmart/internal/method/tally"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/network"
)

// quotas is what is known of the failures that disconnect any mapping: of each of some sets, so many must. The fewest
// failures that meet all quotas are a lower bound.
type quotas struct {
	model *model.Model
	// unavoidable has the failures that all do, as sure proves. They are in no other quota.
	unavoidable census.Set
	sure        []certificate.Limit

	cover    cover.Problem
	limits   []certificate.Limit // by set
	failures [][]network.RiskID  // by element: one, which stands for all that are alike
	chains   [][]network.RiskID
	isFolded bool // some element stands for several failures
	elements map[model.Key]cover.Element

	written *certificate.Bound // the last that was asked for
}

// newQuotas starts from the unavoidable failures, which it finds among those of a mapping. It means nothing if ctx ends.
func newQuotas(ctx context.Context, m *model.Model, mapping network.Mapping) *quotas {
	q := &quotas{model: m, unavoidable: census.Set{}, elements: map[model.Key]cover.Element{}}
	q.chains, q.cover.CostOf = m.Chains(), func(element cover.Element) int { return len(q.alike(q.failures[element])) }
	for _, t := range tally.Unavoidable(ctx, m, mapping) {
		q.sure = append(q.sure, certificate.Limit{Tally: t.Written(m)})
		for _, failure := range t.Failures {
			q.unavoidable[model.KeyOf(failure)] = true
		}
	}
	return q
}

// alike lists the failures that break any mapping together with one, the same first for each of them.
func (q *quotas) alike(failure []network.RiskID) [][]network.RiskID {
	if len(failure) != 1 {
		return [][]network.RiskID{failure}
	}
	return slices.Collect(slices.Chunk(q.chains[failure[0]], 1))
}

// excuse adds the failures of an element to a set.
func (q *quotas) excuse(set census.Set, element cover.Element) {
	for _, failure := range q.alike(q.failures[element]) {
		set[model.KeyOf(failure)] = true
	}
}

// add takes a limit which proves that so many of some failures disconnect the routers. It returns those that are not firm.
func (q *quotas) add(limit certificate.Limit, failures [][]network.RiskID, least int) []cover.Element {
	set := cover.Set{Least: least}
	for _, failure := range failures {
		if q.model.IsFirm(failure) {
			continue
		}
		failure = q.alike(failure)[0]
		key := model.KeyOf(failure)
		if _, known := q.elements[key]; !known {
			q.elements[key], q.failures = cover.Element(len(q.failures)), append(q.failures, failure)
			q.isFolded = q.isFolded || len(q.alike(failure)) > 1
		}
		set.Elements = append(set.Elements, q.elements[key])
	}
	q.cover.Add(set)
	q.limits = append(q.limits, limit)
	return set.Elements
}

// fewest raises the bound, and returns that many failures that meet all quotas. It returns nil if the budget or ctx ends first.
func (q *quotas) fewest(ctx context.Context, budget work.Steps) (fewest census.Set, spent work.Steps) {
	before := q.cover.Steps
	if elements, solved := q.cover.Solve(ctx, budget); solved {
		fewest = maps.Clone(q.unavoidable)
		for _, element := range elements {
			q.excuse(fewest, element)
		}
	}
	return fewest, q.cover.Steps - before
}

// least returns the bound. One failure needs no quota if the instance was refuted.
func (q *quotas) least() int64 { return max(q.floor(), int64(len(q.unavoidable)+q.cover.Least())) }

func (q *quotas) floor() int64 {
	if q.model.IsBeyond() {
		return 0
	}
	return 1
}

// bound spells out the proof of the bound, as the sum of its independent parts.
func (q *quotas) bound() *certificate.Bound {
	if q.written != nil && q.written.Least == q.least() {
		return q.written
	}
	q.written = &certificate.Bound{Least: q.least()}
	proofs := q.cover.Proofs()
	switch {
	case q.least() == q.floor():
	case len(q.sure) == 0 && len(proofs) == 1 && !q.isFolded: // which an older program can check too
		q.written = q.count(proofs[0])
	default:
		sum := certificate.Case{Weight: 1}
		q.written.Limits = append(q.written.Limits, q.sure...)
		for _, proof := range proofs {
			q.written.Limits = append(q.written.Limits, certificate.Limit{Count: q.count(proof)})
		}
		for place := range q.written.Limits {
			sum.Limits, sum.Tolls = append(sum.Limits, place), append(sum.Tolls, 1)
		}
		q.written.Cases = []certificate.Case{sum}
	}
	return q.written
}

// count spells out one of the cover's proofs, with the limits that it uses.
func (q *quotas) count(proof cover.Proof) *certificate.Bound {
	bound, placeOf := &certificate.Bound{Least: int64(proof.Least), Folded: q.isFolded}, map[cover.SetID]int{}
	for _, c := range proof.Cases {
		if c.IsSplit {
			bound.Cases = append(bound.Cases, certificate.Case{Failure: q.model.RiskNames(q.failures[c.Element])})
			continue
		}
		leaf := certificate.Case{Weight: cover.Weight}
		for _, toll := range c.Tolls {
			if _, listed := placeOf[toll.Set]; !listed {
				placeOf[toll.Set], bound.Limits = len(bound.Limits), append(bound.Limits, q.limits[toll.Set])
			}
			leaf.Limits, leaf.Tolls = append(leaf.Limits, placeOf[toll.Set]), append(leaf.Tolls, toll.Amount)
		}
		bound.Cases = append(bound.Cases, leaf)
	}
	return bound
}
