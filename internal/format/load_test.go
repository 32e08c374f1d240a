package format

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/format/text"
)

const (
	triangle        = "source,target,length\nA,B,1\nB,C,2\nC,A,3\n"
	spelledTriangle = "k=1 f0:A-B=1 f1:B-C=2 f2:C-A=3 | "
	oneLink         = "A,B\n"
)

// instanceWith adds keys at the top, to the first fiber and to the one link.
func instanceWith(top, fiber, link string) Source {
	return Source{Instance: `{` + top + `"physical":{"edges":[{` + fiber + `"source":"A","target":"B","length":1},
{"source":"B","target":"C","length":2},{"source":"C","target":"A","length":3}]},
"logical":{"edges":[{` + link + `"source":"A","target":"B"}]}}`}
}

var everyKey = instanceWith(`"version":1,"name":"all","k":2,"node_failures":true,"srlgs":[{"id":"duct","fibers":["f2","x","x"]}],`,
	`"id":"x","protected":true,`, `"id":7,"candidates":[["x"],["f1","f2"]],"avoid":["f1"],"max_length":9.5,"max_hops":2.0,`)

func with(src Source, change func(*Source)) Source {
	change(&src)
	return src
}

var instanceCases = []loadCase{
	{"defaults", instanceWith("", "", ""), gives(spelledTriangle + "l0:A-B")},
	{"every key", everyKey, gives("k=2 nodes-fail x:A-B=1! f1:B-C=2 f2:C-A=3 | 7:A-B,only[[x] [f2 f1]],avoid[f1],length<=9.5,hops<=2 duct[f2 x]")},
	{"no candidate", instanceWith("", "", `"candidates":[],`), gives(spelledTriangle + "l0:A-B,only[]")},
	{"null is absent", instanceWith(`"k":null,`, "", `"candidates":null,`), gives(spelledTriangle + "l0:A-B")},
	{"flags", with(instanceWith(`"k":3,`, "", `"max_hops":2,"max_length":9,`), func(s *Source) { s.K, s.MaxHops, s.MaxLength, s.NodeFailures = new(0), new(5), new(4.0), true }),
		gives("k=0 nodes-fail f0:A-B=1 f1:B-C=2 f2:C-A=3 | l0:A-B,length<=4,hops<=2")},
	{"never second-guessed", Source{Instance: `{"physical":{"nodes":[{"id":1,"name":"x"},{"id":2},{"id":3}],"edges":[{"source":1,"target":2},{"source":2,"target":1},{"source":1,"target":1}]},
		"logical":{"nodes":[{"id":3}],"links":[{"source":1,"target":2},{"source":2,"target":1}]}}`}, gives("k=1 f0:1-2 f1:2-1 f2:1-1 | l0:1-2 l1:2-1 3")},
	{"directed", Source{Instance: `{"srlgs":[{"id":"d","fibers":["f1"]}],"physical":{"directed":true,"edges":[{"source":1,"target":2},{"source":2,"target":1}]},"logical":{"edges":[]}}`},
		noted("k=1 f0:1-2 | d[f0]", "physical layer: merged 1 pair")},
	{"foreign keys", instanceWith(`"notes":"x",`, `"weight":1,"k":2,"protection":"none",`, ""), noted(spelledTriangle+"l0:A-B", `ignored 4 unknown keys`)},
	{"names are exact", Source{Instance: `{"physical":{"edges":[{"source":"A","target":"B"}]},"logical":{"edges":[{"source":"a","target":"B"}]}}`}, fails(`line 1, column 73: the logical layer has 1 unknown node that the physical layer lacks: "a" (nearest: "A")`)},
	{"unlisted node", Source{Instance: `{"physical":{"nodes":["A"],"edges":[{"source":"A","target":"B"}]},"logical":{"edges":[]}}`}, fails(`unknown node "B"`)},
	{"misspelled k", instanceWith(`"K":2,`, "", ""), fails(`instance: line 1, column 2: the key "K" is not known; did you mean "k"?`)},
	{"misspelled srlgs", instanceWith(`"srlg":[],`, "", ""), fails(`did you mean "srlgs"`)},
	{"misspelled node_failures", instanceWith(`"node-failure":true,`, "", ""), fails(`did you mean "node_failures"`)},
	{"misspelled rule", instanceWith("", "", `"maxHops":1,`), fails(`did you mean "max_hops"`)},
	{"misspelled source", Source{Instance: `{"physical":{"edges":[{"sorce":"A","target":"B"}]},"logical":{"edges":[]}}`}, fails(`has no source; did you mean "source" for "sorce"`)},
	{"misspelled layer", Source{Instance: `{"physicl":{},"logcal":{}}`}, fails(`did you mean "physical"`)},
	{"misspelled fibers", instanceWith(`"srlgs":[{"id":"d","fiber":[]}],`, "", ""), fails(`did you mean "fibers"`)},
	{"rule at the top", instanceWith(`"max_length":2,`, "", ""), fails("belongs on a link, or in --max-length")},
	{"rule on a fiber", instanceWith("", `"max_hops":2,`, ""), fails(`fiber "f0" has "max_hops", which belongs on a link`)},
	{"protected link", instanceWith("", "", `"protected":true,`), fails("belongs on a fiber")},
	{"group on a link", instanceWith("", "", `"srlgs":["d"],`), fails("risk groups hold fibers")},
	{"negative k", instanceWith(`"k":-1,`, "", ""), fails("line 1, column 6: k is -1, but must be 0 or more")},
	{"fractional k", instanceWith(`"k":1.5,`, "", ""), fails("whole number")},
	{"huge k", instanceWith(`"k":1e9,`, "", ""), fails("over the limit of 1000")},
	{"k as text", instanceWith(`"k":"2",`, "", ""), fails(`k must be a number, not the string "2"`)},
	{"repeated key", instanceWith(`"k":1,"k":2,`, "", ""), fails(`the key "k" appears twice`)},
	{"repeated id", instanceWith("", `"id":"f1",`, ""), fails(`line 2, column 1: two edges have the id "f1"`)},
	{"repeated group", instanceWith(`"srlgs":[{"id":1,"fibers":[]},{"id":1,"fibers":[]}],`, "", ""), fails("two risk groups")},
	{"newer version", instanceWith(`"srlgs":7,"version":4,`, "", ""), fails("has version 4")},
	{"unknown fiber", instanceWith("", "", `"avoid":["f22"],`), fails(`line 3, column 21: link "l0" avoids the unknown fiber "f22" (nearest: "f2")`)},
	{"broken candidate", instanceWith("", "", `"candidates":[["f2"]],`), fails("candidate 1 is no lightpath")},
	{"flat candidates", instanceWith("", "", `"candidates":["f0"],`), fails("a candidate must be a list")},
	{"cut off", Source{Instance: everyKey.Instance[:200]}, fails("cut off")},
	{"trailing data", Source{Instance: everyKey.Instance + "\n{}"}, fails("line 4, column 1: there is more data")},
	{"one layer", Source{Instance: triangle}, fails("--physical and --logical")},
}

