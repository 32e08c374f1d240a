package report

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// TestPage shares one browser among its scenes, since starting it is the slow part.
func TestPage(t *testing.T) {
	b := startBrowser(t)
	t.Run("clicking fails fibers", b.clickingFailsFibers)
	t.Run("pointing shows a lightpath", b.pointingShowsLightpath)
	t.Run("the keyboard is enough", b.keyboardIsEnough)
	t.Run("zoom and pan", b.zoomAndPan)
	t.Run("parallel edges are apart", b.parallelEdgesAreApart)
	t.Run("findings are marked", b.findingsAreMarked)
	t.Run("groups, nodes and protection", b.groupsNodesAndProtection)
	t.Run("rules are shown", b.rulesAreShown)
	t.Run("no lightpath, no guess", b.noLightpathNoGuess)
	t.Run("names are text", b.namesAreText)
	t.Run("next to nothing", b.nextToNothing)
	t.Run("failures agree with the checker", b.failuresAgreeWithChecker)
	t.Run("stepping through failures", b.steppingThroughFailures)
	t.Run("moves before and after", b.movesBeforeAndAfter)
	t.Run("moves that relieve and separate", b.movesThatRelieveAndSeparate)
	t.Run("what an unsafe move risks", b.whatAnUnsafeMoveRisks)
	t.Run("loads against limits", b.loadsAgainstLimits)
	t.Run("a failure by hand shows ECMP loads", b.aFailureByHandShowsECMPLoads)
	t.Run("only the audit speaks for optimal routing", b.onlyTheAuditSpeaksForOptimalRouting)
	t.Run("ECMP loads agree with the meter", b.ecmpLoadsAgreeWithTheMeter)
	t.Run("a pair carries on, and an accepted risk can fail", b.aPairCarriesOnAndAnAcceptedRiskCanFail)
	t.Run("routers share a site", b.routersShareASite)
	t.Run("names stand by their nodes", b.namesStandByTheirNodes)
	t.Run("routes and shared stretches", b.routesAndStretches)
	t.Run("a conflict shows its own parts", b.aConflictShowsItsOwnParts)
	t.Run("a crossing shows its ends around a face", b.aCrossingShowsItsEndsAroundAFace)
	t.Run("only the conflict's fibers are full", b.onlyTheConflictsFibersAreFull)
	t.Run("a repair says what to add where", b.aRepairSaysWhatToAddWhere)
	t.Run("the outage and the unit are named", b.theOutageAndTheUnitAreNamed)
	t.Run("Tab changes nothing", b.tabChangesNothing)
	t.Run("the bar names what is shown", b.theBarNamesWhatIsShown)
	t.Run("what is chosen comes into view", b.whatIsChosenComesIntoView)
	t.Run("a click on a cross restores its cause", b.aClickOnACrossRestoresItsCause)
	t.Run("search sees all lists and no accents", b.searchSeesAllListsAndNoAccents)
	t.Run("a phone", b.aPhone)
	t.Run("a laptop hides no line", b.aLaptopHidesNoLine)
	t.Run("a printout holds both maps and every finding", b.aPrintoutHoldsBothMapsAndEveryFinding)
	t.Run("the world map", b.worldMap)
}

func (b *browser) clickingFailsFibers(t *testing.T) {
	v := b.open(t, square())
	fibers := v.shapes("#physical .fiber")
	v.click(fibers[2])
	v.wantText("#failure-count", "1 risk failed, of k = 1")
	v.wantText("#outcome", "The routers stay connected")

	v.click(fibers[0])
	v.wantText("#failure-count", "2 risks failed, more than k = 1")
	v.wantNames("Links down", "l0", "l2")
	v.wantNames("Cut off", "A")
	v.wantShapes("#physical .cross", 2)
	v.wantShapes("#logical .down", 2)
	v.wantShapes("#logical .cut-off", 1)

	v.click(fibers[0])
	v.wantNames("Failed", "f2")
	v.wantNames("Cut off")
	v.do(chromedp.Click(chromedp.CSS("#restore")))
	v.wantShapes("#physical .cross", 0)
}

func (b *browser) pointingShowsLightpath(t *testing.T) {
	v := b.open(t, square())
	fibers := v.shapes("#physical .fiber")
	v.point(v.shapes("#logical .link")[2])
	v.wantNames("Lightpath", "C", "B", "A")
	if lit := v.shapes("#physical .lit"); !slices.Equal(lit, fibers[:2]) {
		t.Errorf("the fibers at %v are lit, want those at %v", lit, fibers[:2])
	}
	v.point(pixel{1, 1})
	v.wantShapes("#physical .lit", 0)
}

func (v view) tabTo(selector string) {
	v.Helper()
	for range 20 {
		if v.press(kb.Tab); len(v.texts(selector+":focus")) == 1 {
			return
		}
	}
	v.Fatalf("Tab does not reach %s", selector)
}

