package format

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/network"
)

const fullLinks = "source,target,capacity\nA,B,100\nB,C,100\nC,A,100\n"

// withDemands is a triangle of links on one of fibers.
func withDemands(demands string, changes ...func(*Source)) Source {
	src := Source{Physical: triangle, Logical: fullLinks, Traffic: TrafficOptions{Demands: demands}}
	for _, change := range changes {
		change(&src)
	}
	return src
}

func choosing(columns, where string, ignore ...string) func(*Source) {
	return func(src *Source) {
		src.Ignore = ignore
		if err := src.ParseChoices(strings.Fields(columns), strings.Fields(where)); err != nil {
			panic(err)
		}
	}
}

func aliased(links, aliases string) func(*Source) {
	return func(src *Source) { src.Logical, src.Alias = links, aliases }
}

// runDemandCases compares only the demands, the routing and the limit.
func runDemandCases(t *testing.T, cases []loadCase) {
	t.Helper()
	runSpelledCases(t, cases, func(in *network.Instance) string { return strings.Join(spellTraffic(in), " ") })
}

const (
	twoWays   = "A>B=5 B>A=2.5"
	plainList = "source,target,rate\nA,B,5\nB,A,2.5\n"
	twoAtA    = "source,target,capacity\na1,B,1\na2,B,1\n"
)

