package toll

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Core is tolls on few fibers. They show that no mapping survives the failure of each of those.
type Core struct {
	Argument *certificate.Argument
	// Risks are the fibers' own, in order.
	Risks []network.RiskID

	bundles []*bundle
}

// Failures lists the risks, each by itself.
func (c *Core) Failures() [][]network.RiskID { return slices.Collect(slices.Chunk(c.Risks, 1)) }

// links lists those of its bundles, in order.
func (c *Core) links() (links []network.LinkID) {
	for _, b := range c.bundles {
		links = append(links, b.links...)
	}
	return slices.Compact(slices.Sorted(slices.Values(links)))
}

// CoreFinder looks for small cores of a model with k=1.
type CoreFinder struct {
	// Steps counts the work done so far.
	Steps work.Steps

	model    *model.Model
	random   *rand.Rand
	families []*family
	familyOf map[model.Key]*family // by their links
}

// NewCoreFinder returns a finder for m.
func NewCoreFinder(m *model.Model, seed uint64) *CoreFinder {
	f := &CoreFinder{model: m, random: rand.New(rand.NewPCG(seed, 4)), familyOf: map[model.Key]*family{}}
	var series bundles
	series.init(m.Whole())
	for _, b := range series.all {
		for i := 0; i < len(b.links) && len(b.links) > 2 && b.capacity == 1; i++ {
			source, target := m.Ends(b.links[i])
			f.addStart(b, []network.NodeID{source})
			f.addStart(b, []network.NodeID{target})
		}
	}
	return f
}

// Find returns a core among some risks, or nil if it finds none within the budget. It then
// tries to do without the fibers with the lowest tolls, in ever smaller batches.
func (f *CoreFinder) Find(ctx context.Context, risks []network.RiskID, start network.Mapping, budget work.Steps) (*Core, error) {
	risks = slices.DeleteFunc(slices.Clone(risks), func(risk network.RiskID) bool { return f.model.Risks[risk].Kind != network.FiberRisk })
	before := f.Steps
	best, tolled, err := f.refute(ctx, graph.AllIDs[network.LinkID](len(f.model.Links)), risks, start, budget)
	if best == nil {
		return nil, err
	}
	budget = tuning.LeastShrinking + (f.Steps - before).Times(tuning.ShrinkingShare)
	for batch, kept, misses := len(tolled)/2, 0, 0; kept < len(tolled) && len(tolled) > 1 && misses < tuning.ShrinkingMisses; {
		batch = max(1, min(batch, (len(tolled)-kept)/2))
		core, fewer, err := f.refute(ctx, best.links(), slices.Concat(tolled[:kept], tolled[kept+batch:]), start, budget)
		switch {
		case err != nil:
			return nil, err
		case core != nil:
			needed := slices.DeleteFunc(slices.Clone(tolled[:kept]), func(risk network.RiskID) bool { return !slices.Contains(fewer, risk) })
			fewer = slices.DeleteFunc(fewer, func(risk network.RiskID) bool { return slices.Contains(needed, risk) })
			best, tolled, kept = core, slices.Concat(needed, fewer), len(needed)
		case batch == 1:
			kept, misses = kept+1, misses+1
		default:
			batch /= 2
		}
	}
	f.learnStarts(best)
	return best, nil
}

// learnStarts lets borders start from each region that a core's fibers enclose, but for the largest.
func (f *CoreFinder) learnStarts(core *Core) {
	m := f.model
	sets := regionsBetween(m, core.Risks)
	regions := graph.Group(len(m.Nodes), func(put func(network.NodeID, network.NodeID)) {
		for node := range network.NodeID(len(m.Nodes)) {
			put(sets.Find(node), node)
		}
	})
	slices.SortStableFunc(regions, func(a, b []network.NodeID) int { return len(b) - len(a) })
	for _, nodes := range regions[1:] {
		for i := 0; i < len(core.bundles) && len(nodes) > 0; i++ {
			f.addStart(core.bundles[i], nodes)
		}
	}
}

// refute contracts all links but some sorted ones. It also returns the core's risks, from the lowest toll up.
func (f *CoreFinder) refute(ctx context.Context, links []network.LinkID, risks []network.RiskID, start network.Mapping, budget work.Steps) (*Core, []network.RiskID, error) {
	m := f.model
	s := NewSearch(m.WithOnly(slices.Sorted(slices.Values(risks))).Keeping(links), start)
	outcome, err := s.Run(ctx, budget)
	f.Steps += s.steps() + work.Steps(len(m.Fibers)+len(m.Links))
	if outcome.Refutation == nil {
		return nil, nil, err
	}
	core, leaf, tollOn := &Core{Argument: &certificate.Argument{}}, certificate.Case{}, map[network.RiskID]float64{}
	for _, l := range s.limits {
		amount := l.amount(s.scale)
		if amount == 0 {
			continue
		}
		named := certificate.Limit{Links: m.LinkNames(l.bundle.links), Risks: m.FiberNames(l.fibers)}
		if l.around != nil {
			named.Risks, named.Around = nil, m.NodeNames(l.around)
		}
		leaf.Limits, leaf.Tolls = append(leaf.Limits, len(leaf.Limits)), append(leaf.Tolls, int64(amount))
		core.Argument.Limits = append(core.Argument.Limits, named)
		if !slices.Contains(core.bundles, l.bundle) {
			core.bundles = append(core.bundles, l.bundle)
		}
		for _, fiber := range l.fibers {
			tollOn[m.RisksOf[fiber][0]] += l.toll() * (1 + tuning.TollNoise*f.random.Float64())
		}
	}
	core.Argument.Cases, core.Risks = []certificate.Case{leaf}, slices.Sorted(maps.Keys(tollOn))
	return core, slices.SortedStableFunc(slices.Values(core.Risks), func(a, b network.RiskID) int { return cmp.Compare(tollOn[a], tollOn[b]) }), nil
}
