package certificate

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// countdown is a context that ends after it has been asked some number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestRepetitionStopsWithRoomOrContext(t *testing.T) {
	const repeats, room = 10_000, 1000
	in := scenario.New(1, "A-B A-B", "A-B A-B")
	links := []string{"l0", "l1"}
	clausal := func(lemmas ...Lemma) *Refutation {
		return &Refutation{Kind: Clausal, Risks: []string{"f0", "f1"}, Lemmas: lemmas}
	}
	for name, r := range map[string]*Refutation{
		"splits":   clausal(Lemma{Cut: links, Splits: slices.Repeat([]Split{{0, 0}}, repeats)}),
		"failures": clausal(Lemma{Cut: links, Failures: slices.Repeat([][]string{{}}, repeats)}),
		"needs":    clausal(slices.Repeat([]Lemma{{Link: "l0", Needs: []string{"f0", "f1"}}}, repeats)...),
		"limits":   {Kind: Cases, Argument: Argument{Limits: slices.Repeat([]Limit{{Links: links, Risks: []string{"f0"}}}, repeats)}},
		"halves":   {Kind: Cases, Argument: Argument{Limits: []Limit{{Links: links, Risks: []string{"f0"}}, {Half: make([]int, repeats)}}}},
		"tolls":    {Kind: Tolls, Bundles: []Bundle{{Links: links, Tolls: slices.Repeat([]Toll{{Around: []string{"A"}}}, repeats)}}},
	} {
		b := &budget{unfolded: maxUnfolded - room}
		if err := checkRefutation(t.Context(), newDesign(in), b, r); !errors.Is(err, ErrTooLarge) || b.unfolded > maxUnfolded+10 {
			t.Errorf("%s: got %v, after unfolding %d", name, err, b.unfolded)
		}
		b = newBudget()
		if err := checkRefutation(&countdown{t.Context(), 20}, newDesign(in), b, r); !errors.Is(err, context.Canceled) || b.unfolded > room {
			t.Errorf("%s: got %v, after unfolding %d", name, err, b.unfolded)
		}
	}
}

func TestEvidenceAboutTrafficStopsWithRoomOrContext(t *testing.T) {
	const links = 40
	in := scenario.WithTraffic(scenario.New(links, strings.Repeat("A-B ", links), strings.Repeat("A-B ", links)), 10, "A>B:1")
	d, mapping := newDesign(in), network.Mapping{}
	var cut Bottleneck
	for link := range links {
		mapping = append(mapping, network.Lightpath{network.FiberID(link)})
		cut.Lengths = append(cut.Lengths, Length{Link: in.Links[link].Name, Forth: 1})
	}
	for name, check := range map[string]func(context.Context, *budget) error{
		"states": func(ctx context.Context, b *budget) error {
			_, err := newOutage(in, mapping).states(ctx, b)
			return err
		},
		"bottlenecks": func(ctx context.Context, b *budget) error {
			_, err := readBottlenecks(ctx, d, b, slices.Repeat([]Bottleneck{cut}, 100))
			return err
		},
		"one knapsack": func(ctx context.Context, b *budget) error {
			all := Limit{Links: in.LinkNames(upTo[network.LinkID](links)), Bottleneck: new(0), Counts: slices.Repeat([]int64{100}, links)}
			if b.unfolded > 0 {
				all.Counts = slices.Repeat([]int64{maxCount}, links)
			}
			_, err := readLimits(ctx, d, b, &Argument{Bottlenecks: []Bottleneck{cut}, Limits: []Limit{all}}, readLimit)
			return err
		},
	} {
		if err := check(t.Context(), &budget{unfolded: maxUnfolded - 1000}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v with no room", name, err)
		}
		if err := check(&countdown{t.Context(), 20}, newBudget()); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v with no time", name, err)
		}
	}
}

// The limits that a small file can reach are tested in test/forgery.
func TestTheLargestLimitsOnSizeAreNoFault(t *testing.T) {
	parallel := newDesign(scenario.New(1, strings.Repeat("A-B ", 9000), "A-B"))
	crowded := newTariff(parallel, 0)
	crowded.gates = make([]gate, 100_000)
	_, walks := crowded.cheapest(t.Context())

	source := limitSource{design: parallel, budget: newBudget(), earlier: []*limit{{capacity: maxMultiplier}}}
	_, half := readHalfLimit(t.Context(), source, &Limit{Half: []int{0, 0}})

	steps := slices.Repeat([]Clause{slices.Repeat(Clause{1}, 1<<15)}, 1<<15)
	proof := checkProof(t.Context(), formulaOf(1, nil), steps, nil)

	long := scenario.New(1, "A-B A-B", strings.Repeat("A-B ", 30))
	long.Fibers[0].Length, long.Fibers[1].Length = new(4e11), new(1e12)
	_, fibers := newLengthMetric(long, nil)
	long.Fibers[1].Length = new(1.0)
	length, err := newLengthMetric(long, nil)
	if err != nil {
		t.Fatal(err)
	}
	_, lightpaths := length.total(t.Context(), nil, slices.Repeat(network.Mapping{{0}}, len(long.Links)))

	for name, err := range map[string]error{"walks": walks, "half": half, "proof": proof, "fibers": fibers, "lightpaths": lightpaths} {
		if !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// Each link that is given an option holds a copy of all options, so a short tally could fill any memory.
func TestATallyStopsWithRoomOrContext(t *testing.T) {
	const links = 200
	in := scenario.New(1, "A-B A-B", strings.Repeat("A-B ", links))
	all := in.LinkNames(upTo[network.LinkID](links))
	written := &Tally{Cuts: [][]string{all}, Failures: [][]string{{"f0"}, {"f1"}}, Least: 1}
	for _, c := range []struct {
		ctx  context.Context
		room int
		want error
	}{
		{t.Context(), maxUnfolded, errFewerSever},
		{t.Context(), 100 * links, ErrTooLarge},
		{t.Context(), links, ErrTooLarge},
		{&countdown{t.Context(), 20}, maxUnfolded, context.Canceled},
		{&countdown{t.Context(), 4 * links}, maxUnfolded, context.Canceled},
	} {
		if _, err := readTally(c.ctx, newDesign(in), &budget{unfolded: maxUnfolded - c.room}, written); !errors.Is(err, c.want) {
			t.Errorf("with room for %d: got %v, want %v", c.room, err, c.want)
		}
	}
}
