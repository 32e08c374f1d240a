package evidence_test

import (
	"fmt"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
)

func TestOnlyEqualLengthsOutOfASideAreAPlainCut(t *testing.T) {
	const ring = "A-B B-C C-D D-A"
	in := scenario.WithTraffic(scenario.New(1, ring, ring), 100, "A>C:10 B>D:5 C>A:40 A>B:80")
	for _, c := range []struct {
		lengths []certificate.Length
		want    string // the side, and the traffic that leaves it
	}{
		{[]certificate.Length{{Link: "l1", Forth: 3}, {Link: "l3", Back: 3}}, "[A B] 15"},
		{[]certificate.Length{{Link: "l1", Back: 1}, {Link: "l3", Forth: 1}}, "[C D] 40"},
		{[]certificate.Length{{Link: "l1", Forth: 1}, {Link: "l3", Back: 2}}, "[] 0"},
		{[]certificate.Length{{Link: "l1", Forth: 1}, {Link: "l3", Forth: 1}}, "[] 0"},
	} {
		r := &certificate.Refutation{Argument: certificate.Argument{Bottlenecks: []certificate.Bottleneck{{Lengths: c.lengths}, {Lengths: c.lengths}}}}
		all := evidence.Squeezes(in, r)
		if len(all) != 1 || fmt.Sprint(in.NodeNames(all[0].From), all[0].Traffic.Gbps()) != c.want || all[0].Capacity.Gbps() != 200 {
			t.Errorf("%v are retold as %+v, want %s", c.lengths, all, c.want)
		}
	}
}
