package repair

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// maxChoiceCost keeps any sum of costs exact.
const maxChoiceCost = 1e9

// Addable is what a repair may add.
type Addable string

// The kinds of repair.
const (
	AddLinks          Addable = "links"
	AddFibers         Addable = "fibers"
	AddLinksAndFibers Addable = "links,fibers"
	AddWavelengths    Addable = "wavelengths"
	AddCapacity       Addable = "capacity"
)

// HasLinks reports whether links are among what is added.
func (a Addable) HasLinks() bool { return a == AddLinks || a == AddLinksAndFibers }

// Additions says what may be added, as a user gives it. Once it is checked, it is a [Catalog].
type Additions struct {
	Add Addable
	// Choices, unless nil, are the only fibers that may be added, each once.
	Choices []PricedFiber
	// Links, if there are any, are the only pairs of routers that may get new links.
	Links []PricedLink
	// MaxLength and MaxHops, if set, limit the reach of new links.
	MaxLength *float64
	MaxHops   *int
	// Capacity is that of each new link. With demands it must be set, unless all links have the same.
	Capacity *float64
	// Upgrades, unless nil, are the only links that may gain capacity.
	Upgrades []Upgrade
}

// PricedFiber is a [Choice] at its cost in the user's own unit.
type PricedFiber struct {
	network.Fiber
	Cost float64
}

// PricedLink is two routers, and what each new link between them costs.
type PricedLink struct {
	Source, Target network.NodeID
	Cost           float64
}

func (a Additions) checkLists() error {
	switch {
	case a.Choices != nil && (a.Add == AddLinks || a.Add == AddWavelengths || a.Add == AddCapacity):
		return fmt.Errorf("choices are for adding fibers, not %s", a.Add)
	case len(a.Links) > 0 && !a.Add.HasLinks():
		return fmt.Errorf("the choices have links, which are not among the %s to be added", a.Add)
	case a.Upgrades != nil && a.Add != AddCapacity:
		return fmt.Errorf("upgrades are for adding capacity, not %s", a.Add)
	}
	return nil
}

// template returns what every new link is like.
func (a Additions) template(in *network.Instance) (network.Link, error) {
	link := network.Link{MaxLength: a.MaxLength, MaxHops: a.MaxHops, Capacity: a.Capacity}
	if !a.Add.HasLinks() || !in.HasTraffic() || a.Capacity != nil {
		return link, nil
	}
	working := slices.DeleteFunc(slices.Clone(in.Links), func(l network.Link) bool { return l.Protects != nil })
	if len(working) == 0 || slices.ContainsFunc(working, func(l network.Link) bool { return l.Bandwidth() != working[0].Bandwidth() }) {
		return link, errors.New("new links need a capacity, and the instance's links do not all have the same; give it with --capacity")
	}
	link.Capacity = working[0].Capacity
	return link, nil
}

func (a Additions) catalog(in *network.Instance) (Catalog, error) {
	choices, err := a.priced(in)
	if err != nil {
		return nil, err
	}
	template, err := a.template(in)
	if err = cmp.Or(err, a.checkLinks(in)); err != nil {
		return nil, err
	}
	switch {
	case a.Add == AddLinks:
		return Links(in, template, a.Links...), a.checkReach(in)
	case a.Add == AddLinksAndFibers:
		return LinksAndFibers(in, template, choices, a.Links...), a.checkReach(withChoices(in, choices))
	case a.Add == AddWavelengths:
		return Wavelengths(in), nil
	case a.Add != AddFibers:
		return nil, fmt.Errorf("what to add is %q, but must be links, fibers, links,fibers, wavelengths or capacity", a.Add)
	case choices == nil:
		return ParallelFibers(in), nil
	}
	return Fibers(in, choices), nil
}

// priced returns nil if there is no list of choices.
func (a Additions) priced(in *network.Instance) ([]Choice, error) {
	if a.Choices == nil {
		return nil, nil
	}
	choices := make([]Choice, len(a.Choices))
	for i, choice := range a.Choices {
		if !(choice.Cost >= 0 && choice.Cost <= maxChoiceCost) {
			return nil, fmt.Errorf("choice %d costs %v, but costs must be from 0 to %g", i+1, choice.Cost, maxChoiceCost)
		}
		if slices.ContainsFunc(in.Accepted, func(failure []string) bool { return slices.Contains(failure, choice.Name) }) {
			return nil, fmt.Errorf("choice %d has the id %q, which is the name of an accepted risk", i+1, choice.Name)
		}
		choices[i] = Choice{Fiber: choice.Fiber, Cost: costOf(choice.Cost)}
	}
	if err := withChoices(in, choices).Validate(); err != nil {
		return nil, fmt.Errorf("among the choices, %w", err)
	}
	return choices, nil
}

func (a Additions) checkLinks(in *network.Instance) error {
	isListed := map[addition]bool{}
	for i, link := range a.Links {
		if !slices.Contains(in.Routers, link.Source) || !slices.Contains(in.Routers, link.Target) || link.Source == link.Target {
			return fmt.Errorf("link %d among the choices does not join two routers", i+1)
		}
		switch ends := in.NodeNames([]network.NodeID{link.Source, link.Target}); {
		case isListed[pair(link.Source, link.Target)]:
			return fmt.Errorf("the choices list a link between %q and %q twice; once allows any number", ends[0], ends[1])
		case !(link.Cost <= maxChoiceCost) || costOf(link.Cost) <= 0: // any number may be added, so free ones would never end
			return fmt.Errorf("a link between %q and %q costs %v, but must cost more than 0, and at most %g", ends[0], ends[1], link.Cost, maxChoiceCost)
		}
		isListed[pair(link.Source, link.Target)] = true
	}
	return nil
}

func costOf(price float64) Cost { return Cost(math.Round(price * float64(UnitCost))) }

// withChoices lays every choice, so that they can be validated.
func withChoices(in *network.Instance, choices []Choice) *network.Instance {
	all := *in
	all.Fibers = slices.Clip(in.Fibers)
	for i, choice := range choices {
		choice.Name = cmp.Or(choice.Name, fmt.Sprintf("(choice %d)", i+1))
		all.Fibers = append(all.Fibers, choice.Fiber)
	}
	return &all
}

func (a Additions) checkReach(in *network.Instance) error {
	for i := range in.Links {
		if link := &in.Links[i]; looser(link.MaxLength, a.MaxLength) || looser(link.MaxHops, a.MaxHops) {
			return fmt.Errorf("link %q has a longer reach than new links may have", link.Name)
		}
	}
	if len(in.Routers) == 0 {
		return nil
	}
	sample := in.WithoutTraffic().Part(in.Routers, nil)
	sample.Links = []network.Link{{Name: "new", Source: in.Routers[0], Target: in.Routers[0], MaxLength: a.MaxLength, MaxHops: a.MaxHops, Capacity: a.Capacity}}
	return sample.Validate()
}

func looser[T int | float64](limit, than *T) bool {
	return than != nil && (limit == nil || *limit > *than)
}
