package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// tally is a few links, and the failures that are counted against them. Links go by their places in
// the order of first mention, and failures by their places in the list.
type tally struct {
	links    []network.LinkID
	failures [][]network.RiskID
	cuts     []tallyCut
	// firm has the failures that every mapping in question survives.
	firm  failureSet
	least int64
}

// tallyCut is some links, and the failures that disconnect the routers if they take down all of them.
type tallyCut struct {
	links []int
	fatal failureSet
}

// readTally confirms that some number of the listed failures disconnect the routers under any mapping in question.
//
// It tries all ways to route the links of the cuts. Other links count as up, and wavelengths as
// unlimited, which can only lower the count.
func readTally(ctx context.Context, d *design, b *budget, written *Tally) (quota, error) {
	t := &tally{least: written.Least, firm: newFailureSet(len(written.Failures))}
	if t.least < 1 || t.least > int64(len(written.Failures)) {
		return quota{}, errors.New("its least is not from 1 to the number of its failures")
	}
	named, err := t.readFailures(d, written.Failures)
	if err != nil {
		return quota{}, err
	}
	own := b.nested()
	for _, cut := range written.Cuts {
		if err := t.readCut(ctx, d, own, cut); err != nil {
			return quota{}, err
		}
	}
	options := make([][]failureSet, len(t.links))
	for place, link := range t.links {
		if options[place], err = leastExposures(ctx, d, own, link, t.failures); err != nil {
			return quota{}, err
		}
	}
	if err := t.confirm(ctx, *own, options); err != nil {
		return quota{}, err
	}
	return quota{named, t.least}, nil
}

// readFailures returns those that are not firm.
func (t *tally) readFailures(d *design, written [][]string) (named []failureKey, err error) {
	isListed := map[failureKey]bool{}
	for place, names := range written {
		risks, err := d.risksNamed(names)
		if err != nil {
			return nil, err
		}
		if err := d.requireJudged(risks); err != nil {
			return nil, err
		}
		key := keyOfFailure(risks)
		if isListed[key] {
			return nil, fmt.Errorf("the failure of %q is listed twice", names)
		}
		isListed[key], t.failures = true, append(t.failures, risks)
		if d.firm != nil && len(risks) <= *d.firm {
			t.firm.add(place)
		} else {
			named = append(named, key)
		}
	}
	return named, nil
}

// readCut finds the failures after which the living routers need one of some links. If they need one
// while nothing fails, they also do after each failure that kills none of them.
func (t *tally) readCut(ctx context.Context, d *design, b *budget, names []string) error {
	links, err := d.linksNamed(names)
	if err != nil {
		return err
	}
	cut := tallyCut{fatal: newFailureSet(len(t.failures))}
	for _, link := range links {
		if !slices.Contains(t.links, link) {
			t.links = append(t.links, link)
		}
		cut.links = append(cut.links, slices.Index(t.links, link))
	}
	isCut := d.countParts(links, nil) > 1
	for place, failure := range t.failures {
		if err := ctx.Err(); err != nil {
			return err
		}
		kills := slices.ContainsFunc(failure, func(risk network.RiskID) bool { return len(d.risks[risk].Routers) > 0 })
		if (isCut && !kills) || d.countParts(links, failure) > 1 {
			cut.fatal.add(place)
		}
	}
	t.cuts = append(t.cuts, cut)
	b.spend(len(links) + len(cut.fatal))
	return b.check(ctx)
}

var errFewerSever = errors.New("the links can be routed so that fewer of its failures sever a cut")

// confirm returns nil if enough failures sever a cut, whichever of its options each link takes. An option
// is the failures that take the link down.
//
// A link is sure to be down under the failures that all of its options have. If an option is enough with just
// those for the other links, it is settled. The options that are left of one link are then tried one by one.
// Each call copies the options, and spends from a copy of the budget, since it frees them when it returns.
func (t *tally) confirm(ctx context.Context, b budget, options [][]failureSet) error {
	if err := b.check(ctx); err != nil || slices.ContainsFunc(options, func(list []failureSet) bool { return len(list) == 0 }) {
		return err
	}
	sure := make([]failureSet, len(options))
	for link, list := range options {
		sure[link] = commonTo(list)
		b.spend(len(sure[link]) + 3*len(list))
	}
	severing := t.severing(sure, noLink)
	if t.isEnough(severing) {
		return nil
	}
	options, next := slices.Clone(options), noLink
	for link, list := range options {
		if len(list) == 1 {
			continue
		}
		ifDown, withOption := t.severing(sure, link), newFailureSet(len(t.failures))
		options[link] = slices.DeleteFunc(slices.Clone(list), func(option failureSet) bool {
			return t.isEnough(withOption.setTo(option).intersect(ifDown).unite(severing))
		})
		if len(options[link]) == 0 {
			return nil
		}
		if next == noLink || len(options[link]) < len(options[next]) {
			next = link
		}
	}
	if next == noLink {
		return errFewerSever
	}
	for _, option := range options[next] {
		options[next] = []failureSet{option}
		if err := t.confirm(ctx, b, options); err != nil {
			return err
		}
	}
	return nil
}

const noLink = -1

// severing returns the failures that sever a cut, given those that take down each link. It takes
// one link, unless that is noLink, to be down under all of them.
func (t *tally) severing(down []failureSet, alwaysDown int) failureSet {
	some, one := newFailureSet(len(t.failures)), newFailureSet(len(t.failures))
	for _, cut := range t.cuts {
		one.setTo(cut.fatal)
		for _, link := range cut.links {
			if link != alwaysDown {
				one.intersect(down[link])
			}
		}
		some.unite(one)
	}
	return some
}

// isEnough also holds if the mapping is none of those in question.
func (t *tally) isEnough(severing failureSet) bool {
	return severing.size() >= t.least || severing.meets(t.firm)
}
