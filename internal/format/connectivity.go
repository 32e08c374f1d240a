package format

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
)

// edgeConnectivity returns the fewest edges whose loss splits a connected graph.
func edgeConnectivity(ctx context.Context, nodes int, edges []graph.Edge[int32]) int {
	edgesAt := graph.Group(nodes, func(put func(int32, int)) {
		for i, edge := range edges {
			put(edge.A, i)
			put(edge.B, i)
		}
	})
	least := len(slices.MinFunc(edgesAt, func(a, b []int) int { return len(a) - len(b) }))
	if least < 2 {
		return least
	}
	// Flows take quadratic time on long rings, which this settles in linear time.
	if hasBridge(edges, edgesAt) {
		return 1
	}
	all := make([]int32, nodes)
	for i := range all {
		all[i] = int32(i)
	}
	for least > 2 {
		cut := graph.SmallCut(ctx, nodes, edges, all, least-1)
		if cut == nil {
			break
		}
		least = len(cut.Edges)
	}
	return least
}

// hasBridge looks for a depth-first subtree that no other edge leaves.
func hasBridge(edges []graph.Edge[int32], edgesAt [][]int) bool {
	type visit struct {
		node       int32
		via, tried int
	}
	depth, reach := make([]int, len(edgesAt)), make([]int, len(edgesAt))
	depth[0], reach[0] = 1, 1
	for path := []visit{{via: -1}}; ; {
		top := &path[len(path)-1]
		if top.tried == len(edgesAt[top.node]) {
			if len(path) == 1 || reach[top.node] == depth[top.node] {
				return len(path) > 1
			}
			parent := path[len(path)-2].node
			reach[parent], path = min(reach[parent], reach[top.node]), path[:len(path)-1]
			continue
		}
		via := edgesAt[top.node][top.tried]
		top.tried++
		switch next := edges[via].A + edges[via].B - top.node; {
		case via == top.via:
		case depth[next] > 0:
			reach[top.node] = min(reach[top.node], depth[next])
		default:
			depth[next], reach[next] = len(path)+1, len(path)+1
			path = append(path, visit{node: next, via: via})
		}
	}
}
