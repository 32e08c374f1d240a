package certificate

import (
	"context"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// addNeedsLemma says that a link uses one of some fibers, if it has no allowed lightpath without them.
//
// In a mapping's solution, uses is true along an allowed lightpath, and so of one of the fibers.
func addNeedsLemma(ctx context.Context, f *formula, lemma *Lemma) error {
	link, err := lookUpOne("link", f.design.index.Links, lemma.Link)
	if err != nil {
		return err
	}
	fibers, err := f.design.fibersNamed(lemma.Needs)
	if err != nil {
		return err
	}
	routable, err := f.design.canRoute(ctx, link, fibers)
	if err != nil {
		return err
	}
	if routable {
		return fmt.Errorf("link %q has an allowed lightpath that uses none of %q", lemma.Link, lemma.Needs)
	}
	uses := f.declare(link).uses
	var usesSome Clause
	for i, fiber := range fibers {
		place, isListed := f.listed.fiberPlace[fiber]
		if !isListed {
			return fmt.Errorf("fiber %q belongs to none of the listed risks", lemma.Needs[i])
		}
		usesSome = append(usesSome, uses[place])
	}
	f.addFor(note{because: "needs", links: []network.LinkID{link}, fibers: fibers}, usesSome...)
	return nil
}
