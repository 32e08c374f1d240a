package parts

// A part can only ban fibers. So a fork is one thing that a link may do, and the rivals that this
// rules out: one side bans the first, and the other side all of its rivals. There are two kinds.
//
//   - A clash: no two links of a cut of k+1 may ride the same risk.
//   - An exit: a lightpath rides exactly one fiber at each of its ends.
//
// A fork that misses the conflict leaves all of the work on both sides. So the clause learner
// runs for a while, and the best fork bans on each side much of what it has learned about.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// ban keeps a link off some fibers.
type ban struct {
	link     network.LinkID
	fibers   []network.FiberID
	mentions int64
	// split asks whether the link rides one. For a rival, empty is the leaf at which it does so
	// beside the fork's first.
	split, empty Case
}

type fork struct {
	first  ban
	rivals []ban
}

// weights returns how much each side bans: the first, and then its rivals.
func (f *fork) weights() (first, rivals float64) {
	for _, rival := range f.rivals {
		rivals += float64(rival.mentions)
	}
	return 1 + float64(f.first.mentions), 1 + rivals
}

func (f *fork) merit() float64 {
	first, rivals := f.weights()
	return first * rivals
}

// share guesses how much of the work is left on the side that bans the first.
func (f *fork) share() float64 {
	first, rivals := f.weights()
	return min(max(rivals/(first+rivals), tuning.LeastShare), 1-tuning.LeastShare)
}

// forker lists the forks of one part.
type forker struct {
	*model.Model
	exact.Stakes
	cutsOf map[network.LinkID][]model.Cut
}

func newForker(m *model.Model, stakes exact.Stakes) forker {
	f := forker{m, stakes, map[network.LinkID][]model.Cut{}}
	for _, cut := range stakes.Cuts {
		if cut.Bottleneck != nil || cut.Diverse { // a manifest has no place for the evidence that a clash would need
			continue
		}
		for _, link := range cut.Links {
			f.cutsOf[link] = append(f.cutsOf[link], cut)
		}
	}
	return f
}

// chooseFork returns nil if no fork leaves each link a lightpath on both sides.
func chooseFork(ctx context.Context, m *model.Model, stakes exact.Stakes) (*fork, error) {
	f := newForker(m, stakes)
	var forks []fork
	for link := range network.LinkID(len(m.Links)) {
		forks = append(append(forks, f.clashes(link)...), f.exits(link)...)
	}
	slices.SortStableFunc(forks, func(a, b fork) int {
		return cmp.Or(cmp.Compare(b.merit(), a.merit()), len(f.cutsOf[b.first.link])-len(f.cutsOf[a.first.link]))
	})
	paths, costs := route.NewFinder(m), route.Uniform(m, 1)
	leavesLightpaths := func(bans ...ban) bool {
		for link, fibers := range fibersByLink(bans) {
			unblock := costs.Block(fibers)
			path := paths.Cheapest(ctx, link, costs)
			unblock()
			if path == nil {
				return false
			}
		}
		return true
	}
	for i := 0; i < len(forks) && ctx.Err() == nil; i++ {
		if leavesLightpaths(forks[i].first) && leavesLightpaths(forks[i].rivals...) {
			return &forks[i], ctx.Err()
		}
	}
	return nil, ctx.Err()
}

func fibersByLink(bans []ban) map[network.LinkID][]network.FiberID {
	fibers := map[network.LinkID][]network.FiberID{}
	for _, b := range bans {
		fibers[b.link] = append(fibers[b.link], b.fibers...)
	}
	return fibers
}

// clashes lists a fork for each risk that link contests with the others of its smallest cuts.
func (f forker) clashes(link network.LinkID) (forks []fork) {
	tight := slices.DeleteFunc(slices.Clone(f.cutsOf[link]), func(cut model.Cut) bool { return !f.isTight(cut) })
	for risk := network.RiskID(0); len(tight) > 0 && int(risk) < len(f.Risks); risk++ {
		first, contested := f.banOnRisk(link, risk)
		if !contested {
			continue
		}
		var rivals []ban
		for _, cut := range tight {
			for _, other := range cut.Links {
				isKnown := other == link || slices.ContainsFunc(rivals, func(b ban) bool { return b.link == other })
				if rival, contested := f.banOnRisk(other, risk); contested && !isKnown && !f.Spares(cut, risk) {
					rival.empty = Case{Cut: f.LinkNames(cut.Links), Risk: f.Risks[risk].Name}
					rivals = append(rivals, rival)
				}
			}
		}
		if len(rivals) > 0 {
			forks = append(forks, fork{first, rivals})
		}
	}
	return forks
}

// isTight reports whether a risk on any two links of a cut would let a failure sever it.
func (f forker) isTight(cut model.Cut) bool {
	return len(cut.Links) == f.K+1 && (f.K == 1 || !slices.ContainsFunc(cut.Links, func(link network.LinkID) bool { return !f.Exposed(link) }))
}

// banOnRisk also reports whether the learner cares about that ride, and the ban would be new.
func (f forker) banOnRisk(link network.LinkID, id network.RiskID) (b ban, contested bool) {
	risk, mentions := &f.Risks[id], f.Mentions[exact.Ride{Link: link, Risk: id}]
	if mentions == 0 || f.Unavoidable(link, id) || !slices.ContainsFunc(risk.Fibers, f.allowsFor(link)) {
		return ban{}, false
	}
	return ban{link: link, fibers: risk.Fibers, mentions: mentions, split: Case{Link: f.Links[link].Name, Risk: risk.Name}}, true
}

func (f forker) allowsFor(link network.LinkID) func(network.FiberID) bool {
	return func(fiber network.FiberID) bool { return !slices.Contains(f.Links[link].Avoid, fiber) }
}

// exits lists a fork for each fiber by which link can leave an end, if there are others.
func (f forker) exits(link network.LinkID) (forks []fork) {
	source, target := f.Ends(link)
	if source == target {
		return nil
	}
	for _, end := range [...]network.NodeID{source, target} {
		var bans []ban
		for _, arc := range f.Arcs[end] {
			if f.allowsFor(link)(arc.Fiber) {
				bans = append(bans, f.banOnFiber(link, arc.Fiber))
			}
		}
		for i := 0; len(bans) > 1 && i < len(bans); i++ {
			forks = append(forks, fork{bans[i], slices.Concat(bans[:i], bans[i+1:])})
		}
	}
	return forks
}

func (f forker) banOnFiber(link network.LinkID, fiber network.FiberID) ban {
	b := ban{link: link, fibers: []network.FiberID{fiber}, split: Case{Link: f.Links[link].Name, Fiber: f.Fibers[fiber].Name}}
	for _, risk := range f.RisksOf[fiber] {
		b.mentions += f.Mentions[exact.Ride{Link: link, Risk: risk}] / int64(len(f.Risks[risk].Fibers))
	}
	return b
}
