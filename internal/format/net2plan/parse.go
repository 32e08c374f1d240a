// Package net2plan reads Net2Plan's .n2p designs: one or two layers, risk groups,
// the routes that couple the layers, and the traffic of the top one.
package net2plan

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

// design is a file as it is written.
type design struct {
	*xmlread.Reader
	options   layer.Options
	nodes     layer.Graph
	virtual   map[string]bool // nodes that only stand for "anywhere"
	layers    []*plane
	unlinked  []*plane        // the layers with no links
	offers    []offer         // of the oldest files, which keep them outside their one layer
	bundled   map[string]bool // demands that only carry a bundle
	groups    []riskGroup
	couplings []coupling
	bundles   map[string]bool // links that stand for other links of their layer
	resources map[string]bool
	down      int
	demands   int // in all layers, with those that only carry an upper link
	unused    unused.List
}

// plane is a layer of the design.
type plane struct {
	*layer.Graph
	id          string
	unit        string // of the capacities
	trafficUnit string // of the demands
	at          text.Place
	offers      []offer
	weights     map[string]string // by link
	capacities  []string          // of each of Edges
	links       map[string]int    // indexes into Edges
	demands     map[string]bool
	demandAt    map[string]bool     // by node
	routes      map[string][]route  // by demand
	backups     map[string]bool     // by route
	segments    map[string][]string // the links of each protection segment
}

// routeAttributes hold a route's present links, newest version first. Where there are
// two, "seqLinks" is the route as it was first made.
var routeAttributes = []string{"currentPath", "currentSeqLinksSegmentsAndResources", "currentSeqLinksAndProtectionSegments", "seqLinks"}

type route struct {
	id         string
	links      []string
	occupation string // of the links' capacities
}

// occupationAttributes hold what a route takes of each link, newest version first.
var occupationAttributes = []string{"currentLinksAndResourcesOccupationIfNotFailing", "occupiedLinkCapacityIfNotFailing", "occupiedCapacity"}

// reference names a link or a demand. Up to version 3 each layer has its own
// ids; later files leave the layer out.
type reference struct{ layer, id string }

type coupling struct {
	demand, link reference
	at           text.Place
}

type riskGroup struct {
	name    string
	nodes   []string
	links   []reference
	figures *reliability.Figures
	at      text.Place
}

func (d *design) parse() {
	for e := range d.Children() {
		switch e.Name {
		case "node":
			d.node(e)
		case "layer", "physicalTopology":
			d.plane(e)
		case "srg":
			d.group(e)
		case "srgInfo":
			for group := range d.Children() {
				d.group(group)
			}
		case "layerCoupling", "layerCouplingDemand":
			d.couplings = append(d.couplings, coupling{
				reference{e.Attr("lowerLayerId"), e.Attr("lowerLayerDemandId")},
				reference{e.Attr("upperLayerId"), e.Attr("upperLayerLinkId")}, e.At,
			})
		case "sameLayerCouplingDemand":
			d.bundles[e.Attr("layerLinkId")], d.bundled[e.Attr("layerDemandId")] = true, true
			d.demands--
		case "resource":
			d.resources[e.Attr("id")] = true
			d.leave("the resources")
		case "demandSet": // of the oldest files
			for entry := range d.Children() {
				if entry.Name == "demandEntry" {
					d.demands++
					d.offers = append(d.offers, offerOf(entry))
				}
			}
		}
	}
}

// The oldest files have no ids, and refer to everything by position.
func idOr(e xmlread.Element, position int) string {
	return cmp.Or(e.Attr("id"), strconv.Itoa(position))
}

func (d *design) node(e xmlread.Element) {
	node := layer.NodeDraft{Node: layer.Node{ID: idOr(e, len(d.nodes.Nodes)), Label: e.Attr("name"), At: e.At}}
	node.Describe("x", e.Attr("xCoord"))
	node.Describe("y", e.Attr("yCoord"))
	for child := range d.Children() {
		tag := child.Attr("value")
		if child.Name == "tag" && (strings.HasSuffix(tag, "TAGNODE_INDICATIONVIRTUALORIGINNODE") || strings.HasSuffix(tag, "TAGNODE_INDICATIONVIRTUALDESTINATIONNODE")) {
			d.virtual[node.ID] = true
			return
		}
	}
	d.countDown(e)
	d.Fail(d.nodes.AddNode(node.Done()))
}

func (d *design) countDown(e xmlread.Element) {
	if e.Attr("isUp") == "false" {
		d.down++
	}
}

func (d *design) newPlane(e xmlread.Element) *plane {
	p := &plane{
		Graph: d.options.NewGraph(d.Origin, layer.Declared), id: e.Attr("id"), at: e.At, segments: map[string][]string{}, weights: map[string]string{},
		links: map[string]int{}, demands: map[string]bool{}, demandAt: map[string]bool{}, routes: map[string][]route{}, backups: map[string]bool{},
	}
	p.Name, p.LabelsFirst = e.Attr("name"), true
	p.unit, p.trafficUnit = e.Attr("linkCapacityUnitsName"), e.Attr("demandTrafficUnitsName")
	return p
}

