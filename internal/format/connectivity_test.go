package format

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestEdgeConnectivityIsTheSmallestCut(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		nodes := rapid.IntRange(2, 9).Draw(rt, "nodes")
		edges := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, nodes-1), 2, 2), 3*nodes, 60).Draw(rt, "edges")
		if rapid.Bool().Draw(rt, "clustered") { // or the smallest cut is nearly always at one node
			half := nodes / 2
			for _, edge := range edges[min(len(edges), 3):] {
				if edge[0] < half {
					edge[1] %= half
				} else {
					edge[1] = half + edge[1]%(nodes-half)
				}
			}
		}
		file := "graph ["
		for node := range nodes {
			file += fmt.Sprintf(" node [ id %d ]", node)
		}
		for _, edge := range edges {
			file += fmt.Sprintf(" edge [ source %d target %d ]", edge[0], edge[1])
		}
		smallest := len(edges)
		for side := 1; side < 1<<(nodes-1); side++ {
			crossing := 0
			for _, edge := range edges {
				crossing += (side>>edge[0] ^ side>>edge[1]) & 1
			}
			smallest = min(smallest, crossing)
		}
		summary, err := Summarize(t.Context(), Source{Instance: "-", KeepTwins: true, Stdin: strings.NewReader(file + " ]")})
		if err != nil || summary.EdgeConnectivity != smallest || (summary.Components > 1) != (smallest == 0) {
			rt.Fatalf("got %+v (%v), want connectivity %d", summary, err, smallest)
		}
	})
}
