package reroute

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// NewWhole returns a rerouter that also carries the traffic, keeps diverse links apart, keeps within the
// fibers' limits and assigns channels. Those couple the links, so it takes a whole model and no residual
// graph. The plan, which it does not change, need not fit, and may lack its channels.
func NewWhole(m *model.Model, start model.Plan, seed uint64) *Rerouter {
	r := newRerouter(m.Whole(), requirement.OnWhole(m), slices.Clone(start.Mapping), seed)
	r.paths.Haste = 0 // a needless hop takes room, or adds to the cost
	if m.HasTraffic() || m.HasDiversity() {
		r.scales = newScales(m, r.mapping)
	}
	if requirement.Wavelengths.IsAsked(m.Instance) {
		r.makeRoom()
		r.Load(start)
	}
	return r
}

func (r *Rerouter) makeRoom() {
	r.room = newRoom(r.graph.Model, r.mapping)
	for link, path := range r.mapping {
		r.room.occupy(network.LinkID(link), path, +1)
	}
}

// Limit lets no fiber carry more than most from now on.
func (r *Rerouter) Limit(most int) {
	if r.room == nil {
		r.makeRoom()
	}
	for fiber, limit := range r.room.limits {
		r.room.limits[fiber] = min(limit, most)
	}
}

// Plan returns a copy of the present mapping and its channels.
func (r *Rerouter) Plan() model.Plan {
	plan := model.Plan{Mapping: r.mapping}
	if r.room != nil {
		plan.Channels = r.room.channels
	}
	return plan.Clone()
}

// Load goes on from another plan, with the prices as they are.
func (r *Rerouter) Load(plan model.Plan) {
	for link, path := range plan.Mapping {
		var channels []network.Channel
		if plan.Channels != nil {
			channels = plan.Channels[link]
		}
		r.move(network.LinkID(link), path, channels)
	}
	if !r.graph.Continuity || plan.Channels != nil {
		return
	}
	order := graph.AllIDs[network.LinkID](len(r.mapping))
	slices.SortStableFunc(order, func(a, b network.LinkID) int { return len(r.mapping[b]) - len(r.mapping[a]) })
	for _, link := range order {
		channels, _ := r.room.cheapestChannels(link, r.mapping[link], 1)
		r.move(link, r.mapping[link], channels)
	}
}

// cheapestInRoom returns link's best lightpath and channels under r.costs, which gain the
// price of room. With continuity it tries its present path, and the best on a few channels.
func (r *Rerouter) cheapestInRoom(ctx context.Context, link network.LinkID) (best network.Lightpath, channels []network.Channel) {
	room, width := r.room, r.graph.Links[link].Width()
	room.occupy(link, r.mapping[link], -1)
	defer room.occupy(link, r.mapping[link], +1)
	r.surchargeAll(func(fiber network.FiberID) route.Cost { return room.loadCost(fiber, width, r.firmness) })
	if !r.graph.Continuity {
		return r.paths.Best(ctx, link, r.objective()), nil
	}
	least := route.Blocked
	try := func(path network.Lightpath) {
		onPath, cost := room.cheapestChannels(link, path, r.firmness)
		cost += r.objective().Of(link, path)
		if path != nil && cost < least {
			best, channels, least = path, onPath, cost
		}
	}
	try(r.mapping[link])
	top := min(int(room.highest)+1, slices.Max(room.limits))
	for _, channel := range r.random.Perm(top)[:min(top, tuning.ChannelsTried)] {
		mark := len(r.surcharges)
		r.surchargeAll(func(fiber network.FiberID) route.Cost {
			return room.slotCost(fiber, network.Channel(channel+1), r.firmness)
		})
		path := r.paths.Best(ctx, link, r.objective())
		r.refund(mark)
		try(path)
	}
	return best, channels
}

func (r *Rerouter) surchargeAll(costOf func(network.FiberID) route.Cost) {
	for fiber := range network.FiberID(len(r.costs)) {
		if cost := costOf(fiber); cost > 0 {
			r.surchargeFiber(fiber, cost)
		}
	}
	r.room.steps += work.Steps(len(r.costs) / 12)
}

// fullFibers lists those that link cannot move to on its present channels.
func (r *Rerouter) fullFibers(link network.LinkID) (full []network.FiberID) {
	room, path := r.room, r.mapping[link]
	if room == nil {
		return nil
	}
	room.occupy(link, path, -1)
	defer room.occupy(link, path, +1)
	for fiber := range network.FiberID(len(room.loads)) {
		if !room.isFree(link, fiber) {
			full = append(full, fiber)
		}
	}
	room.steps += work.Steps(len(room.loads) / 12)
	return full
}
