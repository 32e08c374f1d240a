package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// forbidFailure says that some link of a cut stays up when at most k listed risks fail, none of
// which kills a spared router.
//
// It makes a variable for each link, which in a mapping's solution is true just if the link stays
// up. One does, by what a cut is, and down is then false of that link for each of the risks.
func (f *formula) forbidFailure(ctx context.Context, c cut, risks []string) error {
	if risks == nil {
		return errors.New("a failure is null, but must be a list of risks")
	}
	if len(risks) > f.design.K {
		return fmt.Errorf("a failure has %d risks, more than k=%d", len(risks), f.design.K)
	}
	var places []int
	var failure []network.RiskID
	for _, name := range risks {
		place, isListed := f.listed.riskPlace[name]
		if !isListed || c.isExcusedBy(&f.listed.risks[place]) {
			return fmt.Errorf("risk %q is not listed, or is a spared router", name)
		}
		places, failure = append(places, place), append(failure, f.design.riskIDs[name])
	}
	if err := f.design.requireJudged(failure); err != nil {
		return err
	}
	var someUp Clause
	for i, link := range c.links {
		up := f.newVariable(note{is: "up", links: c.links[i : i+1], risks: places})
		someUp = append(someUp, up)
		for _, place := range places {
			f.add(-up, -f.links[link].down[place])
		}
		if err := f.budget.check(ctx); err != nil {
			return err
		}
	}
	f.addFor(note{because: "failure", links: c.links, cut: c, risks: places}, someUp...)
	return nil
}
