package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/network"
)

// runCarrierCases compares each link's capacity and metric, and then the demands. The cases that
// seed the fuzz targets are also saved and read again there.
func runCarrierCases(t *testing.T, cases []loadCase) {
	t.Helper()
	runSpelledCases(t, cases, func(in *network.Instance) string {
		var words []string
		for _, link := range in.Links {
			words = append(words, fmt.Sprint(link.Bandwidth().Gbps(), "/", link.IGPMetric()))
		}
		return strings.Join(append(words, spellTraffic(in)...), " ")
	})
}

func carrying(links string, changes ...func(*Source)) Source {
	return withDemands("from,to,rate\nA,B,5\n", append(changes, func(src *Source) { src.Logical = links })...)
}

func withCapacity(gbps float64) func(*Source) {
	return func(src *Source) { src.Traffic.Capacity = &gbps }
}

func unasked(src *Source) { src.Traffic.Demands, src.Traffic.OwnDemands = "", false }

func TestCapacitiesAndMetrics(t *testing.T) {
	runCarrierCases(t, []loadCase{
		{"plain", carrying("from,to,Capacity (Mbps),IGP Metric\nA,B,2500,10\nB,C,1.6T,\n"), gives("2.5/10 1600/1 A>B=5")},
		{"a rate", carrying("from,to,Rate\nA,B,10GE\n"), noted("10/1 A>B=5", `"Rate" as each link's whole capacity`)},
		{"the better heading", carrying("from,to,Rate,Cost,Capacity,Metric\nA,B,100G,2500,400,7\n"), noted("400/7 A>B=5", `ignored 2 columns: "Rate", "Cost"`)},
		{"a cost", carrying("from,to,capacity,Cost\nA,B,1,20\n"), noted("1/20 A>B=5", `"Cost" as the IGP metric`)},
		{"a price", carrying("from,to,capacity,Cost\nA,B,1,9.99\n"), fails(`row 2: column "Cost": "9.99" is no IGP metric`)},
		{"chosen", carrying("from,to,Size_Mbps,weight\nA,B,500,3\n", choosing("capacity=Size_Mbps metric=weight", "")), gives("0.5/3 A>B=5")},
		{"a row of units", carrying("from,to,capacity\n,,Mbps\nA,B,500\n"), gives("0.5/1 A>B=5")},
		{"a column of units", carrying("from,to,capacity,unit\nA,B,500,M\n"), gives("0.5/1 A>B=5")},
		{"GML", carrying(gmlNodes + `edge [ source 0 target 1 LinkSpeed "155" LinkSpeedUnits "M" metric 4 ] ]`), noted("0.155/4 A>B=5", "LinkSpeed")},
		{"node-link", carrying(`{"edges":[{"source":"A","target":"B","capacity":"40G","ospf_cost":3}]}`), gives("40/3 A>B=5")},
		{"alone", carrying("from,to,capacity\nA,B,9\n", func(src *Source) { src.Physical = "" }), noted("9/1 A>B=5", "its own fiber")},
		{"not asked for", carrying("from,to,capacity,metric\nA,B,wide,0\n", unasked), noted("0/1", "ignored 2 columns")},
		{"missing", carrying("from,to,capacity\nA,B,1\nB,C,\n"), fails(`logical: row 3: link "l1" has no capacity`)},
		{"zero", carrying("from,to,capacity\nA,B,0\n", withCapacity(7)), fails(`logical: row 2: link "l0" has the capacity 0`)},
		{"filled in", carrying("from,to,capacity\nA,B,1\nB,C,\n", withCapacity(7)), noted("1/1 7/1 A>B=5", "--capacity holds for 1 link")},
		{"nothing to fill in", carrying("from,to,capacity\nA,B,1\n", withCapacity(7)), noted("1/1 A>B=5", "each link has its own")},
		{"no demands", carrying("from,to\nA,B\n", withCapacity(100), unasked), noted("0/1", "--capacity has no effect without --demands")},
		{"twins", carrying("from,to,capacity,metric\nA,B,10,2\nA,B,40,2\nB,A,40G,2\nB,A,10,\n"), noted("10/2 40/2 A>B=5", "2 pairs merged")},
		{"unequal capacities", carrying("from,to,Speed\nA,B,10\nB,A,40\n"), fails(`row 3: this edge and its twin at row 2 are one link, but have the capacities 40 and 10; make them equal, or add --ignore "Speed"`)},
		{"unequal metrics", carrying("from,to,capacity,metric\nA,B,1,2\nB,A,1,3\n"), fails("have the metrics 3 and 2")},
	})
}

