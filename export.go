package ksmart

import (
	"context"
	"errors"
	"io"

	"github.com/ksmart/ksmart/internal/question/export"
	"github.com/ksmart/ksmart/network"
)

// ProofFormat is a kind of file that other people's checkers read.
type ProofFormat string

// The formats of proofs.
const (
	// FormatVIPR holds a bound, or any refutation but a clausal one, together with its integer program.
	FormatVIPR ProofFormat = "vipr"
	// FormatCNF is the formula of a clausal refutation. FormatLRAT and FormatDRAT prove it unsatisfiable.
	FormatCNF  ProofFormat = "cnf"
	FormatLRAT ProofFormat = "lrat"
	FormatDRAT ProofFormat = "drat"
)

// ExportOptions say what [ExportProof] writes.
type ExportOptions struct {
	Format ProofFormat
	// From is today's mapping, which a bound on [Moves] needs.
	From network.Mapping
	_    struct{}
}

// ExportProof writes a result's evidence for an outside checker, as `verify export --result` does.
//
// It writes nothing if the format cannot hold the evidence, or if ctx ends first. The error then
// names what would do: another format, or [Options.Portable].
func ExportProof(ctx context.Context, w io.Writer, instance *network.Instance, result *Result, options ExportOptions) error {
	if result == nil {
		return errors.New("there is no result to export")
	}
	if err := instance.Validate(); err != nil {
		return err
	}
	evidence := export.Evidence{Claim: &result.Claim, Cost: result.ClaimedCost(), Today: options.From}
	file, err := evidence.As(ctx, instance, export.Format(options.Format))
	if err != nil {
		return err
	}
	return file.Write(w)
}
