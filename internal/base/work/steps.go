// Package work measures and limits the work of searches.
package work

import (
	"errors"
	"math"
)

// Steps is the one unit of work: about one node visited by a path search, or 50 ns.
// Budgets count steps and not seconds, so that a seed and one worker reproduce a run.
type Steps int64

// Times returns a multiple of some steps.
func (s Steps) Times(factor float64) Steps { return Steps(float64(s) * factor) }

// Unlimited is a budget that never runs out, and can be added to any count of steps.
const Unlimited Steps = math.MaxInt64 / 2

// ErrTooLarge says that a method would outgrow memory if it went on.
var ErrTooLarge = errors.New("the model is too large")

// OutOfReach is an error that says why a question was left open. It is no fault.
type OutOfReach string

func (o OutOfReach) Error() string { return string(o) }

// IsOutOfReach reports whether err is an [OutOfReach], or [ErrTooLarge].
func IsOutOfReach(err error) bool {
	_, isOut := errors.AsType[OutOfReach](err)
	return isOut || errors.Is(err, ErrTooLarge)
}

// Turn counts the turns that methods take at a problem, from 0.
type Turn int

// lastDoubling keeps budgets from overflowing, long after any run has ended.
const lastDoubling Turn = 30

// Doubled returns the turn's budget, given that of turn 0.
func (t Turn) Doubled(first Steps) Steps { return first << min(t, lastDoubling) }
