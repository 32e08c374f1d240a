package tables

import (
	"cmp"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/show/prose"
)

func (w writer) moves() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Moves", Headings: []string{
		"Order", "Link", "Source", "Target", "Old route", "New route", w.withUnit("Change in length"), "Change in hops",
		"Mends", "Safe", "Adds", "Overloads", "Clashes with", "Old fibers", "New fibers", "Old channels", "New channels", "Kind",
	}}
	if w.HasTraffic() {
		s.Headings = append(s.Headings, "Relieves", "Congests", "Congests while down")
	}
	if w.HasDiversity() {
		s.Headings = append(s.Headings, "Now diverse from", "Now shares with", "Newly shared risks")
	}
	s.Headings = append(s.Headings, "Routers at risk", "Until the move of")
	if w.Plan == nil {
		return s
	}
	for i, move := range w.Plan.Moves {
		link, old := &w.Links[w.index.Links[move.Link]], cmp.Or(move.Old, &certificate.Route{})
		var mends, safe, adds, overloads, clashes sheet.Cell
		if e := move.Effect; e != nil {
			mends, adds = sheet.Text(prose.Failures(e.Mends, e.Mended, e.Mended)), sheet.Text(prose.Failures(e.Adds, e.Added, e.Added))
			safe, overloads, clashes = w.safety(e), listCell(e.Overloads), listCell(e.Clashes)
		}
		row := []sheet.Cell{
			sheet.Number(i + 1), sheet.Text(move.Link), w.node(link.Source), w.node(link.Target),
			pathCell(old.Nodes), pathCell(move.New.Nodes), sheet.Optional(move.LengthChange), sheet.Number(move.HopsChange),
			mends, safe, adds, overloads, clashes,
			pathCell(old.Fibers), pathCell(move.New.Fibers), channelsCell(old.Channels), channelsCell(move.New.Channels), kindOf(move),
		}
		if w.HasTraffic() {
			row = append(row, congestionCells(move.Effect)...)
		}
		e := cmp.Or(move.Effect, &moves.NamedEffect{})
		if w.HasDiversity() {
			row = append(row, listCell(e.Separates), listCell(e.Shares), listCell(e.SharedRisks))
		}
		s.Add(append(row, listCell(e.CutsOff), sheet.Text(e.MendedBy))...)
	}
	return s
}

func congestionCells(e *moves.NamedEffect) []sheet.Cell {
	if e == nil {
		return make([]sheet.Cell, 3)
	}
	return []sheet.Cell{
		sheet.Text(prose.Congestions(e.Relieves, e.Relieved, e.Relieved)), sheet.Text(prose.Congestions(e.Congests, e.Congested, e.Congested)),
		flagCell(e.CongestsWhileDown),
	}
}

// safety says yes only if clashes could be seen.
func (w writer) safety(e *moves.NamedEffect) sheet.Cell {
	if e.IsSafe() && w.Plan.ChannelsUnknown {
		return sheet.Text("if its channels are free")
	}
	return flagCell(e.IsSafe())
}

func kindOf(move moves.Move) sheet.Cell {
	if move.IsRetune() {
		return sheet.Text("retuned")
	}
	return sheet.Text("moved")
}
