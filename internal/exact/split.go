package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/relax"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
)

// worker expands one case of a tree at a time.
type worker struct {
	tree       *Tree
	relaxation *relax.Relaxation
	shortener  *reroute.Shortener // nil if rerouting cannot solve the problem
}

func (t *Tree) newWorker(seed uint64) *worker {
	w := &worker{tree: t, relaxation: relax.New(t.basis, seed)}
	if m := t.problem.Rerouted(); m != nil {
		w.shortener = reroute.NewShortener(m, t.goal, t.problem.start, seed)
	}
	return w
}

func (w *worker) steps() work.Steps {
	if w.shortener == nil {
		return w.relaxation.Steps()
	}
	return w.relaxation.Steps() + w.shortener.Steps()
}

// expand tightens a case and splits it. It returns the cases that are then open: itself,
// if the budget or ctx ended first.
func (w *worker) expand(ctx context.Context, n *node, budget work.Steps) []*node {
	r, effort := w.relaxation, relax.Thorough
	if n.state == nil {
		r.Start(w.tree.problem.start.Mapping)
	} else {
		r.Load(n.state)
	}
	if n.depth > 0 {
		budget = work.Unlimited // only the root takes long enough to be worth pausing
	} else {
		effort = relax.Exhaustive
	}
	paused := w.solve(ctx, n, effort, budget)
	if w.isClosed(n) {
		return nil
	}
	n.state = r.Save()
	w.mend(ctx, n)
	if w.isClosed(n) {
		return nil
	}
	if paused || !w.split(ctx, n) {
		return []*node{n}
	}
	return slices.DeleteFunc(slices.Clone(n.cases[:]), func(c *node) bool { return c == nil || c.state == nil })
}

func (w *worker) isClosed(n *node) bool { return n.proof.Least >= w.tree.cutoff() }

// solve raises the bound of the loaded case, and reports whether it was cut short.
func (w *worker) solve(ctx context.Context, n *node, effort relax.Effort, budget work.Steps) (paused bool) {
	result, err := w.relaxation.Solve(ctx, w.tree.cutoff(), effort, budget)
	w.tree.offer(result.Plan)
	if result.Value > n.proof.Value && result.Least >= n.proof.Least {
		n.proof = result.Proof
	}
	return err != nil || result.Paused
}

// mend reroutes from roundings of the flow, for a share of the work done so far.
func (w *worker) mend(ctx context.Context, n *node) {
	r, s := w.relaxation, w.shortener
	for try := 0; s != nil && !w.isClosed(n); try++ {
		budget := work.Steps(tuning.MendingShare*float64(r.Steps())) - s.Steps()
		if budget < work.Steps(tuning.LeastMend*len(w.tree.problem.start.Mapping)) {
			return
		}
		if s.Mend(ctx, r.Rounded(try > 0), budget) != nil {
			return
		}
		w.tree.offer(s.Best)
	}
}

// split tries a few facts, and keeps the two cases of the one that raises both bounds most.
// It reports false if ctx ended first.
func (w *worker) split(ctx context.Context, n *node) bool {
	best := math.Inf(-1)
	for _, doubt := range w.tree.shortlist(w.relaxation.Doubts()) {
		var cases [2]*node
		var gains [2]float64
		for side := range cases {
			c := &node{proof: n.proof, depth: n.depth + 1}
			w.relaxation.Load(n.state, relax.Case{Fact: doubt.Fact, IsTrue: side == 1})
			if w.solve(ctx, c, relax.Quick, work.Unlimited) {
				return n.cases[0] != nil
			}
			if !w.isClosed(c) {
				c.state = w.relaxation.Save()
			}
			gain := min(c.proof.Value, float64(w.tree.cutoff())-0.9) - n.proof.Value
			cases[side], gains[side] = c, max(0, min(gain/w.tree.basis.MeanCost(), tuning.GreatestGain))
		}
		w.tree.record(doubt, gains)
		closed := w.isClosed(cases[0]) && w.isClosed(cases[1])
		if score := scoreOf(gains); score > best || closed {
			best, n.split, n.cases = score, doubt.Fact, cases
		}
		if closed {
			break
		}
	}
	return true
}

// scoreOf favors a split that raises the bound on both sides.
func scoreOf(gains [2]float64) float64 { return (gains[0] + 0.01) * (gains[1] + 0.01) }

// history holds, for each fact that was tried, what each side gained for a unit of flow moved.
type history map[relax.Fact]trials

type trials struct {
	count int
	gains [2]float64 // in all
}

func movedBy(d relax.Doubt) [2]float64 { return [2]float64{max(d.Truth, 0.05), max(1-d.Truth, 0.05)} }

func (t *Tree) record(d relax.Doubt, gains [2]float64) {
	t.lock.Lock()
	defer t.lock.Unlock()
	past := t.history[d.Fact]
	past.count++
	for side, moved := range movedBy(d) {
		past.gains[side] += gains[side] / moved
	}
	t.history[d.Fact] = past
}

// shortlist takes half of the facts to try by their past gains, and half by their stakes.
func (t *Tree) shortlist(doubts []relax.Doubt) []relax.Doubt {
	t.lock.Lock()
	defer t.lock.Unlock()
	promise := func(d relax.Doubt) float64 {
		past, moved := t.history[d.Fact], movedBy(d)
		if past.count == 0 {
			return 0
		}
		return scoreOf([2]float64{past.gains[0] / float64(past.count) * moved[0], past.gains[1] / float64(past.count) * moved[1]})
	}
	novelty := func(d relax.Doubt) float64 { return d.Stake / float64(1+t.history[d.Fact].count) }
	slices.SortStableFunc(doubts, func(a, b relax.Doubt) int {
		return cmp.Or(cmp.Compare(promise(b), promise(a)), cmp.Compare(b.Stake, a.Stake))
	})
	slices.SortStableFunc(doubts[min(len(doubts), (tuning.Trials+1)/2):], func(a, b relax.Doubt) int { return cmp.Compare(novelty(b), novelty(a)) })
	return doubts[:min(len(doubts), tuning.Trials)]
}
