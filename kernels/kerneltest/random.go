package kerneltest

import (
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// Rand returns a seeded generator.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// Shuffled returns a copy of items in random order.
func Shuffled[T any](rng *rand.Rand, items []T) []T {
	items = slices.Clone(items)
	rng.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

// Graph builds a graph that must be valid.
func Graph(t testing.TB, n int, edges []graph.Edge) graph.Graph {
	t.Helper()
	g, err := graph.New(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// RandomGraph links each pair of n nodes with probability p and a weight in [0.5, 1.5).
func RandomGraph(t testing.TB, rng *rand.Rand, n int, p float64) graph.Graph {
	t.Helper()
	var edges []graph.Edge
	for u := range int32(n) {
		for v := range u {
			if rng.Float64() < p {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 0.5 + rng.Float64()})
			}
		}
	}
	return Graph(t, n, edges)
}

// Days turns synthetic days into snapshots, and also returns their true groups.
func Days(t testing.TB, days iter.Seq2[int, synth.Day]) (snapshots []graph.Snapshot, truth []partition.Partition) {
	t.Helper()
	for _, day := range days {
		nodes := len(day.Groups)
		snapshots = append(snapshots, graph.Snapshot{Names: synth.Names(nodes), Graph: Graph(t, nodes, day.Edges)})
		truth = append(truth, day.Groups)
	}
	return snapshots, truth
}

// Planted is one day of groups of 50, in which a node has 16 links and a fifth of them leave its group.
func Planted(t testing.TB, nodes int) graph.Snapshot {
	t.Helper()
	snapshots, _ := Days(t, synth.Planted{Nodes: nodes, GroupSize: 50, Degree: 16, Mixing: 0.2, Seed: 1}.Days(1))
	return snapshots[0]
}
