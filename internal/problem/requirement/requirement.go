// Package requirement is the table of what a mapping must meet, beyond the rules of each link.
//
// Most requirements come down to one form: some sets of links may not all be down together.
// Rerouting prices such a set, a formula forbids it and a relaxation limits it, whichever
// requirement named it. All three get their sets from here.
package requirement

import (
	"context"
	"iter"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// table lists every requirement. The checker has a rule of its own for each.
var table = [...]Requirement{Connected, Wavelengths, Carried, Diverse}

// The requirements.
var (
	Connected   Requirement = connected{}
	Wavelengths Requirement = wavelengths{}
	Carried     Requirement = carried{}
	Diverse     Requirement = diverse{}
)

// Requirement is one thing that an instance can ask of its mappings.
type Requirement interface {
	// IsAsked reports whether an instance asks for it.
	IsAsked(*network.Instance) bool
	// Couples reports whether a piece's lightpaths can keep other links from meeting it. Theorems
	// 1 and 3 then fail, so it is never judged on a contracted graph.
	Couples() bool
	// Dropped returns the instance without it, which is easier. It does not change its argument.
	Dropped(*network.Instance) *network.Instance
	// Fit reports whether a plan meets it while nothing fails, and adds to the plan whatever it
	// assigns beside lightpaths. It may miss an assignment, so false proves nothing.
	Fit(m *model.Model, plan *model.Plan, hints []channel.Choice) bool
	// NewInspector returns what judges it under failures, or nil if those cannot break it.
	NewInspector(*model.Model) Inspector
}

// Inspector finds the failures after which a mapping does not meet a requirement. One
// goroutine may use it at a time.
type Inspector interface {
	// Inspect returns some such failures, and none only if there are none. With each it blames a small set
	// of the links that are down: no mapping that meets the requirement lets a failure take down all of them.
	// Under ECMP that is only a guess, so a proof must be sought for [Provable].
	Inspect(ctx context.Context, g *model.Residual, mapping network.Mapping) ([]violation.Violation, error)
	// Steps returns the work done so far.
	Steps() work.Steps
}

// askedOf yields the requirements of an instance.
func askedOf(in *network.Instance) iter.Seq[Requirement] {
	return func(yield func(Requirement) bool) {
		for _, r := range table {
			if r.IsAsked(in) && !yield(r) {
				return
			}
		}
	}
}

// Coupled reports whether an instance has a requirement under which no piece may be frozen.
func Coupled(in *network.Instance) bool {
	for r := range askedOf(in) {
		if r.Couples() {
			return true
		}
	}
	return false
}

// Uncoupled returns the easier instance that k-SMART decides.
func Uncoupled(in *network.Instance) *network.Instance {
	for r := range askedOf(in) {
		if r.Couples() {
			in = r.Dropped(in)
		}
	}
	return in
}

// Provable returns a model whose inspectors blame only sets that truly may not be down. It is m, or
// else an easier one, whose plans need not meet m's requirements.
func Provable(m *model.Model) *model.Model {
	if !m.HasTraffic() || m.Routing == network.OptimalRouting {
		return m
	}
	easier := *m.Instance
	easier.Routing = network.OptimalRouting
	return m.Like(&easier)
}

// OnlyCarried returns the easier instance whose links need lightpaths that fit and are diverse, and
// need survive nothing.
func OnlyCarried(in *network.Instance) *network.Instance {
	return Connected.Dropped(Carried.Dropped(in))
}

// Fit returns a mapping as a plan, if it meets every requirement while nothing fails.
func Fit(m *model.Model, mapping network.Mapping, hints []channel.Choice) (plan model.Plan, fits bool) {
	plan.Mapping = mapping
	for r := range askedOf(m.Instance) {
		if !r.Fit(m, &plan, hints) {
			return plan, false
		}
	}
	return plan, true
}

// Meet returns a mapping of [Uncoupled] as a plan, if it also meets the requirements that couple.
func Meet(ctx context.Context, m *model.Model, mapping network.Mapping) (plan model.Plan, isMet bool, err error) {
	if plan, isMet = Fit(m, mapping, nil); !isMet {
		return plan, false, nil
	}
	found, err := panelOf(m, Requirement.Couples).Inspect(ctx, m.Whole(), mapping)
	return plan, len(found) == 0 && err == nil, err
}
