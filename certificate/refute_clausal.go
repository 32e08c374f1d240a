package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// checkClausal accepts a proof that the formula of some lemmas has no solution.
//
// The clauses are built from the instance and the lemmas, and never read from the
// certificate. Any survivable mapping would give them a solution, as [formula] explains.
func checkClausal(ctx context.Context, d *design, b *budget, r *Refutation) error {
	f, err := buildFormula(ctx, d, b, r, nil)
	if err != nil {
		return err
	}
	return checkProof(ctx, f, r.Proof, r.Lives)
}

// Formula returns the clauses that a clausal refutation's proof starts from, and
// their number of variables. The proof's walls are among them. It checks those and the lemmas,
// but not the rest of the proof.
func Formula(ctx context.Context, in *network.Instance, r *Refutation) (variables int, clauses []Clause, err error) {
	f, err := formulaWithWalls(ctx, in, r, nil)
	if err != nil {
		return 0, nil, err
	}
	return int(f.variables), f.clauses, nil
}

func formulaWithWalls(ctx context.Context, in *network.Instance, r *Refutation, l *legend) (*formula, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if r == nil || r.Kind != Clausal {
		return nil, errors.New("the certificate is not a clausal one")
	}
	in, err := Accepting(ctx, in)
	if err != nil {
		return nil, err
	}
	f, err := buildFormula(ctx, newDesign(in), newBudget(), r, l)
	if err != nil {
		return nil, err
	}
	for _, step := range r.Proof {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if g, fibers := f.wallOf(step); g != nil {
			f.addFor(note{because: "wall", links: []network.LinkID{g.link}, fibers: fibers}, slices.Clone(step)...)
		}
	}
	return f, nil
}

func buildFormula(ctx context.Context, d *design, b *budget, r *Refutation, l *legend) (*formula, error) {
	// Dropping the wavelengths only makes the instance easier, and it is needed: the path clauses
	// take any fiber to be usable, so no lemma may rest on one that is too narrow.
	d = d.withRules(d.WithoutLimits())
	listed, err := readListing(d, r.Risks)
	if err != nil {
		return nil, err
	}
	stations, err := readStations(d, listed, r.Stations)
	if err != nil {
		return nil, err
	}
	f := newFormula(d, b, listed, stations, l)
	if f.bottlenecks, err = readBottlenecks(ctx, d, b, r.Bottlenecks); err != nil {
		return nil, err
	}
	if r.Drawing != nil {
		if f.drawing, err = readDrawing(d, listed, r.Drawing); err != nil {
			return nil, fmt.Errorf("the drawing: %w", err)
		}
		f.tree = f.drawing.spanningTree()
	}
	for i := range r.Lemmas {
		if err := addLemma(ctx, f, &r.Lemmas[i]); err != nil {
			return nil, fmt.Errorf("lemma %d: %w", i+1, err)
		}
	}
	return f, nil
}
