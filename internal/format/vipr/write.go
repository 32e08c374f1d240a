package vipr

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
)

// Claim is what a file proves.
type Claim struct {
	// Comments are the file's first lines.
	Comments []string
	// Conclusion is an absurdity, or else the objective's lower bound from [Proof.Conclude]. It rests on no assumption.
	Conclusion *Row
	// Unit, for a bound, is what the file shows for each 1 of the objective.
	Unit *big.Rat
}

// File is a proof that is ready to be written. It has only the rows that its conclusion rests on.
type File struct {
	Claim
	variables []variable
	used      []Variable
	indexOf   []int // by variable
	// rows has the variables' bounds, then the rest of the model, and then what is derived.
	rows           []*Row
	bounds, givens int
}

// File trims the proof to a claim.
func (p *Proof) File(claim Claim) (*File, error) {
	if p.err != nil {
		return nil, p.err
	}
	if claim.Conclusion.rule <= given { // the format ends with a derived row
		claim.Conclusion = p.Add("end", Multiple{claim.Conclusion, 1})
	}
	rows := neededFor(claim.Conclusion, p.rows)
	if !slices.ContainsFunc(rows, func(row *Row) bool { return row.rule <= given }) { // viprchk cannot read a model with no rows
		filler, _ := p.Variable("filler()")
		rows = append(rows, boundOf(filler))
	}
	f := &File{Claim: claim, variables: p.variables, rows: rows, indexOf: make([]int, len(p.variables))}
	slices.SortStableFunc(f.rows, func(a, b *Row) int { return cmp.Compare(min(a.rule, assumed), min(b.rule, assumed)) })
	isUsed := make([]bool, len(p.variables))
	for index, row := range f.rows {
		row.index, row.lastUse = index, -1
		for _, reason := range row.reasons {
			reason.Row.lastUse = index
		}
		for _, t := range row.Sum {
			isUsed[t.Variable] = true
		}
		if row.rule == bounded {
			f.bounds++
		}
		if row.rule <= given {
			f.givens++
		}
	}
	for v := range Variable(len(p.variables)) {
		if isUsed[v] {
			f.indexOf[v], f.used = len(f.used), append(f.used, v)
		}
	}
	return f, nil
}

// neededFor returns those of some rows that a conclusion rests on, in order.
func neededFor(conclusion *Row, rows []*Row) []*Row {
	const needed = 1
	conclusion.lastUse = needed
	for _, row := range slices.Backward(rows) {
		for _, reason := range row.reasons {
			reason.Row.lastUse |= row.lastUse
		}
	}
	return slices.DeleteFunc(rows, func(row *Row) bool { return row.lastUse != needed })
}

// Print writes the file, with each variable and each row on a line of its own.
func (f *File) Print(to io.Writer) error {
	w := writer{bufio.NewWriterSize(to, 1<<16), f}
	for _, comment := range f.Comments {
		fmt.Fprintln(w, "%", comment)
	}
	fmt.Fprintf(w, "VER 1.0\nVAR %d\n", len(f.used))
	for _, v := range f.used {
		fmt.Fprintln(w, f.variables[v].name)
	}
	fmt.Fprintf(w, "INT %d\n", len(f.used))
	for index := range f.used {
		w.number(int64(index))
	}
	fmt.Fprint(w, "\nOBJ min\n", len(w.objective()))
	for _, t := range w.objective() {
		fmt.Fprintf(w, " %d %s", f.indexOf[t.Variable], w.inUnits(t.Times))
	}
	fmt.Fprintf(w, "\nCON %d %d\n", f.givens, f.bounds)
	for _, row := range f.rows[:f.givens] {
		if row.rule == bounded {
			fmt.Fprint(w, "nonneg:", f.variables[row.Sum[0].Variable].name)
		}
		w.row(row)
		fmt.Fprintln(w)
	}
	if f.Unit == nil {
		fmt.Fprintf(w, "RTP infeas\nSOL 0\nDER %d\n", len(f.rows)-f.givens)
		w.derivations()
	} else {
		w.bound()
	}
	return w.Flush()
}

// writer leaves it to Flush to report an error.
type writer struct {
	*bufio.Writer
	*File
}

func (w writer) objective() Sum { return w.Conclusion.Sum.Times(-1) }

func (w writer) inUnits(count int64) string {
	return new(big.Rat).Mul(w.Unit, big.NewRat(count, 1)).RatString()
}

// bound writes the last three sections. The range ends at the cost of the solution.
func (w writer) bound() {
	var cost int64
	for _, t := range w.objective() {
		cost += t.Times * w.variables[t.Variable].value
	}
	var solution Sum
	for _, v := range w.used {
		if value := w.variables[v].value; value != 0 {
			solution = append(solution, Term{v, value})
		}
	}
	least := w.inUnits(-w.Conclusion.Most)
	fmt.Fprintf(w, "RTP range %s %s\nSOL 1\nmapping", least, w.inUnits(cost))
	w.terms(solution, 1)
	fmt.Fprintf(w, "\nDER %d\n", len(w.rows)-w.givens+1)
	w.derivations()
	fmt.Fprintf(w, "%d:bound G %s OBJ { lin 1 %d %s } -1\n", len(w.rows), least, w.Conclusion.index, w.inUnits(1))
}

func (w writer) derivations() {
	for _, row := range w.rows[w.givens:] {
		fmt.Fprint(w, row.index, ":")
		w.row(row)
		switch row.rule {
		case assumed:
			fmt.Fprint(w, " { asm")
		case joined:
			fmt.Fprint(w, " { uns")
			for _, reason := range row.reasons {
				w.number(int64(reason.Row.index))
			}
		case rounded:
			w.multiples("rnd", row)
		default:
			w.multiples("lin", row)
		}
		fmt.Fprintln(w, " }", row.lastUse)
	}
}

func (w writer) multiples(rule string, row *Row) {
	fmt.Fprintf(w, " { %s %d", rule, len(row.reasons))
	for _, reason := range row.reasons {
		w.number(int64(reason.Row.index))
		if row.divisor == 1 {
			w.number(reason.Times * reason.Row.sign())
		} else {
			fmt.Fprint(w, " ", big.NewRat(reason.Times*reason.Row.sign(), row.divisor).RatString())
		}
	}
}

func (w writer) row(row *Row) {
	sense := " L"
	if row.isEquation {
		sense = " E"
	} else if row.isFlipped {
		sense = " G"
	}
	fmt.Fprint(w, row.name, sense)
	w.number(row.Most * row.sign())
	w.terms(row.Sum, row.sign())
}

func (r *Row) sign() int64 {
	if r.isFlipped {
		return -1
	}
	return 1
}

func (w writer) terms(sum Sum, sign int64) {
	w.number(int64(len(sum)))
	for _, t := range sum {
		w.number(int64(w.indexOf[t.Variable]))
		w.number(t.Times * sign)
	}
}

func (w writer) number(n int64) {
	_, _ = w.Write(strconv.AppendInt(append(w.AvailableBuffer(), ' '), n, 10))
}
