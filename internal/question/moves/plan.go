package moves

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// Plan takes a live network from today's mapping to another, one link at a time.
type Plan struct {
	// Safe says that every move is, in this order, and Impossible that no order is safe. If
	// neither is true, the search was stopped.
	Safe       bool `json:"safe"`
	Impossible bool `json:"impossible"`
	// ChannelsUnknown says that there is continuity, but that some of today's channels were not given.
	ChannelsUnknown bool   `json:"channels_unknown,omitempty"`
	Moves           []Move `json:"moves"`
	// Downtime is nil unless there are moves, and some risk has an unavailability.
	Downtime *Saving `json:"downtime,omitempty"`
	// Mapping is the target, with today's channels where they could be kept.
	Mapping []certificate.Route `json:"-"`
	// Retuned lists the links that keep their lightpath and change their channels.
	Retuned []string `json:"-"`
}

// Move is a [Step] by name.
type Move struct {
	Link         string             `json:"link"`
	Old          *certificate.Route `json:"old"` // nil for a link that is not up today
	New          certificate.Route  `json:"new"`
	LengthChange *float64           `json:"length_change,omitempty"` // nil unless all fibers have lengths
	HopsChange   int                `json:"hops_change"`
	Effect       *NamedEffect       `json:"effect,omitempty"` // nil if time ran out first
}

// IsRetune reports whether the move changes only channels.
func (m Move) IsRetune() bool { return m.Old != nil && slices.Equal(m.Old.Fibers, m.New.Fibers) }

// NamedEffect is an [Effect] by name.
type NamedEffect struct {
	Mended            int        `json:"mended"`
	Mends             [][]string `json:"mends"`
	Added             int        `json:"added,omitempty"`
	Adds              [][]string `json:"adds,omitempty"`
	CutsOff           []string   `json:"cuts_off,omitempty"`
	MendedBy          string     `json:"mended_by,omitempty"`
	Relieved          int        `json:"relieved,omitempty"`
	Relieves          [][]string `json:"relieves,omitempty"`
	Congested         int        `json:"congested,omitempty"`
	Congests          [][]string `json:"congests,omitempty"`
	CongestsWhileDown bool       `json:"congests_while_down,omitempty"`
	Overloads         []string   `json:"overloads,omitempty"`
	Clashes           []string   `json:"clashes,omitempty"`
	Separates         []string   `json:"separates,omitempty"`
	Shares            []string   `json:"shares,omitempty"`
	SharedRisks       []string   `json:"shared_risks,omitempty"`
}

// IsSafe reports whether the move makes nothing worse.
func (e *NamedEffect) IsSafe() bool {
	return e.Added+e.Congested+len(e.Overloads)+len(e.Clashes)+len(e.Shares) == 0 && !e.CongestsWhileDown
}

// Ask orders the moves from today's mapping and channels, which may be nil, to a target. If ctx
// ends first, the plan still lists every move.
//
// A link within a site needs no lightpath, so it counts as up today unless it is among those that are added.
func Ask(ctx context.Context, in *network.Instance, today network.Mapping, channels network.Channels, target []certificate.Route, added ...network.LinkID) (*Plan, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	from, err := todaysRouting(in, today, channels, added)
	if err != nil {
		return nil, err
	}
	to, err := targetRouting(ctx, in, from, target)
	if err != nil {
		return nil, err
	}
	if named, err := certificate.Accepting(ctx, in); err == nil {
		in = named
	} else if !work.EndedBy(ctx, err) { // once ctx has ended, no step is judged
		return nil, err
	}
	steps, finding := Order(ctx, in, from, to)
	plan := &Plan{Safe: finding == Safe, Impossible: finding == Impossible, Moves: []Move{}, Retuned: []string{}}
	m := model.New(in.WithoutTraffic())
	for link := range network.LinkID(len(in.Links)) {
		plan.Mapping = append(plan.Mapping, *routeOf(in, to, link))
		plan.ChannelsUnknown = plan.ChannelsUnknown || in.Continuity && len(from.Mapping[link]) > 0 && from.Channels[link] == nil
		if IsRetuned(from, to, link) {
			plan.Retuned = append(plan.Retuned, in.Links[link].Name)
		}
	}
	for _, step := range steps {
		plan.Moves = append(plan.Moves, newMove(m, from, to, step))
	}
	if len(steps) > 0 {
		plan.Downtime = savingOf(ctx, in, from.Mapping, to.Mapping)
	}
	return plan, nil
}

