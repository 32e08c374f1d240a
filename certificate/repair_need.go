package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// need is an inequality that has been confirmed: under any repair, the items' credits add up to count or more.
type need struct {
	count int64
	// An item's amount earns nothing up to what with has, and then its worth for each one more.
	with  map[item]int64
	worth func(item) int64
	// crowded says that having fewer of some link than with does earns the whole count.
	crowded bool
}

// credit is at most count, which changes nothing for a sum that only has to reach that.
func (n *need) credit(i item, amount int64) int64 {
	beyond := amount - n.with[i]
	switch {
	case beyond > 0:
		return min(cappedProduct(beyond, n.worth(i)), n.count)
	case beyond < 0 && n.crowded && i.isLink():
		return n.count
	}
	return 0
}

// bends lists the amounts of an item between which its credit is linear, since a worth is 0, 1 or the count.
func (n *need) bends(i item) []int64 {
	with := n.with[i]
	return []int64{with - 1, with, with + 1, with + n.count}
}

// Instance returns the instance that the evidence of a need is about, so that a search can look for some.
// It goes by Links if Overflow is set, and otherwise by With, Helpful and Spare. It leaves new links out of account.
func (n *Need) Instance(ctx context.Context, in *network.Instance, offer *Offer) (*network.Instance, error) {
	m, err := newMarket(ctx, in, offer)
	if err != nil {
		return nil, err
	}
	if n.Overflow != nil {
		return m.overflowing(n.Links)
	}
	m.stopAtAmple()
	e, err := m.ease(n)
	if err != nil {
		return nil, err
	}
	return e.design.Instance, nil
}

// readRefutedNeed confirms that every repair has more of something helpful than the need's additions do.
//
// Suppose that one does not. Take its mapping, drop the new links that the need does not have, and move each link
// from a new fiber that is not helpful to the one beside it. That is a mapping of the eased instance. It
// survives there, if the routers of each part count as joined. Should the repair lack a link of the
// need, give that any lightpath: with no limits on wavelengths, it is in nobody's way. The certificate
// shows that there is no such mapping.
//
// With failures to spare, the repair may even have as many more links that are exposed. Let each of
// those failures take one down, and the rest of the mapping must still survive the others.
func (m *market) readRefutedNeed(ctx context.Context, b *budget, everything *eased, written *Need) (*need, error) {
	e, err := m.ease(written)
	if err != nil {
		return nil, err
	}
	d, added := e.design, len(e.design.Links)-len(m.in.Links)
	if added > 0 && !written.Crowded {
		d = d.withRules(d.WithoutLimits())
		for link := len(m.in.Links); link < len(d.Links); link++ {
			if routable, err := d.canRoute(ctx, network.LinkID(link), nil); err != nil || !routable {
				return nil, errors.Join(err, fmt.Errorf("the new link %q is not known to have a lightpath", d.Links[link].Name))
			}
		}
	}
	if written.Certificate == nil {
		return nil, errors.New("it has no certificate")
	}
	if err := checkEasedRefutation(ctx, d, b, written.Certificate); err != nil {
		return nil, err
	}
	b.spend(len(e.isHelpful) + len(d.joined))
	n := &need{count: int64(written.Spare) + 1, with: e.with, crowded: written.Crowded}
	isHelpful, parts := e.isHelpful, d.joined
	n.worth = func(i item) int64 {
		switch {
		case !i.isLink() && isHelpful[i.stock]:
			return n.count
		case !i.isLink() || parts[i.source] == parts[i.target]:
			return 0
		case everything.design.isExposedBetween(m.in.Site(i.source), m.in.Site(i.target)):
			return 1
		}
		return n.count
	}
	return n, nil
}

// checkEasedRefutation also accepts a refutation of the eased instance as it stands, in which copied fibers expose
// no link. That assumes less, but its splits unfold into other variables, so a proof follows in only one of the two.
func checkEasedRefutation(ctx context.Context, d *design, b *budget, r *Refutation) error {
	refusal := checkRefutation(ctx, d, b.nested(), r)
	if refusal == nil || d.isCopied == nil {
		return refusal
	}
	plain := *d
	plain.sheltered = joinedByFibers(d.Instance, d.breakable)
	if checkRefutation(ctx, &plain, b.nested(), r) == nil {
		return nil
	}
	return cmp.Or(ctx.Err(), refusal)
}

// eased is an instance that is no harder than any that a repair makes, unless the repair has more of something helpful.
type eased struct {
	design    *design
	with      map[item]int64
	isHelpful []bool // by stock
}

