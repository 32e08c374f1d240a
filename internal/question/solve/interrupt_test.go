package solve

import (
	"context"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestASlowCostIsCheckedEvenIfTimeEndsBeforeItsSearch(t *testing.T) {
	for _, c := range []struct {
		options Options
		want    float64
	}{
		{Options{Minimize: objective.Failures, UpTo: 2}, 3},
		{Options{Minimize: objective.Utilization}, 30},
	} {
		in := scenario.New(1, "A-B B-C C-A", "A-B B-C C-A")
		for id := range in.Links {
			in.Links[id].Capacity = new(100.0)
		}
		in.Demands = []network.Demand{{Source: in.Routers[0], Target: in.Routers[1], Rate: 30}}
		ctx, cancel := context.WithCancel(t.Context())
		c.options.Progress = func(p question.Progress) {
			if p.Stage == search.Shortening {
				cancel()
			}
		}
		result, err := Decide(ctx, in, c.options)
		if cancel(); err != nil || result.Cost == nil || result.Objective != c.want {
			t.Fatalf("%s: got %+v, %v; want a cost of %v", c.options.Minimize, result, err, c.want)
		}
		if err := certificate.CheckCost(t.Context(), in, &result.Claim, result.Cost, nil); err != nil {
			t.Errorf("%s: %v", c.options.Minimize, err)
		}
	}
}
