package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// JudgeRepair checks the saved answer of a repair against the instance as it was before. It returns an
// error if the offer is not valid, or the result is malformed or no repair.
func JudgeRepair(ctx context.Context, in *network.Instance, offer *certificate.Offer, saved *format.SavedResult) (*Judgment, error) {
	if _, err := offer.Repaired(ctx, in, nil); err != nil && !work.EndedBy(ctx, err) {
		return nil, err
	}
	repair, err := saved.Repair()
	if tooLarge := cmp.Or(saved.TooLarge, err); errors.Is(tooLarge, certificate.ErrTooLarge) {
		return JudgeResult(ctx, in, &format.SavedResult{TooLarge: tooLarge}, nil), nil
	} else if err != nil {
		return nil, err
	}
	repaired, _ := offer.Repaired(ctx, in, repair.Added) // the check reports this error
	j := judgeSaved(ctx, cmp.Or(repaired, in), saved, whatARepairProves(saved, repair), func() error {
		return certificate.CheckRepair(ctx, in, offer, &saved.Claim, repair)
	})
	if j.Repaired = repaired; repaired != nil {
		j.Added = repair.Added
	}
	j.sortKeys(saved, func(key string) bool {
		switch key {
		case "lower_bound", "optimal":
			return repair.Bound != nil || repair.LowerBound == 0
		}
		return slices.Contains([]string{"add", "added", "cost", "bound"}, key) || isChecked(in, saved, key)
	})
	return j, nil
}

func whatARepairProves(saved *format.SavedResult, repair *certificate.Repair) string {
	if saved.Verdict == certificate.Infeasible {
		return fmt.Sprintf("the result proves that no %s on offer can make the instance feasible for k=%d", strings.ReplaceAll(string(repair.Add), ",", " or "), saved.K)
	}
	shown := func(cost float64) string { return strconv.FormatFloat(cost, 'f', -1, 64) }
	proves := fmt.Sprintf("the result proves the instance feasible for k=%d with additions that cost %s", saved.K, shown(repair.Cost))
	switch {
	case repair.Bound == nil:
		return proves
	case repair.Optimal:
		return proves + ", and with none that cost less"
	}
	return proves + ", and with none that cost less than " + shown(repair.LowerBound)
}
