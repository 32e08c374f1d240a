package certificate

import (
	"context"
	"errors"
)

// addDiverseLemma says of each listed risk that it does not take down both of two diverse links, unless
// it kills an end of both. In a mapping's solution, down is true only of a risk that does take a link down.
func addDiverseLemma(_ context.Context, f *formula, lemma *Lemma) error {
	links, err := f.design.diverseLinksNamed(lemma.Diverse)
	if err != nil {
		return err
	}
	if len(links) != 2 {
		return errors.New("a lemma on diverse links has two")
	}
	f.declare(links[0])
	f.declare(links[1])
	first := len(f.clauses)
	for place := range f.listed.risks {
		if mustKeepApart(f.design.Instance, &f.listed.risks[place], links...) {
			f.add(-f.links[links[0]].down[place], -f.links[links[1]].down[place])
		}
	}
	f.explain(first, note{because: "diverse", links: links})
	return nil
}
