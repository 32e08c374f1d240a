package pipeline

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/network"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func largeEnoughForASpareWorker() *network.Instance {
	return withK(scenario.RingsOnTorus(rand.New(rand.NewPCG(1, 2)), 12, tuning.LinksForSpareWorker, 3), 1)
}

func TestASpareWorkerShortensToTheSameMapping(t *testing.T) {
	m := model.New(largeEnoughForASpareWorker())
	alone, beside := decideAndShorten(t.Context(), m, search.Settings{Workers: 1}), decideAndShorten(t.Context(), m, search.Settings{Workers: 2})
	if err := certificate.CheckMapping(t.Context(), m.Instance, beside.Mapping); err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(alone.Mapping, beside.Mapping, slices.Equal) {
		t.Errorf("one worker gives %v, and two %v", alone.Mapping, beside.Mapping)
	}
}

func TestASpareWorkerStopsWithARefutation(t *testing.T) {
	in := largeEnoughForASpareWorker()
	in.Links[0].Candidates = []network.Lightpath{}
	for _, in := range []*network.Instance{in, withK(largeEnoughForASpareWorker(), 50)} {
		if s := decideAndShorten(t.Context(), model.New(in), search.Settings{Workers: 2}); s.Verdict != certificate.Infeasible {
			t.Errorf("at k=%d the verdict is %v: %v", in.K, s.Verdict, s.Err)
		}
	}
}

func TestAnInterruptWhileShorteningKeepsAMapping(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	answer, err := decide(ctx, largeEnoughForASpareWorker(), search.Settings{Workers: 2, Progress: func(stage search.Stage, _ *model.Residual) {
		if stage == search.Shortening {
			interrupt()
		}
	}})
	if err != nil || answer.Verdict != certificate.Feasible {
		t.Errorf("got %v and %v", answer, err)
	}
}
