package explain

import (
	"context"
	"errors"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// withLimits returns the instance in which only some fibers keep their limits.
func withLimits(in *network.Instance, fibers []network.FiberID, continuity bool) *network.Instance {
	easier := in.WithoutLimits()
	easier.Continuity = continuity
	for _, fiber := range fibers {
		easier.Fibers[fiber].Wavelengths = in.Fibers[fiber].Wavelengths
	}
	return easier
}

// shrinkLimits finds out whether continuity is needed, and then which limits are.
func (t *tester) shrinkLimits(ctx context.Context, m *model.Model) (full []network.FiberID, continuity bool, err error) {
	links, full, continuity := allLinks(m), m.Fillable(), m.Continuity
	var continuityErr error
	if continuity {
		var converted bool
		converted, continuityErr = insist(func(turns int) (bool, error) {
			return t.refutes(ctx, m.Like(withLimits(m.Instance, full, false)), links, turns)
		})
		continuity = !converted
	}
	full, err = shrink(ctx, full, func(ctx context.Context, full []network.FiberID, turns int) (bool, []network.FiberID, error) {
		infeasible, err := t.refutes(ctx, m.Like(withLimits(m.Instance, full, continuity)), links, turns)
		return infeasible, evidence.Full(t.refuted, t.refutation), err
	}, evidence.Full(t.refuted, t.refutation))
	return full, continuity, errors.Join(continuityErr, err)
}
