package format

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// pairWith is an instance of one fiber and one link, with more keys at the top, on the
// fiber, and on the first router.
func pairWith(top, fiber, router string) Source {
	return Source{Instance: `{"physical":{"edges":[{"source":"A","target":"B"` + fiber + `}]},` +
		`"logical":{"nodes":[{"id":"A"` + router + `}],"edges":[{"source":"A","target":"B"}]}` + top + "}"}
}

func TestVersion2Keys(t *testing.T) {
	const two, plain = `,"version":2`, "k=1 f0:A-B | l0:A-B"
	runLoadCases(t, []loadCase{
		{"all read", pairWith(two+`,"continuity":true,"router_failures":true`, `,"wavelengths":0`, `,"optional":true`), gives("k=1 routers-fail continuity f0:A-B*0 | l0:A-B A?")},
		{"none in version 1", pairWith(`,"continuity":true,"router_failures":true`, `,"wavelengths":-1`, `,"optional":true,"site":"B"`), noted(plain, `"site" is not read, since the file does not say "version": 2`)},
		{"a slip in version 1", pairWith("", `,"wavelenghts":4`, ""), noted(plain, "unknown key")}, //nolint:misspell // on purpose
		{"a slip", pairWith(two, `,"wavelenghts":4`, ""), fails(`did you mean "wavelengths"`)},     //nolint:misspell // on purpose
		{"misplaced", pairWith(two+`,"wavelengths":4`, "", ""), fails("belongs on a fiber or a link")},
		{"negative", pairWith(two, `,"wavelengths":-1`, ""), fails(`column 64: "wavelengths" is -1, but must be 0 or more`)},
		{"fractional", pairWith(two, `,"wavelengths":2.5`, ""), fails("must be a whole number")},
		{"absurd", pairWith(two, `,"wavelengths":1e9`, ""), fails("over the limit of 100000")},
		{"unknown site", pairWith(two, "", `,"site":"C"`), fails(`router "A" stands at the unknown site "C"`)},
		{"named as another node", pairWith(two, "", `,"site":"B"`), fails("has the name of another node")},
		{"equipment", pairWith(two+`,"srlgs":[{"id":"g","nodes":["A"],"routers":["B"],"links":["l0"]}]`, "", ""), gives(plain + " g[]nodes[A]routers[B]links[l0]")},
		{"unknown router", pairWith(two+`,"srlgs":[{"id":"g","routers":["C"]}]`, "", ""), fails(`risk group "g" holds the unknown router "C"`)},
		{"unknown link", pairWith(two+`,"srlgs":[{"id":"g","links":["l1"]}]`, "", ""), fails(`holds the unknown link "l1" (nearest: "l0")`)},
		{"equipment in version 1", pairWith(`,"srlgs":[{"id":"g","nodes":["A"]}]`, "", ""), fails(`"version": 2`)},
	})
}

func TestWavelengthsInLayers(t *testing.T) {
	read := func(physical, logical string) Source {
		return Source{Physical: physical, Logical: logical, ReadWavelengths: true}
	}
	const header, link = "source,target,Wavelengths\n", "source,target\nA,B\n"
	runLoadCases(t, []loadCase{
		{"two directions", read(header+"A,B,8\nB,A,4\n", header+"A,B,2\nB,A,3\n"), noted("k=1 f0:A-B*4 | l0:A-B*3", "differ in wavelengths")},
		{"a default", Source{Physical: header + "A,B,8\nA,B,\n", Logical: link, Wavelengths: new(40)}, noted("k=1 f0:A-B*8 f1:A-B*40 | l0:A-B", `such as "f0" with 8`)},
		{"another heading", Source{Physical: "source,target,Slots\nA,B,8\n", Logical: link, Columns: []column.Assignment{{Key: "wavelengths", Heading: "Slots"}}}, gives("k=1 f0:A-B*8 | l0:A-B")},
		{"GML", read(`graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 wavelengths 8 ] ]`, link), gives("k=1 f0:A-B*8 | l0:A-B")},
		{"negative", read(header+"A,B,-4\n", link), fails(`row 2: column "Wavelengths": "-4" is negative`)},
		{"fractional", read(header+"A,B,4.5\n", link), fails(`row 2: column "Wavelengths": "4.5" is not a whole number`)},
		{"absurd", read(header+"A,B,193100000\n", link), fails("up to 100000")},
		{"no width", read(link, header+"A,B,0\n"), fails(`row 2: link "l0" has 0 wavelengths`)},
	})
}

