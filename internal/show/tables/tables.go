// Package tables lays out an answer as the sheets that a planner works with.
package tables

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/network"
)

// Answer is what the tables show. Only Instance is required.
type Answer struct {
	Instance  *network.Instance
	Sentences []string
	Notes     []string
	// Mapping may have nil entries, for links with no lightpath.
	Mapping, Returns network.Mapping
	Channels         network.Channels
	Audit            *audit.Audit
	Traffic          *audit.Traffic
	Sharings         []audit.Sharing
	Downtime         *downtime.Downtime
	Changes          *audit.Changes
	Plan             *moves.Plan
	Added            []repair.Added
}

// writer is an answer with what its sheets share.
type writer struct {
	Answer
	*model.Model
	index  network.Index
	ridden network.Mapping
}

// Of returns the same sheets for every answer, with no rows in those that it has nothing for.
func Of(answer Answer) []*sheet.Sheet {
	everyRisk := *answer.Instance
	everyRisk.Accepted = nil
	w := writer{answer, model.New(&everyRisk), answer.Instance.Index(), audit.Ridden(answer.Mapping, answer.Returns)}
	return []*sheet.Sheet{
		w.summary(), w.changes(), w.routes(), w.moves(), w.failures(), w.accepted(), w.sharings(), w.downtime(),
		w.trafficByFailure(), w.trafficByLink(),
		w.loads(), w.additions(), w.sharedRisks(), w.places(),
	}
}

func (w writer) summary() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Summary", Headings: []string{"Answer"}}
	for _, sentence := range w.Sentences {
		s.Add(sheet.Text(sentence))
	}
	for _, note := range w.Notes {
		s.Add(sheet.Text("Note: " + note))
	}
	return s
}

// routes has the headings that a mapping is read by.
func (w writer) routes() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Routes", Headings: []string{"Link", "Source", "Target", "Nodes", "Fibers", w.withUnit("Length"), "Hops", "Channels", "Way back"}}
	for id, path := range w.Mapping {
		link := &w.Links[id]
		nodes, err := w.Walk(network.LinkID(id), path)
		if err != nil { // it has no lightpath
			continue
		}
		var length, held, back sheet.Cell
		if !slices.ContainsFunc(path, func(fiber network.FiberID) bool { return w.Fibers[fiber].Length == nil }) {
			length = sheet.Number(w.DistanceAlong(path).Length())
		}
		if w.Channels != nil {
			held = channelsCell(w.Channels[id])
		}
		if w.Returns != nil && !slices.Equal(w.Returns[id], path) {
			back = pathCell(w.FiberNames(w.Returns[id]))
		}
		s.Add(nameCell(link.Name), w.node(link.Source), w.node(link.Target),
			pathCell(w.NodeNames(nodes)), pathCell(w.FiberNames(path)), length, sheet.Number(len(path)), held, back)
	}
	return s
}

func (w writer) additions() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Additions", Headings: []string{"Kind", "Name", "Source", "Target", "Wavelengths", "Cost", "Capacity (Gbit/s)"}}
	for _, added := range w.Added {
		var gained, capacity sheet.Cell
		if added.Capacity > 0 {
			capacity = sheet.Number(added.Capacity)
		}
		if added.Kind == repair.AddWavelengths {
			gained = sheet.Number(added.Wavelengths)
		}
		s.Add(sheet.Text(string(added.Kind)), sheet.Text(added.ID), sheet.Text(added.Source), sheet.Text(added.Target), gained, sheet.Number(added.Cost), capacity)
	}
	return s
}

// withUnit heads a column of lengths. The unit stays out of its cells, so that they are numbers.
func (w writer) withUnit(heading string) string {
	if unit := w.Answer.Instance.LengthUnit; unit != "" {
		return heading + " (" + unit + ")"
	}
	return heading
}

func (w writer) node(id network.NodeID) sheet.Cell { return sheet.Text(w.Nodes[id].Name) }
