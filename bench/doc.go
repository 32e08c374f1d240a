// Package bench measures heuristics against exact answers. [Generate] draws a seeded
// suite, [CrossCheck] judges a heuristic written in Go, and [Read] reads the records of
// `verify bench`, which runs programs in any language. docs/bench.md describes all three.
package bench
