package format

import (
	"encoding/csv"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/network"
)

// sharedRows returns the rows below the header of a CSV file outside the repository.
func sharedRows(t *testing.T, path ...string) [][]string {
	t.Helper()
	data, err := os.ReadFile(shared.Path(t, path...))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func TestBenchmarkInstancesLoadWholeAndRoundTrip(t *testing.T) {
	for _, row := range sharedRows(t, "benchmark", "standard.csv") {
		in, _, err := Load(Source{Physical: shared.Path(t, "benchmark", row[1]), Logical: shared.Path(t, "benchmark", row[2])})
		if err != nil {
			t.Fatal(err)
		}
		if want := len(sharedRows(t, "benchmark", row[2])); len(in.Links) != want {
			t.Errorf("%s: %d links, want %d", row[0], len(in.Links), want)
		}
		data, err := MarshalInstance(in)
		if err != nil {
			t.Fatal(err)
		}
		again, _, err := Load(Source{Instance: "-", Stdin: strings.NewReader(string(data))})
		if err != nil || !reflect.DeepEqual(in, again) {
			t.Errorf("%s does not round-trip: %v", row[0], err)
		}
	}
}

func TestPublicFilesHaveTheExpectedCounts(t *testing.T) {
	for _, row := range sharedRows(t, "files", "expected.csv") {
		summary, err := Summarize(t.Context(), Source{Instance: shared.Path(t, "files", row[0])})
		if err != nil {
			t.Error(err)
		} else if got := []string{row[0], strconv.Itoa(summary.Nodes), strconv.Itoa(summary.Edges)}; !slices.Equal(got, row) {
			t.Errorf("got %v, want %v", got, row)
		}
	}
}

func TestPublicFilesThatAreNoTopologySaySo(t *testing.T) {
	for file, fault := range map[string]string{"edfa_example_network.json": "no ROADM", "meshTopologyExampleV2_services.json": "not a topology"} {
		_, err := Summarize(t.Context(), Source{Instance: shared.Path(t, "files", "gnpy", file)})
		fails(fault).check(t, "", nil, err)
	}
}

func TestOneNetworkInTwoFormatsIsTheSame(t *testing.T) {
	for _, pair := range [][2]string{
		{"gnpy/CORONET_Global_Topology.json", "gnpy/CORONET_Global_Topology.xlsx"},
		{"topohub/europe.gml", "topohub/europe.json"},
		{"topology-zoo/Kdl.gml", "topology-zoo/Kdl.graphml"},
		{"topology-zoo/Palmetto.graphml", "topology-zoo/Palmetto.gml"},
	} {
		in, _, err := Load(Source{Physical: shared.Path(t, "files", pair[0]), Logical: shared.Path(t, "files", pair[1])})
		if err != nil {
			t.Fatal(err)
		}
		surplus := map[[2]network.NodeID]int{}
		for _, fiber := range in.Fibers {
			surplus[[2]network.NodeID{min(fiber.Source, fiber.Target), max(fiber.Source, fiber.Target)}]++
		}
		for _, link := range in.Links {
			surplus[[2]network.NodeID{min(link.Source, link.Target), max(link.Source, link.Target)}]--
		}
		for ends, count := range surplus {
			if count != 0 {
				t.Errorf("%v differ between %q", pair, in.NodeNames(ends[:]))
			}
		}
	}
}

func TestPublishedDesignsAndTheirRoutes(t *testing.T) {
	const design = "net2plan/example7nodes_ipOverWDM.n2p"
	for _, c := range []struct {
		instance, mapping string
		sizes             [4]int // nodes, fibers, links, groups
	}{
		{design, design, [4]int{7, 8, 65, 8}},
		{"arrow/B4.json", "arrow/B4.mapping.json", [4]int{12, 19, 55, 0}},
	} {
		in, _, err := Load(Source{Instance: shared.Path(t, "files", c.instance)})
		if err != nil {
			t.Fatal(err)
		}
		if sizes := [4]int{len(in.Nodes), len(in.Fibers), len(in.Links), len(in.Groups)}; sizes != c.sizes {
			t.Errorf("%s has sizes %v, want %v", c.instance, sizes, c.sizes)
		}
		file, err := Source{}.readMapping(shared.Path(t, "files", c.mapping), in)
		if err == nil {
			_, err = certificate.Resolve(in, file.routes)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestRoedunetMeetsItsFibers(t *testing.T) {
	src := Source{Physical: shared.Path(t, "files", "topology-zoo", "RoedunetFibre.gml"), Logical: shared.Path(t, "files", "topology-zoo", "Roedunet.gml")}
	src.DropExternal = true
	if in, _, err := Load(src); err != nil || len(in.Routers) != 40 {
		t.Errorf("want 40 routers; the error is %v", err)
	}
}
