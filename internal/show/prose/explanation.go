package prose

import (
	"cmp"
	"fmt"
	"io"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/network"
)

// Explanation words the answer of `verify explain`.
func Explanation(in *network.Instance, e *explain.Answer) *Text {
	d, t := opening(in, e.Result, e.FeasibleIfAccepted)
	sizes(t, in)
	if e.Conflict != nil {
		d.conflict(t, e.Conflict)
	}
	pieces(t, in, e)
	return t
}

func these(n int, noun string) string {
	return plural(n, "this "+noun, fmt.Sprintf("these %d %ss", n, noun))
}

func (d describer) conflict(t *Text, c *explain.NamedConflict) {
	switch {
	case len(c.Demands) > 0:
		d.bottleneck(t, c)
	case len(c.FullFibers) > 0:
		d.crowding(t, c)
		d.why(t, c)
	case len(c.Diverse) > 0:
		d.entanglement(t, c)
	case len(c.Links) == 0:
		t.say("Conflict: the links do not connect the routers, even while nothing fails.")
	case len(c.Risks) == 0 && len(c.Rules) == 0:
		t.say("Conflict: no chain of fibers joins the ends of this link, even while nothing fails.")
	case len(c.Risks) == 0:
		t.say("Conflict: this link has no allowed lightpath, even while nothing fails.")
	case c.HasTooFewLinks(d.in.K):
		t.sayf("Conflict: only %s %s %s to the other routers, so %s can cut %s off.", these(len(c.Links), "link"),
			plural(len(c.Links), "joins", "join"), list(c.Parts[0], Name), text.Count(len(c.Links), "failure"), plural(len(c.Parts[0]), "it", "them"))
		t.sayf("No routing helps: %s enough to take %s down.", risksOf(c, these)+plural(len(c.Risks), " is", " are"), plural(len(c.Links), "it", "them all"))
	case len(c.Parts) == 2:
		t.sayf("Conflict: %s must stay apart, as nothing else joins %s to the other routers.", these(len(c.Links), "link"), list(c.Parts[0], Name))
		t.sayf("They cannot: however they are routed, %s them all down.", d.failures(c, "takes", "take"))
		d.why(t, c)
	default:
		t.sayf("Conflict: %s must stay apart, as nothing else joins %s of the network.", these(len(c.Links), "link"), these(len(c.Parts), "part"))
		t.sayf("They cannot: however they are routed, %s a part off.", d.failures(c, "cuts", "cut"))
		d.why(t, c)
	}
	if len(c.Diverse) > 0 && c.Minimal && len(c.Demands)+len(c.FullFibers) > 0 {
		t.sayf("Diversity is part of the cause: without it, %s could be routed well enough.", these(len(c.Links), "link"))
	}
	if len(c.Rules) > 0 && c.Minimal {
		t.sayf("Rules are part of the cause: with none, %s could be routed well enough.", these(len(c.Links), "link"))
	}
	t.list(func(w io.Writer) { d.conflictLists(w, c) })
	switch {
	case c.KeepsAllRisks && c.LinksMinimal:
		t.say("No link can be left out of the conflict. Its risks were not narrowed down, so it may not be minimal.")
	case !c.Minimal:
		t.say("The search was stopped, so a smaller conflict may lie within this one.")
	case len(c.Risks)+len(c.FullFibers)+len(c.Demands) > 0:
		t.say("The conflict is minimal: nothing that it lists can be left out of it.")
	}
	additions := "--add links, --add fibers or --add links,fibers"
	switch {
	case len(c.Demands) > 0:
		additions = "--add capacity or --add links"
	case len(c.FullFibers) > 0:
		additions = "--add wavelengths or --add fibers"
	case c.IsOfDiversityAlone:
		additions = "--add fibers"
	}
	t.sayf("To look for the fewest additions that make the design feasible, run verify repair with %s.", additions)
}

// entanglement words a conflict that needs diversity, and neither limits nor demands.
func (d describer) entanglement(t *Text, c *explain.NamedConflict) {
	shared := "some risk"
	if !c.KeepsAllRisks {
		shared = plural(len(c.Risks), "", "one of ") + risksOf(c, these)
	}
	switch links := these(len(c.Links), "link"); {
	case !c.IsOfDiversityAlone && d.in.K > 0:
		t.sayf("Conflict: %s cannot both keep their diversity and hold the routers together.", links)
		t.sayf("However they are routed, two diverse links share %s, or %s routers off.", shared, d.failures(c, "cuts", "cut"))
	case len(c.Links) == 2:
		t.sayf("Conflict: %s must be diverse.", list(c.Links, d.link))
		t.sayf("They cannot be: however they are routed, %s takes both down.", shared)
	default:
		t.sayf("Conflict: %s cannot keep their diversity.", links)
		t.sayf("However they are routed, two diverse links share %s.", shared)
	}
}

