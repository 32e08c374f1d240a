package audit_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/audit"
	"github.com/ksmart/ksmart/internal/oracle"
	"github.com/ksmart/ksmart/network"
)

func TestJudgmentMatchesBruteForce(t *testing.T) {
	oracle.Tiny.Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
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
