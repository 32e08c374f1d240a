package solver

import (
	"io"
	"iter"
	"slices"
	"strings"
)

// WriteDIMACS writes the formula in DIMACS CNF. Comments may hold any text: long
// lines are broken, blank ones dropped, and control characters become spaces.
// The word cnf is spelled cn\u0066, since drat-trim takes it for the header even in a comment.
func (f *Formula) WriteDIMACS(w io.Writer, comments []string) error {
	return f.writeDIMACS(w, comments, unchanged)
}

func (f *Formula) writeDIMACS(w io.Writer, comments []string, rename func(Literal) Literal) error {
	if err := f.checkFrom(0); err != nil {
		return err
	}
	out := &printer{out: w}
	escaped := strings.ReplaceAll(strings.Join(comments, "\n"), "cnf", `cn\u0066`)
	for line := range commentLines([]string{escaped}) {
		out.text("c ")
		// CaDiCaL obeys a comment whose first dash begins an option.
		if _, rest, _ := strings.Cut(line, "-"); strings.HasPrefix(rest, "-") {
			out.text("- ")
		}
		out.text(line).endLine()
	}
	out.text("p cnf ").number(int64(f.Variables())).text(" ").number(int64(len(f.ends))).endLine()
	return writeClauses(out, f.clausesFrom(0), rename)
}

// WriteDRAT writes a proof in the text form of DRAT.
func WriteDRAT(w io.Writer, proof []Clause) error {
	return writeClauses(&printer{out: w}, slices.Values(proof), unchanged)
}

func writeClauses(out *printer, clauses iter.Seq[Clause], rename func(Literal) Literal) error {
	for clause := range clauses {
		for _, l := range clause {
			out.number(int64(rename(l))).text(" ")
		}
		if !out.text("0").endLine() {
			break
		}
	}
	return out.flush()
}

func unchanged(l Literal) Literal { return l }
