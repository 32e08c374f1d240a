package folder_test

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/parts"
	"github.com/ksmart/ksmart/internal/question/parts/folder"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// solveInParts does what a cluster would, through files, and splits one part again.
func solveInParts(t *testing.T, path string, in *network.Instance, random *rand.Rand, depth int) {
	written := must(folder.Split(t.Context(), path, folder.Design{Whole: in}, 1+random.IntN(4), random.Uint64()))(t)
	again := random.IntN(len(written.Parts))
	for i, file := range written.Parts {
		part, _, err := format.Load(format.Source{Instance: file})
		if err != nil {
			t.Fatal(err)
		}
		stem := strings.TrimSuffix(file, ".json")
		if depth > 1 && i == again {
			solveInParts(t, stem, part, random, depth-1)
			continue
		}
		// With no reduction the proofs are clausal, and so depend on the orders in the file.
		reduction := []search.ReductionName{"smart", "none"}[random.IntN(2)]
		result := must(solve.Decide(t.Context(), part, solve.Options{Options: question.Options{Workers: 1}, Reduce: reduction}))(t)
		if err := format.WriteFile(stem+".result.json", must(format.MarshalJSON(result))(t)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestJoinedVerdictsMatchBruteForce(t *testing.T) {
	met := map[certificate.Verdict]int{}
	oracle.Tiny.WithEquipment().Each(t, 25, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if random.IntN(3) == 0 {
			oracle.AddLimits(in, random)
		}
		path := t.TempDir()
		solveInParts(t, path, in, random, 2)
		joined := must(must(folder.Read(t.Context(), path))(t).Join(t.Context()))(t)
		if want := oracle.Ask(in).Feasible(); !joined.Certified || want != (joined.Verdict == certificate.Feasible) {
			t.Fatalf("got %v, and brute force finds a mapping: %v", joined.Verdict, want)
		}
		if err := certificate.Check(t.Context(), in, &joined.Claim); err != nil {
			t.Fatal(err)
		}
		met[joined.Verdict]++
	})
	if met[certificate.Feasible] == 0 || met[certificate.Infeasible] == 0 {
		t.Errorf("the verdicts were %v", met)
	}
}

func TestEachMappingIsInExactlyOnePart(t *testing.T) {
	oracle.Tiny.WithEquipment().Each(t, 30, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		manifest := must(parts.Split(t.Context(), in, 2+random.IntN(8), 0))(t)
		instances := must(manifest.Instances(t.Context(), in))(t)
		for range 5 {
			mapping := oracle.AnyMapping(in, random)
			if mapping == nil {
				return
			}
			holders := slices.DeleteFunc(slices.Clone(instances), func(part *network.Instance) bool { return !allows(part, mapping) })
			if len(holders) != 1 {
				t.Fatalf("%v is in %d parts", mapping, len(holders))
			}
		}
	})
}

func allows(in *network.Instance, mapping network.Mapping) bool {
	for link, path := range mapping {
		if in.CheckRules(network.LinkID(link), path) != nil {
			return false
		}
	}
	return true
}

// A run may outlast a release, so these folders must join in every later one. Never change them.
func TestSavedPartsStillJoin(t *testing.T) {
	for _, name := range []string{"parts-v1", "parts-v1-clash"} {
		saved := must(folder.Read(t.Context(), filepath.Join("..", "..", "..", "..", "testdata", "saved", name)))(t)
		if joined := must(saved.Join(t.Context()))(t); joined.Verdict != certificate.Infeasible || !joined.Certified {
			t.Errorf("%s gives %v: %s", name, joined.Verdict, joined.Reason)
		}
	}
}
