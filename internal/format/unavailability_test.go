package format

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// rated has two fibers of 500 and 100 km, with more columns.
func rated(headings, first, second string, changes ...func(*Source)) Source {
	src := Source{Physical: fmt.Sprintf("from,to,km,%s\nA,B,500,%s\nB,C,100,%s\n", headings, first, second), Logical: oneLink}
	for _, change := range changes {
		change(&src)
	}
	return src
}

// cutting makes 500 km work for 8,760 hours between cuts of 12, which is a share of 12/8772.
func cutting(src *Source) { src.Cuts = CutOptions{new(2.0), new(12 * time.Hour)} }

const yearly, fiveYearly = "0.00136799", "0.000273898"

var fiberFigureCases = []loadCase{
	{"availability", rated("Availability", "99.99%", "0.999"), gives("f0=0.0001 f1=0.001")},
	{"a bare percent", rated("Availability", `"99,999"`, "100"), gives("f0=1e-05 f1=0")},
	{"unavailability", rated("Unavailability (%)", "0.5", "TBD"), gives("f0=0.005")},
	{"times", rated("MTBF (years),MTTR (min)", "1,720", "1825 days,0.5 d"), gives("f0=" + yearly + " f1=" + fiveYearly)},
	{"clocks", rated("MTTF (h),MTTR (h)", "8760,12:00", "98.5,1h30m"), gives("f0=" + yearly + " f1=0.015")},
	{"no unit", rated("MTBF,MTTR", "99,1", ","), noted("f0=0.01", `read the column "MTBF" as hours`)},
	{"a row of units", Source{Physical: "from,to,MTBF,MTTR (h)\n,,years,h\nA,B,1,12\n", Logical: oneLink}, gives("f0=" + yearly)},
	{"FIT", rated("FIT,Repair time (h)", "1e6,10", "0,10"), gives("f0=0.00990099 f1=0")},
	{"FIT for each km", rated("FIT/km,MTTR (h)", "2000,10", ","), gives("f0=0.00990099")},
	{"cuts", rated("Cuts per year,MTTR (h)", "1,12", "0.2,12"), gives("f0=" + yearly + " f1=" + fiveYearly)},
	{"cuts by length", rated("Cuts/100 km/yr,MTTR (h)", "0.2,12", "0.2,12"), gives("f0=" + yearly + " f1=" + fiveYearly)},
	{"chosen", rated("Schnitte,Dauer (d)", "2,0.5", ",", choosing("cut_rate=Schnitte mttr=Dauer", "")), gives("f0=" + yearly)},
	{"stated first", rated("Availability,MTBF (h),MTTR (h)", "0.5,99,1", ",99,1"), gives("f0=0.5 f1=0.01")},
	{"half", rated("MTTR (h)", "4", ""), noted("", `there is none for "f0"`)},
	{"too high", rated("Unavailability", "0.1", "1.5"), fails(`row 3: column "Unavailability": "1.5" must be from 0 to 1`)},
	{"over all the time", rated("Availability", "101%", ""), fails(`row 2: column "Availability": "101%" must be from 0 to 1`)},
	{"negative", rated("Availability", "-0.1", ""), fails("must be from 0 to 1")},
	{"another sense", rated("Availability", "12", "on request"), noted("", `"Availability" is not read, since at row 3 "on request" is not a number`)},
	{"a status", rated("Availability", "existing", "planned"), fails(`marks only some rows as "planned"`)},
	{"chosen, and no figure", rated("Up", "high", "", choosing("availability=Up", "")), fails(`row 2: column "Up": "high" is not a number`)},
	{"twins keep the worse", Source{Physical: "from,to,Availability\nA,B,0.99\nB,A,0.9\n", Logical: oneLink}, noted("f0=0.1", "merged")},
	{"the flags", rated("Availability", "", "0.5", cutting), gives("f0=" + yearly + " f1=0.5")},
	{"the flags give the other half", rated("Cuts a year,MTTR (h)", ",24", "1,", cutting), gives("f0=0.00273224 f1=" + yearly)},
	{"meters", with(Source{Physical: "from,to,Length (m),protected\nA,B,500000,\nA,B,,yes\n", Logical: oneLink}, cutting), noted("f0="+yearly, "lengths are in m")},
	{"no length unit", with(Source{Physical: "from,to,length\nA,B,500\n", Logical: oneLink}, cutting), noted("f0="+yearly, "takes them as km")},
	{"no length", with(Source{Physical: "from,to,km\nA,B,1\nB,C,\n", Logical: oneLink}, cutting), fails(`row 3: fiber "f1" has no length, which --cut-rate needs`)},
	{"no repair time", rated("x", "", "", func(src *Source) { src.Cuts.Rate = new(1.0) }), fails("--cut-rate needs --repair-time")},
	{"no rate", rated("x", "", "", func(src *Source) { src.Cuts.RepairTime = new(time.Hour) }), fails("--repair-time needs --cut-rate")},
	{"links alone", Source{Logical: "from,to,Availability\nA,B,0.9\n"}, noted("l0=0.1", "its own fiber")},
	{"a circuit's is a promise", Source{Physical: triangle, Logical: "from,to,Availability\nA,B,0.9\n"}, noted("", `ignored 1 column: "Availability"`)},
	{"a line in pieces", Source{Physical: threeSites(lineOf(`"id":"s","availability":0.81`, throughB)), Logical: oneLink}, noted("s/1=0.1 s/2=0.1", "measured")},
}

