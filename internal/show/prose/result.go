package prose

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/problem/requirement"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/network"
)

// opening words a verdict, and beside it the failures that are accepted, or that could be.
func opening(in *network.Instance, r *verdict.Result, feasibleIfAccepted [][]string) (describer, *Text) {
	judged := evidence.Judged(in, &r.Claim)
	judged.AcceptUnavoidable = in.AcceptUnavoidable // the claim names only those of up to its k
	d, t := newDescriber(judged), &Text{Headline: headline(judged, r)}
	d.accepted(t, r.Accepted)
	if in.AcceptUnavoidable && r.Certified && r.K > 0 && len(r.Accepted) == 0 {
		t.sayf("No failure of up to %s is accepted as unavoidable.", text.Count(r.K, "risk"))
	}
	if feasibleIfAccepted != nil {
		t.sayf("It is infeasible only through what no routing survives: %s. With --accept unavoidable it is feasible.", d.failureList(feasibleIfAccepted))
	}
	return d, t
}

// Solution words the answer of `verify solve`.
func Solution(in *network.Instance, r *solve.Answer) *Text {
	d, t := opening(in, r.Result, r.FeasibleIfAccepted)
	sizes(t, in)
	s := r.Stats
	if !in.HasTraffic() { // traffic ties all links together, so no piece is ever settled by itself
		t.sayf("Contraction: %s and %s became %s and %s.",
			text.Count(s.Routers, "router"), text.Count(s.Links, "link"), text.Count(s.ResidualRouters, "piece"), text.Count(s.ResidualLinks, "link"))
	}
	switch {
	case r.MaxK != nil:
		t.sayf("Largest k: %d. No mapping survives %s%s.", r.K, text.Count(r.K+1, "failure"), unaccepted(d.in, r.K+1))
	case r.AnyK:
		t.sayf("Largest k: there is none. The mapping survives every failure%s.", unaccepted(d.in, 1))
	case r.Verdict == certificate.Feasible && r.Reason != "":
		t.sayf("Largest k: at least %d; %s.", r.K, r.Reason)
	}
	switch {
	case r.Cost != nil:
		t.say(wordsFor(r.Cost).state(d, r))
	case r.Uncounted != "":
		t.sayf("No count is certified: %s. Another mapping may have far fewer.", r.Uncounted)
	case r.Verdict == certificate.Feasible:
		t.say(d.total(r.Mapping))
	}
	if len(r.Mapping) > 0 && (requirement.Wavelengths.IsAsked(in) || r.Cost != nil && wordsFor(r.Cost).isOfLoads) {
		ridden, _ := certificate.Resolve(in, r.Mapping) // the checker has accepted it
		d.fullest(t, ridden)
	}
	if r.Certificate != nil {
		d.refutation(t, r.Certificate)
	}
	if r.Certified {
		t.sayf("Certified: the checker accepted the evidence; %.3f s in all.", s.Seconds)
	}
	if r.Plan != nil {
		d.plan(t, r)
	}
	if a := r.Audit; a != nil && (a.Count > 0 || !a.Complete) {
		d.audit(t, a, r.K, r.Cost != nil && !in.HasTraffic())
	}
	if r.Audit != nil {
		d.traffic(t, r.Traffic)
	}
	t.list(func(w io.Writer) { mapping(w, in, r.Mapping) })
	return t
}

// fullest names the fiber with the most load and, if that is another, the one with the least to spare.
func (d describer) fullest(t *Text, ridden network.Mapping) {
	loads, most, tightest := d.in.Loads(ridden), -1, -1
	spare := func(fiber int) int { return *d.in.Fibers[fiber].Wavelengths - loads[fiber] }
	for fiber, load := range loads {
		if load > 0 && (most < 0 || load > loads[most]) {
			most = fiber
		}
		if load > 0 && d.in.Fibers[fiber].Wavelengths != nil && (tightest < 0 || spare(fiber) < spare(tightest)) {
			tightest = fiber
		}
	}
	carrying := func(id int) string {
		fiber := &d.in.Fibers[id]
		if fiber.Wavelengths == nil {
			return d.fiber(fiber.Name) + ", with " + text.Count(loads[id], "wavelength")
		}
		return fmt.Sprintf("%s, with %d of its %s", d.fiber(fiber.Name), loads[id], text.Count(*fiber.Wavelengths, "wavelength"))
	}
	if most >= 0 {
		t.sayf("The fullest fiber is %s.", carrying(most))
	}
	if tightest >= 0 && tightest != most {
		t.sayf("The least room is on %s.", carrying(tightest))
	}
}

