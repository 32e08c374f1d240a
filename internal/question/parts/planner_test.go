package parts

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// joinedParts splits an instance in three, and solves each part.
func joinedParts(t *testing.T, in *network.Instance) *verdict.Result {
	t.Helper()
	manifest, err := Split(t.Context(), in, 3, 0)
	if err != nil {
		t.Fatal(err)
	}
	instances, err := manifest.Instances(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	var claims []*certificate.Claim
	for _, part := range instances {
		claims = append(claims, claimOf(t, part, ""))
	}
	joined, err := Join(t.Context(), in, manifest, claims)
	if err != nil {
		t.Fatal(err)
	}
	return joined
}

func TestJoinedPartsAcceptJustWhatTheWholeDoes(t *testing.T) {
	oracle.Small.WithEquipment().Each(t, 100, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		oracle.AddPolicy(in, random)
		joined, want := joinedParts(t, in), claimOf(t, in, "")
		if err := certificate.Check(t.Context(), in, &joined.Claim); err != nil || joined.Verdict != want.Verdict {
			t.Errorf("the parts are %v, and the whole %v: %v", joined.Verdict, want.Verdict, err)
		}
		if !reflect.DeepEqual(joined.Accepted, want.Accepted) || (joined.Accepted != nil && joined.Version != 3) {
			t.Errorf("version %d accepts %v, want %v", joined.Version, joined.Accepted, want.Accepted)
		}
	})
}
