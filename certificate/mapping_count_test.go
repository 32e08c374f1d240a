package certificate

import (
	"math/rand/v2"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

func TestTheCountOfFailuresIsThatOfBruteForce(t *testing.T) {
	disconnecting := 0
	oracle.Small.WithEquipment().Each(t, 300, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in.K = random.IntN(4)
		if risks := in.Risks(); len(risks) > 2 && random.IntN(2) == 0 {
			in.Accepted = [][]string{{risks[0].Name, risks[1+random.IntN(len(risks)-1)].Name}}
		}
		mapping := oracle.AnyMapping(in, random)
		if mapping == nil {
			return
		}
		want := 0
		for _, count := range oracle.Ask(in).Breaches(mapping, in.K) {
			want += count
		}
		for _, b := range []*budget{newBudget(), {unfolded: maxUnfolded - 2*causeSize}} {
			if got, err := countDisconnecting(t.Context(), b, in, mapping); err != nil || got != int64(want) {
				t.Fatalf("k=%d: got %d (%v), want %d", in.K, got, err, want)
			}
		}
		disconnecting += want
	})
	requireAtLeast(t, "failures disconnect", disconnecting, 1000)
}
