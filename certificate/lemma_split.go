package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// forbidSplit deals a cut's links into at most k blocks, and says that some block shares no risk.
//
// If each block had a risk that takes down all of its links and kills no spared router, those
// risks would be a failure that takes the cut down. A block of one exposed link always has
// such a risk, listed or not, so it is left out of the clause.
func (f *formula) forbidSplit(ctx context.Context, c cut, split Split) error {
	if len(split) != len(c.links) {
		return fmt.Errorf("a split has %d entries for a cut of %d links", len(split), len(c.links))
	}
	if len(split) > 0 && slices.Min(split) != slices.Max(split) && !f.design.acceptance.IsEmpty() {
		return errors.New("a split of several blocks names no failure, and some are accepted")
	}
	blocks := make([][]network.LinkID, min(f.design.K, len(c.links)))
	for i, block := range split {
		if block < 0 || block >= len(blocks) {
			return fmt.Errorf("a split uses block %d, but may have only %d blocks", block, len(blocks))
		}
		blocks[block] = append(blocks[block], c.links[i])
	}
	blocks = slices.DeleteFunc(blocks, func(block []network.LinkID) bool { return len(block) == 0 })
	var someUnshared Clause
	for _, block := range blocks {
		if len(block) == 1 && f.design.isExposed(block[0]) {
			continue
		}
		someUnshared = append(someUnshared, -f.sharedBy(c, block))
	}
	f.addFor(note{because: "split", cut: c, blocks: blocks}, someUnshared...)
	return f.budget.check(ctx)
}

// blockKey names a set of links, with a set of spared routers.
type blockKey string

// sharedBy returns the variable of a block. In a mapping's solution it is true just if, for some
// listed risk that kills no spared router, down is true of every link in the block.
func (f *formula) sharedBy(c cut, block []network.LinkID) Literal {
	key := blockKey(fmt.Sprint(slices.Sorted(slices.Values(block)), slices.Sorted(slices.Values(c.spared))))
	if shared, known := f.shared[key]; known {
		return shared
	}
	shared := f.newVariable(note{is: "shared", links: block, cut: cut{spared: c.spared}})
	f.shared[key] = shared
	for place := range f.listed.risks {
		if c.isExcusedBy(&f.listed.risks[place]) {
			continue
		}
		clause := append(make(Clause, 0, 1+len(block)), shared)
		for _, link := range block {
			clause = append(clause, -f.links[link].down[place])
		}
		f.add(clause...)
	}
	return shared
}