func TestInstances(t *testing.T) { runLoadCases(t, instanceCases) }

func TestInstanceRoundTrips(t *testing.T) {
	for _, c := range instanceCases {
		if c.fault != "" {
			continue
		}
		in, _, err := loadContent(t, c.files)
		if err != nil {
			t.Fatal(err)
		}
		data, err := MarshalInstance(in)
		if err != nil {
			t.Fatal(err)
		}
		again, notes, err := loadContent(t, Source{Instance: string(data)})
		if err != nil || len(notes) > 0 || !reflect.DeepEqual(in, again) {
			t.Errorf("%s: %v %v after saving as\n%s", c.name, err, notes, data)
		}
	}
}

const labeled = `graph [ node [ id 0 label "A" ] node [ id 1 label "Köln " ] node [ id 2 label "C" ] node [ id 3 label "C" ] edge [ source 0 target 1 ] ]`

func TestLayersMeetByName(t *testing.T) {
	const spelled = "k=1 f0:A-Köln  | "
	runLoadCases(t, []loadCase{
		{"labels, not ids", Source{Physical: triangle, Logical: `graph [ node [ id 0 label "C" ] node [ id 1 label "A" ] edge [ source 0 target 1 ] ]`}, gives(spelledTriangle + "l0:C-A")},
		{"loosely", Source{Physical: labeled, Logical: "A,KO\u0308LN\n"}, noted(spelled+"l0:A-Köln ", "matched 1 router ignoring case")},
		{"exact beats loose", Source{Physical: "a,A\n", Logical: "A,a\n"}, noted("k=1 f0:a-A | l0:A-a", "look alike")},
		{"loosely ambiguous", Source{Physical: "ab,AB\n", Logical: "Ab,ab\n"}, fails(`"Ab" (ambiguous: "ab" or "AB")`)},
		{"all are listed", Source{Physical: labeled, Logical: "Koln,C\n"}, fails(`2 routers with no single match among the nodes of physical: "Koln" (nearest: "Köln "), "C" (ambiguous: "C#2" or "C#3"); pair them up with --alias FILE`)},
		{"numbers are not labels", Source{Physical: labeled, Logical: "0,1\n"}, fails("add --use-ids")},
		{"numbers on request", Source{Physical: labeled, Logical: "0,1\n", UseIDs: true}, gives("k=1 f0:0-1 | l0:0-1")},
		{"an unlabeled router's number", Source{Physical: `graph [ node [ id 0 label "A" ] node [ id 1 ] ]`, Logical: `graph [ node [ id 5 label "A" ] node [ id 1 ] ]`}, fails(`"1" (it has no label`)},
		{"one list of nodes", Source{Physical: labeled, Logical: labeled}, noted(spelled+"l0:A-Köln  C#2 C#3", "share their label")},
		{"ids that are names", Source{Physical: `{"nodes":[{"id":"n1","name":"A"},{"id":"n2","name":"B"}],"edges":[]}`, Logical: "n1,B\n"}, gives("k=1 | l0:A-B")},
		{"alias", Source{Physical: labeled, Logical: "X,C\n", Alias: "physical;logical\nA;X\nC#3;C\nA;gone\n"}, noted(spelled+"l0:A-C#3", `lacks: "gone"`)},
		{"alias with no header", Source{Physical: triangle, Logical: "X,B\n", Alias: "X,C\n"}, gives(spelledTriangle + "l0:C-B")},
		{"alias to nowhere", Source{Physical: triangle, Logical: "X,B\n", Alias: "X,Q\n"}, fails("alias: row 1: no single physical node")},
		{"alias twice", Source{Physical: triangle, Logical: "X,B\n", Alias: "X,A\nX,C\n"}, fails("paired with both")},
		{"two routers at a node", Source{Physical: triangle, Logical: "A,B\na,A\nB,C\n"}, fails(`"A" and "a" both match`)},
		{"external", Source{Physical: triangle, Logical: `graph [ node [ id 0 label "GEANT" Internal 0 ] ]`}, fails("--drop-external")},
		{"two sheets", Source{Physical: workbookOf("Links", "from,to\nA,C", "Fibers", "from,to\nA,B\nB,C"), Logical: workbookOf("Links", "from,to\nA,C", "Fibers", "from,to\nA,B")}, noted("k=1 f0:A-B f1:B-C | l0:A-C", "read the sheet")},
		{"half an instance", Source{Physical: instanceWith(`"k":2,`, "", "").Instance, Logical: "B,C\n"}, noted(spelledTriangle+"l0:B-C", "k and node_failures do not apply")},
	})
}

