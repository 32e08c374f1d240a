//go:build !race

package solver

import gophersat "github.com/crillab/gophersat/solver"

// interrupt ends a search, for which gophersat has no call. Its next proof line goes to a closed
// channel, and the panic ends it.
func interrupt(_ *gophersat.Solver, lines chan string, ended <-chan struct{}) {
	close(lines)
	<-ended
}
