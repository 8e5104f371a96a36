// Package graph holds the flat graph type that the other kernels share.
package graph

import (
	"cmp"
	"math"
	"slices"
)

// Edge links two distinct nodes with a finite weight of at least zero.
type Edge struct {
	U, V   int32
	Weight float64
}

// Graph is a simple undirected weighted graph in compressed sparse rows.
// Node u's neighbours are Targets[Offsets[u]:Offsets[u+1]], ascending, and
// every edge is stored in both directions. The zero value has no nodes.
// Kernels never modify a Graph that they are given.
type Graph struct {
	Offsets []int
	Targets []int32
	Weights []float64
}

// New builds a graph on nodes 0 to n-1. Repeated edges add up, in order of
// weight, so the order of edges never changes the result.
func New(n int, edges []Edge) (Graph, error) {
	if n < 0 || n > math.MaxInt32 {
		return Graph{}, Invalid("a graph cannot have %d nodes", n)
	}
	for _, e := range edges {
		if e.U == e.V || min(e.U, e.V) < 0 || int(max(e.U, e.V)) >= n {
			return Graph{}, Invalid("edge %d-%d must link two different nodes below %d", e.U, e.V, n)
		}
		if !(e.Weight >= 0) || math.IsInf(e.Weight, 0) {
			return Graph{}, Invalid("edge %d-%d has weight %v; it must be finite and not negative", e.U, e.V, e.Weight)
		}
	}
	edges = Merge(n, edges)
	g := Graph{make([]int, n+1), make([]int32, 2*len(edges)), make([]float64, 2*len(edges))}
	for _, e := range edges {
		g.Offsets[e.U+1]++
		g.Offsets[e.V+1]++
	}
	for u := range n {
		g.Offsets[u+1] += g.Offsets[u]
	}
	next := slices.Clone(g.Offsets)
	for _, e := range edges {
		g.Targets[next[e.U]], g.Weights[next[e.U]] = e.V, e.Weight
		g.Targets[next[e.V]], g.Weights[next[e.V]] = e.U, e.Weight
		next[e.U]++
		next[e.V]++
	}
	return g, nil
}

// Merge returns each pair of nodes once, with U < V and its weights added up
// from the smallest, sorted by U and then V. Every node must be below n.
// The result is edges itself when that is already so.
func Merge(n int, edges []Edge) []Edge {
	if isMerged(edges) {
		return edges
	}
	ends := make([]int, n+1)
	for _, e := range edges {
		ends[min(e.U, e.V)+1]++
	}
	for u := range n {
		ends[u+1] += ends[u]
	}
	sorted := make([]Edge, len(edges))
	for _, e := range edges {
		u := min(e.U, e.V)
		sorted[ends[u]] = Edge{u, max(e.U, e.V), e.Weight}
		ends[u]++
	}
	merged, start := sorted[:0], 0
	for _, end := range ends[:n] {
		row := sorted[start:end]
		start = end
		slices.SortFunc(row, func(a, b Edge) int {
			if a.V != b.V {
				return int(a.V - b.V)
			}
			return cmp.Compare(a.Weight, b.Weight)
		})
		for _, e := range row {
			if last := len(merged) - 1; last >= 0 && merged[last].U == e.U && merged[last].V == e.V {
				merged[last].Weight += e.Weight
			} else {
				merged = append(merged, e)
			}
		}
	}
	return merged
}

func isMerged(edges []Edge) bool {
	last := Edge{U: -1}
	for _, e := range edges {
		if e.U >= e.V || e.U < last.U || e.U == last.U && e.V <= last.V {
			return false
		}
		last = e
	}
	return true
}

// Nodes lists the numbers from 0 to n-1.
func Nodes(n int) []int32 {
	nodes := make([]int32, n)
	for u := range nodes {
		nodes[u] = int32(u)
	}
	return nodes
}

// Order is the number of nodes.
func (g Graph) Order() int { return max(len(g.Offsets)-1, 0) }

// Size is the number of edges.
func (g Graph) Size() int { return len(g.Targets) / 2 }

// Degree is the number of u's neighbours.
func (g Graph) Degree(u int32) int { return g.Offsets[u+1] - g.Offsets[u] }

// Row returns u's neighbours, ascending, and the weights of the edges to them.
func (g Graph) Row(u int32) ([]int32, []float64) {
	lo, hi := g.Offsets[u], g.Offsets[u+1]
	return g.Targets[lo:hi], g.Weights[lo:hi]
}

// Edges lists each edge once, with U < V, sorted by U and then V.
func (g Graph) Edges() []Edge {
	edges := make([]Edge, 0, g.Size())
	for u := range int32(g.Order()) {
		targets, weights := g.Row(u)
		for i, v := range targets {
			if u < v {
				edges = append(edges, Edge{u, v, weights[i]})
			}
		}
	}
	return edges
}
