package tables

import (
	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/show/prose"
)

func (w writer) changes() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Changes", Headings: []string{"Change", "Kind", "Failure", "Finding", "Before"}}
	for _, c := range prose.Changes(w.Changes) {
		s.Add(sheet.Text(string(c.Status)), sheet.Text(c.Kind), listCell(c.Failure), sheet.Text(c.What), sheet.Text(c.Was))
	}
	return s
}

func (w writer) accepted() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Accepted", Headings: []string{"Failure", "Where"}}
	describe := prose.RiskDescriber(w.Model.Instance)
	for _, failure := range w.Answer.Instance.Accepted {
		s.Add(listCell(failure), sheet.Text(describe(failure...)))
	}
	return s
}

func (w writer) sharings() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Not diverse", Headings: []string{"Group", "Link", "Other link", "Risks", "Where", "Common fibers", w.withUnit("Common length")}}
	describe := prose.RiskDescriber(w.Model.Instance)
	for _, shared := range w.Sharings {
		s.Add(sheet.Text(shared.Group), sheet.Text(shared.Links[0]), sheet.Text(shared.Links[1]), listCell(shared.Risks),
			sheet.Text(describe(shared.Risks...)), listCell(shared.Fibers), sheet.Optional(shared.Length))
	}
	return s
}

func (w writer) downtime() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Downtime", Headings: []string{"Kind", "Router", "Low (minutes a year)", "High (minutes a year)", "Within 1%"}}
	d := w.Downtime
	if d == nil {
		return s
	}
	s.Add(sheet.Text("network"), sheet.Cell{}, sheet.Number(d.Network.Low()), sheet.Number(d.Network.High()), flagCell(d.Precise))
	for _, router := range d.Ranked() {
		minutes := d.Routers[router]
		s.Add(sheet.Text("router"), sheet.Text(router), sheet.Number(minutes.Low()), sheet.Number(minutes.High()), flagCell(minutes.IsPrecise()))
	}
	return s
}
