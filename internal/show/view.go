// Package show gives each answer its forms: text, JSON, tables and the page. Each is a function of
// the answer and of what was read for it, and none is made from another's output.
package show

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/sheet"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/internal/question/parts/folder"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/internal/show/report"
	"github.com/ksmart/ksmart/internal/show/tables"
	"github.com/ksmart/ksmart/network"
)

// Reading is what was read for an answer.
type Reading struct {
	Instance *network.Instance
	// Notes say what was merged, dropped or guessed.
	Notes []string
	// Outage names what is out already, and so is missing from Instance.
	Outage []string
	// Unused is what the files hold and the answer did not use.
	Unused unused.List
}

// View is an answer that can be shown in any form. Only the forms that are asked for are made.
type View struct {
	reading   Reading
	writeJSON func(io.Writer) error
	words     func() *prose.Text
	// draw adds the answer to a page that has its words and the instance.
	draw func(*report.Page)
	// added is for the tables, which otherwise hold what the page draws.
	added []repair.Added
}

func newView[Answer any](r Reading, a Answer, words func(*network.Instance, Answer) *prose.Text, draw func(*report.Page, Answer)) View {
	return View{
		reading:   r,
		writeJSON: func(w io.Writer) error { return format.WriteAnswer(w, a, r.Notes, r.Unused) },
		words:     func() *prose.Text { return words(r.Instance, a) },
		draw:      func(page *report.Page) { draw(page, a) },
	}
}

// Solution shows the answer of `verify solve`.
func Solution(r Reading, a *solve.Answer) View { return newView(r, a, prose.Solution, drawSolution) }

// Judgment shows the answer of `verify check`.
func Judgment(r Reading, j *audit.Judgment) View {
	r.Instance = cmp.Or(j.Repaired, r.Instance)
	v := newView(r, j, prose.Judgment, drawJudgment)
	v.added = j.Added
	return v
}

// Explanation shows the answer of `verify explain`.
func Explanation(r Reading, a *explain.Answer) View {
	return newView(r, a, prose.Explanation, drawExplanation)
}

// Repair shows the answer of `verify repair`.
func Repair(r Reading, a *repair.Answer) View {
	v := newView(r, a, prose.Repair, drawRepair)
	v.added = a.Added
	return v
}

// Split shows the answer of `verify split`.
func Split(r Reading, written *folder.Written) View {
	return newView(r, written, prose.Split, func(*report.Page, *folder.Written) {})
}

// Joined shows the answer of `verify join`. It is that of solve, but for the files in its JSON.
func Joined(r Reading, joined *folder.Joined) View {
	v := Solution(r, &solve.Answer{Result: joined.Result})
	v.writeJSON = func(w io.Writer) error { return format.WriteAnswer(w, joined, r.Notes, r.Unused) }
	return v
}

// WithTraffic returns the view whose tables and page also audit the traffic of the answer's mapping. That
// can take longer than the answer did, and may go on for a moment after ctx has ended.
func (v View) WithTraffic(ctx context.Context) View {
	if !v.reading.Instance.HasTraffic() {
		return v
	}
	p, draw := v.page(), v.draw
	if p.Audit != nil || p.Traffic != nil || !p.RoutesEveryLink() { // an answer with an audit has tried that already
		return v
	}
	auditing, stop := question.WithGrace(ctx)
	defer stop()
	traffic := audit.TrafficOf(auditing, model.New(p.Instance), p.Mapping, p.Returns)
	v.draw = func(page *report.Page) {
		draw(page)
		page.Traffic, page.Summary = traffic, append(page.Summary, prose.Traffic(page.Instance, traffic)...)
	}
	return v
}

// opening is the verdict, and beside it what the instance does not hold.
func (r Reading) opening(headline string) []string {
	lines := []string{headline}
	if len(r.Outage) > 0 {
		lines = append(lines, prose.Outage(r.Outage))
	}
	if len(r.Unused) > 0 {
		lines = append(lines, r.Unused.Line())
	}
	return lines
}

// WriteText leaves errors to whoever flushes w. It has no notes, which a command prints as it reads.
func (v View) WriteText(w io.Writer) {
	words := v.words()
	for _, line := range v.reading.opening(words.Headline) {
		fmt.Fprintln(w, line)
	}
	words.WriteBody(w)
}

// WriteJSON writes one object: the answer, what was not used, and the notes.
func (v View) WriteJSON(w io.Writer) error { return v.writeJSON(w) }

// WritePage writes the offline page. It may still lay it out for a moment after ctx has ended.
func (v View) WritePage(ctx context.Context, w io.Writer) error {
	drawing, stop := question.WithGrace(ctx)
	defer stop()
	document, err := report.Render(drawing, v.page())
	if err == nil {
		_, err = w.Write(document)
	}
	return err
}

// Tables returns the sheets of a workbook.
func (v View) Tables() []*sheet.Sheet {
	p := v.page()
	return tables.Of(tables.Answer{
		Instance: p.Instance, Sentences: append(v.reading.opening(p.Headline), p.Summary...), Notes: p.Notes,
		Mapping: p.Mapping, Returns: p.Returns, Channels: p.Channels, Audit: p.Audit, Traffic: p.Traffic, Plan: p.Plan, Added: v.added,
		Sharings: p.Sharings, Downtime: p.Downtime, Changes: p.Changes,
	})
}

func (v View) page() report.Page {
	r, words := v.reading, v.words()
	page := report.Page{
		Instance: r.Instance, Headline: words.Headline, Summary: words.Sentences(),
		Notes: r.Notes, Outage: r.Outage, Unused: r.Unused,
	}
	v.draw(&page)
	return page
}
