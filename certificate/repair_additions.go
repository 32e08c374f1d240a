package certificate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// enlarged is an instance with some additions made. New links and fibers come after its own, in order.
type enlarged struct {
	*network.Instance
	amounts map[item]int64
}

// enlarge confirms that some additions are on offer together, and makes them. The caller validates the instance.
func (m *market) enlarge(additions []Addition) (enlarged, error) {
	in := *m.in
	in.Fibers, in.Links = slices.Clone(in.Fibers), slices.Clone(in.Links)
	e := enlarged{&in, map[item]int64{}}
	for i := range additions {
		if err := m.add(e, &additions[i]); err != nil {
			return enlarged{}, fmt.Errorf("addition %d: %w", i+1, err)
		}
	}
	return e, nil
}

func (m *market) add(e enlarged, a *Addition) error {
	it, err := m.itemOf(a)
	if err != nil {
		return err
	}
	e.amounts[it] += a.Amount
	if _, most := m.terms(it); e.amounts[it] > most {
		return fmt.Errorf("only %d of the item %q can be added", most, a.Item)
	}
	isNew := it.isLink() || m.Add.HasFibers()
	if isNew != (a.ID != "") || (isNew && a.Amount != 1) {
		return errors.New("a new link or fiber has an id and an amount of 1, and nothing else has an id")
	}
	if it.isLink() {
		e.Links = append(e.Links, m.newLink(a.ID, m.index.Nodes[a.Between[0]], m.index.Nodes[a.Between[1]]))
		return nil
	}
	switch s := &m.stocks[it.stock]; m.Add {
	case AddWavelengths:
		e.Fibers[s.own].Wavelengths = new(*s.fiber.Wavelengths + int(e.amounts[it]))
	case AddCapacity:
		e.Links[s.own].Capacity = m.capacityWith(s, e.amounts[it])
	default:
		if (s.fiber.Name != "" && s.fiber.Name != a.ID) || m.couldRenameAccepted(a.ID) {
			return fmt.Errorf("the new fiber may not have the id %q", a.ID)
		}
		e.Fibers = append(e.Fibers, s.fiber)
		e.Fibers[len(e.Fibers)-1].Name = a.ID
	}
	return nil
}

func (m *market) newLink(name string, source, target network.NodeID) network.Link {
	return network.Link{Name: name, Source: source, Target: target, MaxLength: m.MaxLength, MaxHops: m.MaxHops, Capacity: m.Capacity}
}

func (m *market) capacityWith(s *stock, gain int64) *float64 {
	return new((m.in.Links[s.own].Bandwidth() + network.BandwidthOf(float64(gain))).Gbps())
}

// additionOf returns what an entry of a result adds, and its cost. It confirms all else that the entry says.
func (m *market) additionOf(added *Added) (Addition, money, error) {
	a := Addition{Item: added.ID, Amount: 1}
	right := Added{ID: added.ID, Source: added.Source, Target: added.Target, Kind: m.Add}
	switch {
	case added.Kind == AddLinks:
		a.ID, a.Item, a.Between = added.ID, "", []string{added.Source, added.Target}
		link := m.newLink(added.ID, 0, 0)
		right.Kind, right.Capacity = AddLinks, link.Bandwidth().Gbps()
	case m.Add == AddWavelengths:
		a.Amount, right.Wavelengths = int64(added.Wavelengths), added.Wavelengths
	case m.Add == AddCapacity:
		if added.Capacity >= 1 && added.Capacity <= network.MaxTraffic {
			a.Amount = int64(added.Capacity)
		}
		right.Capacity = float64(a.Amount)
	case added.Item == "":
		return a, 0, errors.New(`it has no "item" to say which fiber on offer it is, as results before version 3 have none`)
	default:
		a.ID, a.Item, right.Kind, right.Item = added.ID, added.Item, AddFibers, added.Item
	}
	it, err := m.itemOf(&a)
	if err != nil {
		return a, 0, err
	}
	price, _ := m.terms(it)
	cost := money(cappedProduct(int64(price), a.Amount))
	if right.Cost = cost.Length(); !it.isLink() {
		right.Source, right.Target = m.endsOf(&m.stocks[it.stock])
	}
	if *added != right {
		return a, 0, fmt.Errorf("by the offer it is of the kind %q, joins %q to %q and costs %v, and any capacity is %v", right.Kind, right.Source, right.Target, right.Cost, right.Capacity)
	}
	return a, cost, nil
}

func (m *market) endsOf(s *stock) (source, target string) {
	a, b := s.fiber.Source, s.fiber.Target
	if m.Add == AddCapacity {
		a, b = m.in.Links[s.own].Source, m.in.Links[s.own].Target
	}
	return m.in.Nodes[a].Name, m.in.Nodes[b].Name
}

// repaired returns the valid instance that has a result's additions, and their cost.
func (m *market) repaired(all []Added) (*network.Instance, money, error) {
	additions, total := make([]Addition, len(all)), int64(0)
	for i := range all {
		a, cost, err := m.additionOf(&all[i])
		if err != nil {
			return nil, 0, fmt.Errorf("the addition %q: %w", all[i].ID, err)
		}
		additions[i], total = a, cappedSum(total, int64(cost))
	}
	if total == maxPrice {
		return nil, 0, tooLarge("the additions' costs cannot be added up in 64 bits")
	}
	e, err := m.enlarge(additions)
	if err != nil {
		return nil, 0, err
	}
	return e.Instance, money(total), e.Validate()
}
