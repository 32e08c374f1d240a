package certificate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/base/plane"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// eachMap is like [eachWorld], on worlds that have room for links to cross. They list no mappings.
func eachMap(t *testing.T, test func(drawer)) {
	t.Helper()
	for seed := range uint64(len(worlds())) {
		in, random := oracle.NearlyPlane(seed)
		avoidSomeParallelFibers(in, random)
		w := &world{design: newDesign(in), referee: oracle.NewReferee(in), seed: seed}
		for link := range network.LinkID(len(in.Links)) {
			w.lightpaths = append(w.lightpaths, oracle.Lightpaths(in, link))
		}
		test(drawer{w, random, t})
	}
}

// avoidSomeParallelFibers changes which of several silent fibers a path takes.
func avoidSomeParallelFibers(in *network.Instance, random *rand.Rand) {
	for id, fiber := range in.Fibers {
		isParallel := func(other network.Fiber) bool { return other.Source == fiber.Target && other.Target == fiber.Source }
		for link := range in.Links {
			if slices.ContainsFunc(in.Fibers[id+1:], isParallel) && random.IntN(3) == 0 {
				in.Links[link].Avoid = append(in.Links[link].Avoid, network.FiberID(id))
			}
		}
	}
}

// planeDrawing draws the fibers that the first link's source can reach.
func (d drawer) planeDrawing() *Drawing {
	fibers, edges := d.someFiberIDs(len(d.Fibers)), []plane.Edge{}
	for _, fiber := range fibers {
		edges = append(edges, plane.Edge{A: plane.Point(d.Fibers[fiber].Source), B: plane.Point(d.Fibers[fiber].Target)})
	}
	laid, err := plane.Draw(d.t.Context(), len(d.Nodes), edges, len(edges), math.MaxInt32)
	if laid == nil {
		d.t.Fatalf("seed %d: no drawing: %v", d.seed, err)
	}
	site, _ := d.Ends(0)
	w, numberOf := &Drawing{}, map[plane.Segment]int{}
	for _, at := range laid.TreeFrom(plane.Point(site)).Points() {
		var p Point
		if int(at) < laid.Vertices {
			p.Node = d.Nodes[at].Name
		}
		for _, e := range laid.Around(at) {
			if _, isMet := numberOf[e.Segment()]; !isMet {
				numberOf[e.Segment()] = w.newSegment(d.Fibers[fibers[laid.EdgeOf[e.Segment()]]].Name)
			}
			p.Around = append(p.Around, numberOf[e.Segment()])
		}
		w.Points = append(w.Points, p)
	}
	return w
}

func (w *Drawing) newSegment(fiber string) int {
	w.Segments = append(w.Segments, fiber)
	return len(w.Segments) - 1
}

func (d drawer) anyPoint(w *Drawing) *Point { return &w.Points[d.IntN(len(w.Points))] }

// tangle keeps a drawing plane, and makes it one that no solver would write. It lays a new overpass
// across some segments that leave a point side by side, and may hang a curl of any fiber on it.
func (d drawer) tangle(w *Drawing) {
	p := d.anyPoint(w)
	var overpass Point
	for i, far := range p.Around[:1+d.IntN(min(3, len(p.Around)))] {
		p.Around[i] = w.newSegment(w.Segments[far])
		overpass.Around = slices.Concat([]int{p.Around[i]}, overpass.Around, []int{far})
	}
	if d.oneIn(2) {
		curl := w.newSegment(d.someFibers(1)[0])
		overpass.Around = slices.Insert(overpass.Around, d.IntN(len(overpass.Around)), curl, curl)
	}
	w.Points = append(w.Points, overpass)
}

// turn chooses anew all that a drawing leaves open: its own corners, its first point and its handedness.
func (d drawer) turn(w *Drawing) {
	isMirrored := d.oneIn(2)
	w.Points = some(d, w.Points, len(w.Points))
	for i, p := range w.Points {
		first := d.IntN(len(p.Around))
		w.Points[i].Around = slices.Concat(p.Around[first:], p.Around[:first])
		if isMirrored {
			slices.Reverse(w.Points[i].Around)
		}
	}
}

// spoil mostly makes a drawing false.
func (d drawer) spoil(w *Drawing) {
	p, other := d.anyPoint(w), d.anyPoint(w)
	switch d.IntN(8) {
	case 0:
		for i, p := range w.Points {
			w.Points[i].Around = some(d, p.Around, len(p.Around))
		}
	case 1:
		slices.Reverse(p.Around)
	case 2: // an island makes up for a handle in Euler's formula
		slices.Reverse(p.Around)
		curl := w.newSegment(w.Segments[0])
		w.Points = append(w.Points, Point{Around: []int{curl, curl}})
	case 3:
		w.Segments[p.Around[0]] = d.someFibers(1)[0]
	case 4:
		p.Node, other.Node = other.Node, p.Node
	case 5:
		p.Node = ""
	case 6:
		p.Around[0], other.Around[0] = other.Around[0], p.Around[0]
	default:
		curl := w.newSegment(oneOf(d, w.Segments...))
		p.Around = append(p.Around, curl, curl)
	}
}

