package certificate

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/network"
)

const (
	// maxCost bounds the cost of one addition, in the user's unit.
	maxCost = 1e9
	// endless is more of one item than any instance can hold.
	endless = 1 << 40
)

// money is a cost in millionths, rounded as a length is.
type money = network.Distance

var one = network.DistanceOf(1)

// item is something of which a repair takes a whole amount: a place in [market.stocks] or, if that
// is newLink, a link between two routers, with the lower first.
type item struct {
	stock          int32
	source, target network.NodeID
}

const newLink = -1

func linkBetween(a, b network.NodeID) item { return item{newLink, min(a, b), max(a, b)} }

func (i item) isLink() bool { return i.stock == newLink }

// stock is an item that is no new link.
type stock struct {
	name  string
	price money
	most  int64
	// fiber is the one to lay, or the one that gains wavelengths.
	fiber network.Fiber
	// own is the instance's fiber or link that it goes with, unless it is a choice.
	own int32
}

// market is a valid offer, for a valid instance that names all failures that it accepts.
type market struct {
	*Offer
	in       *network.Instance
	index    network.Index
	isRouter []bool // by node
	stocks   []stock
	stockIDs map[string]int32
	// linkPrices, unless it is empty, has the only links on offer.
	linkPrices map[item]money
	totalWidth int64 // of the instance's links between two sites
}

func newMarket(ctx context.Context, in *network.Instance, offer *Offer) (*market, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if err := offer.checkLists(); err != nil {
		return nil, err
	}
	// They are named before anything is added. Otherwise a new fiber could make one avoidable, and the instance harder.
	in, err := Accepting(ctx, in)
	if err != nil {
		return nil, err
	}
	m := &market{Offer: offer, in: in, index: in.Index(), isRouter: setOf(len(in.Nodes), in.Routers), stockIDs: map[string]int32{}}
	for id := range in.Links {
		if source, target := in.Ends(network.LinkID(id)); source != target {
			m.totalWidth += int64(in.Links[id].Width())
		}
	}
	if err := m.priceLinks(); err != nil {
		return nil, err
	}
	switch {
	case offer.Choices != nil:
		err = m.stockChoices()
	case offer.Add == AddCapacity:
		err = m.stockUpgrades()
	case offer.Add != AddLinks:
		m.stockOwnFibers()
	}
	return m, err
}

func (o *Offer) checkLists() error {
	switch {
	case o == nil:
		return errors.New("there is no offer of additions")
	case !o.Add.HasLinks() && !o.Add.HasFibers() && o.Add != AddWavelengths && o.Add != AddCapacity:
		return fmt.Errorf("what to add is %q, but must be links, fibers, links,fibers, wavelengths or capacity", o.Add)
	case o.Choices != nil && !o.Add.HasFibers():
		return fmt.Errorf("choices are for adding fibers, not %s", o.Add)
	case len(o.Links) > 0 && !o.Add.HasLinks():
		return fmt.Errorf("the choices have links, which are not among the %s to be added", o.Add)
	case o.Upgrades != nil && o.Add != AddCapacity:
		return fmt.Errorf("upgrades are for adding capacity, not %s", o.Add)
	}
	return nil
}

func isCost(cost float64) bool { return cost >= 0 && cost <= maxCost }

func (m *market) priceLinks() error {
	m.linkPrices = map[item]money{}
	for i, link := range m.Links {
		if !slices.Contains(m.in.Routers, link.Source) || !slices.Contains(m.in.Routers, link.Target) || link.Source == link.Target {
			return fmt.Errorf("link %d among the choices does not join two routers", i+1)
		}
		pair := linkBetween(link.Source, link.Target)
		switch ends := m.in.NodeNames([]network.NodeID{link.Source, link.Target}); {
		case m.linkPrices[pair] > 0:
			return fmt.Errorf("the choices list a link between %q and %q twice; once allows any number", ends[0], ends[1])
		case !isCost(link.Cost) || network.DistanceOf(link.Cost) == 0: // any number may be added, so free ones would never end
			return fmt.Errorf("a link between %q and %q costs %v, but must cost more than 0, and at most %g", ends[0], ends[1], link.Cost, maxCost)
		}
		m.linkPrices[pair] = network.DistanceOf(link.Cost)
	}
	return nil
}

