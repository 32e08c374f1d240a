package format

import (
	"slices"
	"strings"
	"testing"
)

// openContent is like loadContent, and also reads a mapping if one is given. That is a
// file's content, or the name of one of the others.
func openContent(t *testing.T, src Source, mapping string) (*Input, []string) {
	t.Helper()
	in, notes, err := Open(saveContent(t, src))
	if err == nil && mapping != "" {
		if strings.ContainsAny(mapping, ",{") {
			save(t, "mapping", mapping)
			mapping = "mapping"
		}
		_, _, err = in.Mapping(t.Context(), mapping)
	}
	if err != nil {
		t.Fatal(err)
	}
	return in, notes
}

func TestUnusedIsNamed(t *testing.T) {
	const (
		fibers = "id,from,to,Wavelengths,Owner,Color,Blank\nx,A,B,40,us,red,\n"
		links  = "id,from,to\nl,A,B\n"
		routed = "id,from,to,Wavelengths,Route,Channels\nl,A,B,1,x,3\n"
		plain  = "id,from,to\nx,A,B\n"
		layers = `"physical":{"edges":[{"source":"A","target":"B"%s}]},"logical":{"edges":[]}`
	)
	instance := func(top, onFiber string) string { return "{" + top + strings.Replace(layers, "%s", onFiber, 1) + "}" }
	withDemands := strings.Replace(withCapacities("slots"), `<layer id="8">`, `<layer id="7" name="OTN"/><layer id="8"><demand id="70" ingressNodeId="1" egressNodeId="2"/>`, 1)
	sndlib := sndlibNodes + "LINKS (\n L ( A B ) 0 0 0 1 ( 4 1 )\n)\nDEMANDS (\n D ( A B ) 1 7 UNLIMITED\n E ( B A ) 1 7 UNLIMITED\n)\n"
	for _, c := range []struct {
		name          string
		files         Source
		mapping, want string
	}{
		{name: "nothing", files: Source{Physical: plain, Logical: links}},
		{name: "limits", files: Source{Physical: fibers, Logical: links}, want: `the wavelength limits (--wavelengths file), and the column "Owner"`},
		{name: "read or ignored", files: Source{Physical: fibers, Logical: links, ReadWavelengths: true, Ignore: []string{"owner"}}},
		{name: "of links", files: Source{Physical: plain, Logical: routed}, want: `the links' wavelengths (--wavelengths file), the channels (--continuity), and the column "Route"`},
		{name: "one file twice", files: Source{Physical: plain, Logical: routed, ReadWavelengths: true, Continuity: true}, mapping: "logical"},
		{name: "diversity", files: Source{Physical: plain, Logical: "from,to,Diversity Group,SRLG (protection)\nA,B,g,d\nA,B,g,d\n"}, want: `the column "SRLG (protection)"`},
		{name: "side tables", files: Source{Physical: plain, Logical: links, Groups: "srlg,Depth,fibers\nd,2,x\n", Alias: "router,site,Vendor\nA,A,v\n"},
			mapping: "link,km,fibers\nl,7,x\n", want: `the columns "Depth", "Vendor" and "km"`},
		{name: "channels in JSON", files: Source{Physical: plain, Logical: links}, mapping: `[{"link":"l","fibers":["x"],"channels":[1]}]`, want: "the channels (--continuity)"},
		{name: "sheets", files: Source{Instance: workbookOf("Fibers", plain, "Circuits", links, "Traffic", "a,b", "Old:hidden", "a")}, want: `the sheets "Traffic" and "Old"`},
		{name: "an instance", files: Source{Instance: instance(`"budget":3,"demands":[{},{}],`, `,"wavelengths":4`)}, want: `the wavelength limits (--wavelengths file), 2 demands, and the key "budget"`},
		{name: "half an instance", files: Source{Physical: instance("", ""), Logical: links}, want: `the layer "logical"`},
		{name: "TopoHub", files: Source{Physical: jsonEdges(`"graph":{"demands":{"A":{"B":1,"C":2}},"stats":{},"by":"me"},`, `,"style":1,"delay":2`), Logical: links}, want: `2 demands, and the key "delay"`},
		{name: "GML", files: Source{Physical: gmlNodes + `Creator "me" capacity 4 edge [ source 0 target 1 LinkLabel "x" speed 1 ] ]`, Logical: links}, want: `the attributes "speed" and "capacity"`},
		{name: "SNDlib", files: Source{Physical: sndlib, Logical: links}, want: "2 demands, and the capacities and costs"},
		{name: "SNDlib XML", files: Source{Physical: strings.Replace(sndlibXML("UTF-8", "A"), "</network>", "<demands><demand/></demands></network>", 1), Logical: links}, want: "2 demands"},
		{name: "Net2Plan", files: Source{Instance: withDemands}, want: `the wavelength limits (--wavelengths file), 1 demand, the capacities, and the layer "OTN"`},
		{name: "GNPy", files: Source{Physical: workbookOf("Nodes", "City\nA\nB", "Links", "Node A,Node Z,PMD\nA,B,1", "Service", "Source,Destination\nA,B", "Eqpt", "x"), Logical: links},
			want: `1 service, the sheet "Eqpt", and the column "PMD"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, notes := openContent(t, c.files, c.mapping)
			if got := strings.TrimSuffix(strings.TrimPrefix(in.Unused.Line(), "Not used: "), "."); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if in.Unused.HasLimits() != strings.Contains(c.want, "limits") {
				t.Errorf("HasLimits is %v", in.Unused.HasLimits())
			}
			if noted := strings.Contains(strings.Join(notes, ""), " demand"); strings.Contains(c.want, "demand") && !noted {
				t.Errorf("no note tells of the demands: %q", notes)
			}
		})
	}
}

func TestUnusedNamesItsFiles(t *testing.T) {
	in, _ := openContent(t, Source{Physical: "from,to,Owner,lambdas\nA,B,us,4\n", Logical: "from,to,Owner\nA,B,us\n"}, "")
	want := []string{"physical: the wavelength limits (--wavelengths file)", `physical: the column "Owner"`, `logical: the column "Owner"`}
	if got := in.Unused.Strings(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
