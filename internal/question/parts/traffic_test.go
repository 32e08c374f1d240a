package parts

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/census"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func claimOf(t *testing.T, in *network.Instance, minimize objective.Metric) *certificate.Claim {
	t.Helper()
	result, err := solve.Decide(t.Context(), in, solve.Options{Minimize: minimize})
	if err != nil {
		t.Fatal(err)
	}
	return &result.Claim
}

func TestJoinedPartsHaveTheVerdictOnTheTraffic(t *testing.T) {
	oracle.Small.WithEquipment().Each(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		scenario.DrawDemands(in, random)
		in.K, in.Routing = min(in.K, 1), network.Routing(random.IntN(2))
		joined := joinedParts(t, in)
		want := claimOf(t, in, "").Verdict
		if in.Routing == network.ECMP && (want == certificate.Unknown || joined.Verdict == certificate.Unknown) {
			return
		}
		if err := certificate.Check(t.Context(), in, &joined.Claim); err != nil || joined.Verdict != want {
			t.Errorf("the parts are %v, and the whole %v: %v", joined.Verdict, want, err)
		}
	})
}

// A cover of k+1 links looks like a small cut, but the checker would refuse the leaf of its clash.
func TestCoversMakeNoClashes(t *testing.T) {
	m := model.New(scenario.Carrying(scenario.New(1, "A-B A-B", "A-B A-B A-B"), 10, "A>B:20"))
	stakes := anyStakes(m, rand.New(rand.NewPCG(1, 1)))
	for outage := range census.New(m, network.Mapping{{0}, {0}, {1}}).HeedTraffic().Outages(t.Context()) {
		stakes.Cuts = append(stakes.Cuts, outage.Cut)
	}
	f := newForker(m, stakes)
	if cover := stakes.Cuts[len(stakes.Cuts)-1]; !f.isTight(cover) || len(f.clashes(0)) > 0 {
		t.Errorf("the cover %v makes the forks %v", cover.Links, f.clashes(0))
	}
}

func TestAPartsLeastUtilizationCountsOnlyWithinTheLimit(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "A-B A-B", "A-B A-B"), 10, "A>B:8")
	manifest, claims := &Manifest{Version: Version, Parts: 1, Cases: []Case{{Part: 1}}}, []*certificate.Claim{claimOf(t, in, objective.Utilization)}
	if joined, err := Join(t.Context(), in.WithUtilization(80), manifest, claims); err != nil || joined.Verdict != certificate.Feasible {
		t.Errorf("at the limit, got %+v and the error %v", joined, err)
	}
	_, err := Join(t.Context(), in.WithUtilization(79.9), manifest, claims)
	if _, isRefusal := errors.AsType[*Refusal](err); !isRefusal || !strings.Contains(err.Error(), "80% full") {
		t.Errorf("above the limit, got the error %v", err)
	}
}
