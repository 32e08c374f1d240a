package certificate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Accepting returns the instance that means the same as a valid one, and names all failures that it
// accepts. If that is in itself, it does no work. Otherwise it lists the least unavoidable failures of
// up to k risks, which takes about as long as checking a mapping, and longer the more there are.
//
// The failure of no risks is never accepted: routers that are apart already stay a fault.
func Accepting(ctx context.Context, in *network.Instance) (*network.Instance, error) {
	if !in.AcceptUnavoidable {
		return in, nil
	}
	named := *in
	named.AcceptUnavoidable, named.Accepted = false, slices.Clone(in.Accepted)
	searched := named
	if in.HasDiversity() { // which is judged under single risks even if k is 0
		searched.K = max(in.K, 1)
	}
	u := newUnavoidable(&searched)
	found, err := u.list(ctx)
	if err != nil {
		return nil, err
	}
	for _, failure := range leastOf(found) {
		named.Accepted = append(named.Accepted, u.riskNames(failure))
	}
	return &named, nil
}

// leastOf returns, in order, each of some sorted failures that holds no other.
func leastOf(failures [][]network.RiskID) (least [][]network.RiskID) {
	slices.SortFunc(failures, func(a, b []network.RiskID) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	startingAt := map[network.RiskID][][]network.RiskID{}
	for _, failure := range failures {
		if len(failure) == 0 {
			return nil
		}
		holdsOneAt := func(risk network.RiskID) bool {
			return slices.ContainsFunc(startingAt[risk], func(other []network.RiskID) bool { return isSubset(other, failure) })
		}
		if !slices.ContainsFunc(failure, holdsOneAt) {
			least, startingAt[failure[0]] = append(least, failure), append(startingAt[failure[0]], failure)
		}
	}
	return least
}

// checkAccepted confirms that a claim which lists accepted failures lists just the instance's.
func (claim *Claim) checkAccepted(in *network.Instance) error {
	if claim.Accepted != nil && !slices.EqualFunc(inOrder(claim.Accepted), inOrder(in.Accepted), slices.Equal) {
		return fmt.Errorf("the result accepts other failures than the instance does: %d of them, against %d", len(claim.Accepted), len(in.Accepted))
	}
	return nil
}

func inOrder(failures [][]string) [][]string {
	sorted := make([][]string, len(failures))
	for i, failure := range failures {
		sorted[i] = slices.Sorted(slices.Values(failure))
	}
	slices.SortFunc(sorted, slices.Compare)
	return slices.CompactFunc(sorted, slices.Equal)
}

// requireJudged confirms that a mapping has to survive some risks at once.
func (d *design) requireJudged(failure []network.RiskID) error {
	if d.acceptance.Accepts(failure) {
		return fmt.Errorf("the failure of %q is accepted", d.riskNames(failure))
	}
	return d.requireWithinK(len(failure))
}
