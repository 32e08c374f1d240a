package ksmart

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/network"
)

// Plan takes a live network from today's mapping to another, one link at a time. Its JSON
// is the key "plan" of `verify solve --minimize moves --json`. It has no certificate.
type Plan struct {
	// Safe says that, in this order, no move overloads a fiber, takes a channel that is in
	// use, makes diverse links share another risk, adds a disconnecting failure or, with demands,
	// keeps the traffic from fitting where it did. Accepted failures are not judged.
	Safe bool `json:"safe"`
	// Impossible says that no order is safe. If neither is true, the search was stopped.
	Impossible bool `json:"impossible"`
	// ChannelsUnknown says that there is continuity, but that a clash with some of today's
	// channels could not be seen, since they were not given.
	ChannelsUnknown bool   `json:"channels_unknown,omitempty"`
	Moves           []Move `json:"moves"`
	// Downtime is nil unless there are moves, and some risk has an unavailability.
	Downtime *Saving `json:"downtime,omitempty"`
	// Mapping is where the moves end. It is the target, with today's channels where they could be kept.
	Mapping []certificate.Route `json:"-"`
	// Retuned lists the links that keep their lightpath and change their channels. Each has a
	// move. They are few, but not proved the fewest.
	Retuned []string `json:"-"`
	_       struct{}
}

// Saving is the time for which the network is disconnected, as in [Downtime.Network], before a change and after it.
type Saving struct {
	Before Minutes `json:"before"`
	After  Minutes `json:"after"`
	// Saved is negative if the change costs minutes.
	Saved Minutes `json:"saved"`
	_     struct{}
}

// Move takes down a link's old lightpath and lights its new one. Under continuity, it may
// change only the channels.
type Move struct {
	Link string             `json:"link"`
	Old  *certificate.Route `json:"old"` // nil for a link that is not up today
	New  certificate.Route  `json:"new"`
	// LengthChange is nil unless all fibers have lengths.
	LengthChange *float64 `json:"length_change,omitempty"`
	HopsChange   int      `json:"hops_change"`
	// Effect is nil if time ran out before it was known.
	Effect *MoveEffect `json:"effect,omitempty"`
	_      struct{}
}

// MoveEffect is what a move changes, once those before it are made.
type MoveEffect struct {
	// Mended counts the failures that disconnect the routers before the move and not
	// after it, and Mends lists the first hundred, smallest first.
	Mended int        `json:"mended"`
	Mends  [][]string `json:"mends"`
	// Added and Adds are the reverse. They are empty in a safe plan, as are all below but Relieved,
	// Relieves and Separates.
	Added int        `json:"added,omitempty"`
	Adds  [][]string `json:"adds,omitempty"`
	// CutsOff lists the routers that any of the added failures cuts off, unless time ran out. MendedBy is the
	// link whose later move mends the last of them, and is empty if one is never mended.
	CutsOff  []string `json:"cuts_off,omitempty"`
	MendedBy string   `json:"mended_by,omitempty"`
	// Relieved counts the other failures after which the traffic fits only once the move is made.
	// Relieves lists the first hundred.
	Relieved int        `json:"relieved,omitempty"`
	Relieves [][]string `json:"relieves,omitempty"`
	// Congested and Congests are the reverse.
	Congested int        `json:"congested,omitempty"`
	Congests  [][]string `json:"congests,omitempty"`
	// CongestsWhileDown says that, with nothing failed, the traffic fits before the move but not
	// while the link is down for it.
	CongestsWhileDown bool     `json:"congests_while_down,omitempty"`
	Overloads         []string `json:"overloads,omitempty"` // fibers
	Clashes           []string `json:"clashes,omitempty"`   // links that still hold one of its new channels
	// Separates lists the diverse links with which the link shared a risk before the move, and shares none after it.
	Separates []string `json:"separates,omitempty"`
	// Shares lists the diverse links with which it shares a risk that it did not, and SharedRisks those risks.
	Shares      []string `json:"shares,omitempty"`
	SharedRisks []string `json:"shared_risks,omitempty"`
	_           struct{}
}

// IsSafe reports whether the move makes nothing worse.
func (e *MoveEffect) IsSafe() bool {
	return e.Added+e.Congested+len(e.Overloads)+len(e.Clashes)+len(e.Shares) == 0 && !e.CongestsWhileDown
}

// PlanMoves orders the moves from today's mapping, as in [Options.From], to a target such as
// a result's Mapping. Today's channels matter only under continuity, and may be nil. Where they
// are given, the plan keeps them wherever it can, in place of the target's.
//
// If it finds no safe order, it gives the one that it found to do least harm. Once one order is judged,
// the search ends within five seconds of its start. Judging takes every failure, so give ctx a deadline
// where k is large. If that ends first, the plan still lists every move.
func PlanMoves(ctx context.Context, instance *network.Instance, today network.Mapping, channels network.Channels, target []certificate.Route) (*Plan, error) {
	p, err := moves.Ask(ctx, instance, today, channels, target)
	if err != nil {
		return nil, err
	}
	return newPlan(p), nil
}

func newPlan(p *moves.Plan) *Plan {
	return &Plan{
		Safe: p.Safe, Impossible: p.Impossible, ChannelsUnknown: p.ChannelsUnknown,
		Moves: copyEach(p.Moves, newMove), Downtime: newSaving(p.Downtime), Mapping: p.Mapping, Retuned: p.Retuned,
	}
}

func newSaving(s *moves.Saving) *Saving {
	if s == nil {
		return nil
	}
	return &Saving{Before: Minutes(s.Before), After: Minutes(s.After), Saved: Minutes(s.Saved)}
}

func newMove(m moves.Move) Move {
	move := Move{Link: m.Link, Old: m.Old, New: m.New, LengthChange: m.LengthChange, HopsChange: m.HopsChange}
	if e := m.Effect; e != nil {
		move.Effect = &MoveEffect{
			Mended: e.Mended, Mends: e.Mends, Added: e.Added, Adds: e.Adds, CutsOff: e.CutsOff, MendedBy: e.MendedBy,
			Relieved: e.Relieved, Relieves: e.Relieves, Congested: e.Congested, Congests: e.Congests,
			CongestsWhileDown: e.CongestsWhileDown, Overloads: e.Overloads, Clashes: e.Clashes,
			Separates: e.Separates, Shares: e.Shares, SharedRisks: e.SharedRisks,
		}
	}
	return move
}
