package certificate

import (
	"context"
	"encoding/json/v2"

	"github.com/ksmart/ksmart/network"
)

// Legend says what each variable of [Formula] means in the instance, and why each of its clauses holds.
// Each line is one JSON object, as docs/referee.md specifies. The checker itself rests on none of this.
func Legend(ctx context.Context, in *network.Instance, r *Refutation) ([]string, error) {
	l := &legend{}
	f, err := formulaWithWalls(ctx, in, r, l)
	if err != nil {
		return nil, err
	}
	f.noteDefinitions(len(f.clauses))
	entries := []entry{{Listed: append([]string{}, r.Risks...), Drawing: f.drawingEntry()}}
	for _, n := range append(l.meanings, l.reasons...) {
		entries = append(entries, f.entryOf(n, r))
	}
	lines := make([]string, len(entries))
	for i := range entries {
		line, err := json.Marshal(&entries[i], json.Deterministic(true))
		if err != nil {
			return nil, err
		}
		lines[i] = string(line)
	}
	return lines, ctx.Err()
}

// legend collects notes while a formula is built. A nil one keeps none.
type legend struct {
	meanings, reasons []note
	explained         int // clauses
}

// note is the meaning of a variable, or the reason for some clauses.
type note struct {
	variable Literal
	is       string
	clauses  [2]int // the first and the last, counted from 1
	because  string

	links   []network.LinkID
	fibers  []network.FiberID
	risks   []int // by place among the listed risks
	node    *network.NodeID
	blocks  [][]network.LinkID
	cut     cut
	of      []Literal
	corner  *int
	segment *int
}

func (l *legend) define(variable Literal, meaning note) {
	if l != nil {
		meaning.variable = variable
		l.meanings = append(l.meanings, meaning)
	}
}

// explain gives the reason for the clauses from an index on. Those that get none follow from the meanings of their variables.
func (f *formula) explain(first int, reason note) {
	if f.legend != nil && first < len(f.clauses) {
		f.noteDefinitions(first)
		reason.clauses = [2]int{first + 1, len(f.clauses)}
		f.legend.reasons, f.legend.explained = append(f.legend.reasons, reason), len(f.clauses)
	}
}

func (f *formula) noteDefinitions(end int) {
	if l := f.legend; l.explained < end {
		l.reasons = append(l.reasons, note{because: "definitions", clauses: [2]int{l.explained + 1, end}})
	}
}

// entry is a line of the legend.
type entry struct {
	Listed  []string      `json:"listed,omitzero"`
	Drawing *drawingEntry `json:"drawing,omitzero"`

	Variable Literal `json:"variable,omitzero"`
	Is       string  `json:"is,omitzero"`
	Clauses  [2]int  `json:"clauses,omitzero"`
	Because  string  `json:"because,omitzero"`

	Links   []string            `json:"links,omitempty"`
	Fibers  []string            `json:"fibers,omitempty"`
	Risks   []string            `json:"risks,omitempty"`
	Node    string              `json:"node,omitzero"`
	Spared  []string            `json:"spared,omitempty"`
	Blocks  [][]string          `json:"blocks,omitempty"`
	Lengths map[string][2]int64 `json:"lengths,omitzero"`
	Of      []Literal           `json:"of,omitempty"`
	Corner  *int                `json:"corner,omitzero"`
	Segment *int                `json:"segment,omitzero"`
}

func (f *formula) entryOf(n note, r *Refutation) entry {
	d := f.design
	e := entry{
		Variable: n.variable, Is: n.is, Clauses: n.clauses, Because: n.because, Of: n.of, Corner: n.corner, Segment: n.segment,
		Links: d.LinkNames(n.links), Fibers: d.FiberNames(n.fibers), Spared: d.NodeNames(n.cut.spared),
	}
	if n.node != nil {
		e.Node = d.Nodes[*n.node].Name
	}
	for _, place := range n.risks {
		e.Risks = append(e.Risks, f.listed.risks[place].Name)
	}
	for _, block := range n.blocks {
		e.Blocks = append(e.Blocks, d.LinkNames(block))
	}
	if n.cut.bottleneck != nil {
		e.Lengths = map[string][2]int64{}
		for _, length := range r.Bottlenecks[*n.cut.bottleneck].Lengths {
			e.Lengths[length.Link] = [2]int64{length.Forth, length.Back}
		}
	}
	return e
}

// drawingEntry lists ends, and not segments, around each point. So a reader need not number the faces.
type drawingEntry struct {
	Segments   []string         `json:"segments"`
	Points     []Point          `json:"points"`
	Outside    int              `json:"outside"`
	References map[string][]int `json:"references"`
}

func (f *formula) drawingEntry() *drawingEntry {
	w := f.drawing
	if w == nil {
		return nil
	}
	e := &drawingEntry{Segments: f.design.FiberNames(w.fiberOf), Outside: w.cornerOf[w.largestFace], References: map[string][]int{}}
	for _, p := range w.points {
		e.Points = append(e.Points, Point{Around: p.around})
		if p.isNode {
			e.Points[len(e.Points)-1].Node = f.design.Nodes[p.node].Name
		}
	}
	for link, v := range f.links {
		for segment, isOn := range v.isOnReference {
			if name := f.design.Links[link].Name; isOn {
				e.References[name] = append(e.References[name], segment)
			}
		}
	}
	return e
}