func (m *market) put(s stock) {
	m.stockIDs[s.name] = int32(len(m.stocks))
	m.stocks = append(m.stocks, s)
}

func (m *market) stockChoices() error {
	all := *m.in
	all.Fibers = slices.Clip(all.Fibers)
	for i, choice := range m.Choices {
		if !isCost(choice.Cost) {
			return fmt.Errorf("choice %d costs %v, but costs must be from 0 to %g", i+1, choice.Cost, maxCost)
		}
		if m.couldRenameAccepted(choice.Name) {
			return fmt.Errorf("choice %d has the id %q, which is the name of a risk, and some are accepted", i+1, choice.Name)
		}
		m.put(stock{name: strconv.Itoa(i + 1), price: network.DistanceOf(choice.Cost), most: 1, fiber: choice.Fiber})
		all.Fibers = append(all.Fibers, m.stocks[i].laid())
	}
	if err := all.Validate(); err != nil {
		return fmt.Errorf("among the choices, %w", err)
	}
	return nil
}

// laid returns a choice under a name of its own, if it has none.
func (s *stock) laid() network.Fiber {
	fiber := s.fiber
	if fiber.Name == "" {
		fiber.Name = "(choice " + s.name + ")"
	}
	return fiber
}

// couldRenameAccepted reports whether a new fiber of that name could change what the accepted failures mean.
// A fiber keeps its name as a risk, and any other risk makes way.
func (m *market) couldRenameAccepted(name string) bool {
	return name != "" && len(m.in.Accepted) > 0 && slices.ContainsFunc(m.in.AllRisks(), func(risk network.Risk) bool { return risk.Name == name })
}

func (m *market) stockOwnFibers() {
	for id, f := range m.in.Fibers {
		s := stock{name: f.Name, price: one, most: endless, own: int32(id)}
		s.fiber = network.Fiber{Source: f.Source, Target: f.Target, Length: f.Length, Wavelengths: f.Wavelengths, Unavailability: f.Unavailability}
		switch {
		case m.Add != AddWavelengths:
			m.put(s)
		case f.Wavelengths != nil:
			s.most = int64(network.MaxWavelengths - *f.Wavelengths)
			m.put(s)
		}
	}
}

func (m *market) stockUpgrades() error {
	in, upgrades := m.in, m.Upgrades
	if !in.HasTraffic() {
		return errors.New("adding capacity needs demands, and the instance has none")
	}
	for link := 0; m.Upgrades == nil && link < len(in.Links); link++ {
		if in.Links[link].Protects == nil {
			upgrades = append(upgrades, Upgrade{Link: network.LinkID(link), Cost: 1})
		}
	}
	for i, u := range upgrades {
		if u.Link < 0 || int(u.Link) >= len(in.Links) {
			return fmt.Errorf("upgrade %d is of no link", i+1)
		}
		link, most := &in.Links[u.Link], network.MaxTraffic
		switch _, isListed := m.stockIDs[link.Name]; {
		case link.Protects != nil:
			return fmt.Errorf("link %q is a standby, so it has the capacity of %q; list that link instead", link.Name, in.Links[*link.Protects].Name)
		case isListed:
			return fmt.Errorf("link %q has two upgrades", link.Name)
		case !isCost(u.Cost):
			return fmt.Errorf("the upgrade of link %q costs %v, but costs must be from 0 to %g", link.Name, u.Cost, maxCost)
		case u.Most != nil && !(*u.Most >= 0):
			return fmt.Errorf("link %q may gain at most %v Gbit/s, but that must be 0 or more", link.Name, *u.Most)
		case u.Most != nil:
			most = min(most, math.Floor(*u.Most))
		}
		m.put(stock{name: link.Name, price: network.DistanceOf(u.Cost), most: int64(most), own: int32(u.Link)})
	}
	return nil
}

