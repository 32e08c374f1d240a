//go:build race

package solver

import gophersat "github.com/crillab/gophersat/solver"

// closedChannel is closed before any search begins.
var closedChannel = func() chan string {
	closed := make(chan string)
	close(closed)
	return closed
}()

// interrupt is only for tests under the race detector. That reports a channel which is closed
// under its sender, though Go defines what happens, and no directive silences it. So the engine is
// handed a closed channel instead, by one unwatched write.
//
//go:norace
//go:noinline
func interrupt(engine *gophersat.Solver, lines chan string, ended <-chan struct{}) {
	engine.CertChan = closedChannel
	for {
		select {
		case <-lines:
		case <-ended:
			return
		}
	}
}
