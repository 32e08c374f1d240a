package format

import (
	"fmt"
	"strings"
	"testing"
)

// n2pLinks writes arcs such as "10:1-2".
func n2pLinks(arcs string) (xml string) {
	for arc := range strings.FieldsSeq(arcs) {
		parts := strings.FieldsFunc(arc, func(r rune) bool { return r == ':' || r == '-' })
		xml += fmt.Sprintf(`<link id=%q originNodeId=%q destinationNodeId=%q/>`, parts[0], parts[1], parts[2])
	}
	return xml
}

// n2pDesign has two links from A to B over a triangle, and lists the upper layer first.
// The links' directions come in different orders, so only their routes pair them.
func n2pDesign(extra string) string {
	lower, couplings := n2pLinks("10:1-2 11:2-1 12:2-3 13:3-2 14:3-1 15:1-3"), ""
	for i, path := range []string{"10", "15 13", "12 14", "11"} {
		lower += fmt.Sprintf(`<demand id="3%d"/><sourceRouting><route id="4%[1]d" demandId="3%[1]d" currentPath=%q/></sourceRouting>`, i, path)
		couplings += fmt.Sprintf(`<layerCouplingDemand lowerLayerDemandId="3%d" upperLayerLinkId="2%[1]d"/>`, i)
	}
	return `<network version="5"><node id="1" name="A"/><node id="2" name="B"/><node id="3" name="C"/>` +
		`<layer id="8">` + n2pLinks("20:1-2 21:1-2 22:2-1 23:2-1") + `</layer><layer id="9">` + lower + "</layer>" + couplings + extra + "</network>"
}

func withCapacities(unit string) string {
	return strings.NewReplacer(`<layer id="9"`, `<layer id="9" linkCapacityUnitsName="`+unit+`"`, "<link ", `<link capacity="40.0" `,
		"<route ", `<route currentLinksAndResourcesOccupationIfNotFailing="2.0 2.0" `).Replace(n2pDesign(""))
}

var net2planCases = []layerCase{
	{name: "no ids", file: `<network><physicalTopology><node name="A" xCoord="1" yCoord="2"/><node name=""/><link originNodeId="0" destinationNodeId="1" linkLengthInKm="1.234"/>` +
		`<link originNodeId="1" destinationNodeId="0"/></physicalTopology><srgInfo><srg><linkEntry id="1"/></srg></srgInfo></network>`, outcome: noted("0:A-1=1.234 A@1,2 srg0[0]", "merged 1 pair")},
	{name: "down", file: `<network><node id="1" isUp="false"/><node id="2"/><layer>` + n2pLinks("5:1-2") + "</layer></network>", outcome: noted("5:1-2", "1 element marked as down")},
	{name: "bundle", file: `<network><node id="1"/><node id="2"/><layer>` + n2pLinks("5:1-2 6:1-2") + `</layer><sameLayerCouplingDemand layerLinkId="6"/></network>`, outcome: noted("5:1-2", "dropped 1 bundle")},
	{name: "three layers", file: n2pDesign("<layer>" + n2pLinks("50:1-2") + "</layer>"), outcome: fails("3 layers")},
	{name: "dynamic group", file: n2pDesign(`<srg id="7" isDynamic="true"/>`), outcome: fails("is dynamic")},
}

func TestNet2PlanLayers(t *testing.T) { runLayerCases(t, net2planCases) }

func TestNet2PlanInstances(t *testing.T) {
	const layers = "10:A-B 12:B-C 14:C-A | 20:A-B 21:A-B"
	design := func(extra string) Source { return Source{Instance: n2pDesign(extra)} }
	runLoadCases(t, []loadCase{
		{"two layers", design(""), noted("k=1 "+layers, `left out of the routers 1 node with no link and no demand: "C"`)},
		{"groups", design(`<srg id="7" links="11 12 13"/><srg name="old"><link layerId="9" linkId="15"/></srg>`), noted("k=1 "+layers+" srg7[10 12] old[14]", "merged")},
		{"a site in a group", design(`<srg id="7" nodes="3"/>`), noted("k=1 "+layers+" srg7[12 14]", "merged")},
		{"a router in a group", design(`<srg id="7" nodes="1"/>`), noted("k=1 "+layers+" srg7[]nodes[A]", "merged")},
		{"a router and a site", design(`<srg id="7" nodes="1 3"/>`), noted("k=1 "+layers+" srg7[]nodes[A C]", "merged")},
		{"every node a group", design(`<srg nodes="1"/><srg nodes="2"/><srg nodes="3"/>`), noted("k=1 nodes-fail "+layers, "node failures are on")},
		{"a link in a group", design(`<srg id="7" links="22 10"/>`), noted("k=1 "+layers+" srg7[10]links[21]", "merged")},
		{"capacities in slots", Source{ReadWavelengths: true, Instance: withCapacities("Frequency slots")}, noted("k=1 10:A-B*40 12:B-C*40 14:C-A*40 | 20:A-B*2 21:A-B*2", "merged")},
		{"capacities in no unit", Source{Wavelengths: new(8), Instance: withCapacities("")}, noted("k=1 10:A-B*8 12:B-C*8 14:C-A*8 | 20:A-B 21:A-B", "--column wavelengths=capacity")},
		{"unknown member", design(`<srg id="7" links="99"/>`), fails(`unknown link "99"`)},
	})
}

func TestNet2PlanMappings(t *testing.T) {
	own := Source{Instance: n2pDesign("")}
	runMappingCases(t, own, []mappingCase{
		{"own routes", n2pDesign(""), gives("20[10][] 21[14 12][]")},
		{"asymmetric", strings.Replace(n2pDesign(""), `currentPath="11"`, `currentPath="12 14"`, 1), noted("20[10][] back[14 12][] 21[14 12][]", `different fibers on 1 link, which count as down when either is: "20"`)},
		{"one layer", net2planCases[0].file, fails("holds no mapping")},
	})
	runMappingCases(t, Source{Physical: triangle, Logical: "A,B\nA,B\n"}, []mappingCase{
		{"another instance", n2pDesign(""), noted("l0[][A B] l1[][A C B]", "by their nodes")},
	})
}