func (d *design) plane(e xmlread.Element) {
	p := d.newPlane(e)
	for _, node := range d.nodes.Nodes {
		p.Columns.AddPlace(node.Label)
	}
	for e := range d.Descendants() {
		switch e.Name {
		case "node":
			d.node(e)
		case "link":
			d.link(p, e)
		case "multicastDemand":
			d.demands++
		case "serviceChainResourceTypeOfSequence":
			if p.WantsDemands() {
				d.leave("the service chains")
			}
		case "forwardingRule":
			d.leave("the forwarding rules")
		case "demand":
			d.demands++
			p.demands[e.Attr("id")], p.offers = true, append(p.offers, offerOf(e))
			p.demandAt[e.Attr("ingressNodeId")], p.demandAt[e.Attr("egressNodeId")] = true, true
		case "protectionSegment":
			p.segments[e.Attr("id")] = strings.Fields(e.Attr("seqLinks"))
		case "route":
			demand := e.Attr("demandId")
			p.routes[demand] = append(p.routes[demand], route{e.Attr("id"), strings.Fields(e.Attr(routeAttributes...)), e.Attr(occupationAttributes...)})
			for backup := range strings.FieldsSeq(e.Attr("backupRoutes")) {
				p.backups[backup] = true
			}
		}
	}
	if len(p.Edges) > 0 {
		d.layers = append(d.layers, p)
	} else {
		d.unlinked = append(d.unlinked, p)
		d.unused = append(d.unused, unused.Item{Kind: unused.Layer, Name: cmp.Or(p.Name, p.id)})
	}
}

// leave records a part of the design that is not read.
func (d *design) leave(phrase string) {
	if item := (unused.Item{Kind: unused.Part, Name: phrase}); !slices.Contains(d.unused, item) {
		d.unused = append(d.unused, item)
	}
}

func (d *design) link(p *plane, e xmlread.Element) {
	if d.virtual[e.Attr("originNodeId")] || d.virtual[e.Attr("destinationNodeId")] {
		return
	}
	id := idOr(e, len(p.Edges))
	if _, repeated := p.links[id]; repeated {
		d.Failf(e.At, "two links have the id %s", text.Quote(id))
	}
	p.links[id] = len(p.Edges)
	length, err := table.PointNumbers.Amount(e.Attr("lengthInKm", "linkLengthInKm"))
	if err != nil {
		d.Failf(e.At, "the length %w", err)
	}
	arc := layer.Edge{ID: id, Source: e.Attr("originNodeId"), Target: e.Attr("destinationNodeId"), Length: length, Arc: true, At: e.At}
	if twin := e.Attr("bidirectionalPairId"); twin != "" && twin != "-1" {
		arc.Pair = min(id, twin) + "+" + max(id, twin)
	}
	d.countDown(e)
	attributes := []layer.Attribute{{Key: "name", Value: e.Attr("name"), At: e.At}, {Key: "description", Value: e.Attr("description"), At: e.At}}
	for child := range d.Children() {
		switch key := child.Attr("key"); {
		case child.Name != "attribute":
		case slices.Contains(weightKeys, key) && p.Columns.Asks(column.Metric) && !p.Columns.Ignores(key) && !p.Columns.Ignores("metric"):
			p.weights[id] = child.Attr("value")
		default:
			attributes = append(attributes, layer.Attribute{Key: key, Value: child.Attr("value"), At: child.At})
		}
	}
	d.Fail(p.AddWithRisks(arc, attributes))
	if d.Err() == nil {
		p.capacities = append(p.capacities, e.Attr("capacity", "linkCapacityInErlangs"))
	}
}

// figuresOf returns those of a risk group, or nil. To Net2Plan, a time to fail of 0 or less is forever.
func figuresOf(group xmlread.Element) *reliability.Figures {
	up, upErr := strconv.ParseFloat(group.Attr("meanTimeToFailInHours", "mttf"), 64)
	down, _ := table.PointNumbers.Amount(group.Attr("meanTimeToRepairInHours", "mttr"))
	if upErr != nil || down == nil {
		return nil
	}
	figures := &reliability.Figures{Rate: new(0.0), Repair: new(table.Hours(*down))}
	if up > 0 {
		*figures.Rate = 1 / up
	}
	return figures
}

func (d *design) group(e xmlread.Element) {
	group := riskGroup{name: "srg" + idOr(e, len(d.groups)), nodes: strings.Fields(e.Attr("nodes")), figures: figuresOf(e), at: e.At}
	if name := text.Trim(e.Attr("name")); name != "" {
		group.name = name
	}
	if e.Attr("isDynamic") == "true" {
		d.Failf(e.At, "risk group %s is dynamic, so only Net2Plan knows its members; save it as a plain one", text.Quote(group.name))
	}
	for id := range strings.FieldsSeq(e.Attr("links")) {
		group.links = append(group.links, reference{id: id})
	}
	for member := range d.Children() {
		switch member.Name {
		case "node", "nodeEntry":
			group.nodes = append(group.nodes, member.Attr("id"))
		case "link", "linkEntry":
			group.links = append(group.links, reference{member.Attr("layerId"), member.Attr("linkId", "id")})
		}
	}
	d.groups = append(d.groups, group)
}
