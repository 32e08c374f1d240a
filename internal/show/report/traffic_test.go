package report

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/problem/traffic"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// audited gives each link of a design the fiber of the same number, and audits its traffic.
func audited(t *testing.T, in *network.Instance) Page {
	t.Helper()
	page := Page{Instance: in}
	for fiber := range network.FiberID(len(in.Links)) {
		page.Mapping = append(page.Mapping, network.Lightpath{fiber})
	}
	page.Traffic = audit.TrafficOf(t.Context(), model.New(in), page.Mapping, nil)
	return page
}

func (b *browser) aFailureByHandShowsECMPLoads(t *testing.T) {
	const ring = "A-B B-C C-D D-A"
	in := scenario.WithTraffic(scenario.New(1, ring, ring), 100, "A>C:90").WithUtilization(80)
	in.Routing = network.ECMP
	v := b.open(t, audited(t, in))
	v.wantText("#step", "failure 1 of 4 f0: fills a link to 90%")
	v.wantNames("Longest path", "A", "C")
	v.do(chromedp.Click(chromedp.CSS("#restore")), chromedp.Click(chromedp.CSS("#zoom-fit")))
	v.wantText("#logical .label.load", "45%\n45%\n45%\n45%")
	v.wantShapes("#logical .overloaded", 0)

	v.click(v.shapes("#physical .fiber")[2])
	v.wantText(`#outcome[data-outcome="broken"]`, "Under ECMP the fullest link is at 90%, over the limit of 80%.")
	v.wantText("#logical .label.over", "90%\n90%")
	v.wantNames("ECMP overloads", "l0", "l1")
	v.wantShapes("#logical .overloaded", 2)
	v.click(v.shapes("#physical .fiber")[0])
	v.wantText("#outcome", "90 Gbit/s of the traffic is lost.")
}

func (b *browser) onlyTheAuditSpeaksForOptimalRouting(t *testing.T) {
	const mesh = "A-B B-C C-D D-A A-C B-D"
	v := b.open(t, audited(t, scenario.WithTraffic(scenario.New(1, mesh, mesh), 100, "A>B:150")))
	v.wantText("#effects", "150%. The map shows ECMP loads, not those of optimal routing.")
	v.click(v.shapes("#physical .fiber")[1])
	v.wantText(`#outcome[data-outcome="connected"]`, "Under optimal routing the fullest link is at 75%, within the limit")
	v.click(v.shapes("#physical .fiber")[1])
	v.wantText(`#outcome[data-outcome="unknown"]`, "Optimal routing may do better")
}

func (b *browser) ecmpLoadsAgreeWithTheMeter(t *testing.T) {
	type routed struct {
		Forth, Back []float64
		Overloaded  []bool
		Lost        float64
	}
	overloads, losses := 0, 0
	oracle.Tiny.WithEquipment().WithTraffic(network.ECMP).Each(t, 8, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		page, m := Page{Instance: in, Mapping: oracle.AnyMapping(in, random)}, model.New(in)
		if page.Mapping == nil {
			return
		}
		// The first entry is for no failure, and the others for each risk.
		all := evaluate[[]routed](b.open(t, page), `(() => {
			const scene = JSON.parse(byId("scene").textContent), model = readModel(scene);
			return [[], ...(scene.risks ?? []).map((risk) => [model[risk.list][risk.index]])].map((failed) => {
				const { loads, lost, overloads } = assess(model, new Set(failed)).ecmp;
				const along = (way) => model.links.map((link) => loads.get(link)?.[way] ?? 0);
				return { Forth: along(0), Back: along(1), Overloaded: model.links.map((link) => overloads.has(link)), Lost: lost };
			});
		})()`)
		simulator, meter := census.New(m, page.Mapping), m.Traffic.NewMeter(network.ECMP)
		differs := func(got, want float64) bool { return math.Abs(got-want) > 1e-9*want }
		for i, got := range all {
			var state traffic.State
			if i > 0 {
				state = simulator.After(network.RiskID(i - 1)).State
			}
			want, err := meter.Measure(t.Context(), state)
			if err != nil || differs(got.Lost, want.Lost.Gbps()) {
				t.Fatalf("in %v the page has %+v, and the meter %+v, with the error %v", state, got, want, err)
			}
			for link := range in.Links {
				isOver := traffic.LimitFor(max(want.Forth[link], want.Back[link])) > in.UtilizationLimit()
				if differs(got.Forth[link], 100*want.Forth[link]) || differs(got.Back[link], 100*want.Back[link]) || got.Overloaded[link] != isOver {
					t.Fatalf("in %v the page has %+v, and the meter %+v", state, got, want)
				}
				if isOver {
					overloads++
				}
			}
			if want.Lost > 0 {
				losses++
			}
		}
	})
	if overloads == 0 || losses == 0 {
		t.Errorf("the draws had %d overloads and %d losses", overloads, losses)
	}
}
