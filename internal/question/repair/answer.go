package repair

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Answer is that of `verify repair`.
type Answer struct {
	// Claim is about the repaired instance. Its verdict is feasible if there is a
	// repair, infeasible if no additions can help, and otherwise unknown.
	certificate.Claim
	Certified  bool    `json:"certified"`
	Reason     string  `json:"reason,omitempty"`
	Add        Addable `json:"add"`
	Added      []Added `json:"added"`
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	Transition
	Seconds float64 `json:"seconds"`
	// IsOutOfReach says that more time would not help an unknown verdict, and that Reason says why.
	IsOutOfReach bool `json:"-"`
	// Averaged lists the new fibers whose unavailability is worked out from the others'.
	Averaged []string `json:"-"`
	// Instance has the additions after its own links and fibers, and names the failures that it accepts. It is nil without a repair.
	Instance *network.Instance `json:"-"`
}

// Added is a new link or fiber, or more wavelengths on the fiber of that ID, or more capacity on the link.
type Added struct {
	ID          string  `json:"id"`
	Source      string  `json:"source"`
	Target      string  `json:"target"`
	Cost        float64 `json:"cost"`
	Kind        Addable `json:"kind"`
	Wavelengths int     `json:"wavelengths,omitempty"` // those that the fiber gains
	Capacity    float64 `json:"capacity,omitempty"`    // in Gbit/s: what the link gains, or has if it is new
}

// Ask finds the cheapest repair. It tries to prove that until ctx's deadline or, if there is
// none, for a fixed amount of work. It then plans few moves from today's routes, if there are any.
// If ctx ends first, it returns what is known.
func Ask(ctx context.Context, in *network.Instance, additions Additions, today moves.Routing, options question.Options) (*Answer, error) {
	start := time.Now()
	settings, err := options.Settings(in)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(additions.checkLists(), checkToday(in, today)); err != nil {
		return nil, err
	}
	budget := tuning.RepairBudget
	if _, limited := ctx.Deadline(); limited {
		budget = work.Unlimited
	}
	searching := ctx
	if today.Mapping != nil {
		var cancel context.CancelFunc
		searching, cancel = work.Share(ctx, tuning.AdditionsShare)
		defer cancel()
	}
	a := &Answer{Claim: certificate.Claim{K: in.K}, Add: additions.Add, Added: []Added{}}
	stopped := a.find(searching, in, additions, settings, budget)
	switch {
	case stopped != nil && !isLimit(stopped) && !work.EndedBy(searching, stopped):
		return nil, stopped
	case a.Verdict != certificate.Unknown:
	case isLimit(stopped):
		a.Reason, a.IsOutOfReach = stopped.Error(), work.IsOutOfReach(stopped)
	default:
		a.Reason = work.WhyEnded(searching)
	}
	if a.Instance != nil {
		a.Averaged = rateNewFibers(a.Instance, len(in.Fibers))
	}
	if a.Instance != nil && today.Mapping != nil {
		if err := a.planMoves(ctx, today, options); err != nil {
			return nil, err
		}
	}
	a.Version, a.Seconds = evidence.LowestVersion(&a.Claim), time.Since(start).Seconds()
	return a, nil
}

// isLimit reports whether a search ended for its work or its size. What it had checked by then holds.
func isLimit(err error) bool {
	return errors.Is(err, ErrNoneFound) || errors.Is(err, work.ErrTooLarge) || errors.Is(err, certificate.ErrTooLarge) || work.IsOutOfReach(err)
}

// find fills in what is known, even if it returns an error.
func (a *Answer) find(ctx context.Context, in *network.Instance, additions Additions, settings search.Settings, budget work.Steps) error {
	in, err := certificate.Accepting(ctx, in)
	if err != nil {
		return err
	}
	a.Claim = evidence.NewClaim(in, certificate.Unknown)
	if additions.Add == AddCapacity {
		return a.findCapacity(ctx, in, additions, settings, budget)
	}
	return a.findInCatalog(ctx, in, additions, settings, budget)
}

func (a *Answer) findInCatalog(ctx context.Context, in *network.Instance, additions Additions, settings search.Settings, budget work.Steps) error {
	catalog, err := additions.catalog(in)
	if err != nil {
		return err
	}
	s := New(catalog, settings)
	stopped := s.Find(ctx, budget)
	a.LowerBound = shown(s.Bound)
	switch {
	case s.Instance != nil:
		a.adopt(in, s)
	case s.Obstacle != nil && stopped == nil:
		a.Verdict, a.Certificate, a.LowerBound = certificate.Infeasible, s.Obstacle.Refutation, 0
		a.Reason = fmt.Sprintf("no new %s can make it feasible", strings.ReplaceAll(string(additions.Add), ",", " or ")) + s.Obstacle.cause()
	}
	return stopped
}

// cause continues the reason for an infeasible verdict.
func (o *Obstacle) cause() string {
	switch {
	case len(o.Failure) > 0:
		return fmt.Sprintf(": after the failure of %q, no allowed lightpaths join the routers", o.Failure)
	case o.Failure != nil:
		return ": no allowed lightpaths join the routers"
	case o.Full:
		return ": the wavelengths do not suffice for the links that it has"
	case o.Congested:
		return ": the traffic does not fit on the links that it has"
	case o.Shared:
		return ": its diverse links cannot be kept apart"
	}
	return ""
}

func shown(cost Cost) float64 { return float64(cost) / float64(UnitCost) }

func (a *Answer) add(in *network.Instance, added Added, source, target network.NodeID) {
	added.Source, added.Target = in.Nodes[source].Name, in.Nodes[target].Name
	a.Added = append(a.Added, added)
}

func (a *Answer) adopt(original *network.Instance, s *Search) {
	in := s.Instance
	for i, fiber := range in.Fibers[len(original.Fibers):] {
		a.add(in, Added{ID: fiber.Name, Kind: AddFibers, Cost: shown(s.Costs[i])}, fiber.Source, fiber.Target)
	}
	for i, link := range in.Links[len(original.Links):] {
		a.add(in, Added{ID: link.Name, Kind: AddLinks, Cost: shown(s.Costs[len(in.Fibers)-len(original.Fibers)+i]), Capacity: link.Bandwidth().Gbps()}, link.Source, link.Target)
	}
	for id, fiber := range original.Fibers {
		if limit := in.Fibers[id].Wavelengths; limit != nil && *limit > *fiber.Wavelengths {
			gained := *limit - *fiber.Wavelengths
			a.add(in, Added{ID: fiber.Name, Kind: AddWavelengths, Cost: float64(gained), Wavelengths: gained}, fiber.Source, fiber.Target)
		}
	}
	var total Cost
	for _, cost := range s.Costs {
		total += cost
	}
	a.Claim, a.Certified, a.Instance = s.Claim, true, in
	a.Cost, a.Optimal = shown(total), s.Optimal()
}
