package traffic

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/network"
)

// margin is the share by which a peak in floating point may be off.
const margin = 1e-9

// Judge tells in which states the traffic fits under optimal routing and one limit on utilization.
// One goroutine may use it at a time.
type Judge struct {
	layer    *Layer
	limit    network.Utilization
	balancer *balancer
	steps    work.Steps

	known  []*Bottleneck // by the ids of the memo's inequalities
	totals []Weight      // likewise; 0 between uses
}

// NewJudge returns a judge for a limit.
func (l *Layer) NewJudge(limit network.Utilization) *Judge {
	return &Judge{layer: l, limit: limit, balancer: newBalancer(l)}
}

// Limit goes on under another limit.
func (j *Judge) Limit(limit network.Utilization) { j.limit, j.known = limit, nil }

// Steps returns the work done so far.
func (j *Judge) Steps() work.Steps { return j.steps + j.balancer.steps + j.balancer.paths.steps }

// Recall is like [Judge.Test], but answers only from what has been learned, and reports whether it could.
func (j *Judge) Recall(s State) (exceeded *Bottleneck, isKnown bool) {
	m := &j.layer.memo
	m.lock.Lock()
	defer m.lock.Unlock()
	j.catchUp()
	j.steps += 2
	if f := m.findings[s.Key()]; f != nil && f.fitsAt <= j.limit {
		return nil, true
	} else if f != nil && f.tightest != nil && j.known[f.tightest.id].IsExceededIn(s) {
		return j.known[f.tightest.id], true
	}
	fits, tried := m.hasHarder(s, j.limit)
	if j.steps += work.Steps(tried / 16); fits {
		return nil, true
	}
	exceeded = j.mostExceeded(s)
	return exceeded, exceeded != nil
}

// catchUp takes in the memo's new inequalities. The caller holds the lock.
func (j *Judge) catchUp() {
	for _, q := range j.layer.memo.inequalities[len(j.known):] {
		j.known = append(j.known, q.under(j.limit))
		j.steps += 8
	}
	j.totals = append(j.totals, make([]Weight, max(0, len(j.known)-len(j.totals)))...)
}

// mostExceeded returns the known bottleneck whose slack a state exceeds by the largest share, or nil.
// The caller holds the lock.
func (j *Judge) mostExceeded(s State) (worst *Bottleneck) {
	for _, link := range s.Down {
		for _, w := range j.layer.memo.onLink[link] {
			j.totals[w.id] += w.weight
		}
		j.steps += work.Steps(len(j.layer.memo.onLink[link]) / 32)
	}
	least := 1.0
	for id, b := range j.known {
		if total := j.totals[id]; total > b.Slack && b.holdsIn(s) {
			if share := float64(b.Slack) / float64(total+1); worst == nil || share < least {
				worst, least = b, share
			}
		}
	}
	clear(j.totals)
	j.steps += work.Steps(len(j.known) / 32)
	return worst
}

// Test returns a bottleneck that a state exceeds, or nil if its traffic fits. The error is ctx's, or
// [ErrTooClose].
func (j *Judge) Test(ctx context.Context, s State) (*Bottleneck, error) {
	if exceeded, isKnown := j.Recall(s); isKnown {
		return exceeded, nil
	}
	if err := j.balance(ctx, s); err != nil {
		return nil, err
	}
	if exceeded, isKnown := j.Recall(s); isKnown {
		return exceeded, nil
	}
	return nil, ErrTooClose
}

// balance lowers a state's peak until it is safely within the limit, or as far as it goes, and notes
// what that shows. It leaves the routing in the balancer.
func (j *Judge) balance(ctx context.Context, s State) error {
	b, m := j.balancer, &j.layer.memo
	base, err := j.base(ctx)
	if err != nil {
		return err
	}
	b.start(s, base)
	if from, isStranded := b.stranded(); isStranded {
		m.note(s, Never, m.inequalityOf(b, b.lengthsAround(from), s.Dead))
		return nil
	}
	isLeast, err := b.lower(ctx, float64(j.limit)/float64(network.Full)*(1-2*margin), work.Unlimited)
	if err != nil {
		return err
	}
	fitsAt := LimitFor(b.peak * (1 + margin))
	if !isLeast {
		m.note(s, min(fitsAt, j.limit), nil)
		return nil
	}
	// The lengths give the peak exactly, which settles a tie with the limit.
	tightest := m.inequalityOf(b, b.dualLengths(), s.Dead)
	if needs := tightest.Needs(s.Down); float64(needs) >= b.peak*float64(network.Full)*(1-margin) {
		fitsAt = needs
	}
	m.note(s, fitsAt, tightest)
	return nil
}

// base returns trees that are good while nothing is down.
func (j *Judge) base(ctx context.Context) ([]arc, error) {
	b, m := j.balancer, &j.layer.memo
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.base != nil {
		return m.base, nil
	}
	b.start(State{}, nil)
	if _, err := b.lower(ctx, 0, tuning.BaseEffort); err != nil {
		return nil, err
	}
	if err := b.shorten(ctx, tuning.BaseEffort); err != nil {
		return nil, err
	}
	m.base = slices.Clone(b.next)
	return m.base, nil
}
