package audit_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/question/audit"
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
		j := audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{Detail: audit.List})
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
		if a := j.Audit; !a.Complete || a.Count != j.Failures.Count || a.Unlisted() != 0 ||
			!slices.IsSortedFunc(a.Worst, func(x, y audit.Failure) int { return len(y.Isolated) - len(x.Isolated) }) {
			t.Fatalf("the audit of %d failures is %+v", j.Failures.Count, a)
		}
		if j.Breach != nil && !slices.ContainsFunc(j.Audit.Worst, func(f audit.Failure) bool { return reflect.DeepEqual(f.Breach, *j.Breach) }) {
			t.Fatalf("the checker's %+v is not among %+v", j.Breach, j.Audit.Worst)
		}
	})
}

func TestTheAuditPartsWhatIsUnavoidable(t *testing.T) {
	// D hangs on the spur f3. A is cut off by f0 only because l2 rides it.
	in := scenario.New(1, "A-B B-C C-A C-D", "A-B B-C A-C C-D")
	mapping := network.Mapping{{0}, {1}, {0, 1}, {3}}
	a := audit.Of(t.Context(), in, mapping)
	var got []string
	for _, f := range a.Worst {
		got = append(got, fmt.Sprint(f.Failure, f.Isolated, f.Unavoidable))
	}
	if want := []string{"[f1] [C D] false", "[f0] [A] false", "[f3] [D] true"}; !slices.Equal(got, want) || a.Unavoidable != 1 {
		t.Errorf("got %q, want %q", got, want)
	}
	in.K = 2 // each pair is unavoidable; those with the idle f2 are repeats, and so is f1 with f3
	if a = audit.Of(t.Context(), in, mapping); a.Count != 9 || a.Unavoidable != 7 || a.Repeats != 4 {
		t.Errorf("got %+v", a)
	}
}

func TestTheAuditIsBounded(t *testing.T) {
	var ring []string
	mapping := make(network.Mapping, 80)
	for i := range mapping {
		ring, mapping[i] = append(ring, fmt.Sprintf("n%d-n%d", i, (i+1)%len(mapping))), network.Lightpath{network.FiberID(i)}
	}
	in := scenario.New(2, strings.Join(ring, " "), strings.Join(ring, " "))
	if a := audit.Of(t.Context(), in, mapping); a.Count != 80*79/2 || a.Unlisted() != a.Count-1000 || len(a.Worst[39].Isolated) != 40 {
		t.Errorf("counted %d, and left %d unlisted", a.Count, a.Unlisted())
	}
	in.K = 20
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if audit.Of(ctx, in, mapping).Complete {
		t.Error("an audit that was stopped calls itself complete")
	}
}

func TestLoadsAndChannelsAreJudgedAsByBruteForce(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		oracle.AddLimits(in, random)
		mapping := oracle.AnyMapping(in, random)
		routes, err := certificate.Routes(in, mapping)
		if err != nil {
			return // some link has no lightpath
		}
		j := audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{})
		fits, survives := oracle.Fits(in, mapping), oracle.Ask(in).Survives(mapping)
		if j.Valid != (fits && survives) || survives != (j.Audit.Count == 0) || fits != (len(j.Overloads) == 0 && j.ChannelFault == "") {
			t.Fatalf("got %+v, where fitting is %v and surviving %v", j, fits, survives)
		}
	})
}

func TestChannelsAreDecidedWhereGreedFails(t *testing.T) {
	judge := func(fibers, links string, mapping network.Mapping) *audit.Judgment {
		in := scenario.New(0, fibers, links).WithLimit(2)
		in.Continuity = true
		if channels, _ := channel.Assign(model.New(in), mapping, nil); channels != nil {
			t.Fatal("the greedy assignment succeeds")
		}
		routes, err := certificate.Routes(in, mapping)
		if err != nil {
			t.Fatal(err)
		}
		return audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{})
	}
	if j := judge("O-A O-B O-C", "A-B B-C C-A", network.Mapping{{0, 1}, {1, 2}, {2, 0}}); j.Valid || j.Unfinished || j.ChannelFault == "" {
		t.Errorf("three links on a star need three channels; got %+v", j)
	}
	// The links do not connect the routers, which must not be blamed on the channels.
	if j := judge("A-B B-C C-D D-E E-F", "A-C D-F B-D C-E", network.Mapping{{0, 1}, {3, 4}, {1, 2}, {2, 3}}); j.Assigned == nil || j.ChannelFault != "" {
		t.Errorf("four links on a line need two channels; got %+v", j)
	}
}

func TestALinkIsDownWhenEitherDirectionIs(t *testing.T) {
	in := scenario.New(1, "A-B B-C C-A", "A-B A-B")
	routes := []certificate.Route{{Link: "l0", Fibers: []string{"f0"}}, {Link: "l1", Fibers: []string{"f2", "f1"}}}
	if j := audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{Detail: audit.Count}); !j.Valid {
		t.Fatal(j.Reason)
	}
	routes[1].Return = &certificate.Route{Fibers: []string{"f0"}}
	if j := audit.JudgeMapping(t.Context(), in, in, routes, audit.Options{Detail: audit.Count}); j.Valid || !slices.Equal(j.Failure, []string{"f0"}) || j.Failures.Count != 1 {
		t.Errorf("got %+v", j)
	}
}
