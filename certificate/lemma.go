package certificate

import (
	"context"
	"errors"
)

// lemmaForms is the table of lemmas. A lemma has the first form that reads all of its keys.
var lemmaForms = []struct {
	reads keys
	// add confirms the lemma, and adds clauses that the solution of every survivable mapping satisfies.
	add func(context.Context, *formula, *Lemma) error
}{
	{keys{"cut", "spared", "splits", "failures", "bottleneck"}, addCutLemma},
	{keys{"link", "needs"}, addNeedsLemma},
	{keys{"uncrossed", "odd"}, addUncrossedLemma},
	{keys{"diverse"}, addDiverseLemma},
}

func addLemma(ctx context.Context, f *formula, lemma *Lemma) error {
	has := lemma.keys()
	for _, form := range lemmaForms {
		if !has.within(form.reads) {
			continue
		}
		if err := form.add(ctx, f, lemma); err != nil {
			return err
		}
		return f.budget.check(ctx)
	}
	return errors.New("it mixes the keys of a cut, of a link's needs, of uncrossed links and of diverse ones")
}
