package summary

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/bench/journal"
)

// contender is the runs under one set of settings.
type contender struct {
	label    string
	settings bench.Settings
	runs     map[journal.Instance]*run
}

func (c *contender) own() bool { return c.settings.Against == "" }

// label names each contender with just enough of its settings to tell it from the others.
func label(contenders []*contender) {
	for _, c := range contenders {
		if !c.own() {
			c.label = cmp.Or(c.label, c.settings.Against)
			continue
		}
		c.label = c.settings.Reduce
		if c.settings.Backend != "auto" {
			c.label += "/" + c.settings.Backend
		}
		if c.settings.Minimize != "" {
			c.label += " min " + c.settings.Minimize
		}
		if c.settings.Portable {
			c.label += " portable"
		}
	}
	for _, detail := range [...]func(bench.Settings) string{
		func(s bench.Settings) string { return fmt.Sprint("seed=", s.Seed) },
		func(s bench.Settings) string { return fmt.Sprint("workers=", s.Workers) },
		func(s bench.Settings) string { return fmt.Sprintf("timeout=%gs", s.TimeoutSeconds) },
		func(s bench.Settings) string { return fmt.Sprintf("memory=%dMiB", s.MemoryBytes>>20) },
		func(s bench.Settings) string { return fmt.Sprintf("grace=%gs", s.GraceSeconds) },
		func(s bench.Settings) string { return "min " + cmp.Or(s.Minimize, "nothing") },
		func(s bench.Settings) string { return "(" + s.Against + ")" },
		func(s bench.Settings) string { return cmp.Or(s.Tuning, "untuned") },
		func(s bench.Settings) string { return "build=" + s.Build },
	} {
		var unclear []*contender
		for _, c := range contenders {
			if slices.ContainsFunc(contenders, func(other *contender) bool {
				return other.label == c.label && detail(other.settings) != detail(c.settings)
			}) {
				unclear = append(unclear, c)
			}
		}
		for _, c := range unclear {
			c.label += " " + detail(c.settings)
		}
	}
}

// unreduced returns the contender that differs from c only in reducing nothing, or nil.
func (s *Summary) unreduced(c *contender) *contender {
	settings := c.settings
	settings.Reduce = "none"
	for _, other := range s.contenders {
		if other != c && other.settings == settings {
			return other
		}
	}
	return nil
}