const ownDemands = `"demands":[{"id":"d","source":"A","target":"B","rate":5}],`

func version(number int, top, link string, changes ...func(*Source)) Source {
	src := instanceWith(fmt.Sprintf(`"version":%d,%s`, number, top), "", link)
	for _, change := range changes {
		change(&src)
	}
	return src
}

func asked(src *Source) { src.Traffic.OwnDemands = true }

const (
	everyTrafficKey = ownDemands + `"routing":"ecmp","max_utilization":80,`
	carrier         = `"capacity":9,"metric":2,`
)

var version3Cases = []loadCase{
	{"every key", version(3, everyTrafficKey, carrier), gives("9/2 d:A>B=5 ecmp 80%")},
	{"as written", version(3, `"demands":[{"source":"A","target":"A","rate":1},{"source":"A","target":"B","rate":0}],`, carrier), gives("9/2 A>A=1 A>B=0")},
	{"no demands", version(3, `"routing":"ecmp",`, carrier), gives("9/2 ecmp")},
	{"overridden", version(3, everyTrafficKey, carrier, func(src *Source) {
		src.Traffic = TrafficOptions{Routing: new(network.OptimalRouting), MaxUtilization: new(50.0)}
	}), gives("9/2 d:A>B=5 50%")},
	{"replaced", version(3, ownDemands, carrier, func(src *Source) { src.Traffic.Demands = plainList }), noted("9/2 "+twoWays, "left out 1 demand, since those of another file are read")},
	{"a fraction", version(3, ownDemands+`"max_utilization":0.8,`, carrier), noted("9/2 d:A>B=5 0.8%", "as 0.8%; for 80%, write 80")},
	{"as the links", Source{Physical: triangle, Logical: version(3, everyTrafficKey, carrier).Instance}, noted("9/2 d:A>B=5 ecmp 80%", "only the logical one")},
	{"as the fibers", Source{Physical: version(3, everyTrafficKey, carrier).Instance, Logical: "from,to\nA,B\n"}, noted("0/1", "left out 1 demand")},
	{"version 2", version(2, everyTrafficKey, carrier), noted("0/1", "left out 1 demand, since traffic is not checked without --demands file")},
	{"version 2 with other ideas", version(2, `"demands":7,"routing":"ospf",`, `"capacity":"wide",`), noted("0/1", `"capacity" is not read without "version": 3 or --demands`)},
	{"version 1, asked", version(1, everyTrafficKey, carrier, asked), gives("9/2 d:A>B=5 ecmp 80%")},
	{"no capacity", version(3, ownDemands, ""), fails(`line 3, column 21: link "l0" has no capacity`)},
	{"a fiber's capacity", instanceWith(`"version":3,`, `"capacity":9,`, ""), fails(`"capacity" has no effect on a fiber`)},
	{"a slip", version(3, `"max_utilisation":80,`, ""), fails(`did you mean "max_utilization"`)}, //nolint:misspell // the slip
	{"a metric of 0", version(3, "", `"metric":0,`), fails(`"metric" is 0, but must be 1 or more`)},
	{"another routing", version(3, `"routing":"ospf",`, ""), fails(`must be "optimal" or "ecmp"`)},
	{"a negative rate", version(3, `"demands":[{"source":"A","target":"B","rate":-1}],`, carrier), fails(`line 1, column 59: "rate" is -1`)},
	{"another word", version(3, `"demands":[{"source":"A","target":"B","value":1}],`, carrier), fails(`did you mean "rate"`)},
	{"no router", version(3, `"demands":[{"source":"A","target":"C","rate":1}],`, carrier), fails(`line 1, column 25: a demand ends at the unknown router "C"`)},
}

func TestVersion3(t *testing.T) { runCarrierCases(t, version3Cases) }

func TestTrafficIsSavedInTheLowestVersion(t *testing.T) {
	for want, src := range map[string]Source{`"version": 1`: version(3, `"demands":[],"routing":"optimal",`, ""), `"version": 3`: version(3, "", `"metric":2,`)} {
		in, _, err := loadContent(t, src)
		if err != nil {
			t.Fatal(err)
		}
		if saved, err := MarshalInstance(in); err != nil || !strings.Contains(string(saved), want) {
			t.Errorf("got %s and the error %v, want %s", saved, err, want)
		}
	}
}