var listCases = []loadCase{
	{"plain", withDemands(plainList), gives(twoWays)},
	{"a planner's", withDemands("From;To;Peak (Gbps)\nA;B;5,0\nB;A;2,5\n"), gives(twoWays)},
	{"only a unit", withDemands("Mbps\tIngress Router\tEgress Router\n5000\tA\tB\n2500\tB\tA\n"), gives(twoWays)},
	{"units in cells", withDemands("src,dst,traffic_mbps\nA,B,5G\nB,A,2500\n"), gives(twoWays)},
	{"thousands before a unit", withDemands("from;to;rate\nA;B;5.000 Mbps\nB;A;2,5G\n"), gives(twoWays)},
	{"a column of units", withDemands("from,to,rate,unit\nA,B,5000,Mbit/s\nB,A,2.5,\n"), gives(twoWays)},
	{"a row of units", withDemands("from,to,traffic\n,,Mbps\nA,B,5000\nB,A,2500\n"), gives(twoWays)},
	{"a unit in the title", withDemands("Busy hour in Mbit/s\nfrom,to,traffic\nA,B,5000\nB,A,2500\n"), noted(twoWays, "unit of the rates from the title")},
	{"an unknown unit", withDemands("from,to,Traffic (Erl)\nA,B,5\nB,A,2.5\n"), noted(twoWays, "in no known unit")},
	{"bytes", withDemands("from,to,Volume (GB/day)\nA,B,5\n"), fails(`row 1: "GB/day" may count bytes`)},
	{"ids", withDemands("Demand ID,from,to,demand\nd1,A,B,5\n"), gives("d1:A>B=5")},
	{"a number beside the rate", withDemands("Demand,from,to,Gbps\n1,A,B,5\n"), noted("A>B=5", `ignored 1 column: "Demand"`)},
	{"no header", withDemands("A B 5\nB A 2.5\n"), noted(twoWays, "there is no header")},
	{"two rates", withDemands("from,to,Peak,Mean (Gbps)\nA,B,5,1\n"), fails(`"Peak" and "Mean (Gbps)" may each hold the rates`)},
	{"a chosen rate", withDemands("from,to,2030,2031\nA,B,1,5\n", choosing("rate=2031", "", "2030")), gives("A>B=5")},
	{"a misspelled choice", withDemands(plainList, choosing("rate=Paek", "")), fails(`--column names "Paek"`)},
	{"no rate", withDemands("from,to,km\nA,B,5\n"), fails(`if it is "km", add --column "rate=km"`)},
	{"filtered", withDemands("from,to,rate,Class\nA,B,5,gold\nA,C,1,tin\n", choosing("", "Class=gold")), noted("A>B=5", "--where left out 1 row")},
	{"a total", withDemands(plainList + "Total,,7.5\n"), noted(twoWays, `skipped the totals: "Total"`)},
	{"idle", withDemands(plainList + "A,C,0\nC,C,9\n"), noted(twoWays, `1 demand from a router to itself, at "C"`)},
	{"repeated", withDemands(plainList + "A,B,1\n"), noted(twoWays+" A>B=1", `add up in 1 pair: "A to B"`)},
	{"another spelling", withDemands("from,to,rate\na,B,5\n"), noted("A>B=5", "matched 1 router ignoring case")},
	{"exact names", withDemands("from,to,rate\na,B,5\n", func(src *Source) { src.ExactNames = true }), fails(`row 2: a demand starts at the unknown router "a"`)},
	{"by a router's own name", withDemands("from,to,rate\ncore,B,5\n", aliased("from,to,capacity\ncore,B,1\n", "core,A\n")), gives("A>B=5")},
	{"by its site", withDemands("from,to,rate\nA,B,5\n", aliased("from,to,capacity\ncore,B,1\n", "core,A\n")), gives("A>B=5")},
	{"by an alias of its own", withDemands("from,to,rate\nAsh,B,5\n", aliased(fullLinks, "Ash,A\n")), gives("A>B=5")},
	{"one of two at a site", withDemands("from,to,rate\na2,a1,5\n", aliased(twoAtA, "a1,A\na2,A\n")), noted("a2>a1=5", "share their sites")},
	{"a site of two", withDemands("from,to,rate\nA,B,5\n", aliased(twoAtA, "a1,A\na2,A\n")), fails(`row 2: a demand starts at "A", which is the site of several routers`)},
	{"a node with no router", withDemands("from,to,rate\nA,C,5\n", aliased("from,to,capacity\nA,B,1\n", "")), fails(`ends at "C", which is a node with no router`)},
	{"unknown", withDemands(plainList + "A,Bb,1\n"), fails(`demands: row 4: a demand ends at the unknown router "Bb" (nearest: "B")`)},
	{"negative", withDemands(plainList + "A,C,-1\n"), fails(`demands: row 4: the demand from "A" to "C": "-1" is negative`)},
	{"blank", withDemands(plainList + "A,C,\n"), fails(`row 4: the demand from "A" to "C" has no rate`)},
	{"one end", withDemands(plainList + "A,,1\n"), fails("row 4: a demand needs a source and a target")},
	{"a comma in a rate", withDemands(plainList + "A,C,1,5\n"), fails("row 4: the row has 4 cells")},
	{"bits for gigabits", withDemands(plainList + "A,C,5000000000\n"), fails("row 4: the demands up to here are over the limit")},
	{"empty", withDemands("from,to,rate\n"), fails("finds no traffic")},
	{"no demands", withDemands("a\nb\n"), fails("demands need a header")},
	{"a sheet by name", withDemands(workbookOf("Notes", "from,to,rate\nA,C,1", "Traffic", strings.TrimSpace(plainList))), noted(twoWays, `read the sheet "Traffic"`)},
	{"two sheets", withDemands(workbookOf("Demands 1", plainList, "Demands 2", plainList)), fails("may each hold the demands")},
}

const upperHalf = ",A,B,C\nA,-,5,1\nB,,-,2\nC,,,-\n"

func flowing(direction Direction) func(*Source) {
	return func(src *Source) { src.Traffic.Direction, src.Strict = direction, true }
}

