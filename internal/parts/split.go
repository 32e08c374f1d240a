package parts

import (
	"context"
	"fmt"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// branch is a case in the tree that is being grown. It is a part until it has a fork.
type branch struct {
	instance *network.Instance
	// halvings says how small a share of the work it is thought to hold.
	halvings halvings

	fork          *fork
	avoids, takes *branch
}

// Split cuts a valid instance into n parts, or fewer if its links have too few ways to
// leave their ends. A seed reproduces it. It fails if ctx ends first.
func Split(ctx context.Context, whole *network.Instance, n int, seed uint64) (*Manifest, error) {
	if n < 1 || n > MaxParts {
		return nil, fmt.Errorf("the number of parts is %d, but must be from 1 to %d", n, MaxParts)
	}
	root := &branch{instance: whole}
	var largest graph.Heap[halvings, *branch]
	largest.Push(0, root)
	for count := 1; count < n && largest.Len() > 0; {
		_, b := largest.Pop()
		best, err := chooseFork(ctx, b.instance, b.halvings, seed)
		if err != nil {
			return nil, err
		}
		if best == nil {
			continue
		}
		b.fork = best
		b.avoids = &branch{instance: avoiding(b.instance, best.link, best.exit), halvings: b.halvings + halvingsTo(1-best.share)}
		b.takes = &branch{instance: avoiding(b.instance, best.link, best.rivals...), halvings: b.halvings + halvingsTo(best.share)}
		largest.Push(b.avoids.halvings, b.avoids)
		largest.Push(b.takes.halvings, b.takes)
		count++
	}
	m := &Manifest{Version: Version}
	m.add(root)
	return m, nil
}

func (m *Manifest) add(b *branch) {
	if b.fork == nil {
		m.Parts++
		m.Cases = append(m.Cases, Case{Part: Number(m.Parts)})
		return
	}
	splitOn := func(fiber network.FiberID) {
		m.Cases = append(m.Cases, Case{Link: b.instance.Links[b.fork.link].Name, Fiber: b.instance.Fibers[fiber].Name})
	}
	splitOn(b.fork.exit)
	m.add(b.avoids)
	// An instance cannot say that a link rides a fiber, only that it avoids the rivals.
	// To ride one of them too is an empty case, which the checker sees for itself.
	for _, rival := range b.fork.rivals {
		splitOn(rival)
	}
	m.add(b.takes)
	m.Cases = append(m.Cases, make([]Case, len(b.fork.rivals))...)
}
