package linear

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/viprcheck"
	"github.com/ksmart/ksmart/network"
)

// drawer makes up a bound. Searches of tiny instances seldom split or halve, so this does both at random.
type drawer struct {
	t      *testing.T
	in     *network.Instance
	random *rand.Rand
	claim  certificate.Claim
	cost   certificate.Cost
	today  network.Mapping
}

func pick[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }

func (d *drawer) isAccepted(least int64, a certificate.Argument) bool {
	d.cost.Bound = &certificate.Bound{Least: least, Argument: a}
	d.cost.LowerBound, d.cost.Optimal = float64(least), float64(least) == d.cost.Objective
	return certificate.CheckCost(d.t.Context(), d.in, &d.claim, &d.cost, d.today) == nil
}

func (d *drawer) someLinks() (names []string) {
	for _, link := range d.in.Links {
		if d.random.IntN(3) > 0 {
			names = append(names, link.Name)
		}
	}
	return names
}

func (d *drawer) limit(earlier int) certificate.Limit {
	l := certificate.Limit{Links: d.someLinks()}
	switch risks, form := d.in.Risks(), d.random.IntN(6); {
	case form < 2 && earlier > 0:
		return certificate.Limit{Half: []int{d.random.IntN(earlier), d.random.IntN(earlier), d.random.IntN(earlier)}, RoundUp: l.Links}
	case form == 2:
		return certificate.Limit{Fibers: []string{pick(d.random, d.in.Fibers).Name}}
	case form == 3 || len(risks) == 0:
		l.Around = []string{pick(d.random, d.in.Nodes).Name, pick(d.random, d.in.Nodes).Name}[d.random.IntN(2):]
	default:
		l.Risks = []string{pick(d.random, risks).Name, pick(d.random, risks).Name}[d.random.IntN(2):]
	}
	if groups := d.in.DiverseGroups(); len(groups) > 0 && d.random.IntN(3) == 0 {
		l.Links, l.Diverse = d.in.LinkNames(pick(d.random, groups).Links), true
	}
	return l
}

func (d *drawer) cases(depth, limits int, link string) []certificate.Case {
	if depth > 0 {
		split := certificate.Case{Link: link, Fiber: pick(d.random, d.in.Fibers).Name}
		if d.today != nil && d.random.IntN(4) == 0 {
			split.Fiber, split.Moves = "", true
		}
		return slices.Concat([]certificate.Case{split}, d.cases(depth-1, limits, link), d.cases(depth-1, limits, link))
	}
	leaf := certificate.Case{Weight: 4}
	for place := range limits {
		if d.random.IntN(3) == 0 {
			leaf.Limits, leaf.Tolls = append(leaf.Limits, place), append(leaf.Tolls, 1+d.random.Int64N(3))
		}
	}
	return []certificate.Case{leaf}
}

func (d *drawer) argument() (a certificate.Argument) {
	for range 16 {
		more := append(slices.Clip(a.Limits), d.limit(len(a.Limits)))
		if d.isAccepted(0, certificate.Argument{Limits: more, Cases: []certificate.Case{{Weight: 1}}}) {
			a.Limits = more
		}
	}
	a.Cases = d.cases(d.random.IntN(4), len(a.Limits), pick(d.random, d.in.Links).Name)
	return a
}

// proves follows the file of the highest bound that the checker takes an argument for.
func (d *drawer) proves(mapping network.Mapping) {
	a, least := d.argument(), int64(d.cost.Objective)
	for least > 0 && !d.isAccepted(least, a) {
		least--
	}
	if least == 0 {
		return
	}
	file, err := Bound(d.t.Context(), d.in, &d.cost, mapping, d.today)
	if err != nil {
		d.t.Fatalf("%v, for %+v", err, d.cost.Bound)
	}
	requireProves(d.t, file, fmt.Sprint("range ", least, " ", d.cost.Objective))
}

func requireProves(t *testing.T, file *vipr.File, claim string) {
	t.Helper()
	var text strings.Builder
	if err := file.Print(&text); err != nil {
		t.Fatal(err)
	}
	if proved, err := viprcheck.Follow(text.String()); err != nil || proved.Claim != claim || proved.Unused != nil {
		t.Fatalf("%+v, %v", proved, err)
	}
}

func TestWhateverBoundTheCheckerAcceptsHasAProof(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if random.IntN(3) == 0 {
			oracle.AddLimits(in, random)
			oracle.AddDiversity(in, random)
		}
		if in.Continuity = false; !oracle.MakeFeasible(in, random) || len(in.Links) == 0 || len(in.Fibers) == 0 {
			return
		}
		mapping := oracle.NewReferee(in).Survivable(1, random)[0]
		d := &drawer{t: t, in: in, random: random, claim: certificate.Claim{Version: 3, Verdict: certificate.Feasible, K: in.K}}
		d.claim.Mapping, _ = certificate.Routes(in, mapping)
		d.cost = certificate.Cost{Metric: "hops", Objective: float64(len(slices.Concat(mapping...)))}
		d.proves(mapping)
		d.today, d.cost = oracle.AnyMapping(in, random), certificate.Cost{Metric: "moves"}
		for link, path := range mapping {
			if !slices.Equal(path, d.today[link]) {
				d.cost.Moved, d.cost.Objective = append(d.cost.Moved, in.Links[link].Name), d.cost.Objective+1
			}
		}
		d.proves(mapping)
	})
}

func TestCasesOnRisksExportWithTheirCertificatesUnlessOneIsClausal(t *testing.T) {
	in := scenario.New(1, "A-B A-B", "A-B A-B")
	in.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{0, 1}}}
	stuck := func(link string) certificate.Case {
		return certificate.Case{Certificate: &certificate.Refutation{Kind: certificate.NoLightpath, Links: []string{link}}}
	}
	r := &certificate.Refutation{Kind: certificate.Cases, Argument: certificate.Argument{
		Limits: []certificate.Limit{{Links: []string{"l0", "l1"}, Risks: []string{"duct"}}},
		Cases:  []certificate.Case{{Link: "l0", Risk: "duct"}, stuck("l0"), {Link: "l1", Risk: "duct"}, stuck("l1"), {Limits: []int{0}, Tolls: []int64{1}}},
	}}
	if err := certificate.Check(t.Context(), in, &certificate.Claim{Version: 2, Verdict: certificate.Infeasible, K: 1, Certificate: r}); err != nil {
		t.Fatal(err)
	}
	file, err := Refutation(t.Context(), in, r)
	if err != nil {
		t.Fatal(err)
	}
	requireProves(t, file, "infeas")
	r.Cases[1].Certificate.Kind = certificate.Clausal
	if _, err := Refutation(t.Context(), in, r); !errors.Is(err, ErrClausal) {
		t.Errorf("with a clausal leaf: %v", err)
	}
}

func TestLabelsKeepNamesApart(t *testing.T) {
	got := label("cutset", []string{"a,b", "c;d"}, nil, []string{"Zürich (1)\n%+"}, nil)
	if want := "cutset(a%2Cb,c%3Bd;;Z%C3%BCrich+%281%29%0A%25%2B)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
