package bruteforce

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

var (
	soakCases = flag.Uint64("soak.cases", 0, "run this many cases of TestSoak, and print a tally")
	soakFirst = flag.Uint64("soak.first", 0, "the seed of TestSoak's first case")
)

const (
	// briefSoak is the number of cases among the ordinary tests, and enough to meet every kind.
	briefSoak = 400
	// externalPeriod is how many seeds pass between two cases of one external solver. It is
	// odd, since a seed's last bits choose the kind of instance.
	externalPeriod = 199
	progressPeriod = 50_000
)

// soakCase is what one seed draws.
type soakCase struct {
	question soakQuestion
	in       *network.Instance
	options  ksmart.Options
	random   *rand.Rand
}

type soakQuestion struct {
	name string
	// weight, up to 100, sets its share of the cases. The dearer questions get less.
	weight int
	// routing is that of its cases with demands. Each case has them if it needs them.
	routing      network.Routing
	needsDemands bool
	// match asks it, and compares the answer with brute force.
	match func(*testing.T, soakCase) *ksmart.Result
}

var soakQuestions = []soakQuestion{
	{name: "verdict", weight: 40, match: func(t *testing.T, c soakCase) *ksmart.Result {
		return matchVerdict(t, c.in, c.options, oracle.Ask(c.in).Feasible())
	}},
	{name: "largest k", weight: 10, match: plainly(matchLargestK)},
	{name: "minimize hops", weight: 10, match: minimizing(ksmart.Hops)},
	{name: "minimize length", weight: 10, match: minimizing(ksmart.Length)},
	{name: "minimize moves", weight: 10, match: minimizing(ksmart.Moves)},
	{name: "minimize wavelengths", weight: 10, match: plainly(matchFewestWavelengths)},
	{name: "minimize failures", weight: 2, match: func(t *testing.T, c soakCase) *ksmart.Result { return matchFewestFailures(t, c.in, c.options, 2) }},
	{name: "minimize failures up to", weight: 3, match: func(t *testing.T, c soakCase) *ksmart.Result {
		c.options.UpTo = anyUpTo(c.in, c.random)
		return matchFewestBeyond(t, c.in, c.options, 2)
	}},
	{name: "candidates", weight: 5, match: plainly(matchCandidates)},
	{name: "minimize utilization", weight: 5, needsDemands: true, match: plainly(matchLeastUtilization)},
	{name: "under ECMP", weight: 3, routing: network.ECMP, needsDemands: true, match: plainly(matchUnderECMP)},
	{name: "utilization under ECMP", weight: 2, routing: network.ECMP, needsDemands: true, match: plainly(matchLeastUtilization)},
	{name: "split and join", weight: 5, match: func(t *testing.T, c soakCase) *ksmart.Result {
		return matchJoined(t, c.in, c.options, 2+c.random.IntN(3))
	}},
}

func plainly(match func(*testing.T, *network.Instance, ksmart.Options) *ksmart.Result) func(*testing.T, soakCase) *ksmart.Result {
	return func(t *testing.T, c soakCase) *ksmart.Result { return match(t, c.in, c.options) }
}

func minimizing(metric ksmart.Metric) func(*testing.T, soakCase) *ksmart.Result {
	return func(t *testing.T, c soakCase) *ksmart.Result {
		c.options.Minimize = metric
		if metric == ksmart.Moves {
			c.options.From = anyToday(c.in, c.random)
		}
		return matchCheapest(t, c.in, c.options)
	}
}

func anyQuestion(random *rand.Rand) soakQuestion {
	for {
		if q := soakQuestions[random.IntN(len(soakQuestions))]; random.IntN(100) < q.weight {
			return q
		}
	}
}

// soakBackends are the library's back ends, by whether each call starts a process.
type soakBackends struct{ embedded, external []ksmart.Backend }

func findSoakBackends(t *testing.T) (found soakBackends) {
	all, path := backends(t), os.Getenv("PATH")
	for _, backend := range all {
		switch {
		case !needsInstalling(t, backend):
		case *soakCases > 0:
			t.Fatalf("the back end %s is not installed", backend)
		default:
			shared.Missing(t, "the back end "+string(backend))
		}
	}
	t.Setenv("PATH", "")
	defer t.Setenv("PATH", path)
	for _, backend := range all {
		if needsInstalling(t, backend) {
			found.external = append(found.external, backend)
		} else {
			found.embedded = append(found.embedded, backend)
		}
	}
	return found
}

