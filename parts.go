package ksmart

import (
	"context"
	"encoding/json"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/parts"
	"github.com/ksmart/ksmart/network"
)

// Manifest says how [Split] cut an instance into parts. Its JSON is the manifest of
// docs/parts.md.
type Manifest struct{ cut parts.Manifest }

// SplitOptions steer [Split].
type SplitOptions struct {
	// Parts is how many parts to make, from 1 to 10,000. There are fewer only if the links
	// have too few choices.
	Parts int
	// Seed reproduces the cut.
	Seed uint64
	_    struct{}
}

// Split cuts an instance into parts that [Solve] can decide on different machines. The
// instance is feasible exactly if one of them is. If ctx ends first, it returns ctx's error.
func Split(ctx context.Context, instance *network.Instance, options SplitOptions) (*Manifest, error) {
	if err := instance.Validate(); err != nil {
		return nil, err
	}
	cut, err := parts.Split(ctx, instance, options.Parts, options.Seed)
	if err != nil {
		return nil, err
	}
	return &Manifest{*cut}, nil
}

// Parts returns the parts of the instance that was split. Each is that instance with more
// fibers for its links to avoid, and shares memory with it. Where the instance accepts its
// unavoidable failures, each part accepts just those, by name.
func (m *Manifest) Parts(instance *network.Instance) ([]*network.Instance, error) {
	if err := instance.Validate(); err != nil {
		return nil, err
	}
	return m.cut.Instances(context.Background(), instance)
}

// Join makes a result for the instance that was split. It takes one result for each of
// [Manifest.Parts], in order, or nil where there is none. A part that was split again has
// the result of its own Join.
//
// One mapping makes the verdict [Feasible]. Otherwise it is [Unknown], with a reason that
// names the parts that are open, until all are refuted. It is unknown too if ctx ends first.
// Evidence that does not hold for its part is an error that names the part, counted from 1.
func (m *Manifest) Join(ctx context.Context, instance *network.Instance, results []*Result) (*Result, error) {
	if err := instance.Validate(); err != nil {
		return nil, err
	}
	claims := make([]*certificate.Claim, len(results))
	for i, result := range results {
		if result != nil {
			claims[i] = &result.Claim
		}
	}
	joined, err := parts.Join(ctx, instance, &m.cut, claims)
	if err != nil {
		return nil, err
	}
	return newResult(joined), nil
}

// MarshalJSON implements [json.Marshaler].
func (m Manifest) MarshalJSON() ([]byte, error) { return json.Marshal(m.cut) }

// UnmarshalJSON refuses a manifest that is malformed, or of a newer version.
func (m *Manifest) UnmarshalJSON(data []byte) error {
	cut, err := parts.ParseManifest("manifest", data)
	if err == nil {
		m.cut = *cut
	}
	return err
}