func TestEquipmentInTables(t *testing.T) {
	const fibers, links, pair = "source,target\nA,B\n", "id,source,target\nx,r1,r2\ny,r2,B\n", "router,site\nr1,A\nr2,A\n"
	const shared = "k=1 f0:A-B | x:r1-r2 y:r2-B r1@A r2@A"
	grouped := func(groups string) Source {
		return Source{Physical: fibers, Logical: links, Alias: pair, Groups: groups}
	}
	runLoadCases(t, []loadCase{
		{"two at a site", grouped(""), noted(shared, "share their sites")},
		{"optional by column", Source{Physical: fibers, Logical: links, Alias: "router,site,optional\nr1,A,yes\nr2,A,\n"}, noted("k=1 f0:A-B | x:r1-r2 y:r2-B r1@A? r2@A", "share")},
		{"optional by its own name", Source{Physical: fibers, Logical: "source,target\nr1,B\n", Alias: "r1,A\n", Optional: []string{"r1"}}, gives("k=1 f0:A-B | l0:A-B A?")},
		{"unknown optional", Source{Physical: fibers, Logical: fibers, Optional: []string{"Bb"}}, fails(`--optional names the unknown router "Bb" (nearest: "B")`)},
		{"a site in a layer", Source{Physical: fibers, Logical: `{"nodes":[{"id":"r","site":"A"}],"edges":[{"source":"r","target":"B"}]}`}, gives("k=1 f0:A-B | l0:r-B r@A")},
		{"all kinds", grouped("srlg,fibers,nodes,routers,links\ng,f0,B,,\ng,,,r1 r2,x;y\n"), noted(shared+" g[f0]nodes[B]routers[r1 r2]links[x y]", "as routers that fail")},
		{"a row for each", grouped("srlg,router\npower,r1\npower,r2\n"), noted(shared+" power[]routers[r1 r2]", "as routers that fail")},
		{"unknown node", grouped("srlg,nodes\ng,A\ng,C\n"), fails(`srlgs: row 3: risk group "g" holds the unknown node "C"`)},
		{"links that are fibers", grouped("srlg,links\ng,f0\n"), fails(`--column "fibers=links"`)},
		{"groups on links", Source{Physical: "source,target,srlg\nA,B,g\n", Logical: "source,target,Card\nA,B,G\n", Columns: []column.Assignment{{Key: "srlg", Heading: "Card"}}}, gives("k=1 f0:A-B | l0:A-B g[f0]links[l0]")},
		{"links alone", Source{Logical: "id,source,target,srlg,protected\nx,A,B,g,\ny,A,B,g,yes\n", Groups: "srlg,links\nh,y\n"},
			noted("k=1 x:A-B y:A-B! | x:A-B,only[[x]] y:A-B,only[[y]] g[x y] h[]links[y]", "its own fiber")},
	})
}

func TestWholeWorkbooks(t *testing.T) {
	const ring, chord, want = "A End,Z End\nA,B\nB,C\nC,A", "A End,Z End\nA,B", "k=1 f0:A-B f1:B-C f2:C-A | l0:A-B"
	book := func(sheets ...string) Source { return Source{Instance: workbookOf(sheets...)} }
	runLoadCases(t, []loadCase{
		{"by names", book("Circuits", chord, "Links", ring), noted(want, `the fibers are the sheet "Links"`)},
		{"by headings", book("One", "A End,Z End,Route\nA,B,f0", "Two", ring), noted(want, `the fibers are the sheet "Two"`)},
		{"by contents", book("One", chord, "Two", ring), noted(want, `the fibers are the sheet "Two"`)},
		{"no telling", book("One", ring, "Two", ring), fails("one must hold the fibers and one the links")},
		{"two of fibers", book("Fibers", ring, "Planned fibers", chord), fails("one must hold the fibers")},
		{"routers", book("Fibers", ring, "IP", "From,To\nr1,r2", "Equipment", "Router,Site\nr1,A\nr2,A"), noted("k=1 f0:A-B f1:B-C f2:C-A | l0:r1-r2 r1@A r2@A", "share")},
		{"swapped coordinates", book("Fibers", ring, "IP", chord, "Places", "Site,Lat,Lon\nA,120,30"), noted(want, "may be swapped")},
	})
}

func TestCoordinatesGoByTheirHeadings(t *testing.T) {
	in, _, err := loadContent(t, Source{Instance: workbookOf("Fibers", "From,To\nA,B", "IP", "From,To\nA,B", "Sites", "Latitude,Site,Longitude\n48.4,A,-4.5")})
	if err != nil {
		t.Fatal(err)
	}
	if got := in.Nodes[0].Pos; got == nil || *got != (network.Position{X: -4.5, Y: 48.4}) {
		t.Errorf("A is at %v", got)
	}
}

func TestInstancesAreSavedInTheLowestVersionAndReadBack(t *testing.T) {
	oracle.Small.WithEquipment().Each(t, 100, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		if random.IntN(2) == 0 {
			oracle.AddLimits(in, random)
		}
		for i := range in.Groups {
			g := &in.Groups[i]
			g.Nodes, g.Routers, g.Links = g.Nodes[:min(1, len(g.Nodes))], g.Routers[:min(1, len(g.Routers))], g.Links[:min(1, len(g.Links))] // no repeats
		}
		for i := range in.Links {
			in.Links[i].Avoid = in.Links[i].Avoid[:min(1, len(in.Links[i].Avoid))]
		}
		data, err := MarshalInstance(in)
		if err != nil {
			t.Fatal(err)
		}
		spell := func(file string) string {
			read, _, err := Load(Source{Instance: "-", Stdin: strings.NewReader(file)})
			if err != nil {
				return err.Error()
			}
			return spellInstance(read)
		}
		if got, want := spell(string(data)), spellInstance(in); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		if older := strings.Replace(string(data), `"version": 2`, `"version": 1`, 1); older != string(data) && spell(older) == spellInstance(in) {
			t.Errorf("version 1 could hold %s", spellInstance(in))
		}
	})
}
