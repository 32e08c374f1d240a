package net2plan

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

// Read reads the design under the root element, in which r stands.
func Read(r *xmlread.Reader, root xmlread.Element, options layer.Options) (*layer.Document, error) {
	d := &design{Reader: r, options: options, nodes: layer.Graph{Origin: r.Origin},
		virtual: map[string]bool{}, bundles: map[string]bool{}, bundled: map[string]bool{}, resources: map[string]bool{}}
	d.parse()
	if len(d.layers) == 0 && options.Choices.File == column.DemandsFile {
		return d.matrix()
	}
	if len(d.layers) == 0 {
		d.Failf(text.Nowhere, "this <network> has no links, either as Net2Plan or as SNDlib writes them")
	} else if len(d.layers) > 2 {
		d.Failf(text.Nowhere, "the design has %d layers with links; save a copy with only the fiber layer and the IP layer", len(d.layers))
	}
	if err := d.Finish(); err != nil {
		return nil, err
	}
	doc := &layer.Document{Format: "Net2Plan", Name: root.Attr("name")}
	if d.down > 0 {
		doc.Guessf("read as working: %s marked as down", text.Count(d.down, "element"))
	}
	if len(d.virtual) > 0 {
		doc.Notef("left out the virtual nodes that Net2Plan adds for anycast, with their links")
	}
	d.orderLayers(doc)
	lower := d.layers[0]
	lower.Nodes, doc.Physical = d.nodes.Nodes, lower.Graph
	if len(d.layers) == 2 {
		upper := d.layers[1]
		d.addRouters(upper)
		doc.Logical, doc.Lightpaths = upper.Graph, d.lightpaths(lower, upper)
	}
	d.addGroups()
	d.addLimits(lower)
	for _, p := range d.layers {
		if d.carriesTraffic(p) {
			d.addCapacities(p)
			d.addMetrics(p)
		}
		d.dropBundles(p)
		p.LengthsAreIn(table.Kilometer)
		d.leaveCapacities(p)
	}
	doc.Unused = slices.Concat(d.unused, unused.List{{Kind: unused.Demands, Name: layer.DemandsKey, Count: d.countTraffic()}})
	doc.Traffic = d.traffic(d.layers[len(d.layers)-1])
	return doc, d.Err()
}

func (p *plane) owns(ref reference) bool { return ref.layer == "" || ref.layer == p.id }

func (p *plane) link(ref reference) (edge *layer.Edge, found bool) {
	if index, found := p.links[ref.id]; found && p.owns(ref) {
		return &p.Edges[index], true
	}
	return nil, false
}

// withoutSegments spells out the protection segments that a route of version 4 may use.
func (p *plane) withoutSegments(ids []string) (links []string) {
	for _, id := range ids {
		if _, isLink := p.links[id]; !isLink && p.segments[id] != nil {
			links = append(links, p.segments[id]...)
		} else {
			links = append(links, id)
		}
	}
	return links
}

// orderLayers puts the physical layer first.
func (d *design) orderLayers(doc *layer.Document) {
	if len(d.layers) == 1 {
		return
	}
	if len(d.couplings) > 0 {
		if _, firstIsUpper := d.layers[0].link(d.couplings[0].link); firstIsUpper {
			slices.Reverse(d.layers)
		}
		return
	}
	isIP := func(p *plane) bool { return slices.Contains(strings.Fields(strings.ToUpper(p.Name)), "IP") }
	if isIP(d.layers[0]) && !isIP(d.layers[1]) {
		slices.Reverse(d.layers)
	}
	doc.Guessf("the layers are not coupled; %s was read as physical and %s as logical", text.Quote(d.layers[0].Name), text.Quote(d.layers[1].Name))
}

// addRouters picks the nodes that the upper layer uses, since all layers share all nodes.
func (d *design) addRouters(upper *plane) {
	used := upper.demandAt
	for _, edge := range upper.Edges {
		used[edge.Source], used[edge.Target] = true, true
	}
	var idle []string
	for _, node := range d.nodes.Nodes {
		if used[node.ID] {
			upper.Nodes = append(upper.Nodes, node)
		} else {
			idle = append(idle, cmp.Or(node.Label, node.ID))
		}
	}
	if len(idle) > 0 {
		upper.Notef("left out of the routers %s with no link and no demand: %s", text.Count(len(idle), "node"), text.Some(idle))
	}
}

