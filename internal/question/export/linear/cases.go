package linear

import (
	"errors"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Each function here derives an absurdity from checked evidence, under some assumptions.

// assumption is that an event happens, or that it does not.
type assumption struct {
	*event
	isTrue bool
}

func with(assumed []assumption, e *event, isTrue bool) []assumption {
	return append(slices.Clip(assumed), assumption{e, isTrue})
}

func isAssumed(assumed []assumption, e *event) bool {
	return slices.ContainsFunc(assumed, func(a assumption) bool {
		return a.isTrue && a.link == e.link && a.isMove == e.isMove && slices.Equal(a.failure, e.failure) && slices.Equal(a.fibers, e.fibers)
	})
}

// refute takes each screen as a toll of 1 on one cutset row.
func (p *program) refute(r *certificate.Refutation, assumed []assumption) (*vipr.Row, error) {
	var tolls []vipr.Multiple
	switch r.Kind {
	case certificate.Cases:
		return p.argue(&r.Argument, nil, assumed)
	case certificate.LinkCut:
		cut := cutOf(model.IDsOf(r.Links, p.index.Links))
		cut.hasSpares = true
		tolls = append(tolls, once(p.survivalLimit(cut, nil)))
	case certificate.FiberCut:
		cut := cutOf(p.linksLeaving(p.index.Nodes[r.Routers[0]], model.IDsOf(r.Fibers, p.index.Fibers)))
		tolls = append(tolls, once(p.survivalLimit(cut, model.IDsOf(r.Fibers, p.riskIDs))))
	case certificate.Tolls:
		tolls = p.tollsOf(r.Bundles)
	}
	return p.outprice(tolls, assumed)
}

// linksLeaving returns the links that have just one end on a router's side of some fibers.
func (p *program) linksLeaving(router network.NodeID, cut []network.FiberID) []network.LinkID {
	sides := graph.NewSets[network.NodeID](len(p.Nodes))
	for id := range network.FiberID(len(p.Fibers)) {
		if !slices.Contains(cut, id) {
			sides.Join(p.Fibers[id].Source, p.Fibers[id].Target)
		}
	}
	return slices.DeleteFunc(graph.AllIDs[network.LinkID](len(p.Links)), func(link network.LinkID) bool {
		source, target := p.Ends(link)
		return sides.Together(source, p.Site(router)) == sides.Together(target, p.Site(router))
	})
}

func (p *program) tollsOf(bundles []certificate.Bundle) (tolls []vipr.Multiple) {
	for _, b := range bundles {
		links := model.IDsOf(b.Links, p.index.Links)
		onFailure := func(failure []network.RiskID) *vipr.Row { return p.survivalLimit(cutOf(links), failure) }
		for _, toll := range b.Tolls {
			if toll.Fiber != "" {
				tolls = append(tolls, times(toll.Amount, p.fiberLimit(links, p.index.Fibers[toll.Fiber], onFailure)))
			} else {
				tolls = append(tolls, times(toll.Amount, p.borderLimit(links, model.IDsOf(toll.Around, p.index.Nodes), onFailure)))
			}
		}
	}
	return tolls
}

// tree is an argument whose cases are being read.
type tree struct {
	limits
	unread []certificate.Case
	// cheaper, unless nil, assumes that the links' costs are below the bound.
	cheaper *vipr.Row
}

func (p *program) argue(a *certificate.Argument, cheaper *vipr.Row, assumed []assumption) (*vipr.Row, error) {
	t := &tree{limits{p, a, map[int]*vipr.Row{}}, a.Cases, cheaper}
	return t.next(assumed)
}

// next reads one case, with all that is beneath it.
func (t *tree) next(assumed []assumption) (*vipr.Row, error) {
	c := &t.unread[0]
	t.unread = t.unread[1:]
	switch {
	case c.Certificate != nil:
		return t.refute(c.Certificate, assumed)
	case c.Link == "":
		return t.leaf(c, assumed)
	}
	var split vipr.Split
	ifFalse, ifTrue := assumed, assumed
	if link := t.index.Links[c.Link]; c.Other != "" {
		split = t.whetherShare(pairOf(link, t.index.Links[c.Other]))
	} else {
		e := t.eventOf(link, c)
		split, ifFalse, ifTrue = t.whetherHappens(e), with(assumed, e, false), with(assumed, e, true)
	}
	below, err := t.next(ifFalse)
	if err != nil {
		return nil, err
	}
	reached, err := t.next(ifTrue)
	return t.Join(split, below, reached), err
}

func (p *program) eventOf(link network.LinkID, c *certificate.Case) *event {
	switch {
	case c.Moves:
		return p.moving(link)
	case c.Risk != "":
		return p.hitBy(link, []network.RiskID{p.riskIDs[c.Risk]})
	default:
		return ridingFiber(link, p.index.Fibers[c.Fiber])
	}
}

func (t *tree) leaf(c *certificate.Case, assumed []assumption) (*vipr.Row, error) {
	var tolls []vipr.Multiple
	if t.cheaper != nil {
		tolls = append(tolls, times(c.Weight, t.cheaper))
	}
	for i, place := range c.Limits {
		tolls = append(tolls, times(c.Tolls[i], t.at(place)))
	}
	return t.outprice(tolls, assumed)
}

// errFallsShort is for evidence that the checker accepts by a rule that has no rows, such as that a link
// rides some fiber of a risk.
var errFallsShort = errors.New("one of its cases does not follow from the model's rows")

// outprice shows that the links pay more, under tolls on some limits, than those limits allow in all.
// It raises the links' prices in turn, and stops as soon as they are enough.
func (p *program) outprice(tolls []vipr.Multiple, assumed []assumption) (*vipr.Row, error) {
	if absurdity := p.plainAbsurdity(tolls, assumed); absurdity != nil {
		return absurdity, p.Err()
	}
	paid, most := p.Total(tolls)
	prices := p.pricesOf(paid, assumed)
	for open := slices.Clone(prices); !exceed(prices, most); {
		if err := p.halted(); err != nil {
			return nil, err
		}
		if open = slices.DeleteFunc(open, func(price *price) bool { return !price.raise() }); len(open) == 0 {
			return nil, errFallsShort
		}
	}
	for _, price := range prices {
		if price.least() == farthest {
			return price.refute(price.root, nil), p.Err()
		}
	}
	for _, price := range prices {
		if err := p.halted(); err != nil {
			return nil, err
		}
		if price.least() > 0 {
			tolls = append(tolls, once(price.row()))
		}
	}
	return p.Refute("tolls", tolls...), p.Err()
}

// plainAbsurdity returns one that takes no prices: a limit that nothing meets, or opposite assumptions. It may be nil.
func (p *program) plainAbsurdity(tolls []vipr.Multiple, assumed []assumption) *vipr.Row {
	for _, toll := range tolls {
		if len(toll.Row.Sum) == 0 && toll.Row.Most < 0 {
			return toll.Row
		}
	}
	for _, a := range assumed {
		if !a.isTrue && isAssumed(assumed, a.event) {
			split := p.whetherHappens(a.event)
			return p.Refute("both", once(split.Below), once(split.Reached))
		}
	}
	return nil
}

func exceed(prices []*price, most int64) bool {
	for _, price := range prices {
		if most -= price.least(); most < 0 || price.least() == farthest {
			return true
		}
	}
	return most < 0
}
