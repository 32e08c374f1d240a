package solver

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ksmart/ksmart/internal/testkit/shared"
)

var awkwardComments = []string{
	"", " ", "plain", "Zürich – 東京", "bad \xff bytes \x00\x1a\x7f", `back\slash *\ \* /`,
	"a\np cnf 1 1\n0\r0\u2028 0", "x\nMaximize\nEnd\rENDATA\nOBJSENSE\n MAX", "Minimize obj: x0 Subject To",
	"--quiet=true", "link a --quiet=true", strings.Repeat("é", 3000), strings.Repeat("End ", 1000),
}

func writeFile(t *testing.T, name string, write func(io.Writer, []string) error, comments []string) string {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text, comments); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(text.String()) {
		if len(line) > 255 || !utf8.ValidString(line) {
			t.Fatalf("%s has the line %q", name, line)
		}
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// outputOf ignores the exit code, which solvers use for their verdicts.
func outputOf(t *testing.T, name string, arguments ...string) string {
	t.Helper()
	output, _ := exec.CommandContext(t.Context(), shared.Program(t, name), arguments...).CombinedOutput()
	return string(output)
}

func TestCadicalReadsDIMACS(t *testing.T) {
	for seed := range 10 {
		f := new(Formula)
		growFormula(seeded(seed), f, seed, 6*seed)
		output := outputOf(t, "cadical", writeFile(t, "f.cnf", f.WriteDIMACS, awkwardComments))
		want := map[Status]string{Satisfiable: "\ns SATISFIABLE", Unsatisfiable: "\ns UNSATISFIABLE"}[statusByBruteForce(f)]
		// Had it obeyed a comment, it would be quiet.
		if !strings.Contains(output, want) || !strings.Contains(output, "statistics") {
			t.Errorf("seed %d: want %q in\n%s", seed, want, output)
		}
	}
}

func TestOnlyTheHeaderOfDIMACSSaysCNF(t *testing.T) {
	var text strings.Builder
	err := new(Formula).WriteDIMACS(&text, []string{`link "a cnf 1 1"`, "next"})
	if want := `c link "a cn\u0066 1 1"` + "\nc next\np cnf 0 0\n"; err != nil || text.String() != want {
		t.Errorf("got %q and the error %v, want %q", text.String(), err, want)
	}
}

var (
	reportedCost  = regexp.MustCompile(`(?:Objective value:|Value of objective function:|Objective:  cost =) +(\S+)`)
	reportedEmpty = regexp.MustCompile(`(?:is|proven|relaxation|says) infeasible|INTEGER EMPTY`)
)

// allReadAlike gives both formats to every program that reads them.
func allReadAlike(t *testing.T, p *Program, comments []string, status Status, cost int64) {
	t.Helper()
	mps, lp := writeFile(t, "p.mps", p.WriteMPS, comments), writeFile(t, "p.lp", p.WriteLP, comments)
	report := filepath.Join(t.TempDir(), "report") // glpsol deletes its output first, so that must be no device
	for _, command := range [][]string{
		{"cbc", mps, "-solve"},
		{"cbc", lp, "-solve"},
		{"lp_solve", "-fmps", mps, "-S1"},
		{"glpsol", "--freemps", mps, "-o", report},
		{"glpsol", "--lp", lp, "-o", report},
	} {
		output := outputOf(t, command[0], command[1:]...)
		if command[0] == "glpsol" {
			written, err := os.ReadFile(report)
			if err != nil {
				t.Fatal(err)
			}
			output += string(written)
		}
		agrees := reportedEmpty.MatchString(output) == (status == Unsatisfiable)
		if agrees && status == Satisfiable {
			match := append(reportedCost.FindStringSubmatch(output), "", "")
			got, err := strconv.ParseFloat(match[1], 64)
			agrees = err == nil && got == float64(cost)
		}
		if !agrees {
			t.Errorf("%v: want status %d and cost %d in\n%s", command, status, cost, output)
		}
	}
}

func TestSolversReadProgramsAlike(t *testing.T) {
	t.Parallel()
	for name, want := range degeneratePrograms {
		t.Run(name, func(t *testing.T) {
			p := new(Program)
			want.build(p)
			allReadAlike(t, p, nil, want.status, want.cost)
		})
	}
	for seed := range 6 {
		p := new(puzzle)
		p.grow(seeded(seed), 5, 3, 5)
		p.grow(seeded(seed+10), 5, 3, 5)
		cost, status := p.optimum()
		allReadAlike(t, &p.Program, awkwardComments, status, cost)
	}
}

func TestSolversReadLongRowsAndLegends(t *testing.T) {
	t.Parallel()
	p := new(Program)
	var terms []Term
	for i := range int64(300) {
		terms = append(terms, Term{p.NewBinary(1000 - i), -1000})
	}
	p.Add(terms, Exactly, -2000)
	allReadAlike(t, p, slices.Repeat([]string{"x0: a line of a legend"}, 100_000), Satisfiable, 701+702)
}

func TestWriteDRAT(t *testing.T) {
	var text strings.Builder
	if err := WriteDRAT(&text, []Clause{{1, -20}, {3}, {}}); err != nil || text.String() != "1 -20 0\n3 0\n0\n" {
		t.Errorf("got %q and error %v", text.String(), err)
	}
}

func TestWritersReportAFailedWrite(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	for _, size := range []int{4, 30} {
		f, p := pigeonhole(size), torusFlows(seeded(0), 4, size, size, func() int64 { return 1 })
		for i, err := range []error{
			f.WriteDIMACS(closed, nil), WriteDRAT(closed, slices.Collect(f.clausesFrom(0))), p.WriteMPS(closed, nil), p.WriteLP(closed, nil),
		} {
			if !errors.Is(err, io.ErrClosedPipe) {
				t.Errorf("writer %d at size %d: got error %v", i, size, err)
			}
		}
	}
}