func (d describer) diverseGroup(g explain.NamedGroup) string {
	if last := &d.in.Links[d.index.Links[g.Links[len(g.Links)-1]]]; last.Protects != nil && d.in.Links[*last.Protects].Name == g.Group && len(g.Links) == 2 {
		return list(g.Links, Name) + ", a 1+1 pair"
	}
	return list(g.Links, Name) + ", of group " + Name(g.Group)
}

const noSimpleCount = "No simple count was found that shows why; the checker has accepted a proof of it."

// why gives the plainest reason that is confirmed, or admits that it knows none.
func (d describer) why(t *Text, c *explain.NamedConflict) {
	// A proof may have a drawing although the map is not to blame.
	hasOtherCause := len(c.Rules) > 0 || !c.KeepsAllRisks && len(c.Groups)+len(c.Routers) > 0
	switch count := c.Count(d.in); {
	case count != nil:
		d.count(t, c, count)
	case c.Crossing != nil:
		d.crossing(t, c.Crossing)
	case c.Drawing != nil && !hasOtherCause:
		tangle(t, c)
	default:
		t.say(noSimpleCount)
	}
}

func (d describer) conflictLists(w io.Writer, c *explain.NamedConflict) {
	section(w, "Full fibers", c.FullFibers, d.limitedFiber)
	if len(c.Demands) > 0 {
		section(w, "Links", c.Links, d.linkWithCapacity)
	} else {
		section(w, "Links", c.Links, d.wideLink)
	}
	section(w, "Diverse", c.Diverse, d.diverseGroup)
	section(w, "Demands", c.Demands, conflictDemand)
	if len(c.Parts) > 2 || len(c.FullFibers) > 0 && len(c.Risks) > 0 {
		section(w, "Parts", numberedParts(c), func(line string) string { return line })
	}
	section(w, "Rules", c.Rules, d.rule)
	if c.KeepsAllRisks {
		fmt.Fprintln(w, "  Risks: all that the instance has")
		return
	}
	section(w, "Fibers", c.Fibers, d.fiber)
	section(w, "Risk groups", c.Groups, d.group)
	section(w, "Nodes", c.Nodes, Name)
	section(w, "Routers", c.Routers, Name)
}

func numberedParts(c *explain.NamedConflict) (lines []string) {
	for i, routers := range c.Parts {
		lines = append(lines, fmt.Sprintf("Part %d: %s", i+1, list(routers, Name)))
	}
	return lines
}

func (d describer) crowding(t *Text, c *explain.NamedConflict) {
	if c.Minimal {
		t.sayf("Conflict: the wavelengths run out. Without limits on them, the design is feasible%s.", d.trafficAside())
	} else {
		t.say("Conflict: the wavelengths run out.")
	}
	links, fibers := these(len(c.Links), "link"), these(len(c.FullFibers), "full fiber")
	switch {
	case len(c.Diverse) > 0 && d.in.K == 0:
		t.sayf("On any routes of %s that fit on %s, two diverse links share a risk.", links, fibers)
	case len(c.Diverse) > 0:
		t.sayf("On any routes of %s that fit on %s, two diverse links share a risk, or %s routers off.", links, fibers, d.failures(c, "cuts", "cut"))
	case len(c.Risks) == 0:
		t.sayf("There is no room for %s on %s, even while nothing fails.", links, fibers)
	default:
		t.sayf("On any routes of %s that fit on %s, %s routers off.", links, fibers, d.failures(c, "cuts", "cut"))
	}
	if c.Continuity && c.Minimal {
		t.sayf("Continuity is part of the cause: the design is feasible if a link may change channels on its way%s.", d.trafficAside())
	} else if c.Continuity {
		t.say("That is with continuity.")
	}
}

// trafficAside qualifies what is said of a conflict that was found without the instance's demands.
func (d describer) trafficAside() string {
	if d.in.HasTraffic() {
		return ", its traffic aside"
	}
	return ""
}

// failures returns "2 failures among these 5 fibers", and the verb that agrees with it.
func (d describer) failures(c *explain.NamedConflict, singular, several string) string {
	if c.KeepsAllRisks {
		return fmt.Sprintf("%s %s", plural(d.in.K, "some failure", text.Count(d.in.K, "failure")), plural(d.in.K, singular, several))
	}
	if len(c.Risks) == 1 {
		return fmt.Sprintf("the failure of %s %s", risksOf(c, these), singular)
	}
	return fmt.Sprintf("%s among %s %s", text.Count(d.in.K, "failure"), risksOf(c, these), plural(d.in.K, singular, several))
}

