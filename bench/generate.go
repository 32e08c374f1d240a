package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/internal/bench/generate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// Plan asks for an instance of every combination of map, design, routers, k and seed. Its
// strings and defaults are those of `verify generate`, which draws the same instances.
type Plan struct {
	// Maps are drawn, such as "gabriel:30", "lattice:4x6", "torus:4x6" or "harary:20x3".
	Maps []string
	// Layers are maps of one's own. Their names, fibers and risks are kept, and their
	// routers and links replaced.
	Layers []*network.Instance
	// Designs are "ring", "tight", "mesh", "sparse", "near" or "regular:DEGREE". None means "mesh".
	Designs []string
	// Routers are counts, such as "12", or shares of the nodes that can be routers. None means "50%".
	Routers []string
	// Ks are the values of k. None means 1.
	Ks []int
	// Traffic is "gravity" for a demand between each two routers, and capacities that shortest
	// paths fill at most half while nothing fails. It is empty for no demands.
	Traffic string
	// The seeds are Seed and the Count-1 numbers after it. A Count of 0 means 1.
	Seed  uint64
	Count int

	_ struct{}
}

// Generate draws a plan's instances. Each of the notes names a combination that has no
// instance, and says why. Instances on one map share its nodes, fibers and groups.
func Generate(ctx context.Context, plan Plan) (instances []*network.Instance, notes []string, err error) {
	parsed, err := plan.parse()
	if err != nil {
		return nil, nil, err
	}
	for instance, err := range parsed.Instances(ctx) {
		if err != nil {
			notes = append(notes, err.Error())
		} else {
			instances = append(instances, instance)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return instances, notes, nil
}

func (p Plan) parse() (generate.Plan, error) {
	maps, mapErr := generate.ParseEach("Plan.Maps", p.Maps, generate.ParseMap)
	designs, designErr := generate.ParseEach("Plan.Designs", orDefault(p.Designs, "mesh"), generate.ParseDesign)
	routers, routersErr := generate.ParseEach("Plan.Routers", orDefault(p.Routers, "50%"), generate.ParseRouters)
	traffic, trafficErr := generate.ParseTraffic(p.Traffic)
	parsed := generate.Plan{Maps: maps, Ks: orDefault(p.Ks, 1), Designs: designs, Routers: routers, Traffic: traffic, Seed: p.Seed, Count: cmp.Or(p.Count, 1)}
	for i, layer := range p.Layers {
		if err := layer.Validate(); err != nil {
			return parsed, fmt.Errorf("layer %d of the plan: %w", i, err)
		}
		parsed.Maps = append(parsed.Maps, generate.FixedMap(cmp.Or(layer.Name, fmt.Sprint("layer", i)), layer))
	}
	for _, k := range p.Ks {
		if k < 0 || k > format.MaxK {
			return parsed, fmt.Errorf("k is %d, but must be from 0 to %d", k, format.MaxK)
		}
	}
	switch {
	case p.Count < 0:
		return parsed, fmt.Errorf("the count of seeds is %d, but must be 0 or more", p.Count)
	case len(p.Maps)+len(p.Layers) == 0:
		return parsed, errors.New("the plan has neither a map nor a layer")
	}
	return parsed, cmp.Or(mapErr, designErr, routersErr, trafficErr)
}

func orDefault[T string | int](list []T, fallback T) []T {
	if len(list) == 0 {
		return []T{fallback}
	}
	return list
}