// total adds up a mapping that was not minimized.
func (d describer) total(routes []certificate.Route) string {
	in, hops, length := d.in, 0, 0.0
	for _, route := range routes {
		var distance network.Distance
		for _, fiber := range route.Fibers {
			distance += in.Fibers[d.index.Fibers[fiber]].Distance()
		}
		hops, length = hops+len(route.Fibers), length+float64(distance)
	}
	if len(in.Fibers) == 0 || in.RequireLengths() != nil {
		return fmt.Sprintf("Total hops: %d. --minimize hops finds the fewest.", hops)
	}
	length /= float64(network.DistanceOf(1))
	return fmt.Sprintf("Total length: %s, in %s. --minimize length finds the least.", d.length(length), text.Count(hops, "hop"))
}

func headline(in *network.Instance, r *verdict.Result) string {
	const apart = "keeps the diverse links apart"
	connected, limit := "keeps the routers connected "+judgedFailures(in, r.K), model.LimitInPercent(in)
	if r.MaxUtilization != nil {
		limit = float64(*r.MaxUtilization)
	}
	switch r.Verdict {
	case certificate.Feasible:
		if in.HasDiversity() {
			connected += ", and " + apart
		}
		if in.HasTraffic() {
			connected += fmt.Sprintf(", and the traffic fits within %s of capacity under %s", percent(limit), audit.RoutingName(in.Routing))
		}
		return fmt.Sprintf("feasible: a mapping %s.", connected)
	case certificate.Infeasible:
		fits := fmt.Sprintf("fits the traffic within %s of capacity, even under optimal routing", percent(limit))
		switch onDiversity, onTraffic := evidence.RestsOnDiversity(r.Certificate), evidence.RestsOnTraffic(r.Certificate); {
		case onDiversity && onTraffic:
			return fmt.Sprintf("infeasible: no mapping at once %s, %s and %s.", connected, apart, fits)
		case onDiversity:
			return fmt.Sprintf("infeasible: no mapping both %s and %s.", connected, apart)
		case onTraffic:
			return fmt.Sprintf("infeasible: no mapping both %s and %s.", connected, fits)
		}
		return fmt.Sprintf("infeasible: no mapping %s.", connected)
	default:
		return fmt.Sprintf("unknown: %s. Nothing is proved for k=%d.", r.Reason, r.K)
	}
}

func mapping(w io.Writer, in *network.Instance, routes []certificate.Route) {
	if len(routes) == 0 {
		return
	}
	fmt.Fprintln(w, "Mapping:")
	width := 0
	for _, link := range in.Links {
		width = max(width, len([]rune(Name(link.Name))))
	}
	var line []byte // a large mapping would otherwise leave several times its size in garbage
	for _, r := range routes {
		line = fmt.Appendf(line[:0], "  %-*s  ", width, Name(r.Link))
		line = append(appendRoute(line, r), '\n')
		_, _ = w.Write(line) // like Fprintln, it leaves errors to whoever flushes w
	}
}

func route(r certificate.Route) string { return string(appendRoute(nil, r)) }

func appendRoute(line []byte, r certificate.Route) []byte {
	line = append(appendJoined(line, r.Nodes, " - "), "  ["...)
	line = append(appendJoined(line, r.Fibers, " "), ']')
	if len(r.Channels) == 0 || len(r.Fibers) == 0 {
		return line
	}
	return append(line, plural(len(r.Channels), "  channel ", "  channels ")+Channels(r.Channels, " ")...)
}

// Channels lists their numbers.
func Channels(channels []network.Channel, separator string) string {
	numbers := make([]string, len(channels))
	for i, channel := range channels {
		numbers[i] = strconv.Itoa(int(channel))
	}
	return strings.Join(numbers, separator)
}
