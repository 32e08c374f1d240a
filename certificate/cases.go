package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// An argument by cases. Each split assumes that a fact is false and then that it is true,
// so the leaves cover all mappings. At each leaf, tolls on limits show that the links'
// cheapest lightpaths pay more than a mapping that survives, and is cheap enough, can.

// Argument is a tree of cases, and the limits that its leaves put tolls on.
type Argument struct {
	Limits []Limit `json:"limits,omitzero"`
	// Cases lists the tree root first. A split is followed by the cases in which its fact
	// is false, and then by those in which it is true.
	Cases []Case `json:"cases,omitzero"`
	_     struct{}
}

// Case is a split if it names a Link, and otherwise a leaf.
type Case struct {
	// The fact of a split is that Link rides Fiber, or else that Link and Other share a
	// risk that is not a node.
	Link  string `json:"link,omitzero"`
	Fiber string `json:"fiber,omitzero"`
	Other string `json:"other,omitzero"`

	// At a leaf, a unit of cost counts as Weight, and Limits[i] has the toll Tolls[i].
	// Limits are counted from 0.
	Weight int64   `json:"weight,omitzero"`
	Limits []int   `json:"limits,omitzero"`
	Tolls  []int64 `json:"tolls,omitzero"`

	_ struct{}
}

// fact is that link rides fiber or, if fiber is none, that link and a later other share a risk.
type fact struct {
	link, other network.LinkID
	fiber       network.FiberID
}

const none = -1

func sharing(a, b network.LinkID) fact { return fact{min(a, b), max(a, b), none} }

type assumption struct {
	fact
	holds bool
}

// argue confirms that no survivable mapping costs less than least.
func (c *checker) argue(ctx context.Context, a *Argument, costs []int64, least int64) error {
	limits := make([]*limit, len(a.Limits))
	for i := range a.Limits {
		var err error
		limits[i], err = c.readLimit(&a.Limits[i], limits[:i])
		if err = cmp.Or(err, c.exhausted(ctx)); err != nil {
			return fmt.Errorf("limit %d: %w", i, err)
		}
	}
	routes := c.newRouting(costs)
	var assumed []assumption
	for i := range a.Cases {
		node := &a.Cases[i]
		if node.Link != "" {
			split, err := c.readFact(node)
			if err != nil {
				return fmt.Errorf("case %d: %w", i, err)
			}
			assumed = append(assumed, assumption{split, false})
			continue
		}
		if err := routes.checkLeaf(ctx, node, limits, assumed, least); err != nil {
			return fmt.Errorf("case %d: %w", i, err)
		}
		for len(assumed) > 0 && assumed[len(assumed)-1].holds {
			assumed = assumed[:len(assumed)-1]
		}
		switch {
		case len(assumed) > 0:
			assumed[len(assumed)-1].holds = true
		case i+1 < len(a.Cases):
			return fmt.Errorf("case %d belongs to no split", i+1)
		default:
			return nil
		}
	}
	return errors.New("a case is missing")
}

func (c *checker) readFact(split *Case) (fact, error) {
	if split.Weight != 0 || len(split.Limits)+len(split.Tolls) > 0 || (split.Fiber == "") == (split.Other == "") {
		return fact{}, errors.New("a split has a link and either a fiber or another link, and nothing else")
	}
	if split.Other != "" {
		links, err := lookUp("link", c.index.Links, []string{split.Link, split.Other})
		if err != nil {
			return fact{}, err
		}
		return sharing(links[0], links[1]), nil
	}
	links, linkErr := lookUp("link", c.index.Links, []string{split.Link})
	fibers, fiberErr := lookUp("fiber", c.index.Fibers, []string{split.Fiber})
	if err := cmp.Or(linkErr, fiberErr); err != nil {
		return fact{}, err
	}
	return fact{links[0], none, fibers[0]}, nil
}

// checkLeaf confirms that no survivable mapping obeys the assumptions and costs less than least.
func (r *routing) checkLeaf(ctx context.Context, leaf *Case, limits []*limit, assumed []assumption, least int64) error {
	if leaf.Fiber+leaf.Other != "" || len(leaf.Limits) != len(leaf.Tolls) || leaf.Weight < 0 || leaf.Weight > maxTollSum {
		return errors.New("a leaf has a weight from 0 to 2^60 and one toll for each limit, and nothing else")
	}
	most := product(leaf.Weight, least-1)
	chargesOf := make([][][]charge, len(r.in.Links))
	for i, at := range leaf.Limits {
		amount := leaf.Tolls[i]
		if at < 0 || at >= len(limits) || amount < 0 || amount > maxTollSum {
			return fmt.Errorf("the limit %d or its toll %d is out of range", at, amount)
		}
		l := limits[at]
		if slices.ContainsFunc(l.needs, func(need assumption) bool { return !slices.Contains(assumed, need) }) {
			return fmt.Errorf("limit %d rests on a fact that this case does not assume", at)
		}
		most.Add(most, product(amount, l.capacity))
		for link, t := range l.terms {
			chargesOf[link] = append(chargesOf[link], []charge{{t, amount}})
		}
	}
	return r.outprice(ctx, leaf.Weight, chargesOf, assumed, most)
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
