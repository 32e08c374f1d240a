package outage

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// kinds are the prefixes that tell apart things of one name.
var kinds = [...]string{network.FiberRisk: "fiber:", network.GroupRisk: "srlg:", network.NodeRisk: "node:", network.RouterRisk: "router:"}

const linkKind = "link:"

// FullNames returns the name of each risk with its kind before it, by the name that answers give
// it. A full name stays the same when other risks come or go.
func FullNames(in *network.Instance) map[string]string {
	risks := in.AllRisks()
	names := make(map[string]string, len(risks))
	for i := range risks {
		names[risks[i].Name] = kinds[risks[i].Kind] + ownName(in, &risks[i])
	}
	return names
}

// Rename spells failures of one instance as another that was made from it does, where a risk may
// have lost or gained a prefix. It leaves out those with a risk that the other lacks.
func Rename(failures [][]string, from, to *network.Instance) (renamed [][]string) {
	if len(failures) == 0 {
		return nil
	}
	fullNames, names := FullNames(from), map[string]string{}
	for name, full := range FullNames(to) {
		names[full] = name
	}
	for _, failure := range failures {
		risks := make([]string, len(failure))
		for i, risk := range failure {
			risks[i] = names[fullNames[risk]]
		}
		if !slices.Contains(risks, "") {
			renamed = append(renamed, risks)
		}
	}
	return renamed
}

// ownName is the name of the risk's fiber, group, node or router.
func ownName(in *network.Instance, risk *network.Risk) string {
	switch risk.Kind {
	case network.FiberRisk:
		return risk.Name
	case network.GroupRisk:
		return in.Groups[risk.Group].Name
	}
	return in.Nodes[risk.Node].Name
}

// catalog knows all that can be out, whether or not it is a risk.
type catalog struct {
	things    map[string]network.Risk // by full name
	fullNames map[string]string       // of the risks, as answers name them
	bare      map[string][]string     // the full names of each
}

func newCatalog(in *network.Instance) catalog {
	c := catalog{map[string]network.Risk{}, FullNames(in), map[string][]string{}}
	add := func(kind, name string, risk network.Risk) {
		c.things[kind+name] = risk
		if kind != kinds[network.RouterRisk] || in.Site(risk.Node) != risk.Node { // a site's bare name means all of it
			c.bare[name] = append(c.bare[name], kind+name)
		}
	}
	for id, fiber := range in.Fibers {
		add(kinds[network.FiberRisk], fiber.Name, network.Risk{Fibers: []network.FiberID{network.FiberID(id)}})
	}
	for id, link := range in.Links {
		add(linkKind, link.Name, network.Risk{Links: []network.LinkID{network.LinkID(id)}})
	}
	fragile := *in
	fragile.NodeFailures, fragile.RouterFailures = true, true
	for _, risk := range fragile.AllRisks() {
		if risk.Kind != network.FiberRisk {
			add(kinds[risk.Kind], ownName(in, &risk), risk)
		}
	}
	return c
}

// find returns the full name of one of the things.
func (c catalog) find(name string) (string, error) {
	for _, full := range [...]string{c.fullNames[name], name} {
		if _, known := c.things[full]; known {
			return full, nil
		}
	}
	switch fits := c.bare[name]; len(fits) {
	case 0:
		hint := text.NewSpeller(slices.Sorted(maps.Keys(c.bare))).Hint(name)
		return "", fmt.Errorf("--down names %s, which is no fiber, risk group, node, router or link%s", text.Quote(name), hint)
	case 1:
		return fits[0], nil
	default:
		return "", fmt.Errorf("--down names %s, which may be several things; write one of %s", text.Quote(name), text.Some(fits))
	}
}
