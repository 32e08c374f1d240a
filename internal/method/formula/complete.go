package formula

// A model for other solvers cannot be tightened later, so it must hold everything:
// either every split of every minimal cut, which is small for few routers, or a
// proof of connectivity for every failure, which is small for a low k. Only the second can leave
// out an accepted failure of several risks, since a split does not say which risks make it happen.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// completion is a theory with the failures, if any, that it leaves to be encoded one by one.
type completion struct {
	*Theory
	graph    *model.Residual
	failures [][]network.RiskID
}

// complete plans a model of at most limit literals or nonzeros, given what a
// proof of connectivity takes for each link. The extra links must be routable.
func complete(ctx context.Context, g *model.Residual, extra []network.LinkID, perLink, limit float64) (*completion, error) {
	if g.HasDiversity() && g.Size() < len(g.Routers) {
		return nil, errors.New("the instance has diverse links, so no routers may be merged into pieces")
	}
	const perLinkAndFiber = 20
	limit -= 4 * float64(len(g.DiversePairs)) * float64(len(g.Risks))
	limit -= perLinkAndFiber * float64(len(g.Edges)) * float64(len(g.Fibers)+len(g.Risks))
	byFailures := failureCount(g) * float64(len(g.Edges)) * (perLink + 2*float64(min(g.K, len(g.Risks))))
	c := newCompletion(g, extra)
	if limit > 0 && g.Acceptance.IsEmpty() && c.addAllCuts(ctx, min(limit, max(byFailures, limit/100))) {
		return c, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if byFailures > limit {
		return nil, work.ErrTooLarge
	}
	c = newCompletion(g, extra)
	for vertex := range model.Vertex(g.Size()) { // redundant, but a great help to solvers
		for _, cut := range g.CutsAround([]model.Vertex{vertex}) {
			c.Watch(cut)
		}
	}
	c.failures = failuresOf(g)
	return c, nil
}

func newCompletion(g *model.Residual, extra []network.LinkID) *completion {
	c := &completion{Theory: NewTheory(g.Model), graph: g}
	if len(g.Edges)+len(g.DiversePairs) > 0 {
		c.List(graph.AllIDs[network.RiskID](len(g.Risks))...)
	}
	c.mention(slices.Concat(g.LinkIDs(), extra))
	for _, pair := range g.DiversePairs {
		c.separate(pair)
	}
	c.limitAll()
	return c
}

// smallestFailure returns the size of the smallest failures that must be tried.
// Unless routers can die or a larger failure is accepted, that is always worse.
func smallestFailure(g *model.Residual) int {
	if g.Mortal() || !g.Acceptance.IsEmpty() {
		return 0
	}
	return min(g.K, len(g.Risks))
}

func failureCount(g *model.Residual) float64 {
	count, ofSize := 0.0, 1.0
	for size := 0; size <= min(g.K, len(g.Risks)) && !math.IsInf(ofSize, 1); size++ {
		if size >= smallestFailure(g) {
			count += ofSize
		}
		ofSize *= float64(len(g.Risks)-size) / float64(size+1)
	}
	if math.IsInf(ofSize, 1) {
		return ofSize
	}
	return count
}

// failuresOf lists those that must be tried.
func failuresOf(g *model.Residual) (failures [][]network.RiskID) {
	var extend func(failure []network.RiskID, next network.RiskID)
	extend = func(failure []network.RiskID, next network.RiskID) {
		missing := smallestFailure(g) - len(failure)
		if missing <= 0 {
			failures = append(failures, slices.Clone(failure))
		}
		for ; len(failure) < g.K && int(next)+max(missing, 1) <= len(g.Risks); next++ {
			if !g.Acceptance.AcceptsWith(failure, next) {
				extend(append(failure, next), next+1)
			}
		}
	}
	extend(nil, 0)
	return failures
}

// addAllCuts reports whether every split of every minimal cut fits in size.
func (c *completion) addAllCuts(ctx context.Context, size float64) bool {
	for side := range c.graph.Bonds() {
		for _, cut := range c.graph.CutsAround(side) {
			perSplit := float64(len(cut.Links)+1)*float64(len(c.risks)) + 1
			splits, few := c.openSplits(cut, int(size/perSplit))
			size -= float64(len(splits))*perSplit + float64(len(c.graph.Edges))
			if !few || size < 0 || ctx.Err() != nil {
				return false
			}
			if len(splits) > 0 {
				c.cuts = append(c.cuts, cut)
				c.add(lemma{cut: &cut, splits: splits})
			}
		}
	}
	return true
}

// alive lists the vertices that keep a required router under failure.
func (c *completion) alive(failure []network.RiskID) []model.Vertex {
	lives := func(router network.NodeID) bool {
		return !c.graph.Nodes[router].Optional && !slices.ContainsFunc(failure, func(risk network.RiskID) bool { return c.graph.Kills(risk, router) })
	}
	var alive []model.Vertex
	for vertex, routers := range c.graph.Members {
		if slices.ContainsFunc(routers, lives) {
			alive = append(alive, model.Vertex(vertex))
		}
	}
	return alive
}
