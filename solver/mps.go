package solver

import "io"

// WriteMPS writes the program in free MPS, as cbc, lp_solve and glpsol read it.
// Comments are treated as by [Formula.WriteDIMACS]. A program with no rows or no
// binaries gets one that changes nothing.
func (p *Program) WriteMPS(w io.Writer, comments []string) error {
	p, err := p.padded()
	if err != nil {
		return err
	}
	out := &printer{out: w}
	for line := range commentLines(comments) {
		out.text("* ").text(line).endLine()
	}
	// Without the word FREE, cbc reads short names as fixed MPS.
	out.text("NAME ksmart FREE\nROWS\n N cost\n")
	for i, row := range p.rows {
		kind := [...]string{AtMost: " L r", AtLeast: " G r", Exactly: " E r"}[row.relation]
		if !out.text(kind).number(int64(i)).endLine() {
			return out.err
		}
	}
	p.writeMPSColumns(out)
	out.text("RHS\n")
	for i, row := range p.rows {
		if row.bound != 0 && !out.text(" rhs r").number(int64(i)).text(" ").number(row.bound).endLine() {
			return out.err
		}
	}
	// Readers disagree on the default bounds of an integer column.
	out.text("BOUNDS\n")
	for i, column := range p.columns {
		if !out.text(" UP bound ").column(Column(i)).text(" ").number(column.upper).endLine() {
			return out.err
		}
	}
	return out.text("ENDATA\n").flush()
}

func (p *printer) column(c Column) *printer { return p.text("x").number(int64(c)) }

func (p *Program) writeMPSColumns(out *printer) {
	const startIntegers, endIntegers = " marker 'MARKER' 'INTORG'\n", " marker 'MARKER' 'INTEND'\n"
	out.text("COLUMNS\n")
	for i, entries := range p.transposed() {
		column := p.columns[i]
		if column.binary && (i == 0 || !p.columns[i-1].binary) {
			out.text(startIntegers)
		}
		// Even a zero cost is written, since it declares a column that is in no row.
		if !out.text(" ").column(Column(i)).text(" cost ").number(column.cost).endLine() {
			return
		}
		for _, e := range entries {
			out.text(" ").column(Column(i)).text(" r").number(int64(e.row)).text(" ").number(e.coefficient).endLine()
		}
		if column.binary && (i == len(p.columns)-1 || !p.columns[i+1].binary) {
			out.text(endIntegers)
		}
	}
}

type entry struct {
	row         int
	coefficient int64
}

// transposed lists the coefficients by column.
func (p *Program) transposed() [][]entry {
	counts := make([]int, len(p.columns))
	for _, row := range p.rows {
		for _, term := range row.terms {
			counts[term.Column]++
		}
	}
	byColumn, free := make([][]entry, len(p.columns)), make([]entry, p.size)
	for i, count := range counts {
		byColumn[i], free = free[:0:count], free[count:]
	}
	for i, row := range p.rows {
		for _, term := range row.terms {
			byColumn[term.Column] = append(byColumn[term.Column], entry{i, term.Coefficient})
		}
	}
	return byColumn
}
