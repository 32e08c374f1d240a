package certificate

import (
	"context"
	"errors"
	"fmt"
)

// checkArgument confirms that every survivable mapping costs more than highest.
//
// Every survivable mapping obeys the limits, as far as it obeys their assumptions. It obeys the
// assumptions of some leaf, and that leaf shows that it costs more.
func checkArgument(ctx context.Context, d *design, b *budget, a *Argument, costs linkCosts, highest int64) error {
	limits, err := readLimits(ctx, d, b, a, readLimit)
	if err != nil {
		return err
	}
	prices := newPricer(d, costs)
	readSplit := func(split *Case) (fact, error) { return readFact(d, costs, split) }
	return checkTree(ctx, a.Cases, readSplit, func(leaf *Case, assumed assumptions[fact]) error {
		if leaf.Certificate != nil {
			return checkCertificateLeaf(ctx, d, b, leaf, assumed)
		}
		return checkTollLeaf(ctx, prices, limits, leaf, assumed, highest)
	})
}

// assumption says that a fact is true, or that it is false.
type assumption[Fact comparable] struct {
	fact   Fact
	isTrue bool
}

// assumptions is the set of those on the way to a leaf. If it has a fact both ways, no mapping
// obeys it, and anything may be concluded.
type assumptions[Fact comparable] map[assumption[Fact]]bool

func (a assumptions[Fact]) has(fact Fact, isTrue bool) bool {
	return a[assumption[Fact]{fact, isTrue}]
}

// checkTree confirms that the cases are exactly one binary tree, and that checkLeaf accepts each
// leaf under the assumptions on the way to it.
//
// Each split is followed by a tree in which its fact is false, and then by one in which it is
// true. So whichever facts are true, they agree with the assumptions of some leaf.
func checkTree[Fact comparable](
	ctx context.Context,
	cases []Case,
	readSplit func(*Case) (Fact, error),
	checkLeaf func(*Case, assumptions[Fact]) error,
) error {
	var path []assumption[Fact]
	for i := range cases {
		if err := ctx.Err(); err != nil {
			return err
		}
		node := &cases[i]
		if isSplit := node.Link != "" || node.Failure != nil || node.Addition != nil; isSplit {
			fact, err := readSplit(node)
			if err != nil {
				return fmt.Errorf("case %d: %w", i, err)
			}
			path = append(path, assumption[Fact]{fact, false})
			continue
		}
		assumed := make(assumptions[Fact], len(path))
		for _, a := range path {
			assumed[a] = true
		}
		if err := checkLeaf(node, assumed); err != nil {
			return fmt.Errorf("case %d: %w", i, err)
		}
		// Go back to the last split whose true side is still to come.
		for len(path) > 0 && path[len(path)-1].isTrue {
			path = path[:len(path)-1]
		}
		switch {
		case len(path) > 0:
			path[len(path)-1].isTrue = true
		case i+1 < len(cases):
			return fmt.Errorf("case %d belongs to no split", i+1)
		default:
			return nil
		}
	}
	return errors.New("a case is missing")
}

// checkMultipliers confirms that a leaf has a weight, and a toll for each of some different
// limits, of which the argument has so many.
func checkMultipliers(leaf *Case, limits int) error {
	if !leaf.keys().within(keys{"weight", "limits", "tolls"}) || len(leaf.Limits) != len(leaf.Tolls) {
		return errors.New("a leaf has a weight and one toll for each limit, and nothing else")
	}
	if err := checkMultiplier("weight", leaf.Weight); err != nil {
		return err
	}
	listed := make(map[int]bool, len(leaf.Limits))
	for i, place := range leaf.Limits {
		if place < 0 || place >= limits || listed[place] {
			return fmt.Errorf("the limit %d is out of range, or it is listed twice", place)
		}
		listed[place] = true
		if err := checkMultiplier("toll", leaf.Tolls[i]); err != nil {
			return err
		}
	}
	return nil
}
