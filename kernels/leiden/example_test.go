package leiden_test

import (
	"context"
	"fmt"
	"log"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/leiden"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// Two triangles joined by one edge, and a node on its own.
func ExampleCluster() {
	var edges []graph.Edge
	for _, pair := range [][2]int32{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}} {
		edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: 1})
	}
	g, err := graph.New(7, edges)
	if err != nil {
		log.Fatal(err)
	}
	p, err := leiden.Cluster(context.Background(), g, leiden.Options{Resolution: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.3f\n", p.Members(), partition.Modularity(g, p))
	// Output: [[0 1 2] [3 4 5] [6]] 0.357
}
