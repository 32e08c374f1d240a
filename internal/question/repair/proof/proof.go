// Package proof holds the tree of cases behind a lower bound on repairs, and has the checker confirm it.
package proof

import (
	"context"
	"math"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// Units is a cost, counted in the largest one that divides every price on offer.
type Units int64

// Never is the bound of a case that has no repair at any cost.
const Never Units = math.MaxInt64

// Limit is an inequality that leaves can share. If it is a need of traffic, its Bottleneck is yet to be given a place.
type Limit struct {
	certificate.Limit
	Bottleneck *certificate.Bottleneck
}

// Leaf is tolls that show that no repair of a case costs less than Least.
type Leaf struct {
	Least  Units
	Weight int64
	Limits []*Limit
	Tolls  []int64
}

// Charge adds a toll, unless that is 0.
func (l *Leaf) Charge(limit *Limit, toll int64) {
	if toll > 0 {
		l.Limits, l.Tolls = append(l.Limits, limit), append(l.Tolls, toll)
	}
}

// By returns the leaf that rests on one need alone.
func By(need *certificate.Need, weight int64, least Units) Leaf {
	return Leaf{Least: least, Weight: weight, Limits: []*Limit{{Limit: certificate.Limit{Need: need}}}, Tolls: []int64{1}}
}

// Case is some repairs, and what is known of their cost. The zero value knows nothing.
type Case struct {
	Leaf
	fact    certificate.Case
	no, yes *Case
}

// Raise keeps a leaf that proves more.
func (c *Case) Raise(leaf Leaf) {
	if leaf.Least > c.Least {
		c.Leaf = leaf
	}
}

// Split parts the case by a fact. Both parts start with its leaf, which holds for them too.
func (c *Case) Split(fact certificate.Case) (no, yes *Case) {
	c.fact, c.no, c.yes = fact, &Case{Leaf: c.Leaf}, &Case{Leaf: c.Leaf}
	return c.no, c.yes
}

// Bound returns what the case and its parts prove.
func (c *Case) Bound() Units {
	if c.no == nil {
		return c.Least
	}
	return min(c.no.Bound(), c.yes.Bound())
}

// Written returns the evidence for a bound that the case proves. It leaves out the splits that this does not need.
func (c *Case) Written(least Units) *certificate.Bound {
	w := &writer{least: least, limits: map[*Limit]int{}, bottlenecks: map[*certificate.Bottleneck]int{}}
	if w.write(c); least != Never {
		w.bound.Least = int64(least)
	}
	return &w.bound
}

type writer struct {
	bound       certificate.Bound
	least       Units
	limits      map[*Limit]int
	bottlenecks map[*certificate.Bottleneck]int
}

func (w *writer) write(c *Case) {
	if c.Least < w.least {
		w.bound.Cases = append(w.bound.Cases, c.fact)
		w.write(c.no)
		w.write(c.yes)
		return
	}
	leaf := certificate.Case{Weight: c.Weight, Tolls: c.Tolls}
	for _, limit := range c.Limits {
		leaf.Limits = append(leaf.Limits, w.placeOf(limit))
	}
	w.bound.Cases = append(w.bound.Cases, leaf)
}

func (w *writer) placeOf(limit *Limit) int {
	if place, isWritten := w.limits[limit]; isWritten {
		return place
	}
	written := limit.Limit
	if b := limit.Bottleneck; b != nil {
		if _, isWritten := w.bottlenecks[b]; !isWritten {
			w.bottlenecks[b], w.bound.Bottlenecks = len(w.bound.Bottlenecks), append(w.bound.Bottlenecks, *b)
		}
		need := *limit.Need
		need.Bottleneck, written.Need = new(w.bottlenecks[b]), &need
	}
	w.limits[limit], w.bound.Limits = len(w.bound.Limits), append(w.bound.Limits, written)
	return w.limits[limit]
}

// Certified is the highest bound that the checker has accepted for an offer. No other is ever reported.
type Certified struct {
	Instance *network.Instance
	Offer    *certificate.Offer
	Least    Units
	// Evidence is nil while Least is 0.
	Evidence *certificate.Bound
}

// Raise has the bound of a tree checked, up to the cost of the best repair, if it is higher. It may go on for a moment after ctx has ended.
func (c *Certified) Raise(ctx context.Context, root *Case, best Units) error {
	least := min(root.Bound(), best)
	if least <= c.Least {
		return nil
	}
	checking, cancel := work.Outlasting(ctx, tuning.CheckingGrace)
	defer cancel()
	written := root.Written(least)
	if err := certificate.CheckRepairBound(checking, c.Instance, c.Offer, written); work.EndedBy(checking, err) {
		return ctx.Err()
	} else if err != nil {
		return evidence.Ours(err)
	}
	c.Least, c.Evidence = least, written
	return nil
}
