package generate

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// Plan asks for an instance of every combination.
type Plan struct {
	Maps    []Map
	Ks      []int
	Designs []Design
	Routers []Routers
	Traffic Traffic
	// The seeds are Seed and the Count-1 numbers after it.
	Seed  uint64
	Count int
	// Adjust, if set, may change each instance, which has its own fibers.
	Adjust func(*network.Instance)
}

// Size returns the number of combinations.
func (p Plan) Size() int {
	return len(p.Maps) * len(p.Ks) * len(p.Designs) * len(p.Routers) * p.Count
}

// Instances yields each instance, or the reason why that combination has none. It
// stops early if ctx ends. An instance depends only on its own map, k, design, router
// count and seed.
func (p Plan) Instances(ctx context.Context) iter.Seq2[*network.Instance, error] {
	return func(yield func(*network.Instance, error) bool) {
		for _, m := range p.Maps {
			for offset := range uint64(p.Count) {
				layer := m.layer(p.Seed + offset)
				for _, k := range p.Ks {
					g := sitedMap{m.Name, layer, k, routerSites(ctx, layer, k), p.Seed + offset}
					for _, design := range p.Designs {
						for _, routers := range p.Routers {
							in, err := g.draw(ctx, design, routers.among(len(g.sites)), p.Traffic)
							if err == nil && p.Adjust != nil {
								in.Fibers = slices.Clone(in.Fibers)
								p.Adjust(in)
							}
							if ctx.Err() != nil || !yield(in, err) {
								return
							}
						}
					}
				}
			}
		}
	}
}

// sitedMap is a map with the nodes that can be routers, which all designs of one k and seed share.
type sitedMap struct {
	mapName string
	layer   *network.Instance
	k       int
	sites   []network.NodeID
	seed    uint64
}

func (g sitedMap) draw(ctx context.Context, design Design, routers int, traffic Traffic) (*network.Instance, error) {
	shape := fmt.Sprintf("k%d-%s-r%d", g.k, design.Name, routers)
	name := fmt.Sprintf("%s-%s-s%d", g.mapName, shape, g.seed)
	degree := design.degree(g.k)
	var obstacle string
	switch {
	case routers > len(g.sites) || len(g.sites) < 2:
		obstacle = fmt.Sprintf("the map has at most %s that %s cannot separate", text.Count(len(g.sites), "node"), text.Count(g.k, "fiber"))
	case degree <= g.k && design.Name != "ring":
		obstacle = fmt.Sprintf("k=%d needs a degree of %d or more", g.k, g.k+1)
	case routers <= degree:
		obstacle = fmt.Sprintf("the design needs %d routers or more", degree+1)
	case routers*max(degree, g.k)/2 > text.MaxEdges:
		obstacle = fmt.Sprintf("the design is over the limit of %d links", text.MaxEdges)
	case traffic != "" && routers*(routers-1) > text.MaxDemands:
		obstacle = fmt.Sprintf("the traffic is over the limit of %d demands", text.MaxDemands)
	}
	if obstacle != "" {
		return nil, fmt.Errorf("cannot draw %s: %s", text.Printable(name), obstacle)
	}

	d := drawing{ctx: ctx, random: seeded(g.seed, shape), layer: g.layer, k: g.k}
	for _, site := range d.random.Perm(len(g.sites))[:routers] {
		d.routers = append(d.routers, g.sites[site])
	}
	links := design.links(&d, degree)
	if design.thin {
		links = d.thinned(links)
	}

	in := *g.layer
	in.Name, in.K, in.Routers, in.Links = name, g.k, slices.Sorted(slices.Values(d.routers)), make([]network.Link, len(links))
	for i, link := range links {
		a, b := d.routers[link.A], d.routers[link.B]
		in.Links[i] = network.Link{Source: min(a, b), Target: max(a, b)}
	}
	slices.SortFunc(in.Links, func(a, b network.Link) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	for i := range in.Links {
		in.Links[i].Name = "l" + strconv.Itoa(i)
	}
	if traffic == Gravity {
		addGravity(ctx, seeded(g.seed, shape+"-"+string(traffic)), &in)
	}
	return &in, nil
}

// ParseEach parses one of a plan's lists. An error starts with the list's name.
func ParseEach[T Map | Design | Routers](list string, specs []string, parse func(string) (T, error)) ([]T, error) {
	var values []T
	for _, spec := range specs {
		value, err := parse(spec)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", list, err)
		}
		values = append(values, value)
	}
	return values, nil
}
