package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Check returns nil only if the claim's evidence proves its verdict for the
// instance. An error that wraps ctx's, or [ErrTooLarge], says that the check was not finished.
// Any other says what is wrong; it is a [*Breach] or a [*Congestion] if a well-formed mapping does not survive.
func Check(ctx context.Context, in *network.Instance, claim *Claim) error {
	if err := in.Validate(); err != nil {
		return err
	}
	if err := claim.checkVersion(); err != nil {
		return err
	}
	switch {
	case claim.Verdict == Unknown:
		return errors.New("the verdict is unknown, so nothing is proved")
	case claim.Verdict != Feasible:
		return claim.checkCertificate(ctx, in)
	}
	if err := claim.checkMapping(ctx, in); err != nil {
		return err
	}
	if claim.MaxK != nil {
		return claim.checkCertificate(ctx, in)
	}
	return nil
}

func (claim *Claim) checkVersion() error {
	switch {
	case claim == nil:
		return errors.New("there is no result to check")
	case claim.Version < Version || claim.Version > LatestVersion():
		return fmt.Errorf("the result has version %d, and this checker knows versions up to %d", claim.Version, LatestVersion())
	}
	return nil
}

// about returns the instance that the verdict is about. A claim of the largest k
// brings its own k. A refutation may be for a smaller k than the instance's, since
// a failure of fewer risks is a failure too. Any other must have the instance's.
// A claim of the least utilization brings its own limit on that.
func (claim *Claim) about(in *network.Instance) (*network.Instance, error) {
	switch {
	case claim.MaxK == nil && !claim.AnyK:
		refutesSmallerK := claim.Verdict == Infeasible && 0 <= claim.K && claim.K < in.K
		if claim.K != in.K && !refutesSmallerK {
			return nil, fmt.Errorf("the result is for k=%d, but the instance has k=%d", claim.K, in.K)
		}
	case claim.Verdict != Feasible || claim.K < 0:
		return nil, errors.New("a largest k needs a feasible verdict and a k of 0 or more")
	case claim.MaxK != nil && (*claim.MaxK != claim.K || claim.K >= len(in.Risks())):
		return nil, fmt.Errorf("max_k is %d, but must equal k and be below the number of risks", *claim.MaxK)
	case claim.AnyK && claim.K < len(in.Risks()):
		return nil, fmt.Errorf("any_k is claimed for k=%d, but more risks can fail", claim.K)
	}
	atK := *in
	atK.K = claim.K
	switch percent := claim.MaxUtilization; {
	case percent == nil:
		return &atK, nil
	case claim.Verdict != Feasible || *percent < 0 || *percent > network.MaxPercent:
		return nil, fmt.Errorf("max_utilization needs a feasible verdict, and must be from 0 to %g", network.MaxPercent)
	default:
		return atK.WithUtilization(float64(*percent)), nil
	}
}

// judged is like [Claim.about], with the accepted failures named.
func (claim *Claim) judged(ctx context.Context, in *network.Instance) (*network.Instance, error) {
	in, err := claim.about(in)
	if err != nil {
		return nil, err
	}
	if in, err = Accepting(ctx, in); err != nil {
		return nil, err
	}
	return in, claim.checkAccepted(in)
}

// checkMapping returns a [*Breach] or a [*Congestion] only if nothing else is wrong with the claim's mapping.
func (claim *Claim) checkMapping(ctx context.Context, in *network.Instance) error {
	in, err := claim.judged(ctx, in)
	if err != nil {
		return err
	}
	mapping, err := Resolve(in, claim.Mapping)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(claim.Mapping, func(route Route) bool { return route.Return != nil }) {
		return errors.New("a result has one lightpath for each link")
	}
	if in.Continuity {
		clashes, err := Clashes(in, claim.Mapping)
		if err != nil {
			return err
		}
		if len(clashes) > 0 {
			return clashes[0]
		}
	}
	return checkSurvivable(ctx, in, mapping, claim.Flows, nil)
}

func (claim *Claim) checkCertificate(ctx context.Context, in *network.Instance) error {
	refuted, err := claim.Refuted(in)
	if err != nil {
		return err
	}
	if refuted, err = Accepting(ctx, refuted); err != nil {
		return err
	}
	if claim.MaxK == nil { // or else the list is that of its mapping's k
		if err := claim.checkAccepted(refuted); err != nil {
			return err
		}
	}
	return checkRefutation(ctx, newDesign(refuted), newBudget(), claim.Certificate)
}

// Refuted returns the instance, with its k, that the claim's certificate has to refute.
func (claim *Claim) Refuted(in *network.Instance) (*network.Instance, error) {
	in, err := claim.about(in)
	switch {
	case err != nil:
		return nil, err
	case claim.Certificate == nil:
		return nil, errors.New("the result has no certificate of infeasibility")
	case claim.MaxK != nil:
		in.K++
		if claim.MaxUtilization != nil { // the largest k is that of the limit that was lifted
			in = in.WithUtilization(network.MaxPercent)
		}
	case claim.Verdict != Infeasible:
		return nil, errors.New("the result does not say infeasible")
	}
	return in, nil
}
