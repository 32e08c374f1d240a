package outage

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// drawOutage takes out one or two risks. Its function says by brute force whether a mapping
// survives them together with any k more.
func drawOutage(t *testing.T, in *network.Instance, random *rand.Rand) (*Outage, func(network.Mapping) bool) {
	t.Helper()
	risks := in.Risks()
	if len(risks) == 0 {
		in.NodeFailures = true
		risks = in.Risks()
	}
	var names []string
	var out []network.RiskID
	for _, id := range random.Perm(len(risks))[:min(len(risks), 1+random.IntN(2))] {
		names, out = append(names, risks[id].Name), append(out, network.RiskID(id))
	}
	o, err := New(in, names)
	if err != nil {
		t.Fatal(err)
	}
	var survives func(mapping network.Mapping, failed []network.RiskID, more int) bool
	survives = func(mapping network.Mapping, failed []network.RiskID, more int) bool {
		if (oracle.Question{Instance: in, Only: failed}).Breaches(mapping, len(failed))[len(failed)] > 0 {
			return false
		}
		for id := range network.RiskID(len(risks)) {
			if more > 0 && !slices.Contains(failed, id) && !survives(mapping, append(slices.Clip(failed), id), more-1) {
				return false
			}
		}
		return true
	}
	return o, func(mapping network.Mapping) bool { return survives(mapping, out, in.K) }
}

func TestAMappingSurvivesWhatIsLeftJustAsItDoesMoreFailures(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = min(in.K, random.IntN(3))
		mapping := oracle.AnyMapping(in, random)
		if mapping == nil {
			return
		}
		o, survives := drawOutage(t, in, random)
		routes, _ := certificate.Routes(in, mapping)
		left, up, effect, err := o.Under(t.Context(), routes)
		if err != nil {
			t.Fatal(err)
		}
		carried, err := certificate.Resolve(left, up)
		if err != nil {
			t.Fatal(err)
		}
		if got := certificate.CheckMapping(t.Context(), left, carried); (got == nil) != survives(mapping) {
			t.Errorf("with %q out the checker says %v, but brute force does not", effect.Out, got)
		}
		if len(effect.Down)+len(left.Links) != len(in.Links) {
			t.Errorf("%q are down, but %d of %d links are left", effect.Down, len(left.Links), len(in.Links))
		}
		in.K = 0
		if (len(effect.Isolated) == 0) != survives(mapping) {
			t.Errorf("%q alone cuts off %q, but brute force disagrees", effect.Out, effect.Isolated)
		}
	})
}

func TestReroutedLinksKeepJustTheLightpathsThatAreUp(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 200, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		o, _ := drawOutage(t, in, random)
		left, _ := o.Rerouted()
		if err := left.Validate(); err != nil {
			t.Fatal(err)
		}
		spell := func(in *network.Instance, paths []network.Lightpath) (spelled []string) {
			for _, path := range paths {
				spelled = append(spelled, strings.Join(in.FiberNames(path), " "))
			}
			return spelled
		}
		for id, link := range in.Links {
			all := oracle.Lightpaths(in, network.LinkID(id))
			want := spell(in, slices.DeleteFunc(slices.Clone(all), o.hits))
			kept, stays := left.Index().Links[link.Name]
			if wanted := !o.links[id] && (len(want) > 0 || len(all) == 0); stays != wanted {
				t.Errorf("link %s stays: %v, want %v", link.Name, stays, wanted)
			}
			if !stays {
				continue
			}
			if got := spell(left, oracle.Lightpaths(left, kept)); !slices.Equal(got, want) {
				t.Errorf("link %s has the lightpaths %q, want %q", link.Name, got, want)
			}
		}
	})
}

func TestNames(t *testing.T) {
	in := scenario.New(1, "A-B B-C C-A", "A-B B-C C-A")
	in.Links[2].Name = "C"
	for name, want := range map[string]string{
		"f0": "f1 f2 | l0 l1 C", "B": "f2 | C", "router:B": "f0 f1 f2 | C", "link:C": "f0 f1 f2 | l0 l1",
		"C": `write one of "link:C", "node:C"`, "f00": `(nearest: "f0")`,
	} {
		o, err := New(in, []string{name})
		if err != nil {
			if !strings.HasSuffix(err.Error(), want) {
				t.Errorf("%s: %v, want %s", name, err, want)
			}
			continue
		}
		left, _ := o.Rerouted()
		var words []string
		for _, fiber := range left.Fibers {
			words = append(words, fiber.Name)
		}
		words = append(words, "|")
		for _, link := range left.Links {
			words = append(words, link.Name)
		}
		if got := strings.Join(words, " "); got != want {
			t.Errorf("%s leaves %s, want %s", name, got, want)
		}
	}
}

func TestWhatIsOutLeavesTheAcceptedFailures(t *testing.T) {
	in := scenario.New(2, "A-B B-C C-A A-B", "A-B A-B")
	in.Groups = []network.Group{{Name: "duct", Fibers: []network.FiberID{1}}, {Name: "f0", Fibers: []network.FiberID{2, 3}}}
	in.Accepted = [][]string{{"f0", "f2"}, {"f1", "f2"}, {"duct"}, {"srlg:f0", "f3"}}
	for down, want := range map[string]string{
		"f0":    "[[f2] [f1 f2] [duct] [f0 f3]]", // the group now has the fiber's name
		"f0 f1": "[[f2] [f0 f3]]",
		"duct":  "[[f0 f2] [srlg:f0 f3]]",
	} {
		o, err := New(in, strings.Fields(down))
		if err != nil {
			t.Fatal(err)
		}
		if left, _ := o.Rerouted(); fmt.Sprint(left.Accepted) != want || left.Validate() != nil {
			t.Errorf("with %s down: got %v and the error %v, want %s", down, left.Accepted, left.Validate(), want)
		}
	}
}

func TestAStandbyTakesOverFromALinkThatIsHit(t *testing.T) {
	in := scenario.New(0, "A-B B-C C-A", "A-B A-B B-C")
	in.Links[0].Capacity, in.Links[1].Protects = new(400.0), new(network.LinkID(0))
	in.Diverse = []network.DiverseGroup{{Name: "all", Links: []network.LinkID{0, 1, 2}}}
	routes, _ := certificate.Routes(in, network.Mapping{{0}, {2, 1}, {1}})
	o, _ := New(in, []string{"f0"})
	left, _, effect, err := o.Under(t.Context(), routes)
	if err != nil {
		t.Fatal(err)
	}
	if standby := left.Links[0]; standby.Protects != nil || *standby.Capacity != 400 || fmt.Sprint(left.Diverse[0].Links, effect.Isolated) != "[0 1] []" {
		t.Errorf("got %+v and %+v", left, effect)
	}
}
