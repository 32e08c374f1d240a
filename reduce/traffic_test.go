package reduce_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestLiftJudgesTheTraffic(t *testing.T) {
	in := scenario.Carrying(scenario.New(1, "A-B A-B A-B", "A-B A-B A-B"), 15, "A>B:20")
	in.Links[0].Capacity = new(5.0) // so that ECMP does not fit, and the checker needs routings
	if _, err := whole(t, in).Lift(t.Context(), network.Mapping{{0}, {1}, {2}}); err != nil {
		t.Errorf("links that share no fiber give %v", err)
	}
	_, err := whole(t, in).Lift(t.Context(), network.Mapping{{0}, {0}, {2}})
	if _, isCongestion := errors.AsType[*certificate.Congestion](err); !isCongestion {
		t.Errorf("links that share a fiber give %v", err)
	}
}

func TestPiecesIgnoreDemandsAndAreNotFrozenUnderThem(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 60, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		scenario.DrawDemands(in, random)
		c := contract(t, in)
		if idle := contract(t, in.WithoutTraffic()); !reflect.DeepEqual(c.Pieces(), idle.Pieces()) {
			t.Errorf("the pieces are %v, and %v without demands", c.Pieces(), idle.Pieces())
		}
		var verdicts []ksmart.Verdict
		for _, options := range []ksmart.Options{{Reduce: ksmart.ReduceNone}, {Contraction: c}} {
			result, err := ksmart.Solve(t.Context(), in, options)
			if err != nil {
				t.Fatal(err)
			}
			verdicts = append(verdicts, result.Verdict)
		}
		if verdicts[0] != verdicts[1] {
			t.Errorf("the verdict is %v, and %v from the pieces", verdicts[0], verdicts[1])
		}
	})
}
