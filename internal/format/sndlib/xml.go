package sndlib

import (
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/xmlread"
)

// ReadXML reads the network under the root element, in which r stands.
func ReadXML(r *xmlread.Reader, options layer.Options) (*layer.Document, error) {
	n := &network{Graph: options.NewGraph(r.Origin, layer.Listed)}
	found := false
	for part := range r.Children() {
		switch part.Name {
		case "networkStructure":
			found = true
			n.readStructure(r)
		case "meta":
			n.readMeta(r)
		case "demands":
			for e := range r.Descendants() {
				if e.Name == "demand" {
					n.readDemand(r, e)
				}
			}
		}
	}
	if !found && !n.isOnlyForDemands() {
		r.Failf(text.Nowhere, "this SNDlib file has no <networkStructure>, so it is no network")
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	return n.document("SNDlib XML")
}

func (n *network) readStructure(r *xmlread.Reader) {
	for e := range r.Descendants() {
		switch e.Name {
		case "node":
			r.Fail(n.AddNode(readNode(r, e)))
		case "link":
			n.readLink(r, e)
		}
	}
}

func (n *network) readMeta(r *xmlread.Reader) {
	for e := range r.Children() {
		if e.Name == "unit" {
			n.unit, n.unitAt = text.Trim(r.Text()), e.At
		}
	}
}

func (n *network) readDemand(r *xmlread.Reader, e xmlread.Element) {
	d := demand{Demand: layer.Demand{ID: e.Attr("id"), At: e.At}}
	fields := map[string]*string{"source": &d.Source, "target": &d.Target, "demandValue": &d.value, "routingUnit": &d.routingUnit, "maxPathLength": &d.maxHops}
	for inner := range r.Descendants() {
		if field := fields[inner.Name]; field != nil {
			*field = text.Trim(r.Text())
		} else if inner.Name == "admissiblePath" {
			n.Leave(admissiblePaths)
		}
	}
	n.demands = append(n.demands, d)
}

func readNode(r *xmlread.Reader, e xmlread.Element) layer.Node {
	node := layer.NodeDraft{Node: layer.Node{ID: text.Trim(e.Attr("id")), At: e.At}}
	for inner := range r.Descendants() {
		if inner.Name == "x" || inner.Name == "y" {
			node.Describe(inner.Name, r.Text())
		}
	}
	return node.Done()
}

func (n *network) readLink(r *xmlread.Reader, e xmlread.Element) {
	var others []layer.Attribute
	var installed string
	edge := layer.Edge{ID: e.Attr("id"), At: e.At}
	for inner := range r.Children() {
		switch inner.Name {
		case "source":
			edge.Source = text.Trim(r.Text())
		case "target":
			edge.Target = text.Trim(r.Text())
		case "preInstalledModule":
			for part := range r.Children() {
				if part.Name == "capacity" {
					installed = text.Trim(r.Text())
				} else {
					n.leaveCosts()
				}
			}
		case "additionalModules", "setupCost", "routingCost":
			n.leaveCosts()
		default:
			others = append(others, layer.Attribute{Key: inner.Name, Value: r.Text(), At: inner.At})
		}
	}
	r.Fail(n.AddWithRisks(edge, others))
	n.addCapacity(installed)
}
