package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// addTraffic gives the instance its demands, and the file's own limit and routing.
func (l *loader) addTraffic(a *assembly, doc *layer.Document) error {
	a.MaxUtilization, a.Routing = doc.MaxUtilization, *cmp.Or(doc.Routing, &a.Routing)
	routers := &routerFinder{assembly: a}
	t, err := l.readTraffic(doc, routers)
	if err != nil {
		return err
	}
	if t != nil {
		if err := l.addDemands(routers, t); err != nil {
			return err
		}
	}
	l.noteTrafficOptions(a)
	return nil
}

func (l *loader) addDemands(routers *routerFinder, t *layer.Traffic) error {
	if err := t.Err(); err != nil {
		return err
	}
	demands, err := routers.place(t)
	if err != nil {
		return err
	}
	if t.Style != layer.Literal {
		demands = dropIdle(routers.Instance, t, demands)
	}
	if len(demands) == 0 && l.Traffic.asked() {
		return t.Origin.Errorf(text.Nowhere, "--demands finds no traffic between two routers")
	}
	if l.Traffic.Direction == BothWays {
		for _, d := range demands {
			demands = append(demands, network.Demand{Name: d.Name, Source: d.Target, Target: d.Source, Rate: d.Rate})
		}
	}
	if t.Style != layer.Literal {
		l.notePairs(routers.Instance, t, demands)
	}
	routers.Demands = demands
	l.ledger.use(routers.logical.Origin.Name, layer.Capacities) // the file may serve as the fibers too
	l.take(t.Origin.Name, "", &t.Notes)
	l.leave(t.Origin.Name, t.Unused)
	l.ledger.use(t.Origin.Name, layer.DemandsKey)
	return nil
}

// dropIdle leaves out the demands that put nothing on any link.
func dropIdle(in *network.Instance, t *layer.Traffic, demands []network.Demand) []network.Demand {
	var local []string
	demands = slices.DeleteFunc(demands, func(d network.Demand) bool {
		if d.Source == d.Target && d.Rate > 0 {
			local = append(local, in.Nodes[d.Source].Name)
		}
		return d.Source == d.Target || d.Rate == 0
	})
	if len(local) > 0 {
		t.Notef("dropped %s from a router to itself, at %s", text.Count(len(local), "demand"), text.Some(local))
	}
	return demands
}

// notePairs tells of pairs that repeat, and of a list that may be half of the traffic.
func (l *loader) notePairs(in *network.Instance, t *layer.Traffic, demands []network.Demand) {
	firsts := make(map[[2]network.NodeID]*network.Demand, len(demands))
	var repeated []string
	note, hasReturn := t.Notef, false
	for i := range demands {
		d := &demands[i]
		hasReturn = hasReturn || firsts[[2]network.NodeID{d.Target, d.Source}] != nil
		first := firsts[[2]network.NodeID{d.Source, d.Target}]
		if first == nil {
			firsts[[2]network.NodeID{d.Source, d.Target}] = d
			continue
		}
		repeated = append(repeated, in.Nodes[d.Source].Name+" to "+in.Nodes[d.Target].Name)
		if first.Name == d.Name { // nothing says that they are different traffic
			note = t.Guessf
		}
	}
	if repeated = layer.Distinct(repeated); len(repeated) > 0 {
		note("several demands add up in %s: %s", text.Count(len(repeated), "pair"), text.Some(repeated))
	}
	if t.Style == layer.Listed && !hasReturn && len(firsts) > 1 && l.Traffic.Direction == "" {
		t.Guessf("no pair of routers has demands in both directions, so each was read as one way; add --demand-direction %s if it flows back too, or %s if not", BothWays, OneWay)
	}
}

// noteTrafficOptions says where a flag does less, or more, than the user may think.
func (l *loader) noteTrafficOptions(a *assembly) {
	o, notes := l.Traffic, &a.logical.Notes
	if !a.HasTraffic() {
		l.noteIdleOptions(a.logical)
		return
	}
	if limit := cmp.Or(o.MaxUtilization, a.MaxUtilization); limit != nil && 0 < *limit && *limit <= 1 && !o.saysPercent {
		notes.Guessf("read the limit on utilization as %v%%; for %.6g%%, write %.6g", *limit, 100**limit, 100**limit)
	}
	switch lacking := keep(a.Links, lacksCapacity); {
	case o.Capacity == nil || len(lacking) == len(a.Links)-len(a.Standbys()) || len(lacking) == 0 && o.AddsLinks:
	case len(lacking) == 0:
		notes.Notef("--capacity has no effect, since each link has its own")
	default:
		notes.Notef("--capacity holds for %s with none, such as %s", text.Count(len(lacking), "link"), text.Quote(lacking[0].Name))
	}
}

// lacksCapacity is false for a standby, which has that of its working link.
func lacksCapacity(link network.Link) bool { return link.Capacity == nil && link.Protects == nil }

// noteIdleOptions is for a file with no demands.
func (l *loader) noteIdleOptions(g *layer.Graph) {
	for _, flag := range l.Traffic.Dependents() {
		g.Guessf("%s has no effect without --demands", flag)
	}
}

// requireCapacities says where the link is that [network.Instance.Validate] would refuse.
func (a *assembly) requireCapacities() error {
	total := 0.0
	for i := range a.Links {
		link := &a.Links[i]
		var fault string
		switch {
		case link.Capacity == nil && (!a.HasTraffic() || link.Protects != nil):
			continue
		case link.Capacity == nil:
			fault = "has no capacity, which demands need; " + a.capacityAdvice()
		case total+*link.Capacity > network.MaxTraffic:
			fault = fmt.Sprintf("brings the capacities over the limit of %g Gbit/s; if they are in another unit, state it", network.MaxTraffic)
		case !isCapacity(*link.Capacity):
			fault = fmt.Sprintf("has the capacity %v, but needs one above 0", *link.Capacity)
		default:
			total += *link.Capacity
			continue
		}
		return a.logical.Origin.Errorf(a.logical.Edges[i].At, "link %s %s", text.Quote(link.Name), fault)
	}
	return nil
}

func (a *assembly) capacityAdvice() string {
	const forAll = "give one to all such links with --capacity N"
	if a.logical.Style == layer.Literal || len(a.logical.Ignored) == 0 || slices.ContainsFunc(a.Links, func(link network.Link) bool { return link.Capacity != nil }) {
		return forAll
	}
	return forAll + ", or name their column with --column capacity=HEADING"
}
