package export

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// Proof returns a clausal certificate's formula as CNF, or its proof as DRAT or LRAT. Every clausal certificate
// exports whole: the legend has a reason, which cmd/referee confirms, for each clause of each rule.
func Proof(ctx context.Context, in *network.Instance, claim *certificate.Claim, format Format) (*File, error) {
	r := claim.Certificate
	proof := make([]solver.Clause, len(r.Proof))
	for i, step := range r.Proof {
		proof[i] = converted(step)
	}
	if format == DRAT {
		return &File{Write: func(w io.Writer) error { return solver.WriteDRAT(w, proof) }}, nil
	}
	refuted, err := claim.Refuted(in)
	if err != nil {
		return nil, err
	}
	if refuted, err = certificate.Accepting(ctx, refuted); err != nil {
		return nil, err
	}
	formula, err := formulaOf(ctx, refuted, r)
	if err != nil {
		return nil, err
	}
	if format == CNF {
		return withLegend(ctx, refuted, r, formula)
	}
	hinted, err := solver.Elaborate(ctx, formula, proof, r.Lives)
	if err != nil {
		return nil, err
	}
	return &File{Write: hinted.Write}, nil
}

func formulaOf(ctx context.Context, in *network.Instance, r *certificate.Refutation) (*solver.Formula, error) {
	variables, clauses, err := certificate.Formula(ctx, in, r)
	formula := &solver.Formula{}
	for range variables {
		formula.NewVariable(false)
	}
	for _, clause := range clauses {
		var once solver.Clause // cake_lpr takes a literal that comes twice for two
		for _, literal := range converted(clause) {
			if !slices.Contains(once, literal) {
				once = append(once, literal)
			}
		}
		formula.Add(once...)
	}
	return formula, err
}

// inert keeps a quoted name from being read as more than a comment: drat-trim takes the word cnf for the header
// wherever it stands, and CaDiCaL obeys an option.
var inert = strings.NewReplacer("cnf", `cn\u0066`, "--", `\u002d\u002d`)

func withLegend(ctx context.Context, in *network.Instance, r *certificate.Refutation, formula *solver.Formula) (*File, error) {
	legend, err := certificate.Legend(ctx, in, r)
	if err != nil {
		return nil, err
	}
	title := fmt.Sprintf("ksmart: every %d-survivable mapping of the instance %q would satisfy these clauses.", in.K, in.Name)
	guide := "The legend says what each variable means, and why each clause holds. The program `referee` confirms it."
	var comments strings.Builder
	for _, line := range slices.Concat([]string{title}, acceptedLines(in), []string{guide}, legend) {
		fmt.Fprintln(&comments, "c", inert.Replace(line))
	}
	return &File{Write: func(w io.Writer) error {
		if _, err := io.WriteString(w, comments.String()); err != nil {
			return err
		}
		return formula.WriteDIMACS(w, nil)
	}}, nil
}

func converted(clause certificate.Clause) solver.Clause {
	literals := make(solver.Clause, len(clause))
	for i, literal := range clause {
		literals[i] = solver.Literal(literal)
	}
	return literals
}
