// Package formula writes what is known of every survivable mapping as clauses or rows.
// Package encode is its public face.
package formula

// Neither the cuts nor the failures are listed. A formula holds only the lemmas
// that it is given, and only the listed risks can fail in it, so it is a
// relaxation: if it has no solution, neither has the instance.

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/violation"
	"github.com/ksmart/ksmart/network"
)

// Theory is a growing list of facts about every survivable mapping of a model.
type Theory struct {
	// ForProving allows clauses that are easier to refute, and harder to read: some fibers'
	// variables go unused, and the formula is told of its paths.
	ForProving bool

	model    *model.Model
	risks    []network.RiskID
	placeOf  map[network.RiskID]int // in risks
	lemmas   []lemma
	cuts     []model.Cut
	apart    map[[2]network.LinkID]bool // pairs, in order, that may share no risk
	known    map[model.Key]*knownSplits
	links    []network.LinkID // in order of first mention
	hasLink  map[network.LinkID]bool
	crowding crowding
	sketch   *Sketch // nil unless it says that links do not cross
}

// lemma forbids splits or a failure of a cut, or keeps a diverse pair apart, or says that two links do not cross,
// or else that link needs one of some fibers.
type lemma struct {
	cut       *model.Cut
	splits    []certificate.Split
	failure   []network.RiskID
	link      network.LinkID
	needs     []network.FiberID
	uncrossed *[2]network.LinkID
}

type knownSplits struct {
	all  bool
	some []certificate.Split
}

// NewTheory returns a theory with no lemma, in which nothing can fail.
func NewTheory(m *model.Model) *Theory {
	return &Theory{
		model:   m,
		placeOf: map[network.RiskID]int{},
		apart:   map[[2]network.LinkID]bool{},
		known:   map[model.Key]*knownSplits{},
		hasLink: map[network.LinkID]bool{},
	}
}

// Cuts returns the cuts that the lemmas are about.
func (t *Theory) Cuts() []model.Cut { return t.cuts }

// Links returns the links that the lemmas mention.
func (t *Theory) Links() []network.LinkID { return t.links }

// Risks returns the risks that can fail.
func (t *Theory) Risks() []network.RiskID { return t.risks }

// List lets risks fail.
func (t *Theory) List(risks ...network.RiskID) {
	for _, risk := range risks {
		if _, listed := t.placeOf[risk]; !listed {
			t.placeOf[risk], t.risks = len(t.risks), append(t.risks, risk)
		}
	}
}

// placesOf returns where a failure's risks are listed. One that is not has no place.
func (t *Theory) placesOf(failure []network.RiskID) []int {
	places := make([]int, 0, len(failure))
	for _, risk := range failure {
		if place, listed := t.placeOf[risk]; listed {
			places = append(places, place)
		}
	}
	return places
}

// Watch adds a cut, with all of its splits if they are few. Small cuts should come
// first, since they imply many splits of larger ones.
func (t *Theory) Watch(cut model.Cut) { t.splitsOf(cut) }

func (t *Theory) splitsOf(cut model.Cut) *knownSplits {
	key := cut.Key()
	known := t.known[key]
	if known == nil {
		known = &knownSplits{}
		t.known[key], t.cuts = known, append(t.cuts, cut)
		if !t.model.Acceptance.IsEmpty() { // only a split of one block is surely a failure that is judged
			t.add(lemma{cut: &cut, splits: []certificate.Split{make(certificate.Split, len(cut.Links))}})
			return known
		}
		var splits []certificate.Split
		splits, known.all = t.openSplits(cut, tuning.MostEagerSplits)
		if known.all && len(splits) > 0 {
			t.add(lemma{cut: &cut, splits: splits})
		}
	}
	return known
}

// Forbid rules out every failure that severs v's cut in the way that v's does
// under mapping, and lists v's risks.
func (t *Theory) Forbid(v violation.Violation, mapping network.Mapping) {
	t.List(v.Failure...)
	if v.Diverse {
		t.separate(v.Cut)
		return
	}
	known := t.splitsOf(v.Cut)
	if known.all {
		return
	}
	if !t.model.Acceptance.IsEmpty() {
		t.add(lemma{cut: &v.Cut, failure: append([]network.RiskID{}, v.Failure...)})
		return
	}
	split := t.splitBy(v, mapping)
	if !slices.ContainsFunc(known.some, func(s certificate.Split) bool { return slices.Equal(s, split) }) {
		known.some = append(known.some, split)
		l := lemma{cut: &v.Cut, splits: []certificate.Split{split}}
		if len(known.some) > tuning.MostLazySplits {
			l.failure = v.Failure
		}
		t.add(l)
	}
}

// separate keeps two diverse links off each other's risks.
func (t *Theory) separate(pair model.Cut) {
	if t.known[pair.Key()] == nil {
		t.known[pair.Key()] = &knownSplits{all: true}
		t.add(lemma{cut: &pair})
	}
}

// Require states that every allowed lightpath of link uses one of fibers, which
// must belong to listed risks.
func (t *Theory) Require(link network.LinkID, fibers []network.FiberID) {
	t.add(lemma{link: link, needs: fibers})
}

func (t *Theory) add(l lemma) {
	t.lemmas = append(t.lemmas, l)
	for _, split := range l.splits {
		if blocks := t.blocksOf(l.cut.Links, split); len(blocks) == 1 && len(blocks[0]) == 2 && len(l.cut.Spared) == 0 {
			t.keepApart([2]network.LinkID(blocks[0]))
		}
	}
	t.mention(l.mentions())
}

func (t *Theory) keepApart(pair [2]network.LinkID) {
	if !t.apart[pair] && t.sketch != nil && t.sketch.hasFourEnds(pair) {
		t.lemmas = append(t.lemmas, lemma{uncrossed: &pair})
	}
	t.apart[pair] = true
}

func (t *Theory) mention(links []network.LinkID) {
	for _, link := range links {
		if !t.hasLink[link] {
			t.hasLink[link], t.links = true, append(t.links, link)
		}
	}
}

func (l *lemma) mentions() []network.LinkID {
	switch {
	case l.cut != nil:
		return l.cut.Links
	case l.uncrossed != nil:
		return l.uncrossed[:]
	default:
		return []network.LinkID{l.link}
	}
}

// fibers returns the fibers of the listed risks in order of first mention, then those that
// wavelengths make matter, and each fiber's place in that list, or -1.
func (t *Theory) fibers() (fibers []network.FiberID, place []int32) {
	place = slices.Repeat([]int32{-1}, len(t.model.Fibers))
	list := func(more []network.FiberID) {
		for _, fiber := range more {
			if place[fiber] < 0 {
				place[fiber], fibers = int32(len(fibers)), append(fibers, fiber)
			}
		}
	}
	for _, risk := range t.risks {
		list(t.model.Risks[risk].Fibers)
	}
	list(t.crowding.limited)
	if t.crowding.channels > 0 { // channels can clash on any fiber
		list(graph.AllIDs[network.FiberID](len(place)))
	}
	return fibers, place
}
