package tables

import (
	"fmt"

	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/show/prose"
)

func (w writer) trafficByFailure() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Traffic by failure", Headings: []string{
		"Rank", "Failure", "Where", "Fits", "Lost (Gbit/s)", "Utilization (%)", "Overloads", "Links down",
		"Longest path from", "Longest path to", "Path links", w.withUnit("Path length"), "Path fibers",
	}}
	if w.Answer.Traffic == nil {
		return s
	}
	describe := prose.RiskDescriber(w.Model.Instance)
	for i, f := range w.Answer.Traffic.Worst {
		path := make([]sheet.Cell, 5)
		if p := f.Longest; p != nil {
			path = []sheet.Cell{sheet.Text(p.Source), sheet.Text(p.Target), sheet.Number(p.Links), sheet.Optional(p.Length), sheet.Optional(p.Fibers)}
		}
		s.Add(append([]sheet.Cell{
			sheet.Number(i + 1), listCell(f.Failure), sheet.Text(orNothing(describe(f.Failure...))), flagCell(!f.IsCongested()),
			sheet.Number(f.Lost), sheet.Number(f.Utilization), overloadsCell(f.Overloads), listCell(f.Down),
		}, path...)...)
	}
	return s
}

func (w writer) trafficByLink() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Traffic by link", Headings: []string{
		"Link", "From", "To", "Capacity (Gbit/s)", "Normal (%)", "Worst (%)", "Limit (%)", "Failure", "Where",
	}}
	if w.Answer.Traffic == nil {
		return s
	}
	describe := prose.RiskDescriber(w.Model.Instance)
	for _, load := range w.Answer.Traffic.Links {
		link := &w.Links[w.index.Links[load.Link]]
		from, to := link.Source, link.Target
		if from != w.index.Nodes[load.From] {
			from, to = to, from
		}
		s.Add(nameCell(load.Link), w.node(from), w.node(to), sheet.Number(load.Capacity), sheet.Number(load.Normal), sheet.Number(load.Utilization),
			sheet.Number(w.Answer.Traffic.Limit), listCell(load.Failure), sheet.Text(orNothing(describe(load.Failure...))))
	}
	return s
}

// orNothing describes the failure of no risks, whose cell would otherwise look forgotten.
func orNothing(where string) string {
	if where == "" {
		return "nothing fails"
	}
	return where
}

func overloadsCell(overloads []audit.LinkOverload) sheet.Cell {
	entries := make([]string, len(overloads))
	for i, o := range overloads {
		entries[i] = fmt.Sprintf("%s from %s at %.2f%%", o.Link, o.From, o.Utilization)
	}
	return listCell(entries)
}
