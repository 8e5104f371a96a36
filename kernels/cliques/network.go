package cliques

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

// maxCounted is the degree past which common neighbours are bounded instead of
// counted, which keeps the preparation linear in the number of edges.
const maxCounted = 128

// network is a graph with the facts about it that the bounds need.
type network struct {
	graph.Graph
	degree     []int32
	maxDegree  int
	components []*component // by node
	// ties lists each node's edges, laid out like Targets, most shared first.
	ties []tie
}

type component struct {
	size, minDegree int
}

// tie describes an edge from one end.
type tie struct {
	shared int32 // no fewer than the neighbours common to both ends
	degree int32 // of the other end
}

func (n *network) neighbours(u int32) []int32 { return n.Targets[n.Offsets[u]:n.Offsets[u+1]] }

func (n *network) tiesOf(u int32) []tie { return n.ties[n.Offsets[u]:n.Offsets[u+1]] }

func newNetwork(ctx context.Context, g graph.Graph, workers int) (*network, error) {
	n := &network{Graph: g, degree: make([]int32, g.Order()), ties: make([]tie, len(g.Targets))}
	for u := range n.degree {
		n.degree[u] = int32(g.Degree(int32(u)))
		n.maxDegree = max(n.maxDegree, int(n.degree[u]))
	}
	n.findComponents()
	marks := make([][]uint8, parallel.Workers(workers))
	err := parallel.For(ctx, workers, g.Order(), func(worker, u int) error {
		if marks[worker] == nil {
			marks[worker] = make([]uint8, g.Order())
		}
		n.countShared(int32(u), marks[worker])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return n, parallel.For(ctx, workers, g.Order(), func(_, u int) error {
		slices.SortFunc(n.tiesOf(int32(u)), func(a, b tie) int { return int(b.shared - a.shared) })
		return nil
	})
}

// countShared fills in both ties of each edge at which u is the end of higher degree.
func (n *network) countShared(u int32, marks []uint8) {
	row := n.neighbours(u)
	for _, v := range row {
		marks[v] = 1
	}
	for i, v := range row {
		if n.degree[v] > n.degree[u] || n.degree[v] == n.degree[u] && v > u {
			continue
		}
		shared := n.degree[v] - 1
		if n.degree[v] <= maxCounted {
			shared = 0
			for _, w := range n.neighbours(v) {
				shared += int32(marks[w])
			}
		}
		back, _ := slices.BinarySearch(n.neighbours(v), u)
		n.tiesOf(u)[i], n.tiesOf(v)[back] = tie{shared, n.degree[v]}, tie{shared, n.degree[u]}
	}
	for _, v := range row {
		marks[v] = 0
	}
}

func (n *network) findComponents() {
	n.components = make([]*component, n.Order())
	var queue []int32
	for start := range n.components {
		if n.components[start] != nil {
			continue
		}
		c := &component{minDegree: n.Order()}
		n.components[start], queue = c, append(queue[:0], int32(start))
		for ; c.size < len(queue); c.size++ {
			u := queue[c.size]
			c.minDegree = min(c.minDegree, int(n.degree[u]))
			for _, v := range n.neighbours(u) {
				if n.components[v] == nil {
					n.components[v], queue = c, append(queue, v)
				}
			}
		}
	}
}
