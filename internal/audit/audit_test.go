package audit_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/audit"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestJudgmentMatchesBruteForce(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		mapping := oracle.AnyMapping(in, random)
		if mapping == nil {
			return
		}
		routes, err := certificate.Routes(in, mapping)
		if err != nil {
			t.Fatal(err)
		}
		j := audit.JudgeMapping(t.Context(), in, routes, audit.List)
		counts := oracle.Ask(in).Breaches(mapping, len(in.Risks()))
		smallest := slices.IndexFunc(counts, func(count int) bool { return count > 0 })
		if j.Valid != (smallest < 0 || smallest > in.K) || j.Valid != (j.Breach == nil) {
			t.Fatalf("got %+v, with the smallest failure of size %d", j, smallest)
		}
		if cut := j.MinCut; cut.None != (smallest < 0) || (smallest >= 0 && (*cut.Size != smallest || len(cut.Failure) != smallest)) {
			t.Fatalf("the minimum cut is %+v, not of size %d", cut, smallest)
		}
		for size, count := range j.Failures.BySize {
			if count != int64(counts[size]) {
				t.Fatalf("counted %v, not the start of %v", j.Failures.BySize, counts)
			}
		}
		if int64(len(j.Failures.List)) != j.Failures.Count {
			t.Fatalf("listed %d of %d", len(j.Failures.List), j.Failures.Count)
		}
	})
}

func TestALinkIsDownWhenEitherDirectionIs(t *testing.T) {
	in := scenario.New(1, "A-B B-C C-A", "A-B A-B")
	routes := []certificate.Route{{Link: "l0", Fibers: []string{"f0"}}, {Link: "l1", Fibers: []string{"f2", "f1"}}}
	if j := audit.JudgeMapping(t.Context(), in, routes, audit.Count); !j.Valid {
		t.Fatal(j.Reason)
	}
	routes[1].Return = &certificate.Route{Fibers: []string{"f0"}}
	if j := audit.JudgeMapping(t.Context(), in, routes, audit.Count); j.Valid || !slices.Equal(j.Failure, []string{"f0"}) || j.Failures.Count != 1 {
		t.Errorf("got %+v", j)
	}
}
