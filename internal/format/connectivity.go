package format

import (
	"context"

	"github.com/ksmart/ksmart/internal/graph"
)

// maxByFlow is the connectivity up to which flows are used. They take time in
// proportion to it, but are not slowed by large regular graphs, as merging is.
const maxByFlow = 16

// bundle is all the edges between two nodes.
type bundle struct {
	ends [2]int32
	size int
}

// edgeConnectivity returns the fewest edges whose loss splits a connected graph.
// As in Nagamochi and Ibaraki's method, each round notes the least degree and
// then merges nodes in ways that keep some smaller cut, if there is one.
func edgeConnectivity(ctx context.Context, nodes int, edges []bundle) int {
	if nodes < 2 {
		return 0
	}
	least := len(edges)
	single := edges
	nodes, edges = contract(graph.NewSets[int32](nodes), edges)
	original := nodes
	for nodes > 1 && least > 1 && ctx.Err() == nil {
		degree := make([]int, nodes)
		for _, edge := range edges {
			degree[edge.ends[0]] += edge.size
			degree[edge.ends[1]] += edge.size
		}
		for _, d := range degree {
			least = min(least, d)
		}
		if least <= maxByFlow {
			return connectivityByFlow(ctx, original, single, least)
		}
		merged := graph.NewSets[int32](nodes)
		mergeWellConnected(merged, edges, least)
		mergeLeaning(merged, edges, degree)
		nodes, edges = contract(merged, edges)
	}
	return least
}

// connectivityByFlow looks for ever smaller cuts than one that is known.
func connectivityByFlow(ctx context.Context, nodes int, single []bundle, known int) int {
	edges := make([]graph.Edge[int32], len(single))
	for i, edge := range single {
		edges[i] = graph.Edge[int32]{A: edge.ends[0], B: edge.ends[1]}
	}
	for known > 1 {
		cut := graph.SmallCut(ctx, nodes, edges, graph.NewSets[int32](nodes), known-1)
		if cut == nil {
			break
		}
		known = len(cut.Edges)
	}
	return known
}

// mergeWellConnected visits next the node with the most edges to those visited.
// Once a node has that many, as many disjoint paths join it to the latest one.
func mergeWellConnected(merged graph.Sets[int32], edges []bundle, enough int) {
	edgesAt := graph.Group(len(merged), func(put func(int32, bundle)) {
		for _, edge := range edges {
			put(edge.ends[0], edge)
			put(edge.ends[1], edge)
		}
	})
	attached, visited := make([]int, len(merged)), make([]bool, len(merged))
	var waiting graph.Heap[int64, int32]
	for waiting.Push(0, 0); waiting.Len() > 0; {
		_, node := waiting.Pop()
		if visited[node] {
			continue
		}
		visited[node] = true
		for _, edge := range edgesAt[node] {
			next := edge.ends[0] + edge.ends[1] - node
			if visited[next] {
				continue
			}
			attached[next] += edge.size
			if attached[next] >= enough {
				merged.Join(node, next)
			}
			waiting.Push(-int64(attached[next]), next)
		}
	}
}

// mergeLeaning merges a node into a neighbor that has half of its edges, since
// moving it to that side enlarges no cut. This halves a long ring in each round.
func mergeLeaning(merged graph.Sets[int32], edges []bundle, degree []int) {
	paired := make([]bool, len(merged))
	for _, edge := range edges {
		if a, b := edge.ends[0], edge.ends[1]; !paired[a] && !paired[b] && 2*edge.size >= min(degree[a], degree[b]) {
			paired[a], paired[b] = true, true
			merged.Join(a, b)
		}
	}
}

// contract numbers the sets from 0 and bundles the edges between them.
func contract(merged graph.Sets[int32], edges []bundle) (nodes int, between []bundle) {
	number := make([]int32, len(merged))
	for node := range int32(len(merged)) {
		if merged.Find(node) == node {
			number[node] = int32(nodes)
			nodes++
		}
	}
	index := make(map[[2]int32]int, len(edges))
	for _, edge := range edges {
		a, b := number[merged.Find(edge.ends[0])], number[merged.Find(edge.ends[1])]
		ends := [2]int32{min(a, b), max(a, b)}
		if i, known := index[ends]; known {
			between[i].size += edge.size
		} else if a != b {
			index[ends] = len(between)
			between = append(between, bundle{ends, edge.size})
		}
	}
	return nodes, between
}