func TestRulesAndGroupsInTables(t *testing.T) {
	groups := func(table string) Source { return Source{Physical: triangle, Logical: oneLink, Groups: table} }
	const plain = spelledTriangle + "l0:A-B "
	runLoadCases(t, []loadCase{
		{"rules", Source{Physical: triangle, Logical: "source,target,candidates,avoid,Max Length (km),max_hops\nA,B,f0|f2 f1,f1;f2,7.5,2\nB,C,[],,,\nA,C,\"[['f2']]\",,,\n"},
			gives(spelledTriangle + "l0:A-B,only[[f0] [f2 f1]],avoid[f1 f2],length<=7.5,hops<=2 l1:B-C,only[] l2:A-C,only[[f2]]")},
		{"both directions' rules hold", Source{Physical: triangle, Logical: "source,target,candidates,max_hops\nA,B,f0|f2 f1,3\nB,A,f1 f2,2\n"}, noted(spelledTriangle+"l0:A-B,only[[f2 f1]],hops<=2", "merged")},
		{"limit without lengths", Source{Physical: oneLink, Logical: oneLink, MaxLength: new(1.0)}, fails(`physical: row 1: fiber "f0" has no length`)},
		{"a row for each group", groups("id,fibers\nd,f0 f1\ne,f1,f2\n"), gives(plain + "d[f0 f1] e[f1 f2]")},
		{"a row for each member", groups("SRLG;Fiber\nd;f0\nd;f2\n"), gives(plain + "d[f0 f2]")},
		{"a row for each fiber", groups("fiber,srlgs\nf0,d;e\nf1,\nf2,e\n"), gives(plain + "d[f0] e[f0 f2]")},
		{"a group named NA", groups("NA,f0,f1\n"), gives(plain + "NA[f0 f1]")},
		{"NA for no group", groups("fiber,srlg\nf0,NA\nf1,d\n"), noted(plain+"d[f1]", "no risk group")},
		{"no header", groups("d,f0,f1\n"), gives(plain + "d[f0 f1]")},
		{"no header, semicolons in a cell", groups("d,f0;f1\n"), gives(plain + "d[f0 f1]")},
		{"unknown fiber", groups("srlg,fibers\nd,f0 f9\n"), fails(`srlgs: row 2: risk group "d" holds the unknown fiber "f9"`)},
		{"no fibers", groups("srlg,fibers\nd\n"), fails("row 2")},
		{"not a table", groups("{}"), fails("must be a table")},
		{"joined with a column", Source{Physical: "source,target,srlg\nA,B,d\nB,A,\nB,C,\nC,B,\n", Logical: oneLink, Groups: "d,f3\n"}, noted("k=1 f0:A-B f2:B-C | l0:A-B d[f0 f2]", "merged")},
		{"a GNPy span names its fiber", Source{Physical: gnpyJSON("B s3 roadm_A", "roadm_A s1 s2 B"), Logical: oneLink, Groups: "d,s3,s2\n"}, noted("k=1 s1:A-B=10.5 | l0:A-B d[s1]", "merged")},
	})
}

func TestBadSources(t *testing.T) {
	folder := t.TempDir()
	huge := filepath.Join(folder, "huge")
	save(t, huge, "")
	if err := os.Truncate(huge, text.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	for fault, src := range map[string]Source{
		"no instance is given":        {},
		"not both":                    {Instance: "a", Logical: "b"},
		"needs --logical":             {Physical: "a"},
		"only one file":               {Physical: "-", Logical: "-"},
		"k is -2":                     {Instance: "a", K: new(-2)},
		"over the limit":              {Instance: "a", K: new(MaxK + 1)},
		"--max-hops is -1":            {Instance: "a", MaxHops: new(-1)},
		"is a folder":                 {Instance: folder},
		`"a\nb": `:                    {Instance: "a\nb"},
		"than the limit of 256 MiB":   {Instance: huge},
		"standard input: the file is": {Instance: "-", Stdin: strings.NewReader("")},
	} {
		_, _, err := Load(src)
		fails(fault).check(t, "", nil, err)
	}
}
