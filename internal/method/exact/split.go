package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/method/relax"
	"github.com/ksmart/ksmart/internal/method/reroute"
	"github.com/ksmart/ksmart/network"
)

// worker expands one case of a tree at a time.
type worker struct {
	tree       *Tree
	relaxation *relax.Relaxation
	shortener  *reroute.Shortener // nil if rerouting cannot solve the problem
	mending    work.Steps         // of the shortener, while cases were waiting
	diving     work.Steps         // of the relaxation
	annealed   int
	err        error // why it cannot go on, other than that its context has ended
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
	w.mend(ctx)
	if w.isClosed(n) {
		return nil
	}
	if paused || !w.split(ctx, n) {
		return []*node{n}
	}
	if w.isDiveDue() {
		w.dive(ctx, n.state)
	}
	return slices.DeleteFunc(slices.Clone(n.cases[:]), func(c *node) bool { return c == nil || c.state == nil })
}

func (w *worker) isClosed(n *node) bool { return n.proof.Least >= w.tree.cutoff() }

// solve raises the bound of the loaded case, and reports whether it was cut short.
func (w *worker) solve(ctx context.Context, n *node, effort relax.Effort, budget work.Steps) (paused bool) {
	result, err := w.relaxation.Solve(ctx, w.tree.cutoff(), effort, budget)
	w.tree.offerRelaxed(ctx, result.Plan)
	if ctx.Err() == nil {
		w.err = cmp.Or(w.err, err)
	}
	if result.Value > n.proof.Value && result.Least >= n.proof.Least {
		n.proof = result.Proof
	}
	return err != nil || result.Paused
}

// mend shares some roundings of the flow, and anneals for a share of the work done so far.
func (w *worker) mend(ctx context.Context) {
	if w.shortener == nil {
		return
	}
	roundings := make([]network.Mapping, tuning.SharedRoundings)
	for i := range roundings {
		roundings[i] = w.relaxation.Rounded(i > 0)
	}
	w.tree.roundings.Store(&roundings)
	before := w.shortener.Steps()
	w.anneal(ctx, w.relaxation.Steps().Times(tuning.MendingShare)-w.mending)
	w.mending += w.shortener.Steps() - before
}

// anneal returns early with a better plan.
func (w *worker) anneal(ctx context.Context, budget work.Steps) {
	next := func() network.Mapping {
		roundings := *w.tree.roundings.Load()
		w.annealed++
		return roundings[(w.annealed-1)%len(roundings)]
	}
	_ = w.shortener.Anneal(ctx, next, budget) // it only fails as ctx ends
	w.tree.offer(w.shortener.Best)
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
