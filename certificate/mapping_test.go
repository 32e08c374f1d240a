package certificate_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestCheckMappingMatchesBruteForce(t *testing.T) {
	met := map[bool]int{}
	oracle.Small.WithEquipment().Each(t, 300, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		for in.K = range 5 {
			mapping := oracle.AnyMapping(in, random)
			if mapping == nil {
				return
			}
			err, survives := certificate.CheckMapping(t.Context(), in, mapping), oracle.Ask(in).Survives(mapping)
			breach, isBreach := errors.AsType[*certificate.Breach](err)
			met[survives && in.K > 1]++
			if (err == nil) != survives || isBreach == survives {
				t.Fatalf("k=%d: got %v, but %v survives: %v", in.K, err, mapping, survives)
			}
			if isBreach {
				confirm(t, in, mapping, breach)
			}
		}
	})
	if met[true] < 20 {
		t.Errorf("only %d mappings survived two failures", met[true])
	}
}

// confirm replays a breach: its failure takes down just its links, and leaves the
// routers that it does not call isolated as a largest component.
func confirm(t *testing.T, in *network.Instance, mapping network.Mapping, b *certificate.Breach) {
	t.Helper()
	var fibers []network.FiberID
	var always []network.LinkID
	alive := in.Required()
	for _, risk := range in.Risks() {
		if slices.Contains(b.Failure, risk.Name) {
			fibers, always = append(fibers, risk.Fibers...), append(always, risk.Links...)
			alive = slices.DeleteFunc(alive, func(r network.NodeID) bool { return slices.Contains(risk.Routers, r) })
		}
	}
	var down []string
	var up []network.Link
	for id, link := range in.Links {
		if slices.Contains(always, network.LinkID(id)) || slices.ContainsFunc(mapping[id], func(f network.FiberID) bool { return slices.Contains(fibers, f) }) {
			down = append(down, link.Name)
		} else {
			up = append(up, link)
		}
	}
	fewest, matched := len(alive), false
	for _, router := range alive {
		reached := map[network.NodeID]bool{router: true}
		for _, link := range slices.Repeat(up, len(in.Routers)) {
			if reached[link.Source] || reached[link.Target] {
				reached[link.Source], reached[link.Target] = true, true
			}
		}
		others := in.NodeNames(slices.DeleteFunc(slices.Clone(alive), func(r network.NodeID) bool { return reached[r] }))
		fewest, matched = min(fewest, len(others)), matched || slices.Equal(others, b.Isolated)
	}
	if len(b.Failure) > in.K || !slices.Equal(down, b.Down) || !matched || fewest == 0 || fewest != len(b.Isolated) {
		t.Fatalf("k=%d, %v: it is not so that %v", in.K, mapping, b)
	}
}

func TestRoutesMustBeAllowedLightpaths(t *testing.T) {
	in := scenario.New(0, square+" A-B", "A-C")
	in.Links[0].Avoid = []network.FiberID{4}
	for routes, want := range map[string]string{
		`{"link": "l0", "fibers": ["f0", "f1"]}`:                           "",
		`{"link": "l0", "fibers": ["f1", "f0"], "nodes": ["C", "B", "A"]}`: "",
		`{"link": "l0", "nodes": ["C", "D", "A"]}`:                         "",
		``:               `"l0" has no lightpath`,
		`{"link": "l0"}`: `ends at "A"`,
		`{"link": "l1"}`: `no link "l1"`,
		`{"link": "l0", "fibers": ["f0", "f1"]}, {"link": "l0"}`:           "two lightpaths",
		`{"link": "l0", "fibers": ["f0", "f2"]}`:                           "is broken",
		`{"link": "l0", "fibers": ["f0"]}`:                                 `ends at "B"`,
		`{"link": "l0", "fibers": ["f0", "f9"]}`:                           `no fiber "f9"`,
		`{"link": "l0", "fibers": ["f0", "f4", "f3", "f2"]}`:               `visits "A" twice`,
		`{"link": "l0", "fibers": ["f4", "f1"]}`:                           "must avoid",
		`{"link": "l0", "fibers": ["f0", "f1"], "nodes": ["A", "D", "C"]}`: "different paths",
		`{"link": "l0", "nodes": ["A", "C"]}`:                              "no fiber joins",
		`{"link": "l0", "nodes": ["A", "B", "C"]}`:                         "ambiguous",
		`{"link": "l0", "nodes": ["A", "Z"]}`:                              `no node "Z"`,
	} {
		claim := parse[certificate.Claim](t, `{"version": 1, "verdict": "feasible", "mapping": [`+routes+`]}`)
		expect(t, certificate.Check(t.Context(), in, claim), want)
	}
	expect(t, certificate.CheckMapping(t.Context(), in, nil), "0 lightpaths for 1 links")
	expect(t, certificate.CheckMapping(t.Context(), in, network.Mapping{{0, 2}}), "is broken")
}