// risksOf says how many risks of each kind a conflict has.
func risksOf(c *explain.NamedConflict, amount func(n int, noun string) string) string {
	var risks []string
	for _, kind := range []struct {
		names []string
		noun  string
	}{{c.Fibers, "fiber"}, {c.Groups, "risk group"}, {c.Nodes, "node"}, {c.Routers, "router"}} {
		if len(kind.names) > 0 {
			risks = append(risks, amount(len(kind.names), kind.noun))
		}
	}
	return list(risks, func(words string) string { return words })
}

func (d describer) limitedFiber(name string) string {
	return fmt.Sprintf("%s with %s", d.fiber(name), text.Count(*d.in.Fibers[d.index.Fibers[name]].Wavelengths, "wavelength"))
}

func (d describer) wideLink(name string) string {
	if width := d.in.Links[d.index.Links[name]].Width(); width > 1 && d.in.HasLimits() {
		return fmt.Sprintf("%s, of %s", d.link(name), text.Count(width, "wavelength"))
	}
	return d.link(name)
}

func (d describer) rule(rule explain.NamedRule) string {
	link := &d.in.Links[d.index.Links[rule.Link]]
	switch {
	case rule.Key == explain.Avoid:
		return fmt.Sprintf("%s must avoid %s", d.link(rule.Link), d.fiber(rule.Fiber))
	case rule.Key == explain.MaxLength:
		return fmt.Sprintf("%s may be at most %s long", d.link(rule.Link), d.length(*link.MaxLength))
	case rule.Key == explain.MaxHops:
		return fmt.Sprintf("%s may take at most %s", d.link(rule.Link), text.Count(*link.MaxHops, "hop"))
	case len(link.Candidates) == 1:
		return fmt.Sprintf("%s is pinned to %s", d.link(rule.Link), cmp.Or(list(d.in.FiberNames(link.Candidates[0]), Name), "its site"))
	default:
		return fmt.Sprintf("%s must take one of its %s", d.link(rule.Link), text.Count(len(link.Candidates), "candidate"))
	}
}

// section lists things one to a line.
func section[Thing string | explain.NamedRule | explain.NamedDemand | explain.NamedGroup](w io.Writer, title string, names []Thing, describe func(Thing) string) {
	const maxLines = 40
	if len(names) > 0 {
		fmt.Fprintf(w, "  %s:\n", title)
	}
	for _, name := range names[:min(len(names), maxLines)] {
		fmt.Fprintln(w, "   ", describe(name))
	}
	if len(names) > maxLines {
		fmt.Fprintf(w, "    and %d more, which --json lists\n", len(names)-maxLines)
	}
}

func pieces(t *Text, in *network.Instance, e *explain.Answer) {
	if e.Verdict == certificate.Feasible && len(e.Pieces) < 2 {
		t.say("There is no conflict: all routers form one piece.")
		return
	}
	var quality string
	switch {
	case e.PiecesMaximal:
		quality = "None can be larger."
	case e.Verdict == certificate.Feasible:
		t.say("There is no conflict, but this mapping lets optional routers be cut off.")
		quality = "Another mapping may have larger ones."
	case in.HasTraffic():
		quality = "Each carries the demands between its own routers; larger sets may exist."
	case in.HasLimits():
		quality = "Their lightpaths fit the wavelengths together; larger sets may exist."
	case in.HasDiversity():
		quality = "Their diverse links share no risk; larger sets may exist."
	case model.New(in).Mortal():
		quality = "Since routers can fail, other choices of pieces may exist."
	default:
		quality = "The search was stopped, so larger ones may exist."
	}
	t.sayf("Pieces: the routers fall into %s that each survive on their own links. %s", text.Count(len(e.Pieces), "set"), quality)
	t.list(func(w io.Writer) { listPieces(w, e.Pieces) })
}

func listPieces(w io.Writer, pieces [][]string) {
	var alone []string
	for i, routers := range pieces {
		if len(routers) == 1 {
			alone = append(alone, routers[0])
		} else {
			fmt.Fprintf(w, "  Piece %d, of %s: %s\n", i+1, text.Count(len(routers), "router"), list(routers, Name))
		}
	}
	if len(alone) > 0 {
		fmt.Fprintf(w, "  %s alone: %s\n", text.Count(len(alone), "router"), list(alone, Name))
	}
}
