package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// routerFinder finds the routers that demands name: by a router's own name, or else by its
// site, if it stands there alone.
type routerFinder struct {
	*assembly
	atSite  map[network.NodeID][]network.NodeID
	aliases map[string]*alias // by [routerFinder.key]
	// The names that only matched loosely, and those that only matched a site.
	respelled, bySite []string
}

// place gives each demand its routers.
func (f *routerFinder) place(t *layer.Traffic) ([]network.Demand, error) {
	demands, total := make([]network.Demand, len(t.Demands)), 0.0
	found, names := map[string]network.NodeID{}, nodeNames(t.Layer)
	for i, d := range t.Demands {
		var ends [2]network.NodeID
		for side, end := range [...]string{d.Source, d.Target} {
			router, known := found[end]
			if !known {
				var err error
				if router, err = f.routerOf(t, end, cmp.Or(names[end], end)); err != nil {
					return nil, t.Origin.Errorf(d.At, "a demand %s %w", [...]string{"starts at", "ends at"}[side], err)
				}
				found[end] = router
			}
			ends[side] = router
		}
		if total += d.Rate; total > network.MaxTraffic {
			return nil, t.Origin.Errorf(d.At, "the demands up to here are over the limit of %g Gbit/s; if they are in another unit, state it", network.MaxTraffic)
		}
		demands[i] = network.Demand{Name: d.ID, Source: ends[0], Target: ends[1], Rate: d.Rate}
	}
	if len(f.respelled) > 0 {
		t.Guessf("matched %s %s: %s", text.Count(len(f.respelled), "router"), text.LooseRule, text.Some(f.respelled))
	}
	if len(f.bySite) > 0 {
		t.Notef("read the name of a site as that of its only router: %s", text.Some(f.bySite))
	}
	return demands, nil
}

// nodeNames gives, by id, what another file would call the nodes of a layer, which may be nil.
func nodeNames(g *layer.Graph) map[string]string {
	if g == nil || g.Style == layer.Literal {
		return nil
	}
	names := make(map[string]string, len(g.Nodes))
	for _, node := range g.Nodes {
		if g.LabelsFirst || isNumber(node.ID) {
			names[node.ID] = cmp.Or(node.Name, node.Label)
		}
	}
	return names
}

// routerOf finds a node of a file's own layer by its id, and any other by its name.
func (f *routerFinder) routerOf(t *layer.Traffic, id, name string) (network.NodeID, error) {
	switch t.Layer {
	case f.logical:
		if place, known := f.logical.NodeWithID(id); known {
			return f.Routers[place], nil
		}
		if t.Style == layer.Literal {
			return 0, f.unknown(name, nil)
		}
	case f.physical:
		if site, known := f.physical.NodeWithID(id); known {
			return f.onlyRouterAt(network.NodeID(site), name)
		}
	}
	return f.named(name)
}

func (f *routerFinder) named(name string) (network.NodeID, error) {
	routers, loosely := f.routers.find(name)
	sites, siteLoosely := f.nodes.find(name)
	if row := f.spareAlias(name); row != nil && (len(routers) == 0 || loosely) {
		row.used, routers = true, nil
		sites, siteLoosely = f.nodes.find(row.site)
	}
	switch {
	case len(routers) == 1 && (!loosely || siteLoosely || len(sites) != 1 || sites[0] == f.Site(f.Routers[routers[0]])):
		if loosely {
			f.respelled = append(f.respelled, name)
		}
		return f.Routers[routers[0]], nil
	case len(routers) > 1 || len(sites) != 1:
		return 0, f.unknown(name, routers)
	case siteLoosely:
		f.respelled = append(f.respelled, name)
	}
	return f.onlyRouterAt(sites[0], name)
}

// knows reports whether a name may be a router's, without any note.
func (f *routerFinder) knows(name string) bool {
	routers, _ := f.routers.find(name)
	sites, _ := f.nodes.find(name)
	return len(routers)+len(sites) > 0 || f.spareAlias(name) != nil
}

func (f *routerFinder) unknown(name string, fits []network.NodeID) error {
	return fmt.Errorf("the unknown router %s", f.routers.explain(name, fits))
}

func (f *routerFinder) onlyRouterAt(site network.NodeID, name string) (network.NodeID, error) {
	if f.atSite == nil {
		f.atSite = map[network.NodeID][]network.NodeID{}
		for _, router := range f.Routers {
			f.atSite[f.Site(router)] = append(f.atSite[f.Site(router)], router)
		}
	}
	switch routers := f.atSite[site]; {
	case len(routers) == 0:
		return 0, fmt.Errorf("%s, which is a node with no router", text.Quote(name))
	case len(routers) > 1:
		return 0, fmt.Errorf("%s, which is the site of several routers; name one of %s", text.Quote(name), text.Some(f.NodeNames(routers)))
	default:
		if !slices.Contains(routers, site) {
			f.bySite = append(f.bySite, name)
		}
		return routers[0], nil
	}
}

func (f *routerFinder) spareAlias(name string) *alias {
	if f.aliases == nil {
		f.aliases = make(map[string]*alias, len(f.spareAliases))
		for i, row := range f.spareAliases {
			f.aliases[f.key(row.name)] = &f.spareAliases[i]
		}
	}
	return f.aliases[f.key(name)]
}

// key is the same for two spellings of one name.
func (f *routerFinder) key(name string) string {
	if f.routers.exactNames {
		return name
	}
	return text.Loose(name)
}