// anyDrawnListing returns a refutation with a plane drawing and no lemma yet. It lists a risk of each
// fiber that has one.
func (d drawer) anyDrawnListing() *Refutation {
	r := d.anyListing()
	if d.oneIn(3) { // no node guards itself
		r = &Refutation{Kind: Clausal}
	}
	r.Stations = slices.DeleteFunc(r.Stations, func(name string) bool { return d.risks[d.riskIDs[name]].Kind != network.NodeRisk })
	for _, risk := range d.risks {
		listed, err := readListing(d.design, r.Risks)
		if err != nil {
			d.t.Fatal(err)
		}
		if slices.ContainsFunc(risk.Fibers, func(fiber network.FiberID) bool { return !slices.Contains(listed.fibers, fiber) }) {
			r.Risks = append(r.Risks, risk.Name)
		}
	}
	r.Drawing = d.planeDrawing()
	for d.oneIn(3) {
		d.turn(r.Drawing)
		d.tangle(r.Drawing)
	}
	d.turn(r.Drawing)
	return r
}

// routedPair is a mapping of two links.
type routedPair struct {
	mapping network.Mapping
	isApart bool // they share no listed risk
}

// somePairs routes two links in a few ways, with no regard for survival. Most keep them apart.
func (d drawer) somePairs(f *formula, a, b network.LinkID) []routedPair {
	var apart, sharing []routedPair
	for _, aPath := range some(d, d.lightpaths[a], 20) {
		for _, bPath := range some(d, d.lightpaths[b], 20) {
			mapping := make(network.Mapping, len(d.Links))
			mapping[a], mapping[b] = aPath, bPath
			if slices.ContainsFunc(f.listed.risks, func(risk network.Risk) bool {
				return d.referee.TakesDown(d.riskIDs[risk.Name], a, aPath) && d.referee.TakesDown(d.riskIDs[risk.Name], b, bPath)
			}) {
				sharing = append(sharing, routedPair{mapping, false})
			} else {
				apart = append(apart, routedPair{mapping, true})
			}
		}
	}
	return append(some(d, apart, 4), some(d, sharing, 1)...)
}

// tryUncrossed draws lemmas until the checker accepts one, and requires that mappings have a solution.
// It tallies what was met.
func (d drawer) tryUncrossed(f *formula, r *Refutation, met map[string]int) {
	for try := 0; len(r.Lemmas) == 0; try++ {
		if lemma := (Lemma{Uncrossed: d.someLinks(2), Odd: d.oneIn(2)}); addLemma(d.t.Context(), f, &lemma) == nil {
			r.Lemmas = append(r.Lemmas, lemma)
		} else if try == 20 {
			return
		}
	}
	a, b := d.index.Links[r.Lemmas[0].Uncrossed[0]], d.index.Links[r.Lemmas[0].Uncrossed[1]]
	shared, equation := f.sharedBy(cut{}, []network.LinkID{a, b}), f.clauses[len(f.clauses)-1]
	var neverMeet []Literal
	for _, theyMeet := range equation[:len(equation)-2] {
		neverMeet = append(neverMeet, -theyMeet)
	}
	for _, pair := range d.somePairs(f, a, b) {
		pinned := d.pinnedBy(f, pair.mapping)
		if hasSolution(d.t, f, slices.Concat(pinned, neverMeet)) {
			met["mappings obey the equation"]++
			met["mappings obey an odd equation"] += countIf(r.Lemmas[0].Odd)
			met["mappings obey it beside silent fibers"] += countIf(len(f.links[a].stations.silent) > 0)
			met["mappings obey it with no shortcut"] += countIf(f.links[a].stations == noStations)
			continue
		}
		if pair.isApart {
			pinned = append(pinned, -shared)
			met["mappings share no risk, and are ruled out unless they meet"]++
		}
		if !hasSolution(d.t, f, pinned) {
			d.failWith(r, "%v has no solution", pair.mapping)
		}
	}
}

// The other clauses imply the lemma, which only shortens proofs. So a draw says something if a
// mapping leaves the equation no way out, or if the equation rules it out but for a meeting.
func TestUncrossedLinksAllowEveryMapping(t *testing.T) {
	met := map[string]int{}
	eachMap(t, func(d drawer) {
		r := d.anyDrawnListing()
		f, err := buildFormula(d.t.Context(), d.design, newBudget(), r, nil)
		if err == nil {
			d.tryUncrossed(f, r, met)
		} else if len(d.fibersOf(upTo[network.RiskID](len(d.risks)))) == len(d.Fibers) && !slices.ContainsFunc(d.risks, isHub) {
			d.failWith(r, "a true drawing is refused: %v", err)
		}
	})
	for what, want := range map[string]int{
		"mappings obey the equation":                                 500,
		"mappings obey an odd equation":                              100,
		"mappings obey it beside silent fibers":                      100,
		"mappings obey it with no shortcut":                          30,
		"mappings share no risk, and are ruled out unless they meet": 50,
	} {
		requireAtLeast(t, what, met[what], want)
	}
}

func isHub(risk network.Risk) bool { return len(risk.Fibers) > maxStationDegree }

func TestASpoiledDrawingIsRefusedOrDoesNoHarm(t *testing.T) {
	accepted, refused := 0, 0
	eachMap(t, func(d drawer) {
		for range 2 {
			r := d.anyDrawnListing()
			d.spoil(r.Drawing)
			if f, err := buildFormula(d.t.Context(), d.design, newBudget(), r, nil); err != nil {
				refused++
			} else {
				accepted++
				d.tryUncrossed(f, r, map[string]int{})
			}
		}
	})
	requireAtLeast(t, "spoiled drawings are accepted", accepted, 50)
	requireAtLeast(t, "spoiled drawings are refused", refused, 4*accepted)
}
