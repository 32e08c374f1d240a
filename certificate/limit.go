package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// limit is an inequality that has been confirmed: what the links add to it is at most capacity.
type limit struct {
	terms []linkTerm // at most one for each link
	// perWidth, if set, stands in place of terms: every link adds it once for each unit of its width.
	perWidth term
	capacity int64
	// assumes lists what a mapping must obey for the limit to hold.
	assumes []assumption[fact]
	// failures, in a core, are all that a mapping must survive for the limit to hold.
	failures []failureKey
}

// linkTerm is what one link adds to a limit.
type linkTerm struct {
	link network.LinkID
	term term
}

// allTerms returns what each link adds, however the limit holds that.
func (l *limit) allTerms(d *design) []linkTerm {
	if l.perWidth == nil {
		return l.terms
	}
	terms := make([]linkTerm, len(d.Links))
	for link := range network.LinkID(len(terms)) {
		terms[link] = linkTerm{link, repeated(l.perWidth, int64(d.Links[link].Width()))}
	}
	return terms
}

// sameTerm lets each of some links add the same.
func sameTerm(links []network.LinkID, t term) []linkTerm {
	terms := make([]linkTerm, len(links))
	for i, link := range links {
		terms[i] = linkTerm{link, t}
	}
	return terms
}

// limitSource is what a limit is read against.
type limitSource struct {
	*design
	budget      *budget
	earlier     []*limit
	bottlenecks []*bottleneck
}

// linksOnOneFiber returns the fibers of a limit that must have just one, and its links.
func (s limitSource) linksOnOneFiber(written *Limit) ([]network.FiberID, []network.LinkID, error) {
	fibers, err := s.fibersNamed(written.Fibers)
	if err != nil {
		return nil, nil, err
	}
	if len(fibers) != 1 {
		return nil, nil, errors.New("a limit with a channel or with counts has one fiber")
	}
	links, err := s.linksNamed(written.Links)
	return fibers, links, err
}

// limitRule confirms a limit of one form, and works out its terms and its capacity.
type limitRule func(context.Context, limitSource, *Limit) (*limit, error)

// limitForm is one form of limit. A limit has it if it has the keys in needs, and only those in reads.
type limitForm struct {
	needs, reads keys
	// read returns a limit that holds for every survivable mapping.
	read limitRule
	// readInCore returns one that holds for every mapping that fits and survives the limit's failures.
	readInCore limitRule
}

// limitForms is the table of limits.
var limitForms = []limitForm{
	{keys{}, keys{"links", "risks", "together", "bottleneck", "counts"}, readFailureLimit, readFailureLimitInCore},
	{keys{"around"}, keys{"around", "links", "together", "bottleneck"}, readBorderLimit, readBorderLimitInCore},
	{keys{"apart"}, keys{"apart", "links", "risks"}, readApartLimit, readApartLimitInCore},
	{keys{"apart", "around"}, keys{"apart", "around", "links"}, readApartBorderLimit, readApartBorderLimitInCore},
	{keys{"diverse"}, keys{"diverse", "links", "risks"}, readDiverseLimit, readDiverseLimit},
	{keys{"diverse", "around"}, keys{"diverse", "around", "links"}, readDiverseBorderLimit, readDiverseBorderLimit},
	{keys{"fibers"}, keys{"fibers"}, readRoomLimit, readRoomLimit},
	{keys{"fibers", "counts"}, keys{"fibers", "links", "counts"}, readPackingLimit, readPackingLimit},
	{keys{"fibers", "channel"}, keys{"fibers", "channel", "links"}, readChannelLimit, readChannelLimit},
	{keys{"half"}, keys{"half", "round_up"}, readHalfLimit, readHalfLimit},
}

func formOf(written *Limit) (limitForm, error) {
	if written.Core != nil || written.Tally != nil || written.Count != nil {
		return limitForm{}, errOnlyCores
	}
	has := written.keys()
	for _, form := range limitForms {
		if form.needs.within(has) && has.within(form.reads) {
			return form, nil
		}
	}
	return limitForm{}, fmt.Errorf("no form of limit has just the keys %q", has)
}

func readLimit(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	form, err := formOf(written)
	if err != nil {
		return nil, err
	}
	return form.read(ctx, s, written)
}

func readLimitInCore(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	form, err := formOf(written)
	if err != nil {
		return nil, err
	}
	if len(written.Together) > 0 { // the failure that takes a pair down has no name
		return nil, errors.New("a core cannot have links that are together")
	}
	l, err := form.readInCore(ctx, s, written)
	if err != nil {
		return nil, err
	}
	return l, s.spareFirm(written, l)
}

// readLimits confirms all limits of an argument, whether or not a leaf uses them.
func readLimits(ctx context.Context, d *design, b *budget, a *Argument, read limitRule) ([]*limit, error) {
	bottlenecks, err := readBottlenecks(ctx, d, b, a.Bottlenecks)
	if err != nil {
		return nil, err
	}
	limits := make([]*limit, 0, len(a.Limits))
	for i := range a.Limits {
		l, err := read(ctx, limitSource{d, b, limits, bottlenecks}, &a.Limits[i])
		if err == nil {
			b.spend(len(l.terms))
			err = b.check(ctx)
		}
		if err != nil {
			return nil, fmt.Errorf("limit %d: %w", i, err)
		}
		limits = append(limits, l)
	}
	return limits, nil
}
