package ksmart

import (
	"context"

	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// question is one call of Solve.
type question struct {
	Options
	instance    *network.Instance
	settings    search.Settings
	restriction *restriction // nil unless the search is restricted to candidates
}

func newQuestion(ctx context.Context, instance *network.Instance, options Options) (*question, error) {
	settings, err := options.settings()
	if err == nil {
		err = options.Minimize.suits(instance)
	}
	if err != nil {
		return nil, err
	}
	q := &question{Options: options, instance: instance, settings: settings}
	if options.Candidates > 0 {
		q.restriction = restrict(ctx, instance, options.Candidates, options.Minimize)
	}
	return q, nil
}

// withK returns the instance with another k.
func withK(in *network.Instance, k int) *network.Instance {
	other := *in
	other.K = k
	return &other
}

func (q *question) decide(ctx context.Context, k int) (*Result, error) {
	if q.restriction != nil {
		return q.restriction.decide(ctx, withK(q.instance, k), q.settings)
	}
	return decide(ctx, withK(q.instance, k), q.settings)
}
