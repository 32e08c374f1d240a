package reduce_test

import (
	"errors"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

func TestScreenAndLiftHeedWhatIsAcceptedAndDiverse(t *testing.T) {
	in := scenario.New(1, "S-A A-B A-B A-B", "S-A A-B A-B A-B")
	in.AcceptUnavoidable, in.Diverse = true, []network.DiverseGroup{{Name: "gold", Links: []network.LinkID{1, 2}}}
	whole, err := reduce.Whole(in)
	if err != nil {
		t.Fatal(err)
	}
	if refutation, err := whole.Screen(t.Context()); refutation != nil || err != nil {
		t.Errorf("the spur gives %+v and the error %v", refutation, err)
	}
	if _, err := whole.Lift(t.Context(), network.Mapping{{0}, {1}, {2}, {2}}); err != nil {
		t.Error(err)
	}
	_, err = whole.Lift(t.Context(), network.Mapping{{0}, {1}, {1}, {2}})
	if _, isSharing := errors.AsType[*certificate.Sharing](err); !isSharing {
		t.Errorf("diverse links on one fiber give the error %v", err)
	}
}
