// Package prose says results in sentences, with the user's own names.
package prose

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// maxNamed is how many things a sentence names. The JSON has them all.
const maxNamed = 12

// Name quotes a name that a terminal would not show faithfully.
func Name(name string) string {
	if name != strings.TrimSpace(name) {
		return strconv.Quote(name)
	}
	return text.Printable(name)
}

// plural chooses the wording for one thing or for several.
func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// list returns "a, b and c", and cuts a long list short.
func list(names []string, describe func(string) string) string {
	var words []string
	for _, name := range names[:min(len(names), maxNamed)] {
		words = append(words, describe(name))
	}
	if len(names) > maxNamed {
		words = append(words, fmt.Sprint(len(names)-maxNamed, " more"))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// joined puts a separator between all of the names.
func joined(names []string, separator string) string {
	return string(appendJoined(nil, names, separator))
}

func appendJoined(line []byte, names []string, separator string) []byte {
	for i, name := range names {
		if i > 0 {
			line = append(line, separator...)
		}
		line = append(line, Name(name)...)
	}
	return line
}

// describer adds to a name what it stands for, since ids like f12 mean little alone.
type describer struct {
	in     *network.Instance
	index  network.Index
	risks  map[string]network.Risk
	groups map[string]*network.Group // by the names of their risks
}

func newDescriber(in *network.Instance) describer {
	d := describer{in: in, index: in.Index(), risks: map[string]network.Risk{}, groups: map[string]*network.Group{}}
	for _, risk := range in.AllRisks() {
		if risk.Kind != network.FiberRisk {
			d.risks[risk.Name] = risk
		}
		if risk.Kind == network.GroupRisk {
			d.groups[risk.Name] = &in.Groups[risk.Group]
		}
	}
	return d
}

func (d describer) edge(name string, source, target network.NodeID) string {
	return fmt.Sprintf("%s (%s - %s)", Name(name), Name(d.in.Nodes[source].Name), Name(d.in.Nodes[target].Name))
}

func (d describer) link(name string) string {
	link := &d.in.Links[d.index.Links[name]]
	return d.edge(name, link.Source, link.Target)
}

func (d describer) fiber(name string) string {
	fiber := &d.in.Fibers[d.index.Fibers[name]]
	return d.edge(name, fiber.Source, fiber.Target)
}

// router adds the site, if that has another name.
func (d describer) router(name string) string {
	if site := d.in.Nodes[d.index.Nodes[name]].Site; site != nil {
		return fmt.Sprintf("%s (at %s)", Name(name), Name(d.in.Nodes[*site].Name))
	}
	return Name(name)
}

func (d describer) risk(name string) string {
	switch risk, isNoFiber := d.risks[name]; {
	case !isNoFiber:
		return d.fiber(name)
	case risk.Kind == network.NodeRisk:
		return "node " + Name(d.in.Nodes[risk.Node].Name)
	case risk.Kind == network.RouterRisk:
		return "router " + d.router(d.in.Nodes[risk.Node].Name)
	default:
		return fmt.Sprintf("risk group %s [%s]", Name(name), d.members(d.groups[name]))
	}
}

// briefRisk gives a group's name alone, which keeps a line short.
func (d describer) briefRisk(name string) string {
	if d.groups[name] != nil {
		return "risk group " + Name(name)
	}
	return d.risk(name)
}

// members says what a group holds.
func (d describer) members(group *network.Group) string {
	var all []string
	add := func(prefix string, names []string, describe func(string) string) {
		for _, name := range names {
			all = append(all, prefix+describe(name))
		}
	}
	add("", d.in.FiberNames(group.Fibers), d.fiber)
	add("node ", d.in.NodeNames(group.Nodes), Name)
	add("router ", d.in.NodeNames(group.Routers), d.router)
	add("link ", d.in.LinkNames(group.Links), d.link)
	return list(all, func(words string) string { return words })
}

// RiskDescriber returns a function that says what some risks are, and where.
func RiskDescriber(in *network.Instance) func(risks ...string) string {
	d := newDescriber(in)
	return func(risks ...string) string { return list(risks, d.risk) }
}

func (d describer) group(name string) string {
	group := d.in.Groups[slices.IndexFunc(d.in.Groups, func(g network.Group) bool { return g.Name == name })]
	return fmt.Sprintf("%s, with %s", Name(name), d.members(&group))
}

func anyFailures(k int) string {
	if k == 0 {
		return "while nothing fails"
	}
	return "after any " + text.Count(k, "failure")
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// length gives a length its unit, if the instance knows one.
func (d describer) length(x float64) string {
	return strings.TrimSpace(number(x) + " " + d.in.LengthUnit)
}

// sizes says what was read, so that a lost column or a split name shows.
func sizes(t *Text, in *network.Instance) {
	sites := 0
	for _, node := range in.Nodes {
		if node.Site == nil {
			sites++
		}
	}
	t.sayf("Instance: %s, %s, %s, %s and %s%s.", text.Count(sites, "node"), text.Count(len(in.Fibers), "fiber"),
		text.Count(len(in.Groups), "risk group"), text.Count(len(in.Routers), "router"), text.Count(len(in.Links), "link"), limits(in)+demands(in))
}

// limits continues the sentence of [sizes], if wavelengths are counted.
func limits(in *network.Instance) (clauses string) {
	var all []int
	for _, fiber := range in.Fibers {
		if fiber.Wavelengths != nil {
			all = append(all, *fiber.Wavelengths)
		}
	}
	if len(all) > 0 {
		amount := text.Count(slices.Max(all), "wavelength")
		if slices.Min(all) < slices.Max(all) {
			amount = fmt.Sprint(slices.Min(all), " to ", amount)
		}
		clauses = "; at most " + amount + " on " + text.Count(len(all), "fiber")
	}
	if in.Continuity {
		clauses += "; with continuity"
	}
	return clauses
}