func TestFibersHaveAnUnavailability(t *testing.T) { runPlanningCases(t, fiberFigureCases) }

func TestGroupsSitesAndRoutersHaveAnUnavailability(t *testing.T) {
	const ducts = "from,to,Duct\nA,B,north\nB,C,north\n"
	grouped := func(groups string) Source { return Source{Physical: ducts, Logical: oneLink, Groups: groups} }
	srg := func(members string, up float64) string {
		return fmt.Sprintf(`<srg %s meanTimeToFailInHours="%v" meanTimeToRepairInHours="1.0"/>`, members, up)
	}
	runPlanningCases(t, []loadCase{
		{"with members", grouped("srlg,fibers,MTTF (h),MTTR (h)\ng,f0 f1,99,1\n"), noted("g=0.01", "read as risk groups")},
		{"without members", grouped("SRLG,Availability\nnorth,99%\n"), noted("north=0.01", "read as risk groups")},
		{"rows that differ", grouped("srlg,fiber,Availability\ng,f0,0.9\ng,f1,0.8\n"), noted("g=0.2", "kept the worse")},
		{"a row for each fiber", grouped("fiber,srlg,Availability\nf0,g,0.9\n"), noted("", "may be about the fibers")},
		{"the fibers first", grouped("fibers,srlg,Availability\nf0,g,0.9\n"), noted("g=0.1", "read as risk groups")},
		{"an unknown group", grouped("SRLG,Availability\nnorht,99%\n"), fails(`srlgs: row 2: no fiber is in the risk group "norht" (nearest: "north")`)},
		{"routers", Source{Physical: triangle, Logical: "r,B\n", Alias: "router,site,MTBF (h),MTTR (h)\nr,A,99,1\n"}, noted("router:A=0.01", "only with --router-failures")},
		{"sites", Source{Physical: workbookOf("Fibers", triangle, "Sites", "Site,Availability\nB,0.75\nZ,1"), Logical: oneLink, NodeFailures: true}, noted("B=0.25", `1 site that no fiber reaches: "Z"`)},
		{"attributes", Source{Physical: `{"nodes":[{"id":"A","availability":"99%"},"B"],"edges":[{"source":"A","target":"B"}]}`, Logical: oneLink}, noted("A=0.01", "only with --node-failures")},
		{"Net2Plan", Source{Instance: n2pDesign(srg(`id="1" links="10 11"`, 99) + srg(`id="2" links="12"`, 0))}, noted("srg1=0.01 srg2=0", "merged")},
		{"Net2Plan's nodes", Source{Instance: n2pDesign(srg(`id="1" nodes="1"`, 9) + srg(`id="2" nodes="2"`, 3) + srg(`id="3" nodes="3"`, 1) + srg(`id="4" nodes="3"`, 1))},
			noted("A=0.1 B=0.25 C=0.75", "node failures are on")},
	})
}

// A spreadsheet stores 0.5% as 0.005, and 12:00 as half a day.
func TestNumberFormatsStateUnits(t *testing.T) {
	cell := func(style int, value string) string { return fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, style, value) }
	rows := strings.Replace(sheetXML("from,to,Unavailability (%),MTBF,MTTR\nA,B,one\nB,C,,two"), `<c t="inlineStr"><is><t>one</t></is></c>`, cell(0, "0.005"), 1)
	rows = strings.Replace(rows, `<c t="inlineStr"><is><t>two</t></is></c>`, cell(1, "1")+cell(2, "0.5"), 1)
	book := zipOf("xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="s" r:id="1"/></sheets></workbook>`, "xl/sheet.xml", "<worksheet>"+rows+"</worksheet>",
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="1" Target="sheet.xml"/><Relationship Id="2" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.000%"/><numFmt numFmtId="165" formatCode="0&quot; years&quot;"/><numFmt numFmtId="166" formatCode="[h]:mm"/></numFmts>`+
			`<cellXfs><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>`)
	runPlanningCases(t, []loadCase{{"all", Source{Physical: book, Logical: oneLink}, gives("f0=0.005 f1=" + yearly)}})
}

func TestRepairTimeNeedsItsUnit(t *testing.T) {
	for value, want := range map[string]time.Duration{"12h": 12 * time.Hour, "1.5 days": 36 * time.Hour, "90m": 90 * time.Minute, "4:30": 270 * time.Minute, "12": -1, "-1h": -1, "1e9 years": -1} {
		var o CutOptions
		if err := o.ParseRepairTime(value); (err != nil) != (want < 0) || err == nil && *o.RepairTime != want {
			t.Errorf("%q gives %v and the error %v, want %v", value, o.RepairTime, err, want)
		}
	}
}