// ease makes a need's additions, and then all others that are not helpful, without end.
func (m *market) ease(written *Need) (*eased, error) {
	in, err := m.enlarge(written.With)
	if err != nil {
		return nil, err
	}
	helpful, err := lookUp("item", m.stockIDs, written.Helpful)
	if err != nil {
		return nil, err
	}
	if written.Spare < 0 || written.Spare > in.K {
		return nil, fmt.Errorf("%d failures cannot be spared of k=%d", written.Spare, in.K)
	}
	in.K -= written.Spare
	e := &eased{with: in.amounts, isHelpful: setOf(len(m.stocks), helpful)}
	var copied []network.FiberID
	for id := range m.stocks {
		switch s := &m.stocks[id]; {
		case e.isHelpful[id]:
		case m.Add == AddWavelengths:
			in.Fibers[s.own].Wavelengths = nil
		case m.Add == AddCapacity:
			in.Links[s.own].Capacity = m.capacityWith(s, s.most)
		case m.Choices == nil && !s.fiber.Carries(1): // nor would a parallel one
		case m.Choices == nil:
			copied = append(copied, network.FiberID(s.own))
		case in.amounts[item{stock: int32(id)}] == 0:
			if in.Fibers = append(in.Fibers, s.laid()); s.fiber.Name == "" && m.couldRenameAccepted(s.laid().Name) {
				return nil, fmt.Errorf("choice %s needs an id", s.name)
			}
		}
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	e.design = newDesign(in.Instance)
	if len(copied) > 0 {
		e.design = e.design.withEndlessCopies(copied)
	}
	if m.Add.HasLinks() {
		e.design.joined, err = m.readParts(written.Parts)
	} else if len(written.Parts) > 0 {
		err = errors.New("parts are for new links, and none are on offer")
	}
	return e, err
}

// withEndlessCopies lets each of some fibers stand for any number of parallel ones: it fails only with a node,
// has no limit, and is avoided only by the links that are too wide for it.
//
// Each parallel fiber is a risk, though one with no name here. So a link that was exposed still is.
func (d *design) withEndlessCopies(copied []network.FiberID) *design {
	in, isCopied := *d.Instance, setOf(len(d.Fibers), copied)
	without := func(fibers []network.FiberID) []network.FiberID {
		return slices.DeleteFunc(slices.Clone(fibers), func(fiber network.FiberID) bool { return isCopied[fiber] })
	}
	in.Fibers, in.Links, in.Groups = slices.Clone(in.Fibers), slices.Clone(in.Links), slices.Clone(in.Groups)
	for id := range in.Groups {
		in.Groups[id].Fibers = without(in.Groups[id].Fibers)
	}
	for _, fiber := range copied {
		in.Fibers[fiber].Protected, in.Fibers[fiber].Wavelengths = true, nil
	}
	tooNarrow := map[int][]network.FiberID{} // by width
	for id := range in.Links {
		link := &in.Links[id]
		if _, isKnown := tooNarrow[link.Width()]; !isKnown {
			tooNarrow[link.Width()] = slices.DeleteFunc(slices.Clone(copied), func(fiber network.FiberID) bool { return d.Fibers[fiber].Carries(link.Width()) })
		}
		link.Avoid = append(without(link.Avoid), tooNarrow[link.Width()]...)
	}
	in.ForgetLostRisks()
	easier := newDesign(&in)
	easier.isCopied = isCopied
	if d.acceptance.IsEmpty() {
		easier.sheltered = d.sheltered
	}
	return easier
}

// readParts returns a partition in which each node points straight at its root. The routers that no part lists are one more part.
func (m *market) readParts(parts [][]string) (partition, error) {
	listed, err := lookUp("router", m.index.Nodes, slices.Concat(parts...))
	if err != nil {
		return nil, err
	}
	isListed := setOf(len(m.in.Nodes), listed)
	rest := slices.DeleteFunc(slices.Clone(m.in.Routers), func(router network.NodeID) bool { return isListed[router] })
	if len(rest)+len(listed) != len(m.in.Routers) {
		return nil, errors.New("a part has a node that is no router")
	}
	joined := newPartition(m.in)
	for _, router := range rest {
		joined[router] = rest[0]
	}
	for _, part := range parts {
		for _, router := range listed[:len(part)] {
			joined[router] = listed[0]
		}
		listed = listed[len(part):]
	}
	return joined, nil
}
