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

func (a Additions) checkLists() error {
	switch {
	case a.Choices != nil && (a.Add == AddLinks || a.Add == AddWavelengths || a.Add == AddCapacity):
		return fmt.Errorf("choices are for adding fibers, not %s", a.Add)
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
	if len(in.Links) == 0 || slices.ContainsFunc(in.Links, func(l network.Link) bool { return l.Bandwidth() != in.Links[0].Bandwidth() }) {
		return link, errors.New("new links need a capacity, and the instance's links do not all have the same; give it with --capacity")
	}
	link.Capacity = in.Links[0].Capacity
	return link, nil
}

func (a Additions) catalog(in *network.Instance) (Catalog, error) {
	choices, err := a.priced(in)
	if err != nil {
		return nil, err
	}
	template, err := a.template(in)
	if err != nil {
		return nil, err
	}
	switch {
	case a.Add == AddLinks:
		return Links(in, template), a.checkReach(in)
	case a.Add == AddLinksAndFibers:
		return LinksAndFibers(in, template, choices), a.checkReach(withChoices(in, choices))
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
		choices[i] = Choice{Fiber: choice.Fiber, Cost: costOf(choice.Cost)}
	}
	if err := withChoices(in, choices).Validate(); err != nil {
		return nil, fmt.Errorf("among the choices, %w", err)
	}
	return choices, nil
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