func (b *browser) keyboardIsEnough(t *testing.T) {
	v := b.open(t, square())
	v.tabTo("#logical svg")
	v.press("++-")
	v.wantText("#zoom", "150%")
	before := v.shapes("#logical .router")[0]
	v.press("0" + kb.ArrowLeft)
	v.wantText("#zoom", "100%")
	if after := v.shapes("#logical .router")[0]; after == before {
		t.Error("the keys did not move the map")
	}

	v.tabTo(".row")
	v.press(kb.End)
	v.wantNames("Lightpath", "C", "B", "A")
	v.wantShapes("#physical .lit", 2)

	v.press("/")
	v.do(chromedp.KeyEvent(kb.Tab, chromedp.KeyModifiers(chromedp.ModifierShift)))
	v.press(kb.ArrowDown + kb.Tab + "c b" + kb.ArrowDown + kb.Enter)
	v.wantNames("Failed", "f1")
	v.wantNames("Cut off", "C")
	v.wantText(`.row[aria-pressed="true"]:focus`, "failed")

	v.tabTo("#details .toggle")
	v.press(kb.Enter)
	v.wantNames("Failed")
	v.wantText("#details .toggle:focus", "Fail")
}

func (b *browser) zoomAndPan(t *testing.T) {
	v := b.open(t, square())
	isAt := func(want pixel) bool {
		return slices.ContainsFunc(v.shapes("#physical .router"), func(p pixel) bool { return math.Hypot(p.X-want.X, p.Y-want.Y) < 2 })
	}
	router := v.shapes("#physical .router")[0]
	v.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, router.X, router.Y, func(p *input.DispatchMouseEventParams) { p.DeltaX, p.DeltaY = 1, -300 }))
	if _, err := chromedp.Run(v.ctx, chromedp.Poll[bool](`parseInt(byId("zoom").textContent) > 200`)); err != nil {
		t.Fatal(err)
	}
	if !isAt(router) {
		t.Error("zooming moved the router under the pointer")
	}

	v.do(chromedp.Click(chromedp.CSS("#zoom-fit")))
	fiber := v.shapes("#physical .fiber")[0]
	v.do(
		chromedp.MouseEvent(chromedp.MousePressed, fiber.X, fiber.Y, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseMoved, fiber.X+20, fiber.Y+10, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, fiber.X+20, fiber.Y+10, chromedp.ButtonLeft),
	)
	if !isAt(pixel{router.X + 20, router.Y + 10}) {
		t.Error("the map did not follow the drag")
	}
	v.wantNames("Failed")
}

func (b *browser) parallelEdgesAreApart(t *testing.T) {
	in := scenario.New(2, "A-B B-A A-B A-A", "A-B B-A")
	v := b.open(t, Page{Instance: in})
	for id, at := range v.shapes("#physical .fiber") {
		v.point(at)
		v.wantText("#details h2", in.Fibers[id].Name)
	}
	for id, at := range v.shapes("#logical .link") {
		v.point(at)
		v.wantText("#details h2", in.Links[id].Name)
	}
	v.wantShapes("#maps :is(.fiber, .link)", 6)
}

func (b *browser) findingsAreMarked(t *testing.T) {
	in := scenario.New(1, "A-B B-C C-D D-E E-F F-A", "A-B B-C C-D D-E E-F F-A")
	in.Fibers[0].Protected = true // so that risk 1 is fiber f2
	v := b.open(t, Page{
		Instance: in, Headline: "infeasible: too few fibers",
		Pieces:        [][]network.NodeID{{5}, {3, 4}, {0, 1, 2}, nil},
		ConflictLinks: []network.LinkID{2, 4}, ConflictRisks: []network.RiskID{1},
		AddedLinks: []network.LinkID{5}, AddedFibers: []network.FiberID{3, 4},
	})
	v.wantText(".verdict", "infeasible")
	if numbers := strings.Join(v.texts("#logical .number"), ""); numbers != "11122" {
		t.Errorf("the routers are numbered %q", numbers)
	}
	v.wantShapes("#logical .router.color0", 3)
	v.wantShapes("#logical .conflict", 2)
	v.wantShapes("#physical .conflict", 1)
	v.wantShapes("#logical .badge", 1)
	v.wantShapes("#physical .badge", 2)
	v.wantText(".row b", "link l2\nlink l4\nfiber f2")
}

func (b *browser) groupsNodesAndProtection(t *testing.T) {
	page := square()
	page.Instance.NodeFailures = true
	page.Instance.Fibers[0].Protected = true
	page.Instance.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{0, 2}}}
	page.Mapping[2] = network.Lightpath{2, 3}
	v := b.open(t, page)

	v.click(v.shapes("#physical .protected")[0])
	v.wantNames("Failed")
	v.wantText("#details", "cannot fail alone")
	v.do(chromedp.Click(chromedp.CSS(`[data-term="Risk groups"] .mention`)))
	v.do(chromedp.Click(chromedp.CSS("#details .toggle")))
	v.wantNames("Failed", "duct")
	v.wantNames("Links down", "l0", "l2")
	v.wantNames("Cut off", "A")

	v.do(chromedp.Click(chromedp.CSS("#restore")))
	v.click(v.shapes("#physical .router")[1])
	v.wantNames("Failed", "B")
	v.wantNames("Links down", "l0", "l1")
	v.wantText("#outcome", "The remaining routers stay connected")
}

