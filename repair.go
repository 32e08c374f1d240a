package ksmart

import (
	"context"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/network"
)

// Addable is what a repair may add.
type Addable string

// The kinds of repair.
const (
	AddLinks  Addable = "links"
	AddFibers Addable = "fibers"
	// AddLinksAndFibers may add both. A link costs 1, unless [Additions.Links] prices it.
	AddLinksAndFibers Addable = "links,fibers"
	// AddWavelengths raises fibers' limits, at a cost of 1 for each wavelength on each fiber.
	AddWavelengths Addable = "wavelengths"
	// AddCapacity raises links' capacities by whole Gbit/s, at a cost of 1 for each. The instance must have demands.
	AddCapacity Addable = "capacity"
)

// Additions says what [Repair] may add.
type Additions struct {
	Add Addable
	// Choices, unless nil, are the only fibers that may be added, each once. Otherwise
	// any fiber may get parallel ones, each an unprotected risk in no group, with the same limit and unavailability.
	Choices []Choice
	// Links, if there are any, are the only pairs of routers that may get new links, each any number of them.
	Links []LinkChoice
	// MaxLength and MaxHops, if set, limit the reach of new links. No link of the
	// instance may have a longer reach.
	MaxLength *float64
	MaxHops   *int
	// Capacity is that of each new link, in Gbit/s. With demands it must be set, unless all links have the same.
	Capacity *float64
	// Upgrades, unless nil, are the only links that may gain capacity.
	Upgrades []Upgrade
	_        struct{}
}

// Upgrade lets a link gain capacity.
type Upgrade struct {
	Link network.LinkID
	Cost float64  // of each Gbit/s
	Most *float64 // in Gbit/s; nil for any
	_    struct{}
}

// Choice is a fiber that could be added. If it has no name, it is given one.
type Choice struct {
	network.Fiber
	Cost float64
	_    struct{}
}

// LinkChoice is two routers, and what each new link between them costs, which must be more than 0.
type LinkChoice struct {
	Source, Target network.NodeID
	Cost           float64
	_              struct{}
}

// Repaired is the answer of [Repair]. Its JSON is that of `verify repair --json`.
type Repaired struct {
	// Claim is about the repaired instance. Its verdict is feasible if there is a
	// repair, infeasible if no additions can help, and otherwise unknown.
	certificate.Claim
	// Certified says that the trusted checker accepted the additions and their mapping. So it is false
	// with an infeasible verdict, though the checker has accepted the evidence for that too.
	Certified bool    `json:"certified"`
	Reason    string  `json:"reason,omitempty"`
	Add       Addable `json:"add"`
	Added     []Added `json:"added"`
	// Cost is the number of additions, or of Gbit/s, or the sum of the costs of the choices or upgrades.
	Cost float64 `json:"cost"`
	// LowerBound holds for every repair on offer, and Optimal says that it is the cost. Bound is the
	// evidence for one above 0, or that nothing on offer is a repair: see [CheckRepair].
	LowerBound float64            `json:"lower_bound"`
	Optimal    bool               `json:"optimal"`
	Bound      *certificate.Bound `json:"bound,omitzero"`
	// Moved is set under [Options.From]. It lists the links whose lightpaths are not today's, but for the added ones.
	Moved []string `json:"moved,omitzero"`
	// MovedOptimal says that no mapping with these additions moves fewer.
	MovedOptimal bool `json:"moved_optimal,omitempty"`
	// Plan orders those moves and the lighting of the new links, once all else is added.
	Plan    *Plan   `json:"plan,omitempty"`
	Seconds float64 `json:"seconds"`
	// Instance has the additions after its own links and fibers, and names the failures that it accepts. It is nil without a repair.
	Instance *network.Instance `json:"-"`
	_        struct{}
}

