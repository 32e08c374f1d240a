package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// readPartingNeed confirms that a failure parts two routers whatever is added, and returns the need that nothing meets.
//
// A repair's mapping is one of the eased instance with some new links. A link that stays up there has living routers, and an
// allowed lightpath off the failed fibers. It still fits once all other new links are dropped, so it is not among the
// blocked ones. Yet all such links together do not join the two routers.
func (a *repairArgument) readPartingNeed(ctx context.Context, b *budget, written *Need) (*need, error) {
	d := a.everything.design
	source, target, err := d.twoRouters(written.Routers)
	if err != nil {
		return nil, err
	}
	failure, err := d.risksNamed(written.Risks)
	if err != nil {
		return nil, err
	}
	if err := d.requireJudged(failure); err != nil {
		return nil, err
	}
	p := &parting{market: a.market, design: d, failed: d.fibersOf(failure), isBlocked: map[item]bool{}}
	if p.gone, p.dead = d.lostTo(failure); p.dead[source] || p.dead[target] {
		return nil, errors.New("the failure kills one of the two routers")
	}
	for i := range written.Blocked {
		if err := p.block(ctx, b, &written.Blocked[i]); err != nil {
			return nil, fmt.Errorf("the blocked link %q: %w", written.Blocked[i].Link, err)
		}
	}
	joined, err := p.joinedAtBest(ctx)
	if err != nil {
		return nil, err
	}
	if joined.together(source, target) {
		return nil, fmt.Errorf("links that may stay up join %q to %q", written.Routers[0], written.Routers[1])
	}
	return &need{count: 1, worth: func(item) int64 { return 0 }}, nil
}

// parting is what a failure leaves of the eased design, and of the links on offer.
type parting struct {
	*market
	design    *design
	failed    []network.FiberID
	dead      []bool        // by node
	gone      []bool        // by link of the instance: it is down under any mapping that fits
	isBlocked map[item]bool // the same, of the links on offer
}

// block confirms that a link cannot keep off the failed fibers while the instance's links fit.
func (p *parting) block(ctx context.Context, b *budget, written *Blocked) error {
	in := p.design.WithoutTraffic()
	in.Nodes, in.Links = slices.Clone(in.Nodes), slices.Clone(in.Links)
	link, isOwn := p.index.Links[written.Link]
	switch {
	case written.Certificate == nil:
		return errors.New("it has no certificate")
	case written.Link == "" || isOwn != (len(written.Between) == 0):
		return errors.New("it must be a link of the instance, or have a new id and two routers")
	case isOwn:
		p.gone[link] = true
	default:
		offered, err := p.itemOf(&Addition{Between: written.Between, Amount: 1})
		if err != nil {
			return err
		}
		p.isBlocked[offered], link = true, network.LinkID(len(in.Links))
		in.Links = append(in.Links, p.newLink(written.Link, p.index.Nodes[written.Between[0]], p.index.Nodes[written.Between[1]]))
	}
	if err := in.Validate(); err != nil {
		return err
	}
	in.K, in.Links[link].Avoid = 0, slices.Concat(in.Links[link].Avoid, p.failed)
	for _, router := range in.Routers {
		in.Nodes[router].Optional = true
	}
	fitting := newDesign(in)
	fitting.isCopied = p.design.isCopied
	return checkRefutation(ctx, fitting, b.nested(), written.Certificate)
}

// joinedAtBest joins the routers by every link, of the instance or on offer, that may stay up.
func (p *parting) joinedAtBest(ctx context.Context) (partition, error) {
	d, probe := p.design, *p.design.Instance
	isUnusable := setOf(len(d.Fibers), p.failed)
	for id := range d.Fibers {
		isUnusable[id] = isUnusable[id] || !d.Fibers[id].Carries(1)
	}
	// Islands of fibers spare most pairs the search for a lightpath.
	joined, islands := newPartition(d.Instance), joinedByFibers(d.Instance, isUnusable)
	join := func(link network.Link) error {
		if p.dead[link.Source] || p.dead[link.Target] || joined.together(link.Source, link.Target) || !islands.together(d.Site(link.Source), d.Site(link.Target)) {
			return nil
		}
		probe.Links = []network.Link{link}
		routable, err := d.withRules(&probe).canRoute(ctx, 0, p.failed)
		if routable {
			joined.join(link.Source, link.Target)
		}
		return errors.Join(err, ctx.Err())
	}
	for id, link := range d.Links {
		if p.gone[id] {
			continue
		}
		if err := join(link); err != nil {
			return nil, err
		}
	}
	for i := range p.items() {
		if !i.isLink() || p.isBlocked[i] {
			continue
		}
		if err := join(p.newLink("", i.source, i.target)); err != nil {
			return nil, err
		}
	}
	return joined, nil
}
