package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// repairFact says that a repair takes at least some amount of an item or, if that amount is 0, is a fact about its mapping.
type repairFact struct {
	item      item
	amount    int64
	ofMapping fact
}

// repairArgument is what the leaves of a bound on repairs are read against.
type repairArgument struct {
	*market
	unit money
	// highest is the cost to be ruled out, in units. It is nil if that is any.
	highest *int64
	// everything has all additions made. A link that has no lightpath there is in no repair.
	everything *eased
	routable   map[item]bool

	// Each of the argument's limits is in one of these, by its place.
	needs   map[int]*need
	traffic map[int]*trafficNeed
	limits  []*limit
	// source and prices are those of the instance as it is.
	source limitSource
	prices *pricer
}

// checkCases confirms that every repair costs more than highest units or, if that is nil, that there is none.
//
// A repair and its mapping obey the assumptions of some leaf, and that leaf shows that they cannot.
// Only capacity leaves the lightpaths as they are, so only there may an argument speak of the mapping.
func (m *market) checkCases(ctx context.Context, written *Argument, highest *int64) (err error) {
	m.stopAtAmple()
	a := &repairArgument{market: m, unit: m.unit(), highest: highest, routable: map[item]bool{}, needs: map[int]*need{}, traffic: map[int]*trafficNeed{}}
	if m.Add.HasLinks() {
		if a.everything, err = m.ease(&Need{}); err != nil {
			return err
		}
	}
	d := newDesign(m.in)
	a.source, a.prices = limitSource{design: d}, newPricer(d, linkCosts{})
	if a.limits, err = readLimits(ctx, d, newBudget(), written, a.readLimit); err != nil {
		return err
	}
	return checkTree(ctx, written.Cases, a.readSplit, func(leaf *Case, assumed assumptions[repairFact]) error {
		if err := checkMultipliers(leaf, len(a.limits)); err != nil {
			return err
		}
		if m.Add == AddCapacity && leaf.Weight == 0 && !slices.ContainsFunc(leaf.Limits, a.isNeed) {
			return checkTollLeaf(ctx, a.prices, a.limits, leaf, aboutMapping(assumed), 0)
		}
		return a.checkLeaf(ctx, leaf, assumed)
	})
}

func (a *repairArgument) isNeed(place int) bool {
	return a.needs[place] != nil || a.traffic[place] != nil
}

// readLimit keeps a need aside, and returns for it the limit that says nothing.
func (a *repairArgument) readLimit(ctx context.Context, s limitSource, written *Limit) (l *limit, err error) {
	if written.Need == nil {
		if a.Add != AddCapacity || written.Bottleneck != nil {
			return nil, errors.New("it is no need, and additions could break it")
		}
		return readLimit(ctx, s, written)
	}
	switch n, has, place := written.Need, written.Need.keys(), len(s.earlier); {
	case len(written.keys()) > 1:
		err = errors.New("a limit with a need has nothing else")
	case has.within(keys{"certificate", "with", "helpful", "parts", "spare", "crowded"}):
		a.needs[place], err = a.readRefutedNeed(ctx, s.budget, a.everything, n)
	case n.Overflow != nil && has.within(keys{"overflow", "count", "links"}):
		a.needs[place], err = a.readOverflowNeed(ctx, s.budget, n)
	case a.Add.HasLinks() && has.within(keys{"routers", "risks", "blocked"}):
		a.needs[place], err = a.readPartingNeed(ctx, s.budget, n)
	case n.Bottleneck != nil && a.Add == AddCapacity && has.within(keys{"bottleneck", "risks", "down"}):
		a.traffic[place], err = readTrafficNeed(s, n)
	default:
		err = fmt.Errorf("no need for %s has just the keys %q", a.Add, has)
	}
	return &limit{}, err
}

func (a *repairArgument) readSplit(split *Case) (f repairFact, err error) {
	switch {
	case split.Addition == nil && a.Add == AddCapacity:
		f.ofMapping, err = readFact(a.source.design, linkCosts{}, split)
	case split.Addition == nil || len(split.keys()) > 1 || split.Addition.ID != "":
		err = errors.New("a split has an addition with no id, and nothing else")
	default:
		f.amount = split.Addition.Amount
		f.item, err = a.itemOf(split.Addition)
	}
	return f, err
}

func aboutMapping(assumed assumptions[repairFact]) assumptions[fact] {
	some := assumptions[fact]{}
	for a := range assumed {
		if a.fact.amount == 0 {
			some[assumption[fact]{a.fact.ofMapping, a.isTrue}] = true
		}
	}
	return some
}

// canBeTaken reports whether an item is anything but a link that has no lightpath, whatever is added.
func (a *repairArgument) canBeTaken(ctx context.Context, i item) (routable bool, err error) {
	routable, isKnown := a.routable[i]
	if isKnown || !i.isLink() {
		return routable || !isKnown, nil
	}
	probe := *a.everything.design.Instance
	probe.Links = []network.Link{a.newLink("", i.source, i.target)}
	a.routable[i], err = a.everything.design.withRules(&probe).canRoute(ctx, 0, nil)
	return a.routable[i], err
}
