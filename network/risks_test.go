package network_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// Saved certificates depend on these names.
func TestRisksGetDistinctNames(t *testing.T) {
	in := scenario.New(1, "f0-duct duct-C C-C", "")
	in.Fibers[0].Protected, in.Fibers[1].Name, in.NodeFailures = true, "srlg:f0", true
	in.Groups = []network.Group{{Name: "f0", Fibers: []network.FiberID{1, 0}}, {Name: "duct"}}
	var got []string
	for _, risk := range in.Risks() {
		got = append(got, fmt.Sprint(risk.Name, " ", risk.Fibers))
	}
	want := []string{"srlg:f0 [1]", "f2 [2]", "srlg:srlg:f0 [1 0]", "duct []", "node:f0 [0]", "node:duct [0 1]", "C [1]"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
