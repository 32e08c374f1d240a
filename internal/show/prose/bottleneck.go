package prose

import (
	"fmt"
	"math"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/network"
)

// bottleneck words a conflict that needs some demands.
func (d describer) bottleneck(t *Text, c *explain.NamedConflict) {
	if c.Minimal {
		t.say("Conflict: the traffic does not fit. Without its demands, the design is feasible.")
	} else {
		t.say("Conflict: the traffic does not fit.")
	}
	links, demands := these(len(c.Links), "link"), these(len(c.Demands), "demand")
	if len(c.Links) == 0 {
		t.sayf("No chain of links joins the ends of %s.", plural(len(c.Demands), demands, "some of "+demands))
		return
	}
	cut := c.TrafficCut(d.in)
	if cut == nil {
		t.sayf("Only %s %s %s of the network.", links, plural(len(c.Links), "joins", "join"), these(len(c.Parts), "part"))
	} else {
		t.sayf("Only %s, with %s in all, can carry the %s that %s.", links, gbps(cut.Capacity.Gbps()), gbps(cut.Traffic.Gbps()), d.flowAcross(c, cut))
	}
	routes := "However " + plural(len(c.Links), "it is", "they are") + " routed"
	if len(c.FullFibers) > 0 {
		routes = "On any routes that fit on " + these(len(c.FullFibers), "full fiber")
	}
	if len(c.Diverse) > 0 {
		routes += ", if diversity is kept"
	}
	within := fmt.Sprintf("for %s, with no link above %s%%", demands, number(model.LimitInPercent(d.in)))
	if len(c.Risks) == 0 || d.in.K == 0 {
		t.sayf("Even while nothing fails, that is too little capacity %s.", within)
	} else {
		t.sayf("%s, %s too little capacity %s.", routes, d.failures(c, "leaves", "leave"), within)
		d.whyTooLittle(t, c, cut)
	}
	if c.Continuity {
		t.say("That is with continuity.")
	}
	if d.in.Routing == network.ECMP {
		t.say("The conflict is that of optimal routing, which ECMP cannot do better than.")
	}
}

// flowAcross names the smaller side of a cut.
func (d describer) flowAcross(c *explain.NamedConflict, cut *evidence.Squeeze) string {
	side := list(c.Parts[0], Name)
	if d.in.Nodes[cut.From[0]].Name == c.Parts[0][0] {
		return fmt.Sprintf("%s %s to the other routers", side, plural(len(c.Parts[0]), "sends", "send"))
	}
	return "the other routers send to " + side
}

func (d describer) whyTooLittle(t *Text, c *explain.NamedConflict, cut *evidence.Squeeze) {
	var loss *evidence.Loss
	if cut != nil {
		loss = cut.FatalLoss(model.New(d.in), c.Risks)
	}
	if loss == nil {
		t.say(noSimpleCount)
		return
	}
	taken := fmt.Sprintf("%s can take down the largest", text.Count(d.in.K, "failure"))
	if loss.IsShared {
		taken = "they cannot avoid sharing: the busiest " + plural(min(d.in.K, len(c.Risks)), "has", fmt.Sprint(min(d.in.K, len(c.Risks)), " have")) +
			" at least " + gbps(roundedDown(loss.Capacity).Gbps())
	}
	left := cut.Capacity - roundedDown(loss.Capacity)
	t.sayf("Why: each link must cross %s, and %s. At most %s is then left, which may carry %s of the %s.",
		plural(len(c.Risks), risksOf(c, these), "one of "+risksOf(c, these)), taken, gbps(left.Gbps()),
		gbps(network.Bandwidth(math.Round(float64(left)*float64(d.in.UtilizationLimit())/float64(network.Full))).Gbps()), gbps(cut.Traffic.Gbps()))
}

// roundedDown drops the digits of an even share that say nothing: those below 1 Mbit/s, of a rate in Gbit/s.
func roundedDown(b network.Bandwidth) network.Bandwidth {
	const megabit = 1_000_000
	if b < 1000*megabit {
		return b
	}
	return b - b%megabit
}

func (d describer) linkWithCapacity(name string) string {
	link := &d.in.Links[d.index.Links[name]]
	if link.Protects != nil {
		return d.wideLink(name) + ", the standby of " + Name(d.in.Links[*link.Protects].Name)
	}
	return d.wideLink(name) + ", " + gbps(link.Bandwidth().Gbps())
}

func conflictDemand(demand explain.NamedDemand) string {
	line := fmt.Sprintf("%s to %s, %s", Name(demand.Source), Name(demand.Target), gbps(demand.Rate))
	if demand.ID != "" {
		return Name(demand.ID) + ": " + line
	}
	return line
}
