package bench

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestGenerateOnOnesOwnLayer(t *testing.T) {
	layer := scenario.New(0, "A-B B-C C-D D-A", "A-B")
	layer.Name = "square"
	instances, notes, err := Generate(t.Context(), Plan{Layers: []*network.Instance{layer}, Designs: []string{"ring"}, Routers: []string{"3", "5"}})
	if err != nil || len(instances) != 1 || len(notes) != 1 {
		t.Fatalf("got %d instances, the notes %q and the error %v", len(instances), notes, err)
	}
	if in := instances[0]; in.Name != "square-k1-ring-r3-s0" || len(in.Links) != 3 || in.Validate() != nil || len(layer.Links) != 1 {
		t.Errorf("got %+v from %+v", in, layer)
	}
	if !strings.Contains(notes[0], "cannot draw square-k1-ring-r5-s0") {
		t.Errorf("the note is %q", notes[0])
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	maps := []string{"torus:3x3"}
	for want, plan := range map[string]Plan{
		"neither a map nor a layer":       {},
		`Plan.Maps: the map "moon"`:       {Maps: []string{"moon"}},
		`Plan.Designs: the design "star"`: {Maps: maps, Designs: []string{"star"}},
		"k is -1":                         {Maps: maps, Ks: []int{-1}},
		"the count of seeds is -1":        {Maps: maps, Count: -1},
		"layer 0 of the plan":             {Layers: []*network.Instance{nil}},
	} {
		if _, _, err := Generate(t.Context(), plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
