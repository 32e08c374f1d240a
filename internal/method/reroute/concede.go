package reroute

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/network"
)

// For k=1, a risk that disconnects the routers anyway may as well carry every link. So where
// rerouting stalls, the risks that it fought over most are given up. Once the rest is
// survived, some are taken back, and it goes on.

// Conceder searches for plans that fit and survive all but a few risks, for k=1.
type Conceder struct {
	// Steps counts the work done so far.
	Steps work.Steps

	model    *model.Model
	random   *rand.Rand
	plan     model.Plan
	conceded []bool // by risk
	cuts     []model.Cut
	patience float64 // steps for each link
}

// NewConceder starts from any plan, with nothing conceded.
func NewConceder(m *model.Model, start model.Plan, seed uint64) *Conceder {
	return &Conceder{model: m, random: rand.New(rand.NewPCG(seed, 5)), plan: start, conceded: make([]bool, len(m.Risks)), patience: tuning.FirstConceding}
}

// Restart goes on from a plan, with all but a few of the risks that disconnect it conceded.
func (c *Conceder) Restart(ctx context.Context, plan model.Plan) {
	clear(c.conceded)
	var broken []network.RiskID
	simulator := census.New(c.model, plan.Mapping).HeedTraffic()
	for o := range simulator.Outages(ctx) {
		broken = append(broken, o.Failure...)
	}
	c.random.Shuffle(len(broken), func(i, j int) { broken[i], broken[j] = broken[j], broken[i] })
	for _, risk := range broken[min(len(broken), 1+c.random.IntN(tuning.TakenBack)):] {
		c.conceded[risk] = true
	}
	c.plan, c.Steps, c.patience = plan, c.Steps+simulator.Steps, min(c.patience*tuning.ConcedingGrowth, tuning.MostConceding)
}

// Step reroutes for a while. It returns a plan that survives all that is not conceded, or
// else none, and concedes more.
func (c *Conceder) Step(ctx context.Context) (model.Plan, error) {
	rest := slices.DeleteFunc(graph.AllIDs[network.RiskID](len(c.conceded)), func(risk network.RiskID) bool { return c.conceded[risk] })
	r := NewWhole(c.model.WithOnly(rest), c.plan, c.random.Uint64())
	r.Watch(c.cuts)
	survives, err := r.negotiate(ctx, work.Steps(c.patience*float64(len(c.model.Links)+1)*math.Sqrt(float64(len(c.model.Nodes)))))
	c.plan, c.cuts, c.Steps = r.Plan(), r.Cuts(), c.Steps+r.Steps()+work.Steps(len(c.model.Fibers))
	if err != nil {
		return model.Plan{}, err
	}
	if survives {
		return c.plan, nil
	}
	heat := make([]int32, len(rest))
	for _, cut := range r.pool.cuts {
		for _, p := range cut.prices {
			heat[p.risk] += p.rounds
		}
	}
	if r.scales != nil {
		r.scales.addHeat(heat)
	}
	// The more are conceded already, the more go at once.
	order := graph.AllIDs[network.RiskID](len(rest))
	c.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	slices.SortStableFunc(order, func(a, b network.RiskID) int { return cmp.Compare(heat[b], heat[a]) })
	for _, risk := range order[:min(len(order), 1+(len(c.conceded)-len(rest))/tuning.ConcededPerMore)] {
		c.conceded[rest[risk]] = true
	}
	return model.Plan{}, nil
}
