// Package solve finds a survivable mapping, the cheapest one, or the largest k that has one. It
// lets no verdict or bound out that the trusted checker has not accepted.
package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/reduce"
)

// Options say what is asked, and how to search. The zero value asks for any survivable mapping.
type Options struct {
	question.Options
	Reduce search.ReductionName
	// Candidates, unless 0, restricts each link to that many of its shortest lightpaths.
	Candidates int
	// Minimize, if set, asks for the cheapest mapping.
	Minimize objective.Metric
	// UpTo, with [objective.Failures], counts those of up to that many risks among the k-survivable mappings.
	UpTo int
	// Today is the mapping that moves are counted from. Its channels may be nil, and matter only to the plan.
	Today         network.Mapping
	TodayChannels network.Channels
	// MaxK asks for the largest k with a survivable mapping.
	MaxK bool
	// Portable asks for evidence that `verify export` can write whole, for other people's checkers.
	Portable bool
	// Contraction, if set, is where the search starts.
	Contraction *reduce.Contraction
}

// problem is an instance with valid options.
type problem struct {
	Options
	instance    *network.Instance
	isLifted    bool // instance is without the limit that is to be minimized
	settings    search.Settings
	restriction *restriction // nil unless the search is restricted to candidates
}

// Decide is [Ask] without the plan or the audit. If ctx ends first, it returns what is known.
func Decide(ctx context.Context, in *network.Instance, options Options) (*verdict.Result, error) {
	start := time.Now()
	p, err := newProblem(in, options)
	if err != nil {
		return nil, err
	}
	decision, err := p.solve(ctx)
	if err != nil {
		return nil, err
	}
	return decision.Result(in, start), nil
}

func newProblem(in *network.Instance, options Options) (p problem, err error) {
	p = problem{Options: options, instance: in}
	if p.settings, err = options.Settings(in); err != nil {
		return p, err
	}
	if p.settings.Reduce, err = options.Reduce.Resolve(); err != nil {
		return p, err
	}
	if options.Candidates < 0 {
		return p, fmt.Errorf("the number of candidates is %d, but must be 1 or more", options.Candidates)
	}
	if err := options.validateUpTo(in); err != nil {
		return p, err
	}
	if options.Portable && options.Minimize == objective.Failures {
		return p, errors.New("no outside format holds a bound on the failures, so that metric cannot be portable")
	}
	p.settings.Portable = options.Portable
	p.settings.Start, err = options.start(in)
	p.instance = options.Minimize.Lifted(in)
	p.isLifted = p.instance != in
	return p, err
}

func (o Options) validateUpTo(in *network.Instance) error {
	switch {
	case o.UpTo == 0:
	case o.Minimize != objective.Failures:
		return errors.New("--up-to goes with --minimize failures")
	case o.MaxK:
		return errors.New("--up-to needs a k to go beyond, so --max-k cannot go with it")
	case o.UpTo <= in.K:
		return fmt.Errorf("--up-to is %d, but must be more than k=%d, since a survivable mapping has no failure up to k", o.UpTo, in.K)
	}
	return nil
}

func (o Options) start(in *network.Instance) (*search.Pieces, error) {
	switch c := o.Contraction; {
	case c == nil:
		return nil, nil
	case c.Instance() != in:
		return nil, errors.New("the contraction was not made of this instance")
	case o.Candidates != 0 || o.MaxK:
		return nil, errors.New("the option Contraction cannot go with Candidates or MaxK")
	default:
		return &search.Pieces{Routers: c.Pieces(), Mapping: c.Mapping()}, nil
	}
}

func (p problem) solve(ctx context.Context) (decision *verdict.Decision, err error) {
	m := model.New(p.instance)
	ranking := route.Uniform(m, 1)
	if p.Minimize != "" {
		goal, err := p.objective(m, nil)
		if err != nil {
			return nil, err
		}
		ranking = goal.Ranking()
	}
	if p.Candidates > 0 {
		p.restriction = restrict(ctx, m, p.Candidates, ranking)
	}
	if p.MaxK {
		decision, err = p.largestK(ctx)
	} else {
		decision, err = p.decide(ctx, m)
	}
	if err == nil && p.Minimize != "" && decision.Verdict != certificate.Unknown {
		err = p.minimize(ctx, decision)
	}
	return decision, err
}

func (p problem) objective(m, beyond *model.Model) (objective.Objective, error) {
	return objective.New(p.Minimize, objective.Setup{Model: m, Settings: p.settings, Today: p.Today, Beyond: beyond})
}

func (p problem) decide(ctx context.Context, m *model.Model) (*verdict.Decision, error) {
	if p.restriction != nil {
		return p.restriction.decide(ctx, m, p.settings)
	}
	return verdict.Decide(ctx, m, p.settings)
}

func (p problem) decideAt(ctx context.Context, k int) (*verdict.Decision, error) {
	return p.decide(ctx, model.New(model.WithK(p.instance, k)))
}
