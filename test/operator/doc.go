// Package operator has the benchmarks on networks that are shaped like an operator's.
package operator
