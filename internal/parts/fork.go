package parts

// A lightpath rides exactly one fiber at each of its ends: its exit there. A fork asks
// whether a link takes a certain exit. One that misses the conflict leaves all of the work
// in both parts, and so does one whose answer is plain. So rerouting is watched for a while,
// and the best fork is on a link that it fights over, and an exit that it takes half the time.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/reroute"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

type fork struct {
	link   network.LinkID
	exit   network.FiberID
	rivals []network.FiberID // the other exits at that end
	share  float64           // of the time in which rerouting took the exit; above 0 and below 1
	merit  float64
}

// halvings is the logarithm of a share of the work, in thousandths of a halving.
type halvings int64

func halvingsTo(share float64) halvings { return halvings(-1000 * math.Log2(share)) }

func (h halvings) share() float64 { return math.Exp2(-float64(h) / 1000) }

// chooseFork returns nil if no link has a choice of exits.
func chooseFork(ctx context.Context, in *network.Instance, size halvings, seed uint64) (*fork, error) {
	m := model.New(in)
	budget := min(tuning.MostWatching, tuning.WatchingPerSize*work.Steps(len(in.Links))*work.Steps(len(in.Fibers)))
	seen, err := watch(ctx, m, work.Steps(max(size.share(), tuning.LeastWatchingShare)*float64(budget)), seed)
	if err != nil {
		return nil, err
	}
	forks := seen.forks(m)
	slices.SortStableFunc(forks, func(a, b fork) int { return cmp.Compare(b.merit, a.merit) })
	paths, costs := route.NewFinder(m), route.Uniform(m, 1)
	canAvoid := func(link network.LinkID, fibers ...network.FiberID) bool {
		defer costs.Block(fibers)()
		return paths.Cheapest(ctx, link, costs) != nil
	}
	for _, f := range forks {
		if canAvoid(f.link, f.exit) && canAvoid(f.link, f.rivals...) {
			return &f, ctx.Err()
		}
	}
	return nil, ctx.Err()
}

type linkOnFiber struct {
	link  network.LinkID
	fiber network.FiberID
}

// sightings is what was seen of rerouting. It is empty for an instance that is soon decided.
type sightings struct {
	looks int
	exits map[linkOnFiber]int        // the looks at which a link took an exit
	heat  map[network.LinkID]float64 // the rounds in which its cuts were severed
}

func watch(ctx context.Context, m *model.Model, budget work.Steps, seed uint64) (*sightings, error) {
	seen := &sightings{exits: map[linkOnFiber]int{}, heat: map[network.LinkID]float64{}}
	s := search.New(m.Whole(), search.Settings{Seed: seed})
	s.Screen(ctx)
	s.Contract(ctx)
	s.ContractPieces(ctx)
	var rerouter *reroute.Rerouter
	switch {
	case s.Err != nil:
		return nil, s.Err
	case s.Verdict == certificate.Unknown:
		rerouter = reroute.New(s.Residual, s.Mapping, seed)
	case s.Verdict == certificate.Feasible && (m.HasLimits() || m.Continuity):
		rerouter = reroute.NewWhole(m, model.Plan{Mapping: s.Mapping}, seed)
	default:
		return seen, nil
	}
	for range tuning.Looks {
		survives, err := rerouter.Run(ctx, 1+budget/tuning.Looks)
		if err != nil {
			return nil, err
		}
		if survives {
			break
		}
		seen.look(rerouter.Plan().Mapping)
	}
	for _, cut := range rerouter.Hottest(tuning.HotCuts) {
		for _, link := range cut.Links {
			seen.heat[link] += float64(cut.Rounds)
		}
	}
	return seen, nil
}

func (s *sightings) look(mapping network.Mapping) {
	s.looks++
	for link, path := range mapping {
		if len(path) > 0 {
			s.exits[linkOnFiber{network.LinkID(link), path[0]}]++
		}
		if len(path) > 1 {
			s.exits[linkOnFiber{network.LinkID(link), path[len(path)-1]}]++
		}
	}
}

// forks lists one for each exit that has a rival.
func (s *sightings) forks(m *model.Model) (forks []fork) {
	for link := range network.LinkID(len(m.Links)) {
		source, target := m.Ends(link)
		if source == target {
			continue
		}
		for _, end := range [...]network.NodeID{source, target} {
			exits := exitsAt(m, link, end)
			if len(exits) < 2 {
				continue
			}
			for i, exit := range exits {
				// One more look, shared by the exits, keeps the share off 0 and 1.
				share := (float64(s.exits[linkOnFiber{link, exit}]) + 1/float64(len(exits))) / float64(s.looks+1)
				rivals := slices.Concat(exits[:i], exits[i+1:])
				forks = append(forks, fork{link, exit, rivals, share, (1 + s.heat[link]) * share * (1 - share)})
			}
		}
	}
	return forks
}

func exitsAt(m *model.Model, link network.LinkID, end network.NodeID) (exits []network.FiberID) {
	for _, arc := range m.Arcs[end] {
		if !slices.Contains(m.Links[link].Avoid, arc.Fiber) {
			exits = append(exits, arc.Fiber)
		}
	}
	return exits
}
