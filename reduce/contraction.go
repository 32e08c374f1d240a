package reduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/method/contract"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// Contraction is an instance with some of its routers merged into pieces. It is never
// changed once made, and neither may its instance be. The zero value has no instance: start
// from [Whole] or [Contract].
type Contraction struct {
	graph   *model.Residual
	mapping network.Mapping // of the links that hold the pieces together
}

var errNoInstance = errors.New("the contraction was not made by Whole or Contract")

// Whole returns the instance with nothing contracted, where k-SMART starts.
func Whole(in *network.Instance) (*Contraction, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	g, mapping := contract.Start(model.New(in))
	return &Contraction{g, mapping}, nil
}

// Contract runs k-SMART on small patterns, such as short cycles for k=1. If ctx ends,
// it returns the contraction so far with ctx's error.
func Contract(ctx context.Context, in *network.Instance) (*Contraction, error) {
	c, err := Whole(in)
	if err != nil {
		return nil, err
	}
	c.graph, err = contract.Patterns(ctx, c.graph, c.mapping)
	return c, err
}

// Extend takes Step 2 with a proposal of your own, and returns the contraction of all
// that survives under it. The proposal has an entry for each link, which may be nil.
// Those inside pieces are ignored; the others must be allowed lightpaths.
func (c *Contraction) Extend(ctx context.Context, proposal network.Mapping) (*Contraction, error) {
	if err := c.checkLightpaths(proposal); err != nil {
		return nil, err
	}
	mapping := c.Mapping()
	g, err := contract.Pieces(ctx, c.graph, mapping, cloned(proposal))
	return &Contraction{g, mapping}, err
}

func (c *Contraction) checkLightpaths(mapping network.Mapping) error {
	if c.graph == nil {
		return errNoInstance
	}
	if len(mapping) != len(c.graph.Links) {
		return fmt.Errorf("the mapping has %d lightpaths for %d links", len(mapping), len(c.graph.Links))
	}
	for _, link := range c.Links() {
		if mapping[link] == nil {
			continue
		}
		if _, err := c.graph.Walk(link, mapping[link]); err != nil {
			return err
		}
		if err := c.graph.CheckRules(link, mapping[link]); err != nil {
			return err
		}
	}
	return nil
}

// Instance returns the instance that was contracted.
func (c *Contraction) Instance() *network.Instance {
	if c.graph == nil {
		return nil
	}
	return c.graph.Instance
}

// Pieces returns the routers of each vertex of the residual graph. Each set stays connected
// on its own links under [Contraction.Mapping].
func (c *Contraction) Pieces() [][]network.NodeID {
	if c.graph == nil {
		return nil
	}
	return cloned(c.graph.Members)
}

// Links returns the links of the residual graph: those between different pieces.
func (c *Contraction) Links() []network.LinkID {
	if c.graph == nil {
		return nil
	}
	return c.graph.LinkIDs()
}

// Mapping returns the lightpaths that hold the pieces together. Other links have nil.
func (c *Contraction) Mapping() network.Mapping { return cloned(c.mapping) }

// Screen looks for at most k links or fibers that part two pieces. It returns that
// refutation of the instance, accepted by the trusted checker, or nil if there is none.
func (c *Contraction) Screen(ctx context.Context) (*certificate.Refutation, error) {
	if c.graph == nil {
		return nil, errNoInstance
	}
	m, err := evidence.Accepting(ctx, c.graph.Model)
	if err != nil {
		return nil, err
	}
	judged := *c.graph
	judged.Model = m
	refutation := contract.Screen(ctx, &judged)
	if refutation == nil {
		return nil, ctx.Err()
	}
	if err := evidence.Check(ctx, m.Instance, refutation); err != nil {
		return nil, cmp.Or(ctx.Err(), err) // a check that was stopped is no fault
	}
	return refutation, nil
}

// Lift joins the pieces' lightpaths with those that residual gives [Contraction.Links],
// and routes any link left over on a shortest path. It returns the whole mapping only if
// the trusted checker accepts it; a [*certificate.Breach] says that it does not survive, a
// [*certificate.Congestion] that it does not carry the demands, and a [*certificate.Sharing] that diverse links
// share a risk. The last two can be the fault of the pieces' own lightpaths, which heed neither.
func (c *Contraction) Lift(ctx context.Context, residual network.Mapping) (network.Mapping, error) {
	if err := c.checkLightpaths(residual); err != nil {
		return nil, err
	}
	mapping := c.Mapping()
	contract.Lift(c.graph, mapping, cloned(residual))
	unroutable, err := route.Fill(ctx, c.graph.Model, mapping, 0)
	if err != nil {
		return nil, err
	}
	if unroutable >= 0 {
		return nil, fmt.Errorf("link %q has no allowed lightpath", c.graph.Links[unroutable].Name)
	}
	if err := evidence.CheckMapping(ctx, c.graph.Model, mapping); err != nil {
		return nil, err
	}
	return mapping, nil
}

func cloned[Lists ~[]List, List ~[]ID, ID ~int32](lists Lists) Lists {
	copies := make(Lists, len(lists))
	for i, list := range lists {
		copies[i] = slices.Clone(list)
	}
	return copies
}
