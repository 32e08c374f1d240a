package certificate

import (
	"context"

	"github.com/ksmart/ksmart/network"
)

// readFailureLimit bounds how many links of a bundle ride the fibers of some risks.
//
// Those links are down when the risks fail. A survivable mapping must then keep up enough of the
// bundle's links, and spare links for the failures that are left.
func readFailureLimit(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	b, err := readLimitBundle(s, written)
	if err != nil {
		return nil, err
	}
	risks, err := s.risksNamed(written.Risks)
	if err != nil {
		return nil, err
	}
	spare, err := b.spareLinks(s.design, len(risks))
	if err != nil {
		return nil, err
	}
	mostDown, err := b.mostDown(ctx, s.design, risks)
	if err != nil {
		return nil, err
	}
	return &limit{terms: b.counting(ridingAny(s, b.counted, risks)), capacity: mostDown - spare, assumes: b.pairs}, nil
}

// readFailureLimitInCore counts on no failure but that of the risks, so it asks for no spare links.
func readFailureLimitInCore(ctx context.Context, s limitSource, written *Limit) (*limit, error) {
	b, err := readLimitBundle(s, written)
	if err != nil {
		return nil, err
	}
	risks, err := s.risksNamed(written.Risks)
	if err != nil {
		return nil, err
	}
	mostDown, err := b.mostDown(ctx, s.design, risks)
	if err != nil {
		return nil, err
	}
	return &limit{terms: b.counting(ridingAny(s, b.counted, risks)), capacity: mostDown, failures: []failureKey{keyOfFailure(risks)}}, nil
}

// counting lets each counted link add its term as often as it counts.
func (b bundle) counting(terms []linkTerm) []linkTerm {
	for i, count := range b.counts {
		terms[i].term = repeated(terms[i].term, count)
	}
	return terms
}

// ridingAny lets each link add 1 if it rides any fiber of the risks. Where it can, it says so with
// a term that is quicker to price than [anyFiber], and that is equal to it on every lightpath.
func ridingAny(s limitSource, links []network.LinkID, risks []network.RiskID) []linkTerm {
	fibers := s.fibersOf(risks)
	s.budget.spend(len(fibers))
	var terms []linkTerm
	if len(fibers) <= 1 {
		terms = sameTerm(links, eachFiber{fibers, 1})
	} else {
		terms = sameTerm(links, anyFiber{fibers})
	}
	if len(risks) != 1 || s.risks[risks[0]].Kind != network.NodeRisk {
		return terms
	}
	node := s.risks[risks[0]].Node
	for i, link := range links {
		if source, target := s.Ends(link); source != node && target != node {
			terms[i].term = throughNode{fibers}
		}
	}
	return terms
}
