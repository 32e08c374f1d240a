package manifest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

func TestRead(t *testing.T) {
	t.Chdir(t.TempDir())
	for content, want := range map[string]string{
		"name,physical,logical,k,expected,evidence\na,p.gml,l.csv,2,feasible,x\nb,p.gml,l.csv,1,,\n": "a [p.gml l.csv] k=2 feasible; b [p.gml l.csv] k=1 unknown; ",
		"\uFEFFMy suite\r\n\r\nInstance; Expected ;K\r\nin\\a.json;Infeasible;1,0\r\n":               "a [in/a.json] k=1 infeasible; ",
		"instance\nmy a.json\nb.json":                                "my a [my a.json] unknown; b [b.json] unknown; ",
		"instance,srlgs\na.json,ducts.csv\n":                         "a [a.json ducts.csv] unknown; ",
		"instance\na.json\nin/a.json\n":                              `row 3: two rows are named "a"`,
		"instance,expected\na.json,yes\n":                            `row 2: in the column "expected", the verdict "yes" is none of`,
		"instance,Best Hops,best_length,best_moves\na.json,7,1.5,\n": "a [a.json] map[hops:7 length:1.5] unknown; ",
		"instance,best_hops\na.json,-7\n":                            `row 2: in the column "best_hops"`,
		"instance,best_hop\na.json,7\n":                              `the column "best_hop" is not known`,
		"instance,capacity\na.json,wide\n":                           `row 2: in the column "capacity"`,
		"instance,k\na.json,-1\n":                                    `row 2: in the column "k"`,
		"instance,expectd\na.json,feasible\n":                        `did you mean "expected"?`,
		"name,physical,logical\na,p.gml,\n":                          "row 2: a row needs either",
		"instance,physical\na.json,p.gml\n":                          "row 2: a row needs either",
		"name,instance\n":                                            "lists no instance",
		"source,target\nA,B\n":                                       "this is no manifest",
		"{\n\"physical\": {},\n\"logical\": {}\n}":                   "this is JSON",
	} {
		if err := os.WriteFile("suite.csv", []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		entries, _, err := Read("suite.csv")
		got := ""
		for _, e := range entries {
			got += fmt.Sprintf("%s %s ", e.Name, filepath.ToSlash(fmt.Sprint(e.Source.Files())))
			if e.Source.K != nil {
				got += fmt.Sprintf("k=%d ", *e.Source.K)
			}
			if len(e.Best) > 0 {
				got += fmt.Sprint(e.Best, " ")
			}
			got += e.Expected.String() + "; "
		}
		if err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %q and the error %v, want %q", content, got, err, want)
		}
	}
}

func TestColumnsGiveTraffic(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"l.csv": "from,to\nA,B\n",
		"d.csv": "from,to,rate\nA,B,5\n",
		"suite.csv": "name,logical,demands,capacity,max_utilization,routing,demand_direction\n" +
			"all,l.csv,d.csv,1.6T,80%,ECMP,both-ways\nown,l.csv,file,,,,\nnone,l.csv,,,,,\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	entries, notes, err := Read("suite.csv")
	if err != nil || len(notes) > 0 {
		t.Fatal(err, notes)
	}
	in, _, err := entries[0].Load()
	if err != nil || len(in.Demands) != 2 || *in.Links[0].Capacity != 1600 || *in.MaxUtilization != 80 || in.Routing != network.ECMP {
		t.Errorf("got %+v and the error %v", in, err)
	}
	if _, _, err := entries[1].Load(); err == nil || !strings.Contains(err.Error(), "--demands file finds none") {
		t.Errorf("got the error %v, want one about the links' own demands", err)
	}
	if in, _, err := entries[2].Load(); err != nil || in.HasTraffic() {
		t.Errorf("got %+v and the error %v, want no demands", in, err)
	}
}

func TestTrafficSuiteHasFullMatrices(t *testing.T) {
	entries, _, err := Read(shared.Path(t, "benchmark/traffic.csv"))
	if err != nil || len(entries) == 0 {
		t.Fatal("no entries:", err)
	}
	for _, entry := range entries {
		in, notes, err := entry.Load()
		if err != nil {
			t.Fatal(err)
		}
		if routers := len(in.Routers); len(in.Demands) != routers*(routers-1) || strings.Contains(strings.Join(notes, ""), "demands") {
			t.Errorf("%s has %d routers and %d demands, with the notes %q", in.Name, routers, len(in.Demands), notes)
		}
	}
}

func TestFileNameIsHarmless(t *testing.T) {
	if got := FileName("../-Łódź $(x).1"); got != "_._-Łódź___x_.1" {
		t.Errorf("got %q", got)
	}
}

func TestColumnsSayHowToRead(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"p.csv": "from,to,Trasse,Status,Owner\nA,B,t,Active,us\nB,A,t,Active,us\nB,C,t,Planned,us\nC,A,,Retired,us\n",
		"l.csv": "from,to\nA,B\n",
		"suite.csv": "name,physical,logical,column,ignore,where,merge_twins,strict\n" +
			`settled,p.csv,l.csv,srlg=Trasse,Owner;Rate,"Status=Active,Planned",yes,yes` + "\n" +
			"strict,p.csv,l.csv,srlg=Trasse,Status,,yes,yes\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	entries, notes, err := Read("suite.csv")
	if err != nil || len(notes) > 0 {
		t.Fatal(err, notes)
	}
	if in, _, err := entries[0].Load(); err != nil || len(in.Fibers) != 2 || len(in.Groups) != 1 {
		t.Errorf("got %+v and the error %v, want 2 fibers in 1 group", in, err)
	}
	if _, _, err := entries[1].Load(); err == nil || !strings.Contains(err.Error(), `"Owner" (--strict`) {
		t.Errorf("got the error %v, want one about the unread column", err)
	}
}

func TestColumnsAcceptFailuresAndRateFibers(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"l.csv":     "from,to,km\nA,B,1000\nB,C,1\n",
		"suite.csv": "logical,accept,cut_rate,repair_time\nl.csv,\"l0+l1,unavoidable;l1\",1,1 year\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	entries, _, err := Read("suite.csv")
	if err != nil {
		t.Fatal(err)
	}
	in, _, err := entries[0].Load()
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintf("%v %v %.6f", in.Accepted, in.AcceptUnavoidable, *in.Fibers[0].Unavailability); got != "[[l0 l1] [l1]] true 0.500000" {
		t.Errorf("got %s", got)
	}
}
