// Package exact holds the complete methods, behind one interface: a problem and a
// budget go in, and a mapping, a refutation or a bound comes out.
package exact

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// Problem is a question for an engine.
type Problem struct {
	graph *model.Residual
	start network.Mapping
}

// Survival asks whether a residual graph has a survivable mapping. The start gives
// every link a lightpath; those inside pieces keep theirs, as Theorem 3 allows.
func Survival(g *model.Residual, start network.Mapping) Problem {
	return Problem{graph: g, start: start}
}

// Outcome is what an engine has found. None of it is checked yet. The zero value says
// that the budget ran out first.
type Outcome struct {
	// Mapping survives.
	Mapping network.Mapping
	// Refutation says that no mapping does.
	Refutation *certificate.Refutation
}

// Decided reports whether the outcome holds a verdict.
func (o Outcome) Decided() bool { return o.Mapping != nil || o.Refutation != nil }

// Engine solves one problem, in as many turns as it is given.
type Engine interface {
	// Run goes on from where the last call stopped, for about budget steps.
	Run(ctx context.Context, budget work.Steps) (Outcome, error)
}
