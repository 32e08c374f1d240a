package tables

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/network"
)

func (w writer) failures() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Failures", Headings: []string{"Rank", "Failure", "Where", "Routers lost", "Cut off", "Links down", "Unavoidable", "Minutes a year"}}
	if w.Audit == nil {
		return s
	}
	describe := prose.RiskDescriber(w.Model.Instance)
	for i, f := range w.Audit.Worst {
		s.Add(sheet.Number(i+1), listCell(f.Failure), sheet.Text(describe(f.Failure...)),
			sheet.Number(len(f.Isolated)), listCell(f.Isolated), listCell(f.Down), flagCell(f.Unavoidable), sheet.Optional(f.Minutes))
	}
	return s
}

func (w writer) loads() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Loads", Headings: []string{"Fiber", "Source", "Target", "Load", "Limit", "Spare", "Links"}}
	if !w.hasLightpaths() {
		return s
	}
	riders := graph.Group(len(w.Fibers), func(put func(network.FiberID, network.LinkID)) {
		for link, path := range w.ridden {
			for _, fiber := range path {
				put(fiber, network.LinkID(link))
			}
		}
	})
	for id, load := range w.Loads(w.ridden) {
		fiber, spare := &w.Fibers[id], sheet.Cell{}
		if fiber.Wavelengths != nil {
			spare = sheet.Number(*fiber.Wavelengths - load)
		}
		s.Add(sheet.Text(fiber.Name), w.node(fiber.Source), w.node(fiber.Target),
			sheet.Number(load), sheet.Optional(fiber.Wavelengths), spare, listCell(w.LinkNames(riders[id])))
	}
	return s
}

// sharedRisks is the table that routers are configured with.
func (w writer) sharedRisks() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Shared risks", Headings: []string{"Risk", "Where", "Count", "Links"}}
	if !w.hasLightpaths() {
		return s
	}
	seen, describe := graph.NewMarks[network.RiskID](len(w.Risks)), prose.RiskDescriber(w.Model.Instance)
	sharers := graph.Group(len(w.Risks), func(put func(network.RiskID, network.LinkID)) {
		for link, path := range w.ridden {
			for _, risk := range w.RisksOn(network.LinkID(link), path, nil, &seen) {
				put(risk, network.LinkID(link))
			}
		}
	})
	for id, risk := range w.Risks {
		s.Add(sheet.Text(risk.Name), sheet.Text(describe(risk.Name)), sheet.Number(len(sharers[id])), listCell(w.LinkNames(sharers[id])))
	}
	return s
}

func (w writer) hasLightpaths() bool {
	return slices.ContainsFunc(w.Mapping, func(path network.Lightpath) bool { return path != nil })
}