func todaysRouting(in *network.Instance, today network.Mapping, channels network.Channels, added []network.LinkID) (Routing, error) {
	from := Routing{Mapping: slices.Clone(today), Channels: make(network.Channels, len(in.Links))}
	if len(today) != len(in.Links) || channels != nil && len(channels) != len(in.Links) {
		return from, fmt.Errorf("today's mapping has %d lightpaths and %d lists of channels for %d links", len(today), len(channels), len(in.Links))
	}
	for link, path := range today {
		if path == nil {
			if source, target := in.Ends(network.LinkID(link)); source == target && !slices.Contains(added, network.LinkID(link)) {
				from.Mapping[link] = network.Lightpath{}
			}
			continue
		}
		if _, err := in.Walk(network.LinkID(link), path); err != nil {
			return from, fmt.Errorf("in today's mapping, %w", err)
		}
		if in.Continuity && channels != nil {
			from.Channels[link] = slices.Compact(slices.Sorted(slices.Values(channels[link])))
		}
		if held := from.Channels[link]; len(held) > 0 && held[0] < 1 {
			return from, fmt.Errorf("in today's mapping, link %q has the channel %d, but channels count from 1", in.Links[link].Name, held[0])
		}
	}
	return from, nil
}

func targetRouting(ctx context.Context, in *network.Instance, from Routing, target []certificate.Route) (to Routing, err error) {
	to.Channels = make(network.Channels, len(in.Links))
	to.Mapping, err = certificate.Resolve(in, target)
	for link, path := range to.Mapping {
		to.Mapping[link] = append(network.Lightpath{}, path...) // nil would say that it is not up
	}
	if err != nil || !in.Continuity {
		return to, err
	}
	clashes, err := certificate.Clashes(in, target)
	if err != nil {
		return to, err
	}
	to.Channels = channel.Of(in, target)
	if !slices.ContainsFunc(from.Channels, func(held []network.Channel) bool { return held != nil }) {
		return to, nil
	}
	var fallback network.Channels
	if len(clashes) == 0 {
		fallback = to.Channels
	}
	kept := KeepChannels(ctx, in, from, to.Mapping, fallback)
	if kept == nil {
		return to, nil
	}
	to.Channels = kept
	return to, checkChannels(in, to)
}

// checkChannels lets no channels out that the trusted checker has not accepted.
func checkChannels(in *network.Instance, routing Routing) error {
	routes, err := certificate.Routes(in, routing.Mapping)
	if err != nil {
		return err
	}
	evidence.SetChannels(routes, routing.Channels)
	clashes, err := certificate.Clashes(in, routes)
	if len(clashes) > 0 {
		return clashes[0]
	}
	return err
}

// routeOf is nil for a link that is not up.
func routeOf(in *network.Instance, routing Routing, link network.LinkID) *certificate.Route {
	path := routing.Mapping[link]
	if path == nil {
		return nil
	}
	nodes, _ := in.Walk(link, path) // both routings are known to be well formed
	return &certificate.Route{Link: in.Links[link].Name, Fibers: in.FiberNames(path), Nodes: in.NodeNames(nodes), Channels: routing.Channels[link]}
}

func newMove(m *model.Model, from, to Routing, step Step) Move {
	old, next := from.Mapping[step.Link], to.Mapping[step.Link]
	move := Move{
		Link: m.Links[step.Link].Name, Old: routeOf(m.Instance, from, step.Link), New: *routeOf(m.Instance, to, step.Link),
		HopsChange: len(next) - len(old),
	}
	if m.RequireLengths() == nil {
		move.LengthChange = new((m.DistanceAlong(next) - m.DistanceAlong(old)).Length())
	}
	named := func(failures Failures) [][]string {
		names := [][]string{}
		for _, failure := range failures.First {
			names = append(names, m.RiskNames(failure))
		}
		return names
	}
	if e := step.Effect; e != nil {
		move.Effect = &NamedEffect{
			Mended: e.Mends.Count, Mends: named(e.Mends), Added: e.Adds.Count, Adds: named(e.Adds),
			Relieved: e.Relieves.Count, Relieves: named(e.Relieves), Congested: e.Congests.Count, Congests: named(e.Congests),
			CongestsWhileDown: e.CongestsWhileDown, Overloads: m.FiberNames(e.Overloads), Clashes: m.LinkNames(e.Clashes),
			Separates: m.LinkNames(e.Separates), Shares: m.LinkNames(e.Shares), SharedRisks: m.RiskNames(e.SharedRisks), CutsOff: m.NodeNames(e.CutsOff),
		}
		if e.MendedBy != nil {
			move.Effect.MendedBy = m.Links[*e.MendedBy].Name
		}
	}
	return move
}
