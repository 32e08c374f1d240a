package outage

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// thing is whatever can be out, with all that it takes along.
type thing struct {
	kind    string // the prefix that tells it from others of its name
	fibers  []network.FiberID
	routers []network.NodeID
	links   []network.LinkID
}

// things are indexed by their names, both bare and after their kinds.
type things map[string][]thing

func thingsIn(in *network.Instance) things {
	all := things{}
	add := func(name string, t thing) {
		all[name], all[t.kind+name] = append(all[name], t), append(all[t.kind+name], t)
	}
	for id, fiber := range in.Fibers {
		add(fiber.Name, thing{kind: "fiber:", fibers: []network.FiberID{network.FiberID(id)}})
	}
	for _, group := range in.Groups {
		add(group.Name, thing{kind: "srlg:", fibers: group.Fibers})
	}
	for id, fibers := range in.FibersAt() {
		add(in.Nodes[id].Name, thing{kind: "node:", fibers: fibers, routers: []network.NodeID{network.NodeID(id)}})
	}
	for id, link := range in.Links {
		add(link.Name, thing{kind: "link:", links: []network.LinkID{network.LinkID(id)}})
	}
	return all
}

func (all things) find(name string) (thing, error) {
	fits := all[name]
	switch len(fits) {
	case 1:
		return fits[0], nil
	case 0:
		near := slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(known string) bool {
			return strings.HasPrefix(known, all[known][0].kind) != strings.Contains(name, ":")
		})
		return thing{}, fmt.Errorf("--down names %s, which is no fiber, risk group, node or link%s", text.Quote(name), text.NewSpeller(near).Hint(name))
	}
	return thing{}, fmt.Errorf("--down names %s, which may be several things; write %s or %s", text.Quote(name), text.Quote(fits[0].kind+name), text.Quote(fits[1].kind+name))
}
