package bench_test

import (
	"context"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestACrossCheckHeedsWhatIsAcceptedAndDiverse(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "S-A A-B A-B", "S-A A-B A-B A-B"), 10, "S>B:8")
	in.AcceptUnavoidable, in.Diverse = true, []network.DiverseGroup{{Name: "gold", Links: []network.LinkID{1, 2}}}
	for want, mapping := range map[bench.Outcome]network.Mapping{bench.Mapped: {{0}, {1}, {2}, {2}}, bench.WrongMapping: {{0}, {1}, {1}, {2}}} {
		c, err := bench.CrossCheck(t.Context(), in, func(context.Context, *network.Instance) (network.Mapping, error) { return mapping, nil }, ksmart.Options{})
		if err != nil || c.Outcome != want || (want == bench.Mapped && c.Costs[ksmart.Utilization] != 80) {
			t.Errorf("%v gives %+v and the error %v", mapping, c, err)
		}
	}
}
