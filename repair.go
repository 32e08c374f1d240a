package ksmart

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/repair"
	"github.com/ksmart/ksmart/internal/tuning"
	"github.com/ksmart/ksmart/internal/work"
	"github.com/ksmart/ksmart/network"
)

// maxChoiceCost keeps any sum of costs exact.
const maxChoiceCost = 1e9

// Addable is what a repair may add.
type Addable string

// The kinds of repair.
const (
	AddLinks  Addable = "links"
	AddFibers Addable = "fibers"
)

// Additions says what [Repair] may add.
type Additions struct {
	Add Addable
	// Choices, unless nil, are the only fibers that may be added, each once. Otherwise
	// any fiber may get parallel ones, each an unprotected risk in no group.
	Choices []Choice
	// MaxLength and MaxHops, if set, limit the reach of new links. No link of the
	// instance may have a longer reach.
	MaxLength *float64
	MaxHops   *int
	_         struct{}
}

// Choice is a fiber that could be added. If it has no name, it is given one.
type Choice struct {
	network.Fiber
	Cost float64
	_    struct{}
}

// Repaired is the answer of [Repair]. Its JSON is that of `verify repair --json`.
type Repaired struct {
	// Claim is about the repaired instance. Its verdict is feasible if there is a
	// repair, infeasible if no additions can help, and otherwise unknown.
	certificate.Claim
	// Certified says that the trusted checker accepted the mapping.
	Certified bool    `json:"certified"`
	Reason    string  `json:"reason,omitempty"`
	Add       Addable `json:"add"`
	Added     []Added `json:"added"`
	// Cost is the number of additions, or the sum of the choices' costs.
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	Seconds    float64 `json:"seconds"`
	// Instance has the additions after its own links or fibers. It is nil without a repair.
	Instance *network.Instance `json:"-"`
	_        struct{}
}

// Added is a new link or fiber.
type Added struct {
	ID     string  `json:"id"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Cost   float64 `json:"cost"`
	_      struct{}
}

// Repair finds the fewest, or cheapest, additions that make the instance feasible.
// It tries to prove a repair optimal until ctx's deadline or, if there is none, for
// a fixed amount of work. If ctx ends first, it returns what is known.
func Repair(ctx context.Context, instance *network.Instance, additions Additions, options Options) (*Repaired, error) {
	start := time.Now()
	settings, err := options.forDiagnosis(instance)
	if err != nil {
		return nil, err
	}
	catalog, err := additions.catalog(instance)
	if err != nil {
		return nil, err
	}
	budget := tuning.RepairBudget
	if _, limited := ctx.Deadline(); limited {
		budget = work.Unlimited
	}
	s := repair.New(catalog, settings)
	stopped := s.Run(ctx, budget)
	if stopped != nil && !work.EndedBy(ctx, stopped) {
		return nil, stopped
	}
	r := &Repaired{Claim: certificate.Claim{Version: certificate.Version, K: instance.K}, Add: additions.Add, Added: []Added{}}
	r.LowerBound = float64(s.Bound) / float64(repair.UnitCost)
	switch {
	case s.Instance != nil:
		err = r.adopt(instance, s)
	case s.Obstacle != nil && stopped == nil:
		r.Verdict, r.Certificate, r.LowerBound = Infeasible, s.Obstacle.Refutation, 0
		r.Reason = fmt.Sprintf("no new %s can make it feasible", additions.Add)
		if failure := s.Obstacle.Failure; len(failure) > 0 {
			r.Reason += fmt.Sprintf(": after the failure of %q, no allowed lightpaths join the routers", failure)
		} else if failure != nil {
			r.Reason += ": no allowed lightpaths join the routers"
		}
	default:
		r.Reason = work.WhyEnded(ctx)
	}
	r.Seconds = time.Since(start).Seconds()
	return r, err
}

func (r *Repaired) adopt(original *network.Instance, s *repair.Search) (err error) {
	in := s.Instance
	var total repair.Cost
	for i, cost := range s.Costs {
		total += cost
		added := Added{Cost: float64(cost) / float64(repair.UnitCost)}
		var source, target network.NodeID
		if r.Add == AddLinks {
			link := &in.Links[len(original.Links)+i]
			added.ID, source, target = link.Name, link.Source, link.Target
		} else {
			fiber := &in.Fibers[len(original.Fibers)+i]
			added.ID, source, target = fiber.Name, fiber.Source, fiber.Target
		}
		added.Source, added.Target = in.Nodes[source].Name, in.Nodes[target].Name
		r.Added = append(r.Added, added)
	}
	r.Verdict, r.Certified, r.Instance = Feasible, true, in
	r.Cost, r.Optimal = float64(total)/float64(repair.UnitCost), s.Optimal()
	r.Mapping, err = certificate.Routes(in, s.Mapping)
	return err
}

func (a Additions) catalog(in *network.Instance) (repair.Catalog, error) {
	switch {
	case a.Add == AddLinks && a.Choices != nil:
		return nil, errors.New("choices are for adding fibers, not links")
	case a.Add == AddLinks:
		return repair.Links(in, network.Link{MaxLength: a.MaxLength, MaxHops: a.MaxHops}), a.checkReach(in)
	case a.Add != AddFibers:
		return nil, fmt.Errorf("what to add is %q, but must be links or fibers", a.Add)
	case a.Choices == nil:
		return repair.ParallelFibers(in), nil
	}
	all := *in
	all.Fibers = slices.Clip(in.Fibers)
	choices := make([]repair.Choice, len(a.Choices))
	for i, choice := range a.Choices {
		if !(choice.Cost >= 0 && choice.Cost <= maxChoiceCost) {
			return nil, fmt.Errorf("choice %d costs %v, but costs must be from 0 to %g", i+1, choice.Cost, maxChoiceCost)
		}
		choices[i] = repair.Choice{Fiber: choice.Fiber, Cost: repair.Cost(math.Round(choice.Cost * float64(repair.UnitCost)))}
		if choice.Name == "" {
			choice.Name = fmt.Sprintf("(choice %d)", i+1)
		}
		all.Fibers = append(all.Fibers, choice.Fiber)
	}
	if err := all.Validate(); err != nil {
		return nil, fmt.Errorf("among the choices, %w", err)
	}
	return repair.Fibers(in, choices), nil
}

func (a Additions) checkReach(in *network.Instance) error {
	for i := range in.Links {
		if link := &in.Links[i]; looser(link.MaxLength, a.MaxLength) || looser(link.MaxHops, a.MaxHops) {
			return fmt.Errorf("link %q has a longer reach than new links may have", link.Name)
		}
	}
	if len(in.Routers) == 0 {
		return nil
	}
	sample := *in
	sample.Links = []network.Link{{Name: "new", Source: in.Routers[0], Target: in.Routers[0], MaxLength: a.MaxLength, MaxHops: a.MaxHops}}
	return sample.Validate()
}

func looser[T int | float64](limit, than *T) bool {
	return than != nil && (limit == nil || *limit > *than)
}
