package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/network"
)

// JudgeResult checks a saved result. Only one that counts moves needs today's mapping.
func JudgeResult(ctx context.Context, in *network.Instance, saved *format.SavedResult, today network.Mapping) *Judgment {
	j := judgeSaved(ctx, in, saved, whatItProves(in, saved), func() error { return checkResult(ctx, in, saved, today) })
	if saved.IsRepair() && !j.Valid && !j.Unfinished {
		j.Reason += "; it is a repair, so check it with the same --add, or against the repaired instance"
	}
	j.sortKeys(saved, func(key string) bool { return isChecked(in, saved, key) })
	return j
}

// judgeSaved has a result checked, and adds the details of its mapping on an instance.
func judgeSaved(ctx context.Context, in *network.Instance, saved *format.SavedResult, proves string, check func() error) *Judgment {
	j := &Judgment{Version: judgmentVersion, K: saved.K, Checked: []string{}, Unchecked: []string{}}
	if saved.TooLarge != nil {
		j.K, j.Unfinished, j.Reason = in.K, true, saved.TooLarge.Error()
		return j
	}
	if saved.Verdict == certificate.Feasible || saved.Cost != nil {
		// The check reports these errors.
		j.Mapping, _ = certificate.Resolve(in, saved.Mapping)
		_ = j.judgeLoads(in, nil)
	}
	if j.Mapping != nil && in.Continuity {
		j.Channels = channel.Of(in, saved.Mapping)
		j.Clashes, _ = certificate.Clashes(in, saved.Mapping)
	}
	if err := check(); errors.Is(err, certificate.ErrTooLarge) {
		j.Unfinished, j.Reason = true, err.Error()
	} else {
		j.conclude(ctx, proves, err)
	}
	if j.Valid && saved.Verdict == certificate.Infeasible {
		j.Refutation = saved.Certificate
	}
	j.detail(ctx, in, saved)
	return j
}

func (j *Judgment) sortKeys(saved *format.SavedResult, isChecked func(key string) bool) {
	for _, key := range saved.Keys {
		if j.Valid && isChecked(key) {
			j.Checked = append(j.Checked, key)
		} else {
			j.Unchecked = append(j.Unchecked, key)
		}
	}
}

// detail adds what a planner needs beside the checker's word on a result.
func (j *Judgment) detail(ctx context.Context, in *network.Instance, saved *format.SavedResult) {
	ctx, cancel := question.Patience(ctx)
	defer cancel()
	if j.Breach != nil {
		j.Down = partnersIn(in).outOfService(j.Down)
	}
	judged := evidence.Judged(in, &saved.Claim)
	if !j.Valid || saved.Accepted == nil { // the result's own list is not confirmed, or it has none
		var err error
		if judged, err = certificate.Accepting(ctx, model.WithK(in, saved.K)); err != nil {
			j.Accepted = in.Accepted
			return
		}
	}
	if j.Accepted = judged.Accepted; j.Mapping == nil {
		return
	}
	_ = j.judgeDiversity(judged) // the check has reported it
	if j.Valid {
		defer j.startDowntime(ctx, in)()
	}
	if j.Refutation != nil {
		j.Audit, j.Traffic = WithTraffic(ctx, judged, j.Mapping)
	}
}

// RequireUpTo refuses a valid result that does not count the failures of up to so many risks, unless that is 0.
func (j *Judgment) RequireUpTo(saved *format.SavedResult, risks int) {
	if !j.Valid || risks == 0 || (saved.Cost != nil && saved.Cost.UpTo == risks) || saved.Verdict == certificate.Infeasible {
		return
	}
	j.Valid, j.Reason = false, fmt.Sprintf("the result does not count the failures of up to %d risks", risks)
	j.Checked, j.Unchecked = []string{}, saved.Keys
}

// checkResult goes by a fault that is certain, even if another part is too large to check.
func checkResult(ctx context.Context, in *network.Instance, saved *format.SavedResult, today network.Mapping) error {
	if err := checkCostKeys(saved.Keys); err != nil {
		return err
	}
	verdictErr := certificate.Check(ctx, in, &saved.Claim)
	if saved.Cost == nil || (verdictErr != nil && !errors.Is(verdictErr, certificate.ErrTooLarge)) {
		return verdictErr
	}
	return cmp.Or(certificate.CheckCost(ctx, in, &saved.Claim, saved.Cost, today), verdictErr)
}

// costKeys gives each key of a cost the others without which it cannot be judged.
var costKeys = map[string][]string{
	"metric":          {"objective"},
	"objective":       {"metric"},
	"max_utilization": {"metric", "objective"},
	"up_to":           {"metric", "objective"},
	"moved":           {"metric", "objective"},
	"lower_bound":     {"metric", "objective", "optimal"},
	"optimal":         {"metric", "objective", "lower_bound"},
	"bound":           {"metric", "objective", "lower_bound", "optimal"},
}

// checkCostKeys refuses a part of a cost, which would otherwise pass with nobody looking at it.
func checkCostKeys(keys []string) error {
	// A repair's lower bound is on the cost of its additions, and no claim about its mapping.
	isRepair := slices.Contains(keys, "added") && !slices.Contains(keys, "metric")
	for _, key := range keys {
		if isRepair && (key == "lower_bound" || key == "optimal" || key == "bound") {
			continue
		}
		for _, needed := range costKeys[key] {
			if !slices.Contains(keys, needed) {
				return fmt.Errorf("the result has %q but no %q, so its cost is not proved", key, needed)
			}
		}
	}
	return nil
}

// isChecked reports whether the checker confirms a key of a result that it accepts.
func isChecked(in *network.Instance, saved *format.SavedResult, key string) bool {
	switch key {
	case "version", "verdict", "k", "max_k", "any_k", "max_utilization", "accepted":
		return true
	case "mapping":
		return saved.Verdict == certificate.Feasible || saved.Cost != nil
	case "flows":
		return in.HasTraffic() && in.Routing == network.OptimalRouting && (saved.Verdict == certificate.Feasible || saved.Cost != nil)
	case "certificate":
		return saved.Verdict == certificate.Infeasible || saved.MaxK != nil
	case "metric", "objective", "moved", "up_to":
		return saved.Cost != nil
	case "lower_bound", "optimal", "bound":
		return saved.Cost != nil && saved.Cost.Bound != nil
	}
	return false
}

func whatItProves(in *network.Instance, saved *format.SavedResult) string {
	proves := fmt.Sprintf("the result proves the instance %v for k=%d", saved.Verdict, saved.K)
	if saved.MaxUtilization != nil {
		in = in.WithUtilization(float64(*saved.MaxUtilization))
	}
	if in.HasTraffic() {
		proves += fmt.Sprintf(" if links may be %s%% full under %s", strconv.FormatFloat(model.LimitInPercent(in), 'f', -1, 64), RoutingName(in.Routing))
	}
	if saved.Cost != nil && saved.Cost.UpTo > 0 {
		proves += fmt.Sprintf(", and counts its failures of up to %d risks", saved.Cost.UpTo)
	}
	if saved.MaxK != nil {
		proves += ", and for no larger k"
	} else if saved.AnyK {
		proves += ", and for any larger k"
	}
	return proves
}
