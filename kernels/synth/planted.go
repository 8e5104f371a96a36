// Package synth makes networks whose groups are known, for tests and benchmarks.
package synth

import (
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// Planted describes equal groups whose members drift from day to day.
type Planted struct {
	Nodes, GroupSize int
	Degree           int     // interactions per node per day
	Mixing           float64 // share of interactions whose partner is any node
	Drift            float64 // share of nodes that draw a new group each day
	Seed             uint64
}

// Day is one day of a planted network.
type Day struct {
	Edges  []graph.Edge // one for each interaction, with weight 1
	Groups partition.Partition
}

// Days yields the first count days. A longer run starts with the days of a
// shorter one. It yields nothing for fewer than two nodes.
func (p Planted) Days(count int) iter.Seq2[int, Day] {
	return func(yield func(int, Day) bool) {
		rng := rand.New(rand.NewPCG(p.Seed, 0))
		groups := max(p.Nodes/max(p.GroupSize, 1), 1)
		labels := make([]int, max(p.Nodes, 0))
		for u := range labels {
			labels[u] = u % groups
		}
		for t := 0; t < count && p.Nodes >= 2; t++ {
			if !yield(t, p.day(rng, partition.FromLabels(labels))) {
				return
			}
			for u := range labels {
				if rng.Float64() < p.Drift {
					labels[u] = rng.IntN(groups)
				}
			}
		}
	}
}

func (p Planted) day(rng *rand.Rand, groups partition.Partition) Day {
	members := groups.Members()
	edges := make([]graph.Edge, max(p.Nodes*p.Degree/2, 0))
	for i := range edges {
		u := rng.Int32N(int32(p.Nodes))
		mates := members[groups[u]]
		anyone := rng.Float64() < p.Mixing || len(mates) < 2
		v := u
		for v == u {
			if anyone {
				v = rng.Int32N(int32(p.Nodes))
			} else {
				v = mates[rng.IntN(len(mates))]
			}
		}
		edges[i] = graph.Edge{U: u, V: v, Weight: 1}
	}
	return Day{edges, groups}
}

// Names returns n node names that sort in the order of their numbers.
func Names(n int) []string {
	width := len(fmt.Sprint(max(n-1, 0)))
	names := make([]string, n)
	for u := range names {
		names[u] = fmt.Sprintf("n%0*d", width, u)
	}
	return names
}
