package indices_test

import (
	"testing"

	"github.com/shoalgraph/shoal/kernels/diffusion"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/indices/historytest"
	"github.com/shoalgraph/shoal/kernels/links"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// BenchmarkStages runs the three kernels that read a history on each shape that
// could make them slow.
func BenchmarkStages(b *testing.B) {
	planted := func(nodes, groupSize, degree, days int) func(*testing.B) indices.Steps {
		p := synth.Planted{Nodes: nodes, GroupSize: groupSize, Degree: degree, Mixing: 0.2, Drift: 0.05, Seed: 1}
		return func(b *testing.B) indices.Steps { return historytest.Planted(b, p, days) }
	}
	for _, shape := range []struct {
		name string
		make func(*testing.B) indices.Steps
	}{
		{"planted10k", planted(10_000, 50, 16, 10)},
		{"planted100k", planted(100_000, 50, 16, 10)},
		{"giantClusters", planted(100_000, 50_000, 4, 10)},
		{"tinySnapshots", planted(30, 5, 2, 10_000)},
		{"star", star},
	} {
		b.Run(shape.name, func(b *testing.B) {
			h := shape.make(b)
			b.Run("indices", func(b *testing.B) {
				for b.Loop() {
					historytest.Nodes(b, h, 2)
				}
			})
			b.Run("links", func(b *testing.B) {
				for b.Loop() {
					o := links.Options{Top: 200, MinActivity: 2, SociabilityThreshold: 0.75, Events: historytest.Events}
					if _, err := links.Predict(b.Context(), h, o); err != nil {
						b.Fatal(err)
					}
				}
			})
			b.Run("diffusion", func(b *testing.B) {
				for b.Loop() {
					o := diffusion.Options{Seeds: 5, Trials: 100, MinActivity: 2, Events: historytest.Events}
					if _, err := diffusion.Maximise(b.Context(), h, o); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}

// star is one hub and one cluster of 100,000 nodes, four times over.
func star(b *testing.B) indices.Steps {
	const nodes = 100_000
	edges := make([]graph.Edge, nodes-1)
	for i := range edges {
		edges[i] = graph.Edge{V: int32(i + 1), Weight: 1}
	}
	s := historytest.Step(b, synth.Names(nodes), edges, make([]int, nodes))
	return indices.Steps{s, s, s, s}
}