const (
	pyNTMModel = "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\tcircuit_id\n" +
		"A\tB\te0\t10\t100\tc1\nA\tB\te1\t20\t400\tc2\nB\tA\te1\t20\t400\tc2\nB\tA\te0\t10\t100\tc1\n\n" +
		"NODES_TABLE\nname\tlon\tlat\nB\t1\t2\n\n" +
		"DEMANDS_TABLE\nsource\tdest\ttraffic\tname\nA\tB\t5\td1\nA\tB\t6\td2\n\n" +
		"RSVP_LSP_TABLE\nsource\tdest\tname\nA\tB\tlsp1\n"
	sndlibModel = "?SNDlib native format\nMETA (\n unit = MBITPERSEC\n)\nNODES (\n A\n B\n)\nLINKS (\n L ( A B ) 2500.00 0.00 3.00 0.00 ( )\n)\n" +
		"DEMANDS (\n D1 ( A B ) 2 250.00 UNLIMITED\n D2 ( B A ) 1 100.00 3\n)\n"
	sndlibDemands = `<demands><demand id="D"><source>A</source><target>B</target><demandValue> 500.0 </demandValue></demand></demands>`
	sndlibMeta    = `<meta><unit>MBITPERSEC</unit></meta>`
	sndlibXMLLink = `<networkStructure><nodes><node id="A"/><node id="B"/></nodes><links><link id="L"><source>A</source><target>B</target>` +
		`<preInstalledModule><capacity>2500.0</capacity></preInstalledModule></link></links></networkStructure>`
	n2pDemand = `<demand id="60" ingressNodeId="2" egressNodeId="1" offeredTraffic="500.0"/>`
)

// n2pTraffic is a design whose upper layer has a demand, capacities of 40 and the given units.
func n2pTraffic(capacityUnit, trafficUnit string) string {
	upper := fmt.Sprintf(`<layer id="8" linkCapacityUnitsName=%q demandTrafficUnitsName=%q>`, capacityUnit, trafficUnit)
	return strings.Replace(withCapacities("slots"), `<layer id="8">`, upper+n2pDemand, 1)
}

func inOneFile(file string, replacements ...string) Source {
	return Source{Logical: strings.NewReplacer(replacements...).Replace(file), Traffic: TrafficOptions{OwnDemands: true}}
}

func design(file string, replacements ...string) Source {
	src := inOneFile(file, replacements...)
	src.Instance, src.Logical = src.Logical, ""
	return src
}

const n2pWeight = `><attribute key="igp-linkWeight" value="7.0"/></link>`

