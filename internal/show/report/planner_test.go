package report

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// plannersAudit is the page of `verify check` on the example workbook.
func plannersAudit(t *testing.T) Page {
	t.Helper()
	in, today, _, err := format.OpenWithToday(format.Source{Instance: filepath.Join("..", "..", "..", "examples", "planner", "network.xlsx")}, "")
	if err != nil {
		t.Fatal(err)
	}
	return Page{Instance: in.Instance, Mapping: today.Mapping, Audit: audit.Of(t.Context(), in.Instance, today.Mapping)}
}

func (b *browser) steppingThroughFailures(t *testing.T) {
	v := b.open(t, plannersAudit(t))
	v.wantText("#step", "failure 1 of 6 D-Rhône")
	v.wantNames("Cut off", "Marseille", "Nîmes")
	if zoom := evaluate[int](v, `parseInt(byId("zoom").textContent)`); zoom <= 100 {
		t.Errorf("the page opens at a zoom of %d%%", zoom)
	}
	v.do(chromedp.Click(chromedp.CSS("#step-back")))
	v.wantText("#step", "failure 6 of 6")
	v.wantNames("Failed", "Pont de Normandie")
	v.wantText("#physical .label", "Le Havre")

	v.tabTo(".row")
	v.press(kb.Home + kb.ArrowDown)
	v.wantText("#step", "failure 2 of 6")
	v.wantNames("Cut off", "Orléans")
}

func (b *browser) movesBeforeAndAfter(t *testing.T) {
	page := square()
	today := page.Mapping
	page.Mapping = network.Mapping{{0}, {1}, {2, 3}}
	target, err := certificate.Routes(page.Instance, page.Mapping)
	if err == nil {
		page.Plan, err = moves.Ask(t.Context(), page.Instance, today, nil, target)
	}
	if err != nil {
		t.Fatal(err)
	}
	page.Pieces = [][]network.NodeID{page.Instance.Routers}
	v := b.open(t, page)
	if numbers := v.texts(".number"); len(numbers) > 0 {
		t.Errorf("the routers of the only piece are stamped %q", numbers)
	}
	v.wantNames("Old route", "C", "B", "A")
	v.wantNames("New route", "C", "D", "A")
	v.wantNames("Mends", "f0", "f1")
	v.wantShapes("#physical :is(.old-route, .new-route)", 4)

	v.do(chromedp.Click(chromedp.CSS(`[data-term="Mends"] .mention`)))
	v.wantText("#outcome", "stay connected")
	v.wantText("#step", "move 1 of 1")
	v.wantShapes("#physical :is(.old-route, .new-route)", 4)
	v.tabTo("#when")
	v.press(kb.ArrowDown)
	v.wantNames("Cut off", "A")
}

func (b *browser) movesThatRelieveAndSeparate(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "A-B A-B A-B", "A-B A-B A-B"), 10, "A>B:20")
	in.Diverse = []network.DiverseGroup{{Name: "gold", Links: []network.LinkID{0, 1}}}
	page := Page{Instance: in, Mapping: network.Mapping{{0}, {2}, {1}}}
	target, err := certificate.Routes(in, page.Mapping)
	if err == nil {
		page.Plan, err = moves.Ask(t.Context(), in, network.Mapping{{0}, {0}, {1}}, nil, target)
	}
	if err != nil {
		t.Fatal(err)
	}
	v := b.open(t, page)
	v.wantNames("Now diverse from", "l0")
	v.wantNames("Lets the traffic fit after", "f0")
	v.do(chromedp.Click(chromedp.CSS(`[data-term="Lets the traffic fit after"] .mention`)))
	v.wantNames("Failed", "f0")
	v.wantNames("Relieved by", "l1")
}

func (b *browser) whatAnUnsafeMoveRisks(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A-B A-B").WithLimit(1)
	page := Page{Instance: in, Mapping: network.Mapping{{1}, {0}}}
	target, err := certificate.Routes(in, page.Mapping)
	if err == nil {
		page.Plan, err = moves.Ask(t.Context(), in, network.Mapping{{0}, {1}}, nil, target)
	}
	if err != nil {
		t.Fatal(err)
	}
	v := b.open(t, page)
	v.wantText(`[data-term="Adds the failures"]`, "f1")
	v.wantNames("Routers at risk", "B")
	v.wantNames("Until the move of", "l1")
	v.wantNames("Overloads", "f1")
}

func (b *browser) loadsAgainstLimits(t *testing.T) {
	page := square()
	page.Instance = page.Instance.WithLimit(2)
	page.Instance.Links[1].Wavelengths = new(2)
	v := b.open(t, page)
	v.wantText("#physical .label.load", "3/2\n2/2\n0/2")
	v.wantShapes("#physical .overloaded", 1)
	v.wantShapes("#physical .full", 1)
	v.point(v.shapes("#physical .fiber")[1])
	v.wantText(`[data-term="Load"]`, "3 of 2 wavelengths")
}

func (b *browser) routersShareASite(t *testing.T) {
	in := scenario.New(1, "A-B B-C C-A", "A1-A2 A1-B A2-C B-C")
	ids := in.Index().Nodes
	in.Nodes[ids["A1"]].Site, in.Nodes[ids["A2"]].Site = new(ids["A"]), new(ids["A"])
	in.NodeFailures, in.RouterFailures, in.Nodes[ids["C"]].Optional = true, true, true
	v := b.open(t, Page{Instance: in, Mapping: network.Mapping{{}, {0}, {2}, {1}}})
	v.wantShapes("#physical .router", 3)
	v.wantShapes("#logical .router.optional", 1)
	v.click(v.shapes("#logical .router")[0])
	v.wantNames("Site", "A")
	v.wantNames("Routers down", "A1")
	v.wantNames("Links down", "l0", "l1")

	v.do(chromedp.Click(chromedp.CSS("#restore")))
	v.click(v.shapes("#physical .router")[0])
	v.wantNames("Routers down", "A1", "A2")
	v.wantText("#outcome", "stay connected")
}

func (b *browser) namesStandByTheirNodes(t *testing.T) {
	in := scenario.New(1, "Frankfurt-Darmstadt Darmstadt-Mannheim Frankfurt-Kiel Mannheim-Passau", "")
	for id, at := range []network.Position{{X: 8.7, Y: 50.1}, {X: 8.65, Y: 49.87}, {X: 8.5, Y: 49.5}, {X: 10.1, Y: 54.3}, {X: 13.5, Y: 48.6}} {
		in.Nodes[id].Pos = &at
	}
	v := b.open(t, Page{Instance: in})
	names, nodes := v.texts("#physical .label"), v.shapes("#physical .site")
	boxes := evaluate[[][4]float64](v, `[...document.querySelectorAll("#physical .label")].map((label) => {
		const { left, top, right, bottom } = label.getBoundingClientRect();
		return [left, top, right, bottom];
	})`)
	if len(names) != len(nodes) {
		t.Fatalf("only %q are named", names)
	}
	for i, box := range boxes {
		gap := func(at pixel) float64 {
			return math.Hypot(max(box[0]-at.X, 0, at.X-box[2]), max(box[1]-at.Y, 0, at.Y-box[3]))
		}
		nearest := slices.MinFunc(nodes, func(a, b pixel) int { return cmp.Compare(gap(a), gap(b)) })
		if other := in.Nodes[slices.Index(nodes, nearest)].Name; other != names[i] {
			t.Errorf("the name %s stands nearest to %s", names[i], other)
		}
	}
}
