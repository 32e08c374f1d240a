// Package export writes models and proofs for other people's solvers and checkers.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Format is a kind of file.
type Format string

// The formats. DRAT, LRAT and VIPR are for proofs only, MPS and LP for models only.
const (
	CNF  Format = "cnf"
	MPS  Format = "mps"
	LP   Format = "lp"
	DRAT Format = "drat"
	LRAT Format = "lrat"
	VIPR Format = "vipr"
)

// File is ready to be written.
type File struct {
	Write func(io.Writer) error
	// Residual is the graph that a model is of.
	Residual *model.Residual
}

// Model returns a model that is satisfiable exactly when the instance is feasible.
func Model(ctx context.Context, in *network.Instance, format Format, settings search.Settings) (*File, error) {
	in, err := certificate.Accepting(ctx, in)
	if err != nil {
		return nil, err
	}
	m := model.New(in)
	limitsCanBind := len(m.Fillable()) > 0
	if limitsCanBind || in.HasTraffic() || in.HasDiversity() { // they couple the links, so Theorem 3 fails
		settings.Reduce = search.None
	}
	s := search.New(m.Whole(), settings)
	s.Contract(ctx)
	s.ContractPieces(ctx)
	if s.Err != nil {
		return nil, s.Err
	}
	g := s.Residual
	header := []string{
		fmt.Sprintf("ksmart: satisfiable exactly when the instance %q has a %d-survivable mapping.", in.Name, in.K),
		fmt.Sprintf("It holds %d of %d links, among %d pieces of %d routers.", len(g.Edges), len(in.Links), g.Size(), len(in.Routers)),
		"A link's lightpath lies within the fibers that it uses and those that cannot fail.",
		"Variables that are not listed below are auxiliary.",
	}
	if limitsCanBind {
		header = slices.Insert(header, 1, "The mapping must fit the fibers' wavelengths, so nothing is contracted.")
	}
	if in.HasTraffic() {
		percent := model.LimitInPercent(in)
		header = slices.Insert(header, 1, fmt.Sprintf("After each failure the demands must fill no link above %.15g%%, so nothing is contracted.", percent))
	}
	if in.HasDiversity() {
		header = slices.Insert(header, 1, "No one risk may take down two diverse links, so nothing is contracted.")
	}
	header = slices.Insert(header, 1, acceptedLines(in)...)
	if limitsCanBind && in.Continuity {
		header = append(header, "A link that is given too few channels has room on all of its fibers for the lowest free ones.")
	}
	file := &File{Residual: g}
	if format == CNF {
		file.Write, err = cnf(ctx, g, header)
	} else {
		file.Write, err = rows(ctx, g, header, format)
	}
	if errors.Is(err, work.ErrTooLarge) {
		return nil, fmt.Errorf("a complete model of %d links on %d fibers for k=%d is too large to export; `solve` needs none", len(g.Edges), len(in.Fibers), in.K)
	}
	return file, err
}

func acceptedLines(in *network.Instance) (lines []string) {
	for _, failure := range in.Accepted {
		lines = append(lines, fmt.Sprintf("The failure %q is accepted, and so is any that holds it.", failure))
	}
	return lines
}

func cnf(ctx context.Context, g *model.Residual, header []string) (func(io.Writer) error, error) {
	clauses, err := encode.AsClauses(ctx, g.Instance, g.Members)
	if err != nil {
		return nil, err
	}
	return func(w io.Writer) error { return clauses.Formula.WriteDIMACS(w, slices.Concat(header, clauses.Legend)) }, nil
}

func rows(ctx context.Context, g *model.Residual, header []string, format Format) (func(io.Writer) error, error) {
	rows, err := encode.AsRows(ctx, g.Instance, g.Members)
	if err != nil {
		return nil, err
	}
	comments := slices.Concat(header, []string{"A link uses a fiber if any of the bracketed columns is 1."}, rows.Legend)
	if format == LP {
		return func(w io.Writer) error { return rows.Program.WriteLP(w, comments) }, nil
	}
	return func(w io.Writer) error { return rows.Program.WriteMPS(w, comments) }, nil
}