// Added is a new link or fiber, or more wavelengths on the fiber of that ID, or more capacity on the link.
type Added struct {
	ID     string  `json:"id"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Cost   float64 `json:"cost"`
	// Kind is AddLinks, AddFibers, AddWavelengths or AddCapacity.
	Kind Addable `json:"kind"`
	// Item says which fiber a new one runs beside or, counting from 1, which of the choices it is.
	Item string `json:"item,omitempty"`
	// Wavelengths is how many the fiber gains.
	Wavelengths int `json:"wavelengths,omitempty"`
	// Capacity, in Gbit/s, is what the link gains, or has if it is new.
	Capacity float64 `json:"capacity,omitempty"`
	_        struct{}
}

// Repair finds the fewest, or cheapest, additions that make the instance feasible.
// It tries to prove a repair optimal until ctx's deadline or, if there is none, for
// a fixed amount of work. If ctx ends first, it returns what is known. New links take
// wavelengths, so under limits or demands that amount may end with no repair found, and the verdict unknown.
//
// Under [network.Instance.AcceptUnavoidable] it accepts the failures that are unavoidable before anything is added.
func Repair(ctx context.Context, instance *network.Instance, additions Additions, options Options) (*Repaired, error) {
	if err := options.refuseThoseOfSolve(); err != nil {
		return nil, err
	}
	a, err := repair.Ask(ctx, instance, additions.offer(), moves.Routing{Mapping: options.From}, options.common())
	if err != nil {
		return nil, err
	}
	return newRepaired(a), nil
}

func newRepaired(a *repair.Answer) *Repaired {
	r := &Repaired{
		Claim: a.Claim, Certified: a.Certified, Reason: a.Reason, Add: Addable(a.Add), Added: copyEach(a.Added, newAdded),
		Cost: a.Cost, LowerBound: a.LowerBound, Optimal: a.Optimal, Bound: a.Bound, Seconds: a.Seconds, Instance: a.Instance,
		Moved: a.Moved, MovedOptimal: a.MovedOptimal,
	}
	if a.Plan != nil {
		r.Plan = newPlan(a.Plan)
	}
	return r
}

// CheckRepair has the trusted checker judge the answer of [Repair], which may have been read from JSON, against the
// instance as it was before and the same additions. Its errors are those of [certificate.CheckRepair].
func CheckRepair(ctx context.Context, instance *network.Instance, additions Additions, r *Repaired) error {
	if err := instance.Validate(); err != nil {
		return err
	}
	offer, err := repair.Completed(additions.offer(), instance)
	if err != nil {
		return err
	}
	if r == nil {
		return certificate.CheckRepair(ctx, instance, offer, nil, nil)
	}
	added := copyEach(r.Added, func(a Added) certificate.Added {
		return certificate.Added{
			ID: a.ID, Source: a.Source, Target: a.Target, Cost: a.Cost, Kind: certificate.Addable(a.Kind), Item: a.Item, Wavelengths: a.Wavelengths, Capacity: a.Capacity,
		}
	})
	claimed := &certificate.Repair{Add: certificate.Addable(r.Add), Added: added, Cost: r.Cost, LowerBound: r.LowerBound, Optimal: r.Optimal, Bound: r.Bound}
	return certificate.CheckRepair(ctx, instance, offer, &r.Claim, claimed)
}

func (a Additions) offer() certificate.Offer {
	choices := copyEach(a.Choices, func(c Choice) certificate.FiberChoice { return certificate.FiberChoice{Fiber: c.Fiber, Cost: c.Cost} })
	upgrades := copyEach(a.Upgrades, func(u Upgrade) certificate.Upgrade {
		return certificate.Upgrade{Link: u.Link, Cost: u.Cost, Most: u.Most}
	})
	links := copyEach(a.Links, func(l LinkChoice) certificate.LinkChoice {
		return certificate.LinkChoice{Source: l.Source, Target: l.Target, Cost: l.Cost}
	})
	return certificate.Offer{
		Add: certificate.Addable(a.Add), Choices: choices, Links: links, MaxLength: a.MaxLength, MaxHops: a.MaxHops, Capacity: a.Capacity, Upgrades: upgrades,
	}
}

func newAdded(a repair.Added) Added {
	return Added{ID: a.ID, Source: a.Source, Target: a.Target, Cost: a.Cost, Kind: Addable(a.Kind), Item: a.Item, Wavelengths: a.Wavelengths, Capacity: a.Capacity}
}