// stopAtAmple offers no link more capacity than lets it carry all demands at once. No demand has to
// cross a link twice, so a repair with more still works, and costs no more, once it is cut back to that.
func (m *market) stopAtAmple() {
	limit := int64(m.in.UtilizationLimit())
	if m.Add != AddCapacity || limit == 0 {
		return
	}
	var traffic network.Bandwidth
	for i := range m.in.Demands {
		traffic += m.in.Demands[i].Bandwidth()
	}
	ample := quotientUp(exactProduct(int64(traffic), int64(network.Full)), big.NewInt(limit))
	for i := range m.stocks {
		s := &m.stocks[i]
		lacking := new(big.Int).Sub(ample, big.NewInt(int64(m.in.Links[s.own].Bandwidth())))
		if gain := quotientUp(lacking, gigabit); gain.Cmp(big.NewInt(s.most)) < 0 {
			s.most = max(0, gain.Int64())
		}
	}
}

// ample returns an amount of an item to which any repair can be cut back. No lightpath needs a loop, nor two copies
// of one fiber. And the channels in use can be moved down until none is above the sum of the links' widths.
func (m *market) ample(i item) int64 {
	if i.isLink() {
		return endless
	}
	switch fiber := &m.stocks[i.stock].fiber; {
	case m.Add == AddWavelengths:
		return max(0, m.totalWidth-int64(*fiber.Wavelengths))
	case m.Add.HasFibers() && fiber.Source == fiber.Target:
		return 0
	case m.Add == AddFibers:
		return int64(len(m.in.Links))
	}
	return endless
}

var gigabit = big.NewInt(int64(network.BandwidthOf(1)))

// quotientUp divides by a number above 0, and rounds up.
func quotientUp(a, b *big.Int) *big.Int {
	quotient := new(big.Int).Neg(a)
	return quotient.Neg(quotient.Div(quotient, b))
}

// items yields all that is on offer.
func (m *market) items() iter.Seq[item] {
	return func(yield func(item) bool) {
		for id := range m.stocks {
			if !yield(item{stock: int32(id)}) {
				return
			}
		}
		for _, link := range m.Links {
			if !yield(linkBetween(link.Source, link.Target)) {
				return
			}
		}
		for i := 0; m.Add.HasLinks() && len(m.Links) == 0 && i < len(m.in.Routers); i++ {
			for _, other := range m.in.Routers[:i] {
				if !yield(linkBetween(m.in.Routers[i], other)) {
					return
				}
			}
		}
	}
}

// terms returns the price of an item on offer, and the most that a repair may take of it.
func (m *market) terms(i item) (price money, most int64) {
	switch {
	case !i.isLink():
		return m.stocks[i.stock].price, m.stocks[i.stock].most
	case len(m.Links) > 0:
		return m.linkPrices[i], endless
	}
	return one, endless
}

// unit returns the largest cost that divides every price, and so the cost of every repair.
func (m *market) unit() money {
	var unit money
	if m.Add.HasLinks() && len(m.Links) == 0 {
		unit = one
	}
	for _, price := range m.linkPrices {
		unit = greatestCommonDivisor(unit, price)
	}
	for i := range m.stocks {
		unit = greatestCommonDivisor(unit, m.stocks[i].price)
	}
	return max(unit, 1)
}

// itemOf confirms that an addition is of an item on offer, in an amount from 1 to endless.
func (m *market) itemOf(a *Addition) (item, error) {
	if a.Amount < 1 || a.Amount > endless {
		return item{}, fmt.Errorf("the amount %d is out of range", a.Amount)
	}
	if len(a.Between) == 0 {
		id, isOffered := m.stockIDs[a.Item]
		if !isOffered {
			return item{}, fmt.Errorf("the item %q is not on offer", a.Item)
		}
		return item{stock: id}, nil
	}
	ends, err := lookUp("router", m.index.Nodes, a.Between)
	if err != nil {
		return item{}, err
	}
	if a.Item == "" && m.Add.HasLinks() && len(ends) == 2 && m.isRouter[ends[0]] && m.isRouter[ends[1]] {
		if price, _ := m.terms(linkBetween(ends[0], ends[1])); price > 0 {
			return linkBetween(ends[0], ends[1]), nil
		}
	}
	return item{}, fmt.Errorf("no link between %q is on offer", a.Between)
}
