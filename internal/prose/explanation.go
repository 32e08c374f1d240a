package prose

import (
	"fmt"
	"io"
	"slices"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Explanation writes the answer of `verify explain`.
func Explanation(w io.Writer, in *network.Instance, e *ksmart.Explanation) {
	fmt.Fprintln(w, Verdict(e.Verdict, e.K, e.Reason))
	sizes(w, in)
	if e.Conflict != nil {
		newDescriber(in).conflict(w, e.Conflict)
	}
	pieces(w, in, e)
}

func these(n int, noun string) string {
	return plural(n, "this "+noun, fmt.Sprintf("these %d %ss", n, noun))
}

func (d describer) conflict(w io.Writer, c *ksmart.Conflict) {
	var risks []string
	for _, kind := range []struct {
		names []string
		noun  string
	}{{c.Fibers, "fiber"}, {c.Groups, "risk group"}, {c.Nodes, "node"}} {
		if len(kind.names) > 0 {
			risks = append(risks, these(len(kind.names), kind.noun))
		}
	}
	onlyRisks := list(risks, func(words string) string { return words })
	switch parts := d.partsWithout(c.Links); {
	case len(c.Links) == 0:
		fmt.Fprintln(w, "Conflict: the links do not connect the routers, even while nothing fails.")
	case len(risks) == 0:
		fmt.Fprintln(w, "Conflict: this link has no allowed lightpath, even while nothing fails.")
	case len(parts) == 2 && len(c.Links) <= d.in.K:
		fmt.Fprintf(w, "Conflict: only %s %s %s to the other routers, and %s can take %s down.\n", these(len(c.Links), "link"),
			plural(len(c.Links), "joins", "join"), list(parts[0], Name), onlyRisks, plural(len(c.Links), "it", "them all"))
	case len(parts) == 2:
		fmt.Fprintf(w, "Conflict: %s must stay apart, as nothing else joins %s to the other routers.\n", these(len(c.Links), "link"), list(parts[0], Name))
		fmt.Fprintf(w, "They cannot: however they are routed, %s among %s %s them all down.\n",
			text.Count(d.in.K, "failure"), onlyRisks, plural(d.in.K, "takes", "take"))
	default:
		fmt.Fprintf(w, "Conflict: %s must stay apart, as nothing else joins %d groups of routers.\n", these(len(c.Links), "link"), len(parts))
		fmt.Fprintf(w, "They cannot: however they are routed, %s among %s %s a group off.\n",
			text.Count(d.in.K, "failure"), onlyRisks, plural(d.in.K, "cuts", "cut"))
	}
	section(w, "Links", c.Links, d.link)
	section(w, "Fibers", c.Fibers, d.fiber)
	section(w, "Risk groups", c.Groups, d.group)
	section(w, "Nodes", c.Nodes, Name)
	if !c.Minimal {
		fmt.Fprintln(w, "The search was stopped, so a smaller conflict may lie within this one.")
	} else if len(risks) > 0 {
		fmt.Fprintln(w, "The conflict is minimal: no link and no risk can be left out of it.")
	}
}

// section lists things one to a line.
func section(w io.Writer, title string, names []string, describe func(string) string) {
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

// partsWithout returns the groups of routers that only these links join, smallest first.
func (d describer) partsWithout(links []string) [][]string {
	g := model.New(d.in).Keeping(model.IDsOf(links, d.index.Links))
	parts := make([][]string, g.Size())
	for vertex, routers := range g.Members {
		parts[vertex] = d.in.NodeNames(routers)
	}
	slices.SortStableFunc(parts, func(a, b []string) int { return len(a) - len(b) })
	return parts
}

func pieces(w io.Writer, in *network.Instance, e *ksmart.Explanation) {
	if e.Verdict == ksmart.Feasible {
		fmt.Fprintln(w, "There is no conflict: all routers form one piece.")
		return
	}
	quality := "None can be larger."
	if in.NodeFailures {
		quality = "With node failures, other choices of pieces may exist."
	} else if !e.PiecesMaximal {
		quality = "The search was stopped, so larger ones may exist."
	}
	fmt.Fprintf(w, "Pieces: the routers fall into %s that each survive on their own links. %s\n", text.Count(len(e.Pieces), "set"), quality)
	var alone []string
	for i, routers := range e.Pieces {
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
