package export

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/export/linear"
	"github.com/ksmart/ksmart/network"
)

// Evidence is what a result proves.
type Evidence struct {
	*certificate.Claim
	// Cost is nil unless the result minimizes one. Only moves need Today.
	Cost  *certificate.Cost
	Today network.Mapping
}

// As returns the evidence in a format, or says what would hold it.
func (e Evidence) As(ctx context.Context, in *network.Instance, format Format) (*File, error) {
	isClausal := e.Certificate != nil && e.Certificate.Kind == certificate.Clausal
	switch {
	case format != VIPR && format != CNF && format != DRAT && format != LRAT:
		return nil, fmt.Errorf("the format %q holds no proof", format)
	case format != VIPR && isClausal:
		return Proof(ctx, in, e.Claim, format)
	case e.Cost == nil && isClausal:
		return nil, errors.New("the result's certificate is clausal, which VIPR cannot hold; --format cnf and --format lrat export it whole")
	case e.Cost == nil && e.Certificate == nil:
		return nil, errors.New("the result has neither a refutation nor a bound; `solve --portable --minimize` proves one for a feasible instance")
	case e.Cost != nil && !linear.HasObjective(e.Cost.Metric):
		return nil, fmt.Errorf("no format holds a bound on the %s, which only `check --result` confirms; "+
			"`solve --portable` without --minimize gives a refutation that exports whole", e.Cost.Metric)
	case format != VIPR && e.Cost == nil:
		return nil, errors.New("the result has no clausal certificate; export it with --format vipr, or make one with `solve --reduce none`")
	case format != VIPR:
		return nil, errors.New("the result has no clausal certificate, but a bound; export it with --format vipr")
	}
	file, err := e.linear(ctx, in)
	if errors.Is(err, linear.ErrClausal) || errors.Is(err, linear.ErrChannels) {
		return nil, fmt.Errorf("VIPR cannot hold the result's evidence: %w; `solve --portable` finds evidence that exports whole", err)
	}
	if err != nil {
		return nil, err
	}
	return &File{Write: file.Print}, nil
}

// linear proves the bound or, if there is no cost, the refutation. The checker must accept it first.
func (e Evidence) linear(ctx context.Context, in *network.Instance) (*vipr.File, error) {
	err := certificate.Check(ctx, in, e.Claim)
	if err == nil && e.Cost != nil {
		err = certificate.CheckCost(ctx, in, e.Claim, e.Cost, e.Today)
	}
	if err != nil {
		return nil, fmt.Errorf("the checker does not accept the result: %w", err)
	}
	judged, err := e.Instance(ctx, in)
	switch {
	case err != nil:
		return nil, err
	case e.Cost == nil:
		return linear.Refutation(ctx, judged, e.Certificate)
	case e.Cost.Bound == nil:
		return nil, errors.New("the result has no evidence for its lower bound; `solve --portable --minimize` makes one that has")
	}
	mapping, err := certificate.Resolve(in, e.Mapping)
	if err != nil {
		return nil, err
	}
	return linear.Bound(ctx, judged, e.Cost, mapping, e.Today)
}

// Instance returns the one that the evidence is about: with its k, and all that it accepts by name.
func (e Evidence) Instance(ctx context.Context, in *network.Instance) (judged *network.Instance, err error) {
	if judged = model.WithK(in, e.K); e.Cost == nil && e.Certificate != nil {
		if judged, err = e.Refuted(in); err != nil {
			return nil, err
		}
	}
	return certificate.Accepting(ctx, judged)
}
