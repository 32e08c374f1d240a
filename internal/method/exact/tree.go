package exact

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method"
	"github.com/ksmart/ksmart/internal/method/relax"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Branch, cut and price. Each case gets a bound from its relaxation, and the case with
// the least bound is split on a fact that its flow leaves in doubt. Roundings of the flow,
// mended by rerouting, give the mappings. The tree is itself the evidence for the bound.

// node is one case.
type node struct {
	proof relax.Proof  // its own, or an ancestor's if that is stronger
	state *relax.State // while it is open; nil at the root until that is begun
	depth int

	split relax.Fact
	cases [2]*node // once it is split: the fact is false; it holds
}

// least returns the bound that the node and the cases beneath it prove.
func (n *node) least() route.Cost {
	if n.cases[0] == nil {
		return n.proof.Least
	}
	return max(n.proof.Least, min(n.cases[0].least(), n.cases[1].least()))
}

func (n *node) written(m *model.Model, least route.Cost) *relax.Writer {
	w := relax.NewWriter(m)
	n.write(w, least)
	return w
}

// write adds as little of the tree as proves a bound.
func (n *node) write(w *relax.Writer, least route.Cost) {
	if n.proof.Least >= least {
		w.Leaf(&n.proof)
		return
	}
	w.Split(n.split)
	for _, c := range n.cases {
		c.write(w, least)
	}
}

// rank orders the open cases, most urgent first.
type rank int64

// Tree is the engine that needs no other program, and proves bounds.
type Tree struct {
	problem Problem
	goal    route.Objective // where any answer will do, hops still steer the relaxation
	seed    uint64
	workers []*worker
	basis   *relax.Basis
	root    *node
	// roundings are those of the latest flow, for workers that have no case to mend.
	roundings atomic.Pointer[[]network.Mapping]

	lock    sync.Mutex
	changed sync.Cond // a case has been opened or finished
	open    graph.Heap[rank, *node]
	busy    int // cases being worked on
	size    int
	best    model.Plan
	// cost is that of the cheapest plan for the graph, which is best unless the problem does not admit it.
	cost    route.Cost
	history history
}

// NewTree returns an engine that searches on the given number of goroutines.
func NewTree(p Problem, seed uint64, workers int) *Tree {
	t := &Tree{problem: p, seed: seed, workers: make([]*worker, max(1, workers)), goal: p.goal, cost: relax.Impossible, history: history{}}
	if p.isOptimizing() {
		t.offer(p.start)
	} else {
		t.goal = route.Hops(p.graph.Model)
	}
	t.changed.L = &t.lock
	return t
}

