package cover

import (
	"context"
	"math"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
)

// branching is a depth-first search for a proof that a part costs at least some target. More sets leave
// its closed cases closed, so it goes on from where it stopped.
type branching struct {
	*part
	target int
	proved int // by the leaves so far
	root   node
	path   []*node // from the root to the present case
}

// node is a case. Taking an element is tried first, since that leads to a cover sooner.
type node struct {
	leaf           Case
	split          *member
	taken, leftOut *node
	// objective and value are the program's, and the split's in it. They are for the members' histories.
	objective, value float64
}

// history is how much the objective has risen on average, for each unit by which splits moved a member's value.
type history struct{ sum, splits float64 }

func (h history) mean() float64 { return (h.sum + tuning.UntriedRise) / (h.splits + 1) }

// margin is more than the noise in the costs and the rounding of tolls take off a bound.
const margin = 0.02

func newBranching(p *part, target int) *branching {
	for _, m := range p.members {
		p.program.SetBounds(m.column, 0, 1)
	}
	b := &branching{part: p, target: target, proved: math.MaxInt}
	b.path = []*node{&b.root}
	return b
}

// run reports whether the proof is complete. If not, it may have settled the part with a cheaper cover.
func (b *branching) run(ctx context.Context, budget work.Steps) bool {
	cutoff := float64(b.target-1) + margin
	for end := b.program.Steps + budget; len(b.path) > 0 && b.program.Steps < end && ctx.Err() == nil; {
		status := b.program.Solve(cutoff, tuning.PivotsPerCall)
		if status == simplex.Stopped {
			continue
		}
		here := b.path[len(b.path)-1]
		leaf, least := b.bound(status)
		if least < b.target && status == simplex.CutOff {
			cutoff = math.Inf(1)
			continue
		}
		b.remember(status)
		if least >= b.target {
			here.leaf, b.proved = leaf, min(b.proved, least)
			b.backtrack()
			continue
		}
		if here.split = b.mostDoubtful(); here.split == nil {
			if status == simplex.Optimal {
				b.settle(b.taken())
			}
			return false
		}
		here.taken, here.objective, here.value = &node{}, b.program.Objective(), b.program.Value(here.split.column)
		b.program.SetBounds(here.split.column, 1, 1)
		b.path = append(b.path, here.taken)
	}
	return len(b.path) == 0
}

// remember notes what the last split has done to the objective.
func (b *branching) remember(status simplex.Status) {
	if len(b.path) < 2 || status == simplex.Infeasible {
		return
	}
	parent := b.path[len(b.path)-2]
	h, moved := &parent.split.whenTaken, 1-parent.value
	if parent.leftOut != nil {
		h, moved = &parent.split.whenLeftOut, parent.value
	}
	h.sum, h.splits = h.sum+max(0, b.program.Objective()-parent.objective)/moved, h.splits+1
}

// backtrack goes to the next case that is open, if there is one.
func (b *branching) backtrack() {
	for b.path = b.path[:len(b.path)-1]; len(b.path) > 0; b.path = b.path[:len(b.path)-1] {
		parent := b.path[len(b.path)-1]
		if parent.leftOut == nil {
			parent.leftOut = &node{}
			b.program.SetBounds(parent.split.column, 0, 0)
			b.path = append(b.path, parent.leftOut)
			return
		}
		b.program.SetBounds(parent.split.column, 0, 1)
	}
}

const nearlyWhole = 1e-6

// mostDoubtful returns the member with a fractional value whose split promises most on both sides, or nil.
func (b *branching) mostDoubtful() (split *member) {
	most := 0.0
	for _, m := range b.members {
		value := b.program.Value(m.column)
		if value < nearlyWhole || value > 1-nearlyWhole {
			continue
		}
		promise := value * (1 - value) * m.whenTaken.mean() * m.whenLeftOut.mean()
		if split == nil || promise > most {
			split, most = m, promise
		}
	}
	return split
}

func (b *branching) taken() (taken []*member) {
	for _, m := range b.members {
		if b.program.Value(m.column) > 1-nearlyWhole {
			taken = append(taken, m)
		}
	}
	return taken
}

// bound rounds the program's prices to tolls, and returns what they prove.
func (b *branching) bound(status simplex.Status) (leaf Case, least int) {
	total := int64(0)
	for _, m := range b.members {
		m.pays = Weight * int64(m.cost)
	}
	for at, row := range b.rows {
		price := b.program.ReducedCost(b.program.Slack(simplex.Row(at)))
		if status == simplex.Infeasible { // far enough along the ray, any bound is passed
			price = b.program.Ray(simplex.Row(at)) * 1e6
		}
		amount := int64(price * Weight)
		if amount <= 0 {
			continue
		}
		leaf.Tolls, total = append(leaf.Tolls, Toll{row.set, amount}), total+amount*int64(row.least)
		for _, m := range row.members {
			m.pays -= amount
		}
	}
	for _, m := range b.members {
		lower, upper := b.program.Bounds(m.column)
		total += min(m.pays*int64(lower), m.pays*int64(upper))
	}
	return leaf, int((total + Weight - 1) / Weight)
}

// listed appends the cases of a complete tree.
func (n *node) listed(cases []Case) []Case {
	if n.split == nil {
		return append(cases, n.leaf)
	}
	return n.taken.listed(n.leftOut.listed(append(cases, Case{IsSplit: true, Element: n.split.Element})))
}
