package format

import (
	"fmt"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// placement is where a router stands.
type placement struct {
	site   network.NodeID
	stated bool // by the user, and not just by a name that matches
	apart  bool // it keeps its own name even if it is alone there
}

// placeRouters finds the site of each router, and gives the instance its routers.
func (l *loader) placeRouters(a *assembly, doc *layer.Document) error {
	aliases, err := l.readAliases(a)
	if err != nil {
		return err
	}
	logical, sameIDs := doc.Logical, l.layersShareNodes(doc)
	places := make([]placement, len(logical.Nodes))
	var lost []*layer.Node
	var reasons, respelled, overruled []string
	for i := range logical.Nodes {
		router := &logical.Nodes[i]
		if site, aliased := aliases[network.NodeID(i)]; aliased {
			places[i] = placement{site: site, stated: true}
			continue
		}
		name, fits, loosely := router.Name, []network.NodeID(nil), false
		if !sameIDs {
			name, fits, loosely = a.nodes.match(router, logical)
		} else if node, known := a.physical.NodeWithID(router.ID); known {
			fits = []network.NodeID{network.NodeID(node)}
		}
		switch {
		case router.Site != "" && (router.SiteIsFirm || len(fits) != 1):
			site, err := a.nodes.findOne("site", router.Site)
			if err != nil {
				return logical.Origin.Errorf(router.At, "router %s stands at %w", text.Quote(router.Name), err)
			}
			places[i] = placement{site: site, stated: true, apart: true}
		case len(fits) != 1:
			lost, reasons = append(lost, router), append(reasons, a.nodes.explain(name, fits))
		default:
			places[i].site = fits[0]
			if loosely {
				respelled = append(respelled, name)
			}
			if router.Site != "" && router.Site != a.Nodes[fits[0]].Name {
				overruled = append(overruled, name)
			}
		}
	}
	if len(lost) > 0 {
		return l.unmatched(doc, lost, reasons)
	}
	if len(respelled) > 0 {
		logical.Guessf("matched %s %s: %s", text.Count(len(respelled), "router"), text.LooseRule, text.Some(respelled))
	}
	if len(overruled) > 0 {
		logical.Guessf("placed %s by name and not by site: %s; --column site=site says otherwise", text.Count(len(overruled), "router"), text.Some(overruled))
	}
	return a.addRouters(places)
}

// addRouters lets a router be its site's own node where it can. Two routers are never
// merged, which would hide the cuts between them.
func (a *assembly) addRouters(places []placement) error {
	count, matched := make([]int32, len(a.Nodes)), make([]*layer.Node, len(a.Nodes))
	for i, place := range places {
		count[place.site]++
		if place.stated {
			continue
		}
		router := &a.logical.Nodes[i]
		if first := matched[place.site]; first != nil {
			return a.logical.Origin.Errorf(router.At, "the routers %s and %s both match the node %s; spell them alike if they are one, or list both in --alias if they share it",
				text.Quote(first.Name), text.Quote(router.Name), text.Quote(a.Nodes[place.site].Name))
		}
		matched[place.site] = router
	}
	var sharing []string
	a.Routers = make([]network.NodeID, len(places))
	for i, place := range places {
		router, id := &a.logical.Nodes[i], place.site
		if router.Name != a.Nodes[id].Name && (place.apart || count[id] > 1) {
			if fits, loosely := a.nodes.find(router.Name); len(fits) == 1 && !loosely && a.Nodes[fits[0]].Name == router.Name {
				return a.logical.Origin.Errorf(router.At, "router %s stands at %s, but has the name of another node; rename one of them", text.Quote(router.Name), text.Quote(a.Nodes[id].Name))
			}
			id, a.Nodes = network.NodeID(len(a.Nodes)), append(a.Nodes, network.Node{Name: router.Name, Site: new(place.site)})
		}
		if count[place.site] > 1 && !place.apart {
			sharing = append(sharing, router.Name)
		}
		a.Routers[i], a.Nodes[id].Optional, a.Nodes[id].RouterUnavailability = id, router.Optional, router.Reliability.Share()
	}
	if len(sharing) > 0 {
		a.logical.Notef("these are different routers that share their sites: %s", text.Some(sharing))
	}
	return nil
}

func (a *assembly) makeOptional(names []string) error {
	for _, name := range names {
		router, err := a.routerNamed(name)
		if err != nil {
			return fmt.Errorf("--optional names %w", err)
		}
		a.Nodes[router].Optional = true
	}
	return nil
}

// routerNamed also knows a router by the node whose name it took.
func (a *assembly) routerNamed(name string) (network.NodeID, error) {
	place, err := a.routers.findOne("router", name)
	if err == nil {
		return a.Routers[place], nil
	}
	for _, router := range a.Routers {
		if a.Nodes[router].Name == name {
			return router, nil
		}
	}
	return 0, err
}

func (a *assembly) nodeNamed(name string) (network.NodeID, error) {
	return a.nodes.findOne("node", name)
}

func (a *assembly) nodeWithID(id string) (network.NodeID, error) {
	node, known := a.physical.NodeWithID(id)
	if !known {
		return 0, fmt.Errorf("the unknown node %s", text.Quote(id))
	}
	return network.NodeID(node), nil
}