// Run implements [method.Method]. The budget is for each worker. With ctx's error, the outcome
// is still the best so far.
func (t *Tree) Run(ctx context.Context, budget work.Steps) (method.Outcome, error) {
	if t.root == nil {
		question := relax.Question{Graph: t.problem.graph, Goal: t.goal, Excused: t.problem.excused, Portable: t.problem.portable}
		if !t.problem.whole {
			question.Frozen = t.problem.start.Mapping
		}
		basis, err := relax.NewBasis(ctx, question)
		if err != nil {
			return method.Outcome{Plan: t.best}, err
		}
		t.basis, t.root = basis, &node{proof: basis.Untolled()}
		t.reopen(t.root)
	}
	turn, endTurn := context.WithCancel(ctx)
	defer endTurn()
	workers := work.Group{Stop: endTurn}
	for i := range t.workers {
		workers.Go(func() error {
			err := t.work(turn, i, budget)
			if t.isFinished() || t.cutoff() == 0 {
				endTurn()
			}
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		return method.Outcome{}, err
	}
	return t.outcome(), ctx.Err()
}

func (t *Tree) outcome() method.Outcome {
	m, least := t.problem.graph.Model, min(t.cost, t.root.least())
	outcome := method.Outcome{Plan: t.best, Final: least == t.cost || t.isFinished() || t.size > tuning.MostTreeBytes}
	if t.problem.isOptimizing() {
		outcome.Bound = &certificate.Bound{Least: int64(least), Argument: t.root.written(m, least).Argument}
	} else if least == relax.Impossible {
		w := t.root.written(m, least)
		outcome.Refutation = &certificate.Refutation{Kind: certificate.Cases, Argument: w.Argument}
		if t.problem.excused != nil {
			outcome.Core = w.Failures()
		}
	}
	return outcome
}

// Steps returns the work of the busiest worker so far.
func (t *Tree) Steps() (most work.Steps) {
	for _, w := range t.workers {
		if w != nil {
			most = max(most, w.steps())
		}
	}
	return most
}

// work takes open cases until its budget is spent or none is left.
func (t *Tree) work(ctx context.Context, index int, budget work.Steps) error {
	spent := work.Steps(0)
	for spent < budget && ctx.Err() == nil {
		n, finished := t.take(t.roundings.Load() == nil)
		if finished {
			break
		}
		if t.workers[index] == nil {
			t.workers[index] = t.newWorker(t.seed + uint64(index))
		}
		w := t.workers[index]
		before := w.steps()
		if n == nil {
			w.anneal(ctx, tuning.IdleAnnealing)
		} else {
			t.expand(ctx, w, n, budget-spent)
		}
		if spent += 1 + w.steps() - before; w.err != nil {
			return w.err
		}
	}
	return nil
}

// expand hands the case back even if the worker panics, since others may be waiting for it.
func (t *Tree) expand(ctx context.Context, w *worker, taken *node, budget work.Steps) {
	var open []*node
	defer func() { t.finish(taken, open) }()
	open = w.expand(ctx, taken, budget)
}

// take returns an open case. While others are at work on all of them, it returns nil or waits.
func (t *Tree) take(wait bool) (n *node, finished bool) {
	t.lock.Lock()
	defer t.lock.Unlock()
	for {
		for t.open.Len() > 0 && t.size <= tuning.MostTreeBytes {
			_, n := t.open.Pop()
			t.size -= n.state.Size()
			if n.proof.Least < t.cost {
				t.busy++
				return n, false
			}
			n.state = nil
		}
		if t.busy == 0 || !wait {
			return nil, t.busy == 0
		}
		t.changed.Wait()
	}
}

// finish puts back what is still open of a case that was taken.
func (t *Tree) finish(taken *node, open []*node) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if !slices.Contains(open, taken) {
		taken.state = nil
	}
	for _, n := range open {
		t.reopen(n)
	}
	t.busy--
	t.changed.Broadcast()
}

func (t *Tree) reopen(n *node) {
	t.size += n.proof.Size() + n.state.Size()
	// Among equal bounds the deeper case comes first, since it is nearer to a mapping.
	const depths = 256
	order := rank(min(n.proof.Least, math.MaxInt64/depths))*depths - rank(min(n.depth, depths-1))
	if !t.problem.isOptimizing() { // every case must be closed, whatever its bound
		order = rank(min(n.proof.Least, math.MaxInt32)) - rank(n.depth)<<32
	}
	t.open.Push(order, n)
}

func (t *Tree) isFinished() bool {
	t.lock.Lock()
	defer t.lock.Unlock()
	return t.open.Len() == 0 && t.busy == 0
}

// offer keeps a plan that the problem admits, if it is the cheapest so far.
func (t *Tree) offer(plan model.Plan) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if plan.Mapping == nil {
		return
	}
	if t.best.Mapping == nil || !t.problem.isOptimizing() || t.goal.Total(plan.Mapping) < t.goal.Total(t.best.Mapping) {
		t.best = plan
	}
	t.cost = min(t.cost, t.costOf(plan))
}

// offerRelaxed takes a plan for the graph. No bound can rise above its cost, even if the problem does not admit it.
func (t *Tree) offerRelaxed(ctx context.Context, plan model.Plan) {
	if plan.Mapping == nil || t.problem.admits(ctx, &plan) {
		t.offer(plan)
		return
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	t.cost = min(t.cost, t.costOf(plan))
}

func (t *Tree) costOf(plan model.Plan) route.Cost {
	if !t.problem.isOptimizing() {
		return 0 // no case can beat that
	}
	return t.goal.Total(plan.Mapping)
}

// IsUnrefutable reports whether the graph has a plan. That need not be one for the problem.
func (t *Tree) IsUnrefutable() bool { return t.cutoff() != relax.Impossible }

// cutoff returns the bound at which a case is closed.
func (t *Tree) cutoff() route.Cost {
	t.lock.Lock()
	defer t.lock.Unlock()
	return t.cost
}
