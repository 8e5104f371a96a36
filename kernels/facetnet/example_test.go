package facetnet_test

import (
	"context"
	"fmt"
	"log"

	"github.com/shoalgraph/shoal/kernels/facetnet"
	"github.com/shoalgraph/shoal/kernels/graph"
)

// Two triangles share the node c, which therefore belongs to both communities.
func ExampleStep() {
	var edges []graph.Edge
	for _, pair := range [][2]int32{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4}, {3, 4}} {
		edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: 1})
	}
	g, err := graph.New(5, edges)
	if err != nil {
		log.Fatal(err)
	}
	snapshot := graph.Snapshot{Names: []string{"a", "b", "c", "d", "e"}, Graph: g}
	result, err := facetnet.Step(context.Background(), nil, snapshot, facetnet.Options{Alpha: 0.8, Communities: facetnet.Auto})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range result.State.Memberships {
		fmt.Printf("%s in %d: %.1f\n", snapshot.Names[m.Node], m.Community, m.Probability)
	}
	// Output:
	// a in 0: 1.0
	// b in 0: 1.0
	// c in 0: 0.5
	// c in 1: 0.5
	// d in 1: 1.0
	// e in 1: 1.0
}
