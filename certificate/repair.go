package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// CheckRepair judges the result of a repair against the instance as it was before. For a feasible verdict it
// returns nil only if the additions are on offer at the cost that is shown, the claim holds once they
// are made, and any Bound proves the lower bound. For an infeasible one, it returns nil only if
// nothing on offer is a repair. Its errors are as those of [Check].
//
// A lower bound above 0 that has no Bound is only compared with the cost.
func CheckRepair(ctx context.Context, in *network.Instance, offer *Offer, claim *Claim, repair *Repair) error {
	m, err := newMarket(ctx, in, offer)
	switch {
	case err != nil:
		return err
	case claim == nil || repair == nil:
		return errors.New("there is no repair to check")
	case repair.Add != offer.Add:
		return fmt.Errorf("the result adds %q, but %q are on offer", repair.Add, offer.Add)
	case claim.K != in.K || claim.MaxK != nil || claim.AnyK || claim.MaxUtilization != nil:
		return fmt.Errorf("a repair is for the instance's k of %d, and for its limit on utilization", in.K)
	case repair.Bound != nil && repair.Bound.Folded:
		return errOnlyCountsFold
	case claim.Verdict == Infeasible:
		return m.checkUnrepairable(ctx, claim, repair)
	}
	repaired, cost, err := m.repaired(repair.Added)
	if err != nil {
		return err
	}
	if repair.Cost != cost.Length() {
		return fmt.Errorf("the cost is %v, but the additions add up to %v", repair.Cost, cost.Length())
	}
	unit := m.unit()
	figures := &Cost{Metric: "additions", Objective: repair.Cost, LowerBound: repair.LowerBound, Optimal: repair.Optimal, Bound: repair.Bound}
	if err := checkFigures(figures, int64(cost/unit), unit); err != nil {
		return err
	}
	if err := Check(ctx, repaired, claim); err != nil || repair.Bound == nil {
		return err
	}
	return m.checkBound(ctx, repair.Bound)
}

// CheckRepairBound returns nil only if no repair on offer costs less than bound.Least units: see
// [Repair.Bound]. Each need of the bound must be right, even if no case uses it.
func CheckRepairBound(ctx context.Context, in *network.Instance, offer *Offer, bound *Bound) error {
	m, err := newMarket(ctx, in, offer)
	if err != nil {
		return err
	}
	if bound == nil || bound.Least < 0 {
		return errors.New("there is no bound of 0 or more to check")
	}
	if bound.Folded {
		return errOnlyCountsFold
	}
	return m.checkBound(ctx, bound)
}

// Repaired returns the instance with a result's additions made, if they are on offer. Its new links and
// fibers come after its own, and it names all failures that it accepts. With no additions, it just validates the offer.
func (o *Offer) Repaired(ctx context.Context, in *network.Instance, added []Added) (*network.Instance, error) {
	m, err := newMarket(ctx, in, o)
	if err != nil {
		return nil, err
	}
	repaired, _, err := m.repaired(added)
	return repaired, err
}

func (m *market) checkBound(ctx context.Context, bound *Bound) error {
	if err := m.checkCases(ctx, &bound.Argument, new(bound.Least-1)); err != nil {
		return fmt.Errorf("the lower bound is not proved: %w", err)
	}
	return nil
}

// checkUnrepairable takes a certificate by itself as a need that nothing helps with.
func (m *market) checkUnrepairable(ctx context.Context, claim *Claim, repair *Repair) error {
	if len(repair.Added) > 0 || repair.Cost != 0 || repair.LowerBound != 0 || repair.Optimal || (repair.Bound != nil && repair.Bound.Least != 0) {
		return errors.New("a result that finds no repair has no additions, and no cost")
	}
	if err := claim.checkVersion(); err != nil {
		return err
	}
	if err := claim.checkAccepted(m.in); err != nil {
		return err
	}
	if claim.Certificate != nil {
		if err := Check(ctx, m.in, claim); err != nil {
			return err
		}
	}
	switch {
	case repair.Bound != nil:
		return m.checkCases(ctx, &repair.Bound.Argument, nil)
	case claim.Certificate != nil:
		return m.checkCases(ctx, &Argument{Limits: []Limit{{Need: &Need{Certificate: claim.Certificate}}}, Cases: []Case{{Limits: []int{0}, Tolls: []int64{1}}}}, nil)
	}
	return errors.New("the result has no evidence that nothing on offer repairs the instance")
}
