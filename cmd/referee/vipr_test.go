package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/export"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/internal/testkit/viprcheck"
	"github.com/ksmart/ksmart/network"
)

// exported is a VIPR file, with the instance as a referee gets it.
type exported struct {
	result *ksmart.Result
	in     *instance
	file   string
}

func forReferee(t *testing.T, in *network.Instance, today network.Mapping) *instance {
	t.Helper()
	text, err := format.MarshalRouted(in, format.Today{Mapping: today})
	if err != nil {
		t.Fatal(err)
	}
	read, err := readInstance(text)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// exportVIPR has the file followed and confirmed. It is empty if the result has no bound, and no refutation but a clausal one.
func exportVIPR(t *testing.T, in *network.Instance, options ksmart.Options) (e exported) {
	t.Helper()
	options.Portable, options.Workers = true, 1
	result, err := ksmart.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatal(err)
	}
	if r := result.Certificate; result.Cost == nil && (r == nil || r.Kind == certificate.Clausal) {
		return exported{result: result}
	}
	var file strings.Builder
	if err := ksmart.ExportProof(t.Context(), &file, in, result, ksmart.ExportOptions{Format: ksmart.FormatVIPR, From: options.From}); err != nil {
		t.Fatalf("%q: %v", options.Minimize, err)
	}
	proved, err := viprcheck.Follow(file.String())
	if err != nil || proved.Unused != nil || (result.Cost == nil) != (proved.Claim == "infeas") {
		t.Fatalf("%q: %+v, %v", options.Minimize, proved, err)
	}
	if result.Cost != nil && !isRange(proved.Claim, result.LowerBound, result.Objective) {
		t.Fatalf("the file proves %s for %+v", proved.Claim, result.Cost)
	}
	judged, err := export.Evidence{Claim: &result.Claim, Cost: result.ClaimedCost()}.Instance(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	e = exported{result, forReferee(t, judged, options.From), file.String()}
	if _, err := confirmVIPR(e.in, e.file); err != nil {
		t.Fatalf("%q: %v", options.Minimize, err)
	}
	return e
}

func isRange(claim string, ends ...float64) bool {
	return slices.EqualFunc(strings.Fields(claim)[1:], ends, func(text string, end float64) bool {
		numerator, denominator := 0.0, 1.0
		_, _ = fmt.Sscanf(text, "%f/%f", &numerator, &denominator) // a whole number has no second part
		return millionths(numerator/denominator) == millionths(end)
	})
}

// eachAssorted runs a property on tiny instances of all features.
func eachAssorted(t *testing.T, cases int, property oracle.Property) {
	if scale, err := strconv.Atoi(os.Getenv("KSMART_TEST_SCALE")); err == nil {
		cases *= scale
	}
	for seed := range uint64(cases) {
		in, random := oracle.Assorted(seed)
		if seed%3 == 0 {
			oracle.AddPolicy(in, random)
		}
		if seed%2 == 0 {
			oracle.MakeFeasible(in, random)
		}
		if seed%5 < 2 {
			in.Routing = network.Routing(oneIf(seed%25 == 0))
			oracle.AddTraffic(in, random)
		}
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, in, random) }) {
			return
		}
	}
}

func TestPortableEvidenceExportsWhole(t *testing.T) {
	eachAssorted(t, 120, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		e := exportVIPR(t, in, ksmart.Options{MaxK: random.IntN(8) == 0})
		if e.result.Verdict == ksmart.Unknown && !in.Continuity && in.Routing != network.ECMP {
			t.Fatalf("it is unknown: %s", e.result.Reason)
		}
		if in.HasTraffic() {
			exportVIPR(t, in, ksmart.Options{Minimize: ksmart.Utilization})
		}
		if e.result.Verdict != ksmart.Feasible {
			return
		}
		exportVIPR(t, in, ksmart.Options{Minimize: ksmart.Hops})
		exportVIPR(t, in, ksmart.Options{Minimize: ksmart.Wavelengths})
		exportVIPR(t, in, ksmart.Options{Minimize: ksmart.Moves, From: oracle.AnyMapping(in, random)})
		if in.RequireLengths() == nil {
			exportVIPR(t, in, ksmart.Options{Minimize: ksmart.Length})
		}
	})
}

