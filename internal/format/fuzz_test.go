package format

import (
	"bytes"
	"cmp"
	"reflect"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// longestSeed leaves out the cases about limits, which only slow a fuzzer down.
const longestSeed = 4096

func fuzzLayers(f *testing.F, seeds []layerCase) {
	for _, seed := range seeds {
		if len(seed.file) <= longestSeed {
			f.Add([]byte(seed.file))
		}
	}
	f.Fuzz(requireSoundReading)
}

// requireSoundReading demands a one-line error, or an instance that survives
// being saved. A single layer serves as both.
func requireSoundReading(t *testing.T, data []byte) {
	l, err := newLoader(Source{Instance: "-", Stdin: bytes.NewReader(data), DropExternal: len(data)%2 == 0})
	if err != nil {
		t.Fatal(err)
	}
	doc, err := l.readDocument("-", layer.Physical)
	if err == nil {
		err = l.clean(doc)
	}
	if err != nil {
		requirePrintable(t, err.Error())
		return
	}
	if doc.Logical == nil {
		doc.Logical = &layer.Graph{Nodes: doc.Physical.Nodes}
	}
	in, err := l.assemble(doc)
	if err != nil {
		requirePrintable(t, err.Error())
		return
	}
	requirePrintable(t, l.notes...)
	requireRoundTrip(t, in)
}

func requireRoundTrip(t *testing.T, in *network.Instance) {
	saved, err := MarshalInstance(in)
	if err != nil {
		t.Fatal(err)
	}
	again, _, err := Load(Source{Instance: "-", Stdin: bytes.NewReader(saved)})
	if err != nil || spellInstance(in) != spellInstance(again) {
		t.Fatalf("%v after saving as\n%s", err, saved)
	}
}

func FuzzTable(f *testing.F)    { fuzzLayers(f, tableCases) }
func FuzzWorkbook(f *testing.F) { fuzzLayers(f, workbookCases) }
func FuzzGML(f *testing.F)      { fuzzLayers(f, gmlCases) }
func FuzzGraphML(f *testing.F)  { fuzzLayers(f, graphMLCases) }
func FuzzSNDlib(f *testing.F)   { fuzzLayers(f, sndlibCases) }
func FuzzGNPy(f *testing.F)     { fuzzLayers(f, gnpyCases) }

func FuzzNet2Plan(f *testing.F) {
	fuzzLayers(f, append([]layerCase{{file: n2pDesign(`<srg id="7" links="11" nodes="3"/>`)}}, net2planCases...))
}

func FuzzJSON(f *testing.F) {
	seeds := slices.Clone(nodeLinkCases)
	for _, c := range slices.Concat(instanceCases, planningInstanceCases) {
		seeds = append(seeds, layerCase{file: c.files.Instance})
	}
	fuzzLayers(f, seeds)
}

// FuzzSheets changes what is inside a workbook, which checksums guard from FuzzWorkbook.
func FuzzSheets(f *testing.F) {
	f.Add("City,Type\nA,ROADM\namp\nB,ROADM", "Node A,Node Z,Distance\namp,A,1\namp,B\nA,B,5")
	f.Add("", sharedHeader+`<row r="4"><c r="B4" t="s"><v>0</v></c><c r="C4"><f/><v>1</v></c></row><mergeCell ref="B3:B4"/>`)
	f.Fuzz(func(t *testing.T, nodes, links string) {
		requireSoundReading(t, []byte(workbookOf("Nodes", nodes, "Links", links)))
	})
}

func FuzzSideTables(f *testing.F) {
	f.Add("source,target,candidates,avoid,max_hops\nA,X,f0|f2 f1,f1,2\n", "logical,physical\nX,B\n", "srlg,fibers\nd,f0 f1\n")
	f.Add("A,X\nX,c\n", "X,B\n", "fiber,srlgs\nf0,d;e\n")
	f.Add("A,X\n", "router,site,MTBF,MTTR\nX,B,5 years,4h\n", "srlg,fibers,Availability\nd,f0 f1,99.9%\n")
	folder := f.TempDir()
	src := Source{Physical: folder + "/physical", Logical: folder + "/logical", Alias: folder + "/alias", Groups: folder + "/srlgs"}
	save(f, src.Physical, triangle)
	f.Fuzz(func(t *testing.T, logical, alias, groups string) {
		save(t, src.Logical, logical)
		save(t, src.Alias, alias)
		save(t, src.Groups, groups)
		in, notes, err := Load(src)
		if err != nil {
			notes = append(notes, err.Error())
		} else if err := in.Validate(); err != nil {
			t.Error(err)
		}
		requirePrintable(t, notes...)
	})
}

// fuzzSource reads each file where source puts it, and demands a one-line error or an instance
// that survives being saved.
func fuzzSource(f *testing.F, source func(path, fibers, links string) Source, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	fibers, links := f.TempDir()+"/fibers", f.TempDir()+"/links"
	save(f, fibers, triangle)
	save(f, links, fullLinks)
	f.Fuzz(func(t *testing.T, data []byte) {
		src := source(standardInput, fibers, links)
		src.Stdin = bytes.NewReader(data)
		in, notes, err := Load(src)
		if err != nil {
			requirePrintable(t, err.Error())
			return
		}
		requirePrintable(t, notes...)
		requireRoundTrip(t, in)
	})
}

func FuzzDemands(f *testing.F) {
	var seeds []string
	for _, c := range slices.Concat(listCases, matrixCases) {
		seeds = append(seeds, c.files.Traffic.Demands)
	}
	fuzzSource(f, func(path, fibers, links string) Source {
		return Source{Physical: fibers, Logical: links, Traffic: TrafficOptions{Demands: path}}
	}, seeds...)
}

func FuzzOwnDemands(f *testing.F) {
	var seeds []string
	for _, c := range slices.Concat(modelCases, version3Cases) {
		seeds = append(seeds, cmp.Or(c.files.Instance, c.files.Logical))
	}
	fuzzSource(f, func(path, _, _ string) Source {
		return Source{Logical: path, Traffic: TrafficOptions{OwnDemands: true, Capacity: new(1.0)}}
	}, seeds...)
}

func FuzzDiversity(f *testing.F) {
	var seeds []string
	for _, c := range diversityCases {
		seeds = append(seeds, c.files.Logical)
	}
	fuzzSource(f, func(path, fibers, _ string) Source { return Source{Physical: fibers, Logical: path} }, seeds...)
}

func FuzzReliability(f *testing.F) {
	var seeds []string
	for _, c := range fiberFigureCases {
		seeds = append(seeds, c.files.Physical)
	}
	fuzzSource(f, func(path, _, _ string) Source { return Source{Logical: path} }, seeds...)
}

func FuzzPyNTM(f *testing.F) { fuzzLayers(f, []layerCase{{file: pyNTMModel}}) }

func FuzzMapping(f *testing.F) {
	for _, seed := range mappingCases {
		f.Add([]byte(seed.file))
	}
	f.Add([]byte(n2pDesign("")))
	in := scenario.New(1, "A-B B-C C-A", "A-B A-B")
	f.Fuzz(func(t *testing.T, data []byte) {
		routes, notes, err := ParseMapping("mapping", data, in)
		if err != nil {
			notes = append(notes, err.Error())
		}
		requirePrintable(t, notes...)
		if slices.ContainsFunc(routes, func(r certificate.Route) bool { return r.Link == "" }) {
			t.Errorf("a route has no link: %v", routes)
		}
	})
}

func FuzzClaim(f *testing.F) {
	f.Add([]byte(savedClaimText))
	f.Add([]byte(`{"version":1,"verdict":"feasible","k":0,"mapping":[{"link":"l0","fibers":["f0"],"nodes":[]}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		claim, err := ParseClaim("result", data)
		if err != nil {
			requirePrintable(t, err.Error())
			return
		}
		saved, err := MarshalJSON(claim)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := ParseClaim("saved", saved); err != nil || !reflect.DeepEqual(claim, again) {
			t.Fatalf("%v after saving as\n%s", err, saved)
		}
	})
}