func drawSoakCase(seed uint64, backends soakBackends) soakCase {
	random := rand.New(rand.NewPCG(seed, 17))
	c := soakCase{question: anyQuestion(random), random: random}
	c.options = ksmart.Options{
		Backend: backends.embedded[random.IntN(len(backends.embedded))],
		Reduce:  reductions[random.IntN(len(reductions))],
		Workers: 1 + random.IntN(3),
		Seed:    random.Uint64(),
	}
	if place := int(seed % externalPeriod); place < len(backends.external) {
		c.options.Backend = backends.external[place]
		if random.IntN(4) > 0 { // the other reductions seldom leave it anything to do
			c.options.Reduce = ksmart.ReduceNone
		}
	}

	size, hasLimits := oracle.Tiny, random.IntN(3) == 0
	hasDemands := c.question.needsDemands || random.IntN(4) == 0
	if c.question.name == "verdict" && !hasLimits {
		size = oracle.Size{Links: 7, Fibers: 9} // at the size Small, brute force would take most of the time
	}
	if random.IntN(2) == 0 {
		size = size.WithEquipment()
	}
	if random.IntN(2) == 0 {
		size = size.WithPolicy()
	}
	c.in, _ = size.Draw(seed)
	if c.question.name == "minimize wavelengths" {
		addWidths(c.in, random)
	} else if hasLimits {
		oracle.AddLimits(c.in, random)
	}
	if hasDemands {
		addTraffic(c.in, c.question.routing, random)
	}
	return c
}

// run returns nil if the case fails.
func (c soakCase) run(t *testing.T, name string) (passed *ksmart.Result) {
	t.Run(name, func(t *testing.T) {
		// The label names the case in the traceback of a goroutine that the search starts.
		pprof.SetGoroutineLabels(pprof.WithLabels(context.Background(), pprof.Labels("case", name, "question", c.question.name)))
		defer func() {
			if fault := recover(); fault != nil {
				t.Errorf("panic: %v\n%s", fault, debug.Stack())
			}
		}()
		result := c.question.match(t, c)
		if err := certificate.Check(t.Context(), c.in, &result.Claim); err != nil && result.Verdict != ksmart.Unknown {
			t.Fatalf("the evidence is refused: %v", err)
		}
		passed = result
	})
	return passed
}

// TestSoak draws the question and the options as well as the instance. `make soak` runs a million cases.
func TestSoak(t *testing.T) {
	backends, cases, start := findSoakBackends(t), cmp.Or(*soakCases, briefSoak), time.Now()
	var (
		counts  = tally{byTrait: map[trait]outcomes{}}
		taken   atomic.Uint64
		workers sync.WaitGroup
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := taken.Add(1); n <= cases; n = taken.Add(1) {
				seed := *soakFirst + n - 1
				c := drawSoakCase(seed, backends)
				result := c.run(t, fmt.Sprint("seed", seed))
				if result == nil { // the test's own log waits for the end of the run
					fmt.Printf("failed: make soak SOAK_FIRST=%d SOAK_CASES=1  # %s, --backend %s --reduce %s --workers %d\n",
						seed, c.question.name, c.options.Backend, c.options.Reduce, c.options.Workers)
				}
				if sum := counts.add(c, result); sum.cases%progressPeriod == 0 {
					fmt.Printf("%d of %d cases in %v, %d failed\n", sum.cases, cases, time.Since(start).Round(time.Second), sum.failed)
				}
			}
		})
	}
	workers.Wait()
	if *soakCases > 0 {
		fmt.Printf("Seeds %d to %d took %v.\n%s", *soakFirst, *soakFirst+cases-1, time.Since(start).Round(time.Second), &counts)
	}
	if cases >= briefSoak && !t.Failed() {
		counts.demandVariety(t, slices.Concat(backends.embedded, backends.external))
	}
}
