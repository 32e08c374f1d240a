package encode_test

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/encode"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func TestDiverseLinksAllowNoPieces(t *testing.T) {
	in := scenario.New(0, "A-B", "A-B A-B")
	in.Links[1].Protects = new(network.LinkID(0))
	_, ofClauses := encode.AsClauses(t.Context(), in, [][]network.NodeID{in.Routers})
	_, ofRows := encode.AsRows(t.Context(), in, [][]network.NodeID{in.Routers})
	for _, err := range []error{ofClauses, ofRows} {
		if err == nil || !strings.Contains(err.Error(), "diverse links, so no routers may be merged") {
			t.Errorf("a piece gives the error %v", err)
		}
	}
}