func TestPortableSearchesDoNotArgueAboutChannels(t *testing.T) {
	refused := 0
	for _, in := range scenario.ChannelPuzzles() {
		plain, err := ksmart.Solve(t.Context(), in, ksmart.Options{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		portable := exportVIPR(t, in, ksmart.Options{}).result
		if plain.Verdict == ksmart.Feasible {
			if portable.Verdict != ksmart.Feasible {
				t.Errorf("no mapping was found: %s", portable.Reason)
			}
			continue
		}
		var file strings.Builder
		err = ksmart.ExportProof(t.Context(), &file, in, plain, ksmart.ExportOptions{Format: ksmart.FormatVIPR})
		if refused++; !strings.Contains(fmt.Sprint(err), "--portable") || file.Len() > 0 || !strings.Contains(portable.Reason, "channels") {
			t.Errorf("export says %v, and a portable search %q", err, portable.Reason)
		}
	}
	if refused == 0 {
		t.Error("no puzzle is infeasible")
	}
}

func TestTreesOfRealSizeExport(t *testing.T) {
	var files string
	for _, name := range []string{"janos-us-ca-k2-near-r14", "janos-us-ca-k2-near-r28", "nobel-us-k2-sparse-r12"} {
		ground, _, _ := strings.Cut(name, "-k2")
		source := format.Source{K: new(2), Physical: shared.Path(t, "benchmark", "maps", ground+".json"), Logical: shared.Path(t, "benchmark", "standard", name+".csv")}
		in, _, err := format.Open(source)
		if err != nil {
			t.Fatal(err)
		}
		files += exportVIPR(t, in.Instance, ksmart.Options{Minimize: ksmart.Hops}).file
	}
	for _, kind := range []string{"layers", "half_above", "takes"} {
		if !strings.Contains(files, "\n"+kind+"(") {
			t.Errorf("no file has a row of the kind %s", kind)
		}
	}
}

func TestABoundThatNeedsNoRowExports(t *testing.T) {
	if e := exportVIPR(t, scenario.New(1, "A-B", "A-A"), ksmart.Options{Minimize: ksmart.Hops}); !strings.Contains(e.file, "RTP range 0 0") {
		t.Errorf("the file is\n%s", e.file)
	}
}

// ring needs 8 hops: its two long links may not share a fiber.
func ring() *network.Instance {
	in := scenario.New(1, "A-B B-C C-D D-A", "A-B A-B A-C A-C")
	in.Nodes[0].Name, in.Fibers[0].Name, in.Links[0].Name = "Zürich, (main)", "f;0\n", "%l 0"
	return in
}

func TestEachChangeToAModelIsRefused(t *testing.T) {
	e := exportVIPR(t, ring(), ksmart.Options{Minimize: ksmart.Hops})
	if shown, _ := confirmVIPR(e.in, e.file); !strings.Contains(shown, "no such mapping has fewer than 8 hops") {
		t.Errorf("it shows: %s", shown)
	}
	lines := strings.Split(e.file, "\n")
	first, last := slices.Index(lines, "VER 1.0"), slices.Index(lines, "RTP range 8 8")
	for at := first; at < last; at++ {
		words := strings.Split(lines[at], " ")
		for i, word := range words {
			changed := slices.Clone(words)
			if changed[i] = word + "1"; words[0] == "CON" && i == 2 { // the number of bounds means nothing
				continue
			}
			damaged := slices.Concat(lines[:at], []string{strings.Join(changed, " ")}, lines[at+1:])
			if _, err := confirmVIPR(e.in, strings.Join(damaged, "\n")); err == nil {
				t.Errorf("it confirms %q for %q", changed, words)
			}
		}
	}
	for _, damage := range [][2]string{{"claim hops", "claim moves"}, {"claim hops", "claim infeasible"}, {"OBJ min", "OBJ max"}, {"range 8 8", "range -inf 8"}, {"range 8 8", "infeas"}} {
		if _, err := confirmVIPR(e.in, strings.Replace(e.file, damage[0], damage[1], 1)); err == nil {
			t.Errorf("it confirms %q for %q", damage[1], damage[0])
		}
	}
}

func TestADamagedProofIsRefused(t *testing.T) {
	e := exportVIPR(t, ring(), ksmart.Options{Minimize: ksmart.Hops})
	model, proof, _ := strings.Cut(e.file, "\nDER ")
	damaged := []string{strings.Replace(e.file, "range 8 8", "range 9 9", 1)}
	for line := range strings.Lines(proof) {
		if before, after, isSum := strings.Cut(line, " } "); isSum && strings.Contains(before, "{ lin") {
			damaged = append(damaged, model+"\nDER "+strings.Replace(proof, line, before+"1 } "+after, 1))
		}
	}
	for _, file := range damaged {
		if _, err := viprcheck.Follow(file); err == nil {
			t.Fatalf("it follows\n%s", file)
		}
	}
}

func TestAForeignInstanceIsRefused(t *testing.T) {
	e := exportVIPR(t, ring(), ksmart.Options{Minimize: ksmart.Hops})
	for name, change := range map[string]func(*network.Instance){
		"a smaller k": func(in *network.Instance) { in.K = 0 },
		"another fiber": func(in *network.Instance) {
			in.Fibers = append(in.Fibers, network.Fiber{Name: "new", Source: 0, Target: 1})
		},
		"a link with another end": func(in *network.Instance) { in.Links[3].Target = in.Links[0].Target },
		"a protected fiber":       func(in *network.Instance) { in.Fibers[0].Protected = true },
		"an accepted failure":     func(in *network.Instance) { in.Accepted = [][]string{{in.Fibers[0].Name}} },
		"an optional router":      func(in *network.Instance) { in.Nodes[1].Optional = true },
	} {
		foreign := ring()
		change(foreign)
		if _, err := confirmVIPR(forReferee(t, foreign, nil), e.file); err == nil {
			t.Errorf("it confirms the model of an instance with %s", name)
		}
	}
}
