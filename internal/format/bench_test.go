package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// template writes a map. A node is given its name, x, y and number, and an edge
// its name, source, target, length and the numbers of its ends.
type template struct{ name, start, node, middle, edge, end, between string }

var templates = []template{
	{"JSON", `{"nodes":[`, `{"id":%[1]q,"pos":[%[2]v,%[3]v]}`, `],"edges":[`, `{"id":%[1]q,"source":%[2]q,"target":%[3]q,"length":%[4]v}`, "]}", ","},
	{"CSV", "", "", "id,source,target,length\n", "%[1]s,%[2]s,%[3]s,%[4]v\n", "", ""},
	{"xlsx", "", "", "id,source,target,length\n", "%[1]s,%[2]s,%[3]s,%[4]v\n", "", ""},
	{"GML", "graph [\n", "node [ id %[4]d label %[1]q lon %[2]v lat %[3]v ]\n", "", "edge [ source %[5]d target %[6]d dist %[4]v ]\n", "]", ""},
	{"GraphML", "<graphml><graph>", `<node id=%[1]q><data key="x">%[2]v</data><data key="y">%[3]v</data></node>`, "",
		`<edge source=%[2]q target=%[3]q><data key="length">%[4]v</data></edge>`, "</graph></graphml>", "\n"},
	{"SNDlib", "NODES (\n", "%[1]s ( %[2]v %[3]v )\n", ")\nLINKS (\n", "%[1]s ( %[2]s %[3]s ) 0 0 0 0 ( )\n", ")\n", ""},
	{"Net2Plan", "<network>", `<node id="%[4]d" name=%[1]q xCoord="%[2]v" yCoord="%[3]v"/>`, "<layer>",
		`<link originNodeId="%[5]d" destinationNodeId="%[6]d" lengthInKm="%[4]v"/><link originNodeId="%[6]d" destinationNodeId="%[5]d" lengthInKm="%[4]v"/>`, "</layer></network>", "\n"},
}

func (t template) write(in *network.Instance, copies int) string {
	var nodes, edges []string
	for c := range copies {
		name := func(id network.NodeID) string { return fmt.Sprint(in.Nodes[id].Name, "_", c) }
		number := func(id network.NodeID) int { return c*len(in.Nodes) + int(id) }
		for i, node := range in.Nodes {
			if id := network.NodeID(i); t.node != "" {
				nodes = append(nodes, fmt.Sprintf(t.node, name(id), node.Pos.X, node.Pos.Y, number(id)))
			}
		}
		for _, f := range in.Fibers {
			edges = append(edges, fmt.Sprintf(t.edge, fmt.Sprint(f.Name, "_", c), name(f.Source), name(f.Target), *f.Length, number(f.Source), number(f.Target)))
		}
	}
	file := t.start + strings.Join(nodes, t.between) + t.middle + strings.Join(edges, t.between) + t.end
	if t.name == "xlsx" {
		return workbookOf("Fibers", file)
	}
	return file
}

func world(b *testing.B) Source {
	return Source{Physical: shared.Path(b, "benchmark", "maps", "world.json"), Logical: "-"}
}

func BenchmarkLoadWorld(b *testing.B) {
	src := world(b)
	b.ReportAllocs()
	for b.Loop() {
		src.Stdin = strings.NewReader("n2,n4\n")
		if _, _, err := Load(src); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkReadLayer shows that time and memory grow linearly in each format.
func BenchmarkReadLayer(b *testing.B) {
	src := world(b)
	src.Stdin = strings.NewReader("n2,n4\n")
	in, _, err := Load(src)
	if err != nil {
		b.Fatal(err)
	}
	for _, t := range templates {
		for _, copies := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/%dx", t.name, copies), func(b *testing.B) {
				file := t.write(in, copies)
				b.SetBytes(int64(len(file)))
				b.ReportAllocs()
				for b.Loop() {
					l := &loader{Source: Source{Stdin: strings.NewReader(file)}}
					doc, err := l.readDocument("-", layer.Physical)
					if err == nil {
						err = l.clean(doc)
					}
					if err != nil || len(doc.Physical.Edges) != copies*len(in.Fibers) {
						b.Fatal("misread: ", err)
					}
				}
			})
		}
	}
}

func BenchmarkProof(b *testing.B) {
	for _, clauses := range []int{50_000, 500_000} {
		claim := certificate.Claim{Version: 1, Certificate: &certificate.Refutation{}}
		for range clauses {
			claim.Certificate.Proof = append(claim.Certificate.Proof, certificate.Clause{1234, -5678, 91011, -1213, 1415, 16171, -819, 2021, 2223, -24252})
		}
		data, err := MarshalJSON(claim)
		if err != nil {
			b.Fatal(err)
		}
		measure := func(name string, step func() error) {
			b.Run(fmt.Sprintf("%s/%dMB", name, len(data)/1e6), func(b *testing.B) {
				for b.Loop() {
					if err := step(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		measure("write", func() error { _, err := MarshalJSON(claim); return err })
		measure("read", func() error { _, err := ParseClaim("proof", data); return err })
	}
}
