package parts

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// halvings is the logarithm of a share of the work, in thousandths of a halving.
type halvings int64

func halvingsTo(share float64) halvings { return halvings(-1000 * math.Log2(share)) }

func (h halvings) share() float64 { return math.Exp2(-float64(h) / 1000) }

// branch is a case in the tree that is being grown. It is a part until it has a fork.
type branch struct {
	instance *network.Instance
	size     halvings     // how small a share of the work it is thought to hold
	stakes   exact.Stakes // of the last probe above it

	fork                  *fork
	bansFirst, bansRivals *branch
}

// Split cuts a valid instance into n parts, or fewer if its links have too few choices.
// A seed reproduces it. It fails if ctx ends first.
func Split(ctx context.Context, whole *network.Instance, n int, seed uint64) (*Manifest, error) {
	if n < 1 || n > MaxParts {
		return nil, fmt.Errorf("the number of parts is %d, but must be from 1 to %d", n, MaxParts)
	}
	whole, err := certificate.Accepting(ctx, whole)
	if err != nil {
		return nil, err
	}
	root := &branch{instance: whole}
	var largest graph.Heap[halvings, *branch]
	largest.Push(0, root)
	for count := 1; count < n && largest.Len() > 0; {
		_, b := largest.Pop()
		if err := b.grow(ctx, seed); err != nil {
			return nil, err
		}
		if b.fork != nil {
			largest.Push(b.bansFirst.size, b.bansFirst)
			largest.Push(b.bansRivals.size, b.bansRivals)
			count++
		}
	}
	m := &Manifest{Version: Version}
	m.add(root)
	return m, nil
}

// grow forks a part, if it can.
func (b *branch) grow(ctx context.Context, seed uint64) (err error) {
	m := requirement.Provable(model.New(b.instance)) // what ECMP blames is no cut
	if share := b.size.share(); share >= tuning.LeastProbedShare {
		budget := min(tuning.MostProbe, tuning.ProbePerSize*work.Steps(len(m.Links))*work.Steps(len(m.Fibers)))
		if b.stakes, err = search.Probe(ctx, m, work.Steps(share*float64(budget)), seed); err != nil {
			return err
		}
	}
	if b.fork, err = chooseFork(ctx, m, b.stakes); b.fork == nil || err != nil {
		return err
	}
	b.bansFirst, b.bansRivals = b.side(b.fork.share(), b.fork.first), b.side(1-b.fork.share(), b.fork.rivals...)
	return nil
}

func (b *branch) side(share float64, bans ...ban) *branch {
	side := &branch{instance: b.instance, size: b.size + halvingsTo(share), stakes: b.stakes}
	for link, fibers := range fibersByLink(bans) {
		side.instance = avoiding(side.instance, link, fibers)
	}
	return side
}

func (m *Manifest) add(b *branch) {
	if b.fork == nil {
		m.Parts++
		m.Cases = append(m.Cases, Case{Part: Number(m.Parts)})
		return
	}
	m.Cases = append(m.Cases, b.fork.first.split)
	m.add(b.bansFirst)
	for _, rival := range b.fork.rivals {
		m.Cases = append(m.Cases, rival.split)
	}
	m.add(b.bansRivals)
	for _, rival := range slices.Backward(b.fork.rivals) {
		m.Cases = append(m.Cases, rival.empty)
	}
}
