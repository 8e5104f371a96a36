// Package historytest gives tests histories of clustered snapshots.
package historytest

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// Events are the usual thresholds.
var Events = events.Options{Kappa: 0.5, MinSize: 2}

// Random draws a history in which nodes come and go and clusters drift. Edges
// ignore the clusters, and have small whole weights so that they often tie.
func Random(t testing.TB, rng *rand.Rand, nodes, length int) indices.Steps {
	t.Helper()
	var (
		h        indices.Steps
		groups   = 1 + nodes/4 + rng.IntN(1+nodes/4)
		labels   = make([]int, nodes)
		presence = 0.5 + rng.Float64()/2
	)
	for range length {
		var (
			names   []string
			present []int
		)
		for u, name := range synth.Names(nodes) {
			if len(h) == 0 || rng.Float64() < 0.3 {
				labels[u] = rng.IntN(groups)
			}
			if rng.Float64() < presence {
				names, present = append(names, name), append(present, labels[u])
			}
		}
		edges := kerneltest.RandomGraph(t, rng, len(names), 2.5/float64(nodes)).Edges()
		for i := range edges {
			edges[i].Weight = float64(1 + rng.IntN(3))
		}
		h = append(h, Step(t, names, edges, present))
	}
	return h
}

// Step builds a snapshot whose clusters are the nodes of equal label.
func Step[L comparable](t testing.TB, names []string, edges []graph.Edge, labels []L) indices.Step {
	t.Helper()
	return indices.Step{
		Snapshot: graph.Snapshot{Names: names, Graph: kerneltest.Graph(t, len(names), edges)},
		Clusters: partition.FromLabels(labels),
	}
}

// Planted returns days of a planted network, clustered by its true groups.
func Planted(t testing.TB, p synth.Planted, days int) indices.Steps {
	t.Helper()
	var h indices.Steps
	names := synth.Names(p.Nodes)
	for _, day := range p.Days(days) {
		h = append(h, Step(t, names, day.Edges, day.Groups))
	}
	return h
}

// Drawn builds one snapshot from each string. A letter is a node, a word is a
// cluster, and letters side by side are linked.
func Drawn(snapshots ...string) (indices.Steps, error) {
	var h indices.Steps
	for _, text := range snapshots {
		names := slices.Compact(slices.Sorted(strings.SplitSeq(strings.ReplaceAll(text, " ", ""), "")))
		at := func(letter byte) int32 { return int32(slices.Index(names, string(letter))) }
		labels := make([]int, len(names))
		var edges []graph.Edge
		for label, word := range strings.Fields(text) {
			for i := range len(word) {
				labels[at(word[i])] = label
				if i > 0 {
					edges = append(edges, graph.Edge{U: at(word[i-1]), V: at(word[i]), Weight: 1})
				}
			}
		}
		g, err := graph.New(len(names), edges)
		if err != nil {
			return nil, err
		}
		h = append(h, indices.Step{Snapshot: graph.Snapshot{Names: names, Graph: g}, Clusters: partition.FromLabels(labels)})
	}
	return h, nil
}

// Nodes returns the indices at the end of h.
func Nodes(t testing.TB, h indices.Steps, minActivity int) []indices.Node {
	t.Helper()
	var nodes []indices.Node
	err := indices.Replay(t.Context(), h, Events, indices.Options{MinActivity: minActivity}, func(step int, _ indices.Step, a *indices.Accumulator) error {
		if step == len(h)-1 {
			nodes = a.Nodes()
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return nodes
}

// Links yields each edge of a snapshot by name, in both directions, with its weight.
func Links(s indices.Step) iter.Seq2[[2]string, float64] {
	return func(yield func([2]string, float64) bool) {
		for _, e := range s.Edges() {
			if u, v := s.Names[e.U], s.Names[e.V]; !yield([2]string{u, v}, e.Weight) || !yield([2]string{v, u}, e.Weight) {
				return
			}
		}
	}
}
