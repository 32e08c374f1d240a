package certificate

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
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
		"failures": clausal(Lemma{Cut: links, Failures: make([][]string, repeats)}),
		"needs":    clausal(slices.Repeat([]Lemma{{Link: "l0", Needs: []string{"f0", "f1"}}}, repeats)...),
		"tolls":    {Kind: Tolls, Bundles: []Bundle{{Links: links, Tolls: slices.Repeat([]Toll{{Around: []string{"A"}}}, repeats)}}},
	} {
		c := newChecker(in)
		c.room = room
		if err := c.refute(t.Context(), r); err == nil || !strings.Contains(err.Error(), "too large") || c.room < -10 {
			t.Errorf("%s: got %v, with %d left of the room", name, err, c.room)
		}
		c = newChecker(in)
		if err := c.refute(&countdown{t.Context(), 20}, r); !errors.Is(err, context.Canceled) || maxUnfolded-c.room > room {
			t.Errorf("%s: got %v, after %d units of work", name, err, maxUnfolded-c.room)
		}
	}
}