// lightpaths follows each upper link to its demand and that demand's route. It
// also ties parallel arcs together by the nodes that they pass.
func (d *design) lightpaths(lower, upper *plane) map[string]layer.Lightpath {
	paths := map[string]layer.Lightpath{}
	for _, c := range d.couplings {
		link, found := upper.link(c.link)
		if !found || !lower.owns(c.demand) || !lower.demands[c.demand.id] {
			d.Failf(c.at, "the coupling does not join an upper link to a lower demand that has no other")
			break
		}
		delete(lower.demands, c.demand.id)
		routes := lower.routes[c.demand.id]
		working := slices.IndexFunc(routes, func(r route) bool { return !lower.backups[r.id] })
		if working < 0 {
			continue
		}
		if d.readsCapacity(lower) {
			d.setWavelengths(link, routes[working].occupation)
		}
		path := layer.Lightpath{Alternatives: len(routes) - 1}
		nodes := []string{link.Source}
		for _, id := range lower.withoutSegments(routes[working].links) {
			if fiber, found := lower.link(reference{id: id}); found {
				path.Fibers, nodes = append(path.Fibers, id), append(nodes, fiber.Target)
			} else if !d.resources[id] {
				d.Failf(c.at, "the route of link %s uses the unknown link %s", text.Quote(link.ID), text.Quote(id))
			}
		}
		if link.Source > link.Target {
			slices.Reverse(nodes)
		}
		paths[link.ID], link.Pair = path, cmp.Or(link.Pair, strings.Join(nodes, " "))
	}
	return paths
}

func (d *design) addGroups() {
	lower := d.layers[0]
	names, alone := map[string]bool{}, map[string]bool{}
	for i, group := range d.groups {
		for names[group.name] {
			group.name += "#" + strconv.Itoa(i)
		}
		names[group.name] = true
		if len(group.nodes) > 0 && !slices.ContainsFunc(group.nodes, func(id string) bool { return !d.virtual[id] }) && len(group.links) == 0 {
			continue
		}
		added := layer.Group{Name: group.name, Reliability: group.figures, At: group.at, Declared: true}
		for _, id := range group.nodes {
			added.Equipment = append(added.Equipment, layer.Member{Kind: layer.NodeByID, Name: id, At: group.at})
		}
		for _, ref := range group.links {
			if _, found := lower.link(ref); found {
				added.Fibers = append(added.Fibers, ref.id)
			} else if _, found := d.layers[len(d.layers)-1].link(ref); found {
				d.layers[1].Groups = append(d.layers[1].Groups, layer.Group{Name: group.name, Fibers: []string{ref.id}, At: group.at, Declared: true, OfLinks: true})
			} else {
				d.Failf(group.at, "risk group %s holds the unknown link %s", text.Quote(group.name), text.Quote(ref.id))
			}
		}
		lower.Groups = append(lower.Groups, added)
		if len(group.nodes) == 1 && len(group.links) == 0 {
			alone[group.nodes[0]] = true
		}
	}
	if len(alone) > 0 && !slices.ContainsFunc(lower.Nodes, func(n layer.Node) bool { return !alone[n.ID] }) {
		lower.NodeFailures = true
		lower.Notef("each node is a risk group of its own, so node failures are on")
	}
}

// readsCapacity reports whether the fibers' capacities count wavelengths, and are asked for.
func (d *design) readsCapacity(lower *plane) bool {
	return lower.Meaning("capacity").Field == column.Wavelengths || lower.countsWavelengths() && lower.Columns.Reads(column.Wavelengths)
}

func (p *plane) countsWavelengths() bool {
	return slices.ContainsFunc([]string{"wavelength", "lambda", "slot", "channel"}, func(word string) bool { return strings.Contains(text.Fold(p.unit), word) })
}

// leaveCapacities records a layer's capacities, unless they were read or are all 0.
func (d *design) leaveCapacities(p *plane) {
	isLower := p == d.layers[0]
	switch {
	case isLower && d.readsCapacity(p), p.Columns.Ignores("capacity"), d.carriesTraffic(p), !p.hasCapacities():
	case isLower && p.countsWavelengths():
		p.Leave(unused.Item{Kind: unused.Limits, Name: "capacity"})
	case len(d.layers) == 2 && p.Columns.Asks(column.Capacity):
		d.leave("the fibers' capacities")
	default:
		d.leave(layer.Capacities)
	}
}

func (d *design) addLimits(lower *plane) {
	switch {
	case d.readsCapacity(lower):
		for i, capacity := range lower.capacities {
			d.setWavelengths(&lower.Edges[i], capacity)
		}
	case lower.Columns.Reads(column.Wavelengths) && !lower.Columns.Ignores("capacity"):
		lower.Guessf("the fibers' capacities are not read, since their unit is %s; if they count wavelengths, add --column wavelengths=capacity", text.Quote(lower.unit))
	}
}

// setWavelengths takes a number for each hop, and keeps the largest.
func (d *design) setWavelengths(edge *layer.Edge, amounts string) {
	for amount := range strings.FieldsSeq(amounts) {
		hop := layer.Edge{}
		if err := hop.SetWavelengths(amount, table.PointNumbers); err != nil {
			d.Failf(edge.At, "the wavelengths of link %s: %w", text.Quote(edge.ID), err)
		} else if edge.Wavelengths == nil || hop.Wavelengths != nil && *hop.Wavelengths > *edge.Wavelengths {
			edge.Wavelengths = hop.Wavelengths
		}
	}
}

// dropBundles keeps a bundle from counting as one more link beside its members.
func (d *design) dropBundles(p *plane) {
	if dropped := p.Remove(func(e layer.Edge) bool { return d.bundles[e.ID] }); dropped > 0 {
		p.Notef("dropped %s, since a bundle only stands for other links of its layer", text.Count(dropped, "bundle"))
	}
}
