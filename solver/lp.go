package solver

import "io"

// termsPerLine keeps a line of the longest terms within 255 bytes.
const termsPerLine = 6

// WriteLP writes the program in CPLEX LP format, as cbc and glpsol read it.
// Comments and empty programs are treated as by [Program.WriteMPS].
func (p *Program) WriteLP(w io.Writer, comments []string) error {
	p, err := p.padded()
	if err != nil {
		return err
	}
	out := &printer{out: w}
	for line := range commentLines(comments) {
		out.text(`\ `).text(line).endLine()
	}
	// Zero costs are written too, so that readers number the columns as we do.
	costs := make([]Term, len(p.columns))
	for i, column := range p.columns {
		costs[i] = Term{Column(i), column.cost}
	}
	out.text("Minimize\n cost:").sum(costs).text("\nSubject To\n")
	for i, row := range p.rows {
		relation := [...]string{AtMost: " <= ", AtLeast: " >= ", Exactly: " = "}[row.relation]
		out.text(" r").number(int64(i)).text(":").sum(row.terms).text(relation).number(row.bound).endLine()
	}
	heading := "Bounds\n"
	for i, column := range p.columns {
		if !column.binary {
			out.text(heading).text(" 0 <= ").column(Column(i)).text(" <= ").number(column.upper).endLine()
			heading = ""
		}
	}
	heading = "Binaries\n"
	for i, column := range p.columns {
		if column.binary {
			out.text(heading).text(" ").column(Column(i)).endLine()
			heading = ""
		}
	}
	return out.text("End\n").flush()
}

func (p *printer) sum(terms []Term) *printer {
	for i, term := range terms {
		if i > 0 && i%termsPerLine == 0 {
			p.endLine()
		}
		if term.Coefficient < 0 {
			p.text(" - ").number(-term.Coefficient)
		} else {
			p.text(" + ").number(term.Coefficient)
		}
		p.text(" ").column(term.Column)
	}
	return p
}