var modelCases = []loadCase{
	{"pyNTM", inOneFile(pyNTMModel), noted("100/10 400/20 d1:A>B=5 d2:A>B=6", "add up in 1 pair")},
	{"pyNTM saved with commas", inOneFile(pyNTMModel, "\t", ",", "_TABLE", "_TABLE,,,"), noted("100/10 400/20 d1:A>B=5 d2:A>B=6", "merged 2 pairs")},
	{"pyNTM with a repeat", inOneFile(pyNTMModel, "d2", "d1"), noted("100/10 400/20 d1:A>B=5", "dropped 1 demand with the ends and the name")},
	{"pyNTM with a remark on a title", inOneFile(pyNTMModel, "DEMANDS_TABLE", "DEMANDS_TABLE\tpeak"), noted("100/10 400/20 d1:A>B=5 d2:A>B=6", "merged 2 pairs")},
	{"pyNTM with an empty heading", inOneFile(pyNTMModel, "circuit_id", ""), fails("row 3: the row has 6 cells but the header has 5")},
	{"pyNTM not asked", Source{Logical: pyNTMModel}, noted("0/1 0/1", "left out 2 demands")},
	{"pyNTM with half a circuit", inOneFile(pyNTMModel, "B\tA\te0", "b\tA\te0"), fails(`row 3: the interface from "A" to "B" has no opposite`)},
	{"pyNTM with unequal costs", inOneFile(pyNTMModel, "B\tA\te0\t10", "B\tA\te0\t11"), fails(`have the metrics 11 and 10; make them equal, or add --ignore "cost"`)},
	{"pyNTM with an unknown node", inOneFile(pyNTMModel, "A\tB\t6", "A\tZ\t6"), fails(`row 15: a demand ends at the unknown router "Z"`)},
	{"SNDlib", inOneFile(sndlibModel), noted("2.5/1 D1:A>B=0.5 D2:B>A=0.1", "its own fiber")},
	{"SNDlib with no unit", inOneFile(sndlibModel, " unit = MBITPERSEC\n", ""), noted("2500/1 D1:A>B=500 D2:B>A=100", "states no unit")},
	{"SNDlib in another unit", inOneFile(sndlibModel, "MBITPERSEC", "CALLS"), fails(`line 3, column 1: the unit "CALLS"`)},
	{"SNDlib with nothing installed", inOneFile(sndlibModel, "2500.00", "0.00"), fails(`link "L" has no capacity`)},
	{"SNDlib XML", inOneFile("<network>" + sndlibMeta + sndlibXMLLink + sndlibDemands + "</network>"), noted("2.5/1 D:A>B=0.5", "its own fiber")},
	{"SNDlib as the fibers", Source{Physical: sndlibModel, Logical: "from,to,capacity\nB,A,9\n", Traffic: TrafficOptions{OwnDemands: true}}, gives("9/1 D1:A>B=0.5 D2:B>A=0.1")},
	{"an SNDlib matrix", carrying(fullLinks, func(src *Source) { src.Traffic.Demands = "<network>" + sndlibMeta + sndlibDemands + "</network>" }), gives("100/1 100/1 100/1 D:A>B=0.5")},
	{"TopoHub", inOneFile(`{"graph":{"demands":{"0":{"1":5}}},"nodes":[{"id":0,"name":"B"},{"id":1,"name":"A"}],"edges":[{"source":0,"target":1,"capacity":9}]}`), noted("9/1 B>A=5", "its own fiber")},
	{"Net2Plan", design(n2pTraffic("Gbps", "Mbps")), noted("40/1 40/1 60:B>A=0.5", "merged 2 pairs")},
	{"Net2Plan with no units", design(n2pTraffic("", "")), noted("40/1 40/1 60:B>A=500", "states no unit")},
	{"Net2Plan with one unit", design(n2pTraffic("", "Mbps")), noted("0.04/1 0.04/1 60:B>A=0.5", "like the rest")},
	{"Net2Plan in two units", design(n2pTraffic("slots", "Gbps")), fails("cannot be compared")},
	{"Net2Plan with weights", design(n2pTraffic("Gbps", "Gbps"), `"1" destinationNodeId="2"/>`, `"1" destinationNodeId="2"`+n2pWeight, `"2" destinationNodeId="1"/>`, `"2" destinationNodeId="1"`+n2pWeight), noted("40/7 40/7 60:B>A=500", "merged 2 pairs")},
	{"Net2Plan with a weight one way", design(n2pTraffic("Gbps", "Gbps"), `"1" destinationNodeId="2"/>`, `"1" destinationNodeId="2"`+n2pWeight), fails("have the metrics 1 and 7")},
	{"a Net2Plan matrix", carrying(fullLinks, func(src *Source) {
		src.Traffic.Demands = `<network><node id="1" name="C"/><node id="2" name="A"/><layer demandTrafficUnitsName="Mbps">` + n2pDemand + "</layer></network>"
	}), gives("100/1 100/1 100/1 60:A>C=0.5")},
}

func TestTrafficOfOtherTools(t *testing.T) { runCarrierCases(t, modelCases) }

func TestWhatTrafficLeavesUnused(t *testing.T) {
	for want, src := range map[string]Source{
		"Not used: 1 RSVP LSP.": inOneFile(pyNTMModel),
		`Not used: 2 demands, 1 RSVP LSP, and the columns "cost" and "capacity".`:                                     {Logical: pyNTMModel},
		"Not used: the modules and costs, and the demands' limits on hops.":                                           inOneFile(sndlibModel),
		"Not used: the wavelength limits (--wavelengths file), and 1 demand for multicast, anycast or another layer.": design(n2pTraffic("", ""), n2pDemand, n2pDemand+"<multicastDemand/>"),
		`Not used: the column "Class".`: withDemands("from,to,rate,Class\nA,B,5,gold\n"),
	} {
		if in, _ := openContent(t, src, ""); in.Unused.Line() != want {
			t.Errorf("got  %s\nwant %s", in.Unused.Line(), want)
		}
	}
}