var matrixCases = []loadCase{
	{"rows are sources", withDemands(",A,B,C\nA,0,5,0\nB,2.5,0,0\nC,0,0,0\n"), gives(twoWays)},
	{"blanks and dashes", withDemands("From \\ To (Mbps);B;A\nA;5000;x\nB;–;2500,0\nC;;\n"), gives(twoWays)},
	{"no corner", withDemands("A B\nA 0 5\nB 2.5 0\n"), gives(twoWays)},
	{"totals", withDemands("Row Labels,A,B,Grand Total\nA,,5,5\nB,2.5,,2.5\nGrand Total,2.5,5,7.5\n"), noted(twoWays, `skipped the totals: "Grand Total"`)},
	{"a sheet", withDemands(workbookOf("Traffic (Mbps)", "Forecast\n,A,B\nA,,5000\nB,2500")), noted(twoWays, `from the title "Traffic (Mbps)"`)},
	{"names like headings", withDemands(",Site A,Site B\nSite A,,5\nSite B,2.5,\n", aliased(fullLinks, "Site A,A\nSite B,B\n")), gives(twoWays)},
	{"numbers for names", withDemands(",1,2\n1,,5\n2,2.5,\n", aliased(fullLinks, "1,A\n2,B\n")), gives(twoWays)},
	{"a triangle", withDemands(upperHalf), noted("A>B=5 A>C=1 B>C=2", "add --demand-direction both-ways if it flows back too")},
	{"a strict triangle", withDemands(upperHalf, flowing("")), fails("--strict allows no guess")},
	{"one way", withDemands(upperHalf, flowing(OneWay)), gives("A>B=5 A>C=1 B>C=2")},
	{"both ways", withDemands(upperHalf, flowing(BothWays)), gives("A>B=5 A>C=1 B>C=2 B>A=5 C>A=1 C>B=2")},
	{"a corner that says otherwise", withDemands("To \\ From,A,B\nA,,5\nB,2.5,\n"), noted(twoWays, "though the corner says")},
	{"not known", withDemands(",A,B,C\nA,,5,n/a\nB,2.5,,\nC,,,\n"), noted(twoWays, `1 cell such as "n/a" as no traffic`)},
	{"a missing row", withDemands(",A,B,C\nA,,5,\nB,2.5,,\n"), noted(twoWays, `no row for "C"`)},
	{"remarks", withDemands(",A,B,Remark\nA,,5,new\nB,2.5,,\n", choosing("", "", "Remark")), noted(twoWays, "--ignore left out")},
	{"a short row", withDemands(",A,B,C\nA,0,5,1\nB,2,0\nC,1,1,0\n"), fails("row 3: the matrix is ragged: this row has 3 cells, but the header has 4")},
	{"a long row", withDemands(",A,B\nA,0,5\nB,2,0,7\n"), fails("row 3: the matrix is ragged: this row has 4 cells, but the header has 3")},
	{"negative", withDemands(",A,B\nA,0,5\nB,-2,0\n"), fails(`row 3: column "A": "-2" is negative`)},
	{"an unknown column", withDemands(",A,Bb\nA,0,5\n"), fails(`row 1: a column of the matrix is for the unknown router "Bb"`)},
	{"an unknown row", withDemands(",A,B\nA,0,5\nBb,1,0\n"), fails(`row 3: a row of the matrix is for the unknown router "Bb"`)},
	{"two matrices", withDemands(",A,B\nA,0,5\nB,1,0\n\n,A,B\nA,0,6\nB,2,0\n"), fails(`row 6: the matrix has a second row for "A"`)},
}

func TestDemandLists(t *testing.T)    { runDemandCases(t, listCases) }
func TestDemandMatrices(t *testing.T) { runDemandCases(t, matrixCases) }

func TestDemandsInTheWorkbookOfTheLayers(t *testing.T) {
	const fibers, links, matrix = "from,to\nA,B", "from,to,capacity\nA,B,9", ",A,B\nA,,5\nB,2.5"
	list, own := strings.TrimSpace(plainList), TrafficOptions{OwnDemands: true}
	book := func(name, sheet string) Source {
		return Source{Instance: workbookOf("Fibers", fibers, "Links", links, name, sheet), Traffic: own}
	}
	runDemandCases(t, []loadCase{
		{"a list", book("IP Traffic", list), noted(twoWays, `the links "Links"`)},
		{"a matrix", book("Demands", matrix), noted(twoWays, `the links "Links"`)},
		{"a matrix of anything", book("Distances", matrix), fails("--demands file finds none")},
		{"by its header", Source{Instance: workbookOf("Fibers", fibers, "Circuits", links, "2030", list), Traffic: own}, noted(twoWays, `took the sheet "2030"`)},
		{"beside the links", Source{Physical: triangle, Logical: workbookOf("Demands", list, "Sheet1", links), Traffic: own}, gives(twoWays)},
		{"not asked for", Source{Instance: book("Demands", list).Instance}, noted("", `not "Demands"`)},
	})
}
