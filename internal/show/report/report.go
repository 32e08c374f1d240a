// Package report draws a result as one HTML page that needs no network. Go checks
// the input and places the nodes; the scripts in web/ draw them and play failures.
package report

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/show/report/layout"
	"github.com/ksmart/ksmart/network"
)

// Page is what a report shows. Only Instance is required.
type Page struct {
	Instance *network.Instance
	// Headline opens with the verdict: feasible, infeasible, unknown, valid,
	// invalid, repaired or unrepairable.
	Headline string
	Summary  []string           // further lines of plain text
	Notes    []string           // what was merged, dropped or guessed in reading the instance
	Outage   []string           // the names of what is out already, and so is missing from Instance
	Unused   unused.List        // what the files hold and the answer did not use
	Mapping  network.Mapping    // nil, or with nil entries for links that have no lightpath
	Returns  network.Mapping    // nil, or the lightpaths of the links' other directions
	Channels network.Channels   // nil, or by link
	Pieces   [][]network.NodeID // disjoint sets of routers

	ConflictLinks []network.LinkID
	ConflictRisks []network.RiskID
	ConflictFull  []network.FiberID  // those whose limits are in the conflict
	ConflictParts [][]network.NodeID // disjoint sets of routers, which only ConflictLinks join
	ConflictSide  []network.NodeID   // the nodes that each of ConflictLinks must leave
	Crossing      *evidence.Crossing // those of ConflictLinks that would have to cross

	AddedLinks       []network.LinkID
	AddedFibers      []network.FiberID
	AddedWavelengths map[network.FiberID]int    // the limits in Instance include them
	AddedCapacity    map[network.LinkID]float64 // in Gbit/s; likewise

	Failure []network.RiskID // failed when the page opens

	// Audit, Traffic and Plan, if set, must be about Instance and Mapping.
	Audit   *audit.Audit
	Traffic *audit.Traffic
	Plan    *moves.Plan
	// So must these.
	Sharings []audit.Sharing
	Downtime *downtime.Downtime
	Changes  *audit.Changes
}

// RoutesEveryLink reports whether the page is about a whole mapping, and so knows what each failure takes down.
func (p *Page) RoutesEveryLink() bool {
	for link, path := range p.Mapping {
		if _, err := p.Instance.Walk(network.LinkID(link), path); err != nil {
			return false
		}
	}
	return p.Mapping != nil && len(p.ConflictLinks) == 0
}

// Render returns the page as HTML, and the same bytes for the same page. It fails
// if an id is out of range, pieces overlap, or a lightpath is not a path between
// its link's ends. A lightpath that only breaks a rule is drawn, with a remark.
// When ctx ends, the nodes stay where the layout has got them, and the page says so.
func Render(ctx context.Context, page Page) ([]byte, error) {
	if err := page.validate(); err != nil {
		return nil, fmt.Errorf("cannot draw the report: %w", err)
	}
	drawing := layout.Place(ctx, page.Instance)
	if drawing.Unfinished {
		page.Summary = append(slices.Clip(page.Summary), "The layout was stopped early, so nodes with no position are placed roughly.")
	}
	// Marshal escapes "<", so no name can close the element that holds the data.
	data, err := json.Marshal(newScene(&page, drawing))
	if err != nil {
		return nil, fmt.Errorf("cannot draw the report: %w", err)
	}
	return document(&page, data)
}
