package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// tolledNeed is a need with its toll at one leaf.
type tolledNeed struct {
	*need
	toll int64
}

// span is the amounts of an item that a leaf leaves open.
type span struct{ least, most int64 }

// repairLeaf is a leaf with its needs added up.
type repairLeaf struct {
	*repairArgument
	weight int64
	needs  []tolledNeed
	// earned is what the needs ask for in all, each times its toll.
	earned *big.Int
	// worths has, by link, what each Gbit/s earns from the needs of traffic. It is nil if there are none.
	worths []int64
	// spans has the items that an assumption or a need's additions speak of.
	spans map[item]span
}

// checkLeaf confirms that every repair which obeys the assumptions costs more than highest.
//
// Let each item pay the weight times its cost, less each toll times its credit in that need. A repair meets
// the needs, so the weight times its cost is at least what they ask for, plus all payments. Each item
// pays no less than it does at the best amount that is open to it.
func (a *repairArgument) checkLeaf(ctx context.Context, leaf *Case, assumed assumptions[repairFact]) error {
	most := new(big.Int)
	if a.highest != nil {
		most = exactProduct(leaf.Weight, *a.highest)
	} else if leaf.Weight != 0 {
		return errors.New("a leaf that rules out any cost has no weight")
	}
	l, err := a.readLeaf(ctx, leaf, assumed)
	if err != nil {
		return err
	}
	least := l.earned
	for i := range a.items() {
		if l.paysNothing(i) {
			continue
		}
		paid, err := l.leastPaid(ctx, i)
		if err != nil || paid == nil { // no amount is open, so there is no such repair
			return err
		}
		least.Add(least, paid)
	}
	if least.Cmp(most) <= 0 {
		return fmt.Errorf("the needs prove %v, and a cheaper repair may pay up to %v", least, most)
	}
	return nil
}

func (a *repairArgument) readLeaf(ctx context.Context, leaf *Case, assumed assumptions[repairFact]) (*repairLeaf, error) {
	l := &repairLeaf{repairArgument: a, weight: leaf.Weight, earned: new(big.Int), spans: map[item]span{}}
	var traffic *trafficSum
	for i, place := range leaf.Limits {
		switch n, toll := a.needs[place], leaf.Tolls[i]; {
		case n != nil:
			l.needs = append(l.needs, tolledNeed{n, toll})
			l.earned.Add(l.earned, exactProduct(toll, n.count))
			for it := range n.with {
				l.spans[it] = l.spanOf(it)
			}
		case a.traffic[place] == nil:
			return nil, fmt.Errorf("limit %d is no need", place)
		default:
			if traffic == nil {
				traffic = newTrafficSum(a.source, aboutMapping(assumed))
			}
			if err := traffic.add(a.traffic[place], toll); err != nil {
				return nil, err
			}
		}
	}
	for one := range assumed {
		if one.fact.amount > 0 {
			l.spans[one.fact.item] = l.spanOf(one.fact.item).assuming(one.fact.amount, one.isTrue)
		}
	}
	if traffic == nil {
		return l, nil
	}
	worths, lacking, err := traffic.inGains(ctx, a.prices)
	if err != nil {
		return nil, err
	}
	l.worths = worths
	l.earned.Add(l.earned, lacking)
	return l, nil
}

// spanOf leaves out the amounts that are more than ample, or cost more than highest by themselves.
func (l *repairLeaf) spanOf(i item) span {
	if s, isKnown := l.spans[i]; isKnown {
		return s
	}
	price, most := l.terms(i)
	most = min(most, l.ample(i))
	if l.highest != nil && price > 0 {
		most = min(most, max(0, *l.highest)/int64(price/l.unit))
	}
	return span{0, most}
}

func (s span) assuming(atLeast int64, isTrue bool) span {
	if isTrue {
		return span{max(s.least, atLeast), s.most}
	}
	return span{s.least, min(s.most, atLeast-1)}
}

// paysNothing is a quick test for an item that is best left out, as nearly all are: nothing speaks of
// it, and one more never earns more than it pays. An item that fails the test may still pay nothing.
func (l *repairLeaf) paysNothing(i item) bool {
	if _, isSpokenOf := l.spans[i]; isSpokenOf || l.worths != nil {
		return false
	}
	var earns int64
	for _, n := range l.needs {
		if worth := n.worth(i); worth > 0 {
			earns = cappedSum(earns, cappedProduct(n.toll, worth))
		}
	}
	price, _ := l.terms(i)
	return earns < maxPrice && earns <= cappedProduct(l.weight, int64(price/l.unit))
}

// leastPaid returns nil if no amount of the item is open. The payment is linear between the bends of
// the credits, so it is least at one of those, or at an end of the span.
func (l *repairLeaf) leastPaid(ctx context.Context, i item) (least *big.Int, err error) {
	open := l.spanOf(i)
	if canBeTaken, err := l.canBeTaken(ctx, i); err != nil {
		return nil, err
	} else if !canBeTaken {
		open.most = 0
	}
	price, _ := l.terms(i)
	each := exactProduct(l.weight, int64(price/l.unit))
	if l.worths != nil {
		each.Sub(each, big.NewInt(l.worths[l.stocks[i.stock].own]))
	}
	amounts := map[int64]bool{open.least: true, open.most: true}
	for _, n := range l.needs {
		for _, amount := range n.bends(i) {
			amounts[amount] = true
		}
	}
	for amount := range amounts {
		if amount < open.least || amount > open.most {
			continue
		}
		paid := new(big.Int).Mul(each, big.NewInt(amount))
		for _, n := range l.needs {
			if credit := n.credit(i, amount); credit > 0 {
				paid.Sub(paid, exactProduct(n.toll, credit))
			}
		}
		if least == nil || paid.Cmp(least) < 0 {
			least = paid
		}
	}
	return least, ctx.Err()
}