func (b *browser) rulesAreShown(t *testing.T) {
	page := square()
	links := page.Instance.Links
	links[0].Candidates = []network.Lightpath{{0}, {3, 2, 1}}
	links[1].Candidates = []network.Lightpath{}
	links[2].Avoid, links[2].MaxHops = []network.FiberID{3}, new(1)
	v := b.open(t, page)
	drawn := v.shapes("#logical .link")
	v.point(drawn[0])
	v.wantNames("Candidates", "f0", "f3", "f2", "f1")
	v.point(drawn[1])
	v.wantText("#details", "no lightpath is allowed")
	v.point(drawn[2])
	v.wantNames("Avoids", "f3")
	v.wantText(`[data-term="Reach"]`, "at most 1 hop")
	v.wantText(`[data-term="Breaks a rule"]`, "over its limit of 1")
}

func (b *browser) noLightpathNoGuess(t *testing.T) {
	page := square()
	page.Mapping[2] = nil
	v := b.open(t, page)
	fibers := v.shapes("#physical .fiber")
	v.click(fibers[0])
	v.wantText("#outcome", "depends on 1 link with no lightpath")
	v.wantNames("Fate unknown", "l2")
	v.wantNames("Cut off")

	v.click(fibers[3]) // no fiber is left at A, so no lightpath could have saved l2
	v.wantNames("Links down", "l0", "l2")
	v.wantNames("Cut off", "A")
}

func (b *browser) namesAreText(t *testing.T) {
	const tag, image = `</script><script>window.ran = true</script>`, `"><img src=x onerror="window.ran = true"><!--{{script}}&amp;`
	page := square()
	in := page.Instance
	in.Name, in.Nodes[0].Name, in.Fibers[0].Name, in.Links[0].Name = "</title>"+tag, tag, image, "two\nlines"
	page.Notes = []string{tag}
	page.Headline, page.Summary, page.Failure = "invalid: "+image, []string{tag}, []network.RiskID{0}
	v := b.open(t, page)
	v.wantText("title", in.Name)
	v.wantText("h1", image)
	v.wantText("#summary", tag)
	v.wantText("#notes", "Note: "+tag)
	v.wantText("#physical .label", tag[:20])
	v.wantNames("Failed", image)
	v.wantNames("Links down", `"two\nlines"`, "l2")
	v.wantNames("Cut off", tag)
	if evaluate[bool](v, `"ran" in window || document.scripts.length !== 2 || document.images.length > 0`) {
		t.Error("a name became markup")
	}
}

func (b *browser) nextToNothing(t *testing.T) {
	for nodes, name := range []string{"", "A"} {
		t.Run(name, func(t *testing.T) {
			v := b.open(t, Page{Instance: scenario.New(1, name, name)})
			v.wantShapes("#logical .router", nodes)
			v.wantText("#outcome", "Nothing has failed")
		})
	}
}

func (b *browser) failuresAgreeWithChecker(t *testing.T) {
	compared := 0
	oracle.Small.WithEquipment().Each(t, 20, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		page := Page{Instance: in, Mapping: oracle.AnyMapping(in, random)}
		var breach *certificate.Breach
		if !errors.As(certificate.CheckMapping(t.Context(), in, page.Mapping), &breach) {
			return
		}
		for id, risk := range in.Risks() {
			if slices.Contains(breach.Failure, risk.Name) {
				page.Failure = append(page.Failure, network.RiskID(id))
			}
		}
		v := b.open(t, page)
		v.wantNames("Links down", breach.Down...)
		v.wantNames("Cut off", breach.Isolated...)
		compared++
	})
	if compared < 20 {
		t.Errorf("only %d draws had a breach", compared)
	}
}

func (b *browser) worldMap(t *testing.T) {
	in, _, err := format.Load(format.Source{
		Physical: shared.Path(t, "benchmark", "maps", "world.json"),
		Logical:  shared.Path(t, "benchmark", "standard", "world-k1-mesh-r1084.csv"),
	})
	if err != nil {
		t.Fatal(err)
	}
	v := b.open(t, Page{Instance: in, ConflictRisks: []network.RiskID{1000}})
	v.wantText("#physical .label.in-conflict", in.Fibers[1000].Name)
	v.do(chromedp.Click(chromedp.CSS("#zoom-fit")))
	if labels := len(v.texts(".label")); labels > 0 {
		t.Errorf("%d names cover the whole map", labels)
	}
	v.do(chromedp.Click(chromedp.CSS("#zoom-findings")))
	v.wantText("#physical .label.in-conflict", in.Fibers[1000].Name)

	last := in.Links[len(in.Links)-1]
	v.tabTo("#lists")
	v.press(kb.ArrowDown + kb.Tab + kb.ArrowDown + kb.End + "z")
	v.wantText("#details h2", last.Name)
	v.wantText("#logical .label.strong", in.Nodes[last.Source].Name)
}
