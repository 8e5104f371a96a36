package synth

import (
	"iter"
	"math/rand/v2"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// Migration describes groups that start equal and trade a few members at each
// step. Every pair of nodes is linked independently and afresh at each step, so
// a step takes time quadratic in Nodes.
type Migration struct {
	Nodes, Groups int
	Degree        float64 // a node's mean number of links while groups are equal
	Outside       float64 // how many of those go to other groups
	Leavers       int     // members that leave each group, for any other, at each step
	Seed          uint64
}

// FacetNetBenchmark is the test network of Lin et al., "FacetNet: a framework
// for analyzing communities and their evolutions in dynamic networks" (2008),
// with z links from a node to other groups. The paper runs it for 10 steps.
func FacetNetBenchmark(z float64, seed uint64) Migration {
	return Migration{Nodes: 128, Groups: 4, Degree: 16, Outside: z, Leavers: 3, Seed: seed}
}

// Days yields the first count steps. A longer run starts with the steps of a
// shorter one. It needs two groups of two nodes, and yields nothing with fewer.
func (m Migration) Days(count int) iter.Seq2[int, Day] {
	return func(yield func(int, Day) bool) {
		if m.Groups < 2 || m.Nodes < 2*m.Groups {
			return
		}
		rng := rand.New(rand.NewPCG(m.Seed, 0))
		labels := make([]int, m.Nodes)
		for u := range labels {
			labels[u] = u % m.Groups
		}
		for t := 0; t < count && yield(t, m.day(rng, labels)); t++ {
			left := make([]int, m.Groups)
			for _, u := range rng.Perm(m.Nodes) {
				if from := labels[u]; left[from] < m.Leavers {
					left[from]++
					labels[u] = (from + 1 + rng.IntN(m.Groups-1)) % m.Groups
				}
			}
		}
	}
}

func (m Migration) day(rng *rand.Rand, labels []int) Day {
	size := float64(m.Nodes) / float64(m.Groups)
	inside, between := (m.Degree-m.Outside)/(size-1), m.Outside/(float64(m.Nodes)-size)
	var edges []graph.Edge
	for u := range labels {
		for v := u + 1; v < len(labels); v++ {
			chance := between
			if labels[u] == labels[v] {
				chance = inside
			}
			if rng.Float64() < chance {
				edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: 1})
			}
		}
	}
	return Day{edges, partition.FromLabels(labels)}
}
