package mcl

import (
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// labelSweeps is how often each node takes its neighbours' commonest label.
const labelSweeps = 4

// neighbourly lists the nodes in rough groups, found by label propagation. Columns
// that are computed in this order mostly read the same others, which then stay in
// the processor's cache. No result depends on it.
func neighbourly(g graph.Graph) []int32 {
	labels, votes := graph.Nodes(g.Order()), make([]int32, g.Order())
	for range labelSweeps {
		for u := range labels {
			targets, _ := g.Row(int32(u))
			best := labels[u]
			for _, v := range targets {
				label := labels[v]
				if votes[label]++; votes[label] > votes[best] {
					best = label
				}
			}
			for _, v := range targets {
				votes[labels[v]] = 0
			}
			labels[u] = best
		}
	}
	return slices.Concat(partition.FromLabels(labels).Members()...)
}
