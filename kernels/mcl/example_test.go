package mcl_test

import (
	"context"
	"fmt"
	"log"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/mcl"
)

func ExampleCluster() {
	g, err := graph.New(6, []graph.Edge{
		{U: 0, V: 1, Weight: 1}, {U: 0, V: 2, Weight: 1}, {U: 1, V: 2, Weight: 1},
		{U: 2, V: 3, Weight: 0.5},
		{U: 3, V: 4, Weight: 1}, {U: 3, V: 5, Weight: 1}, {U: 4, V: 5, Weight: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	clusters, err := mcl.Cluster(context.Background(), g, mcl.Options{Inflation: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(clusters.Members())
	// Output: [[0 1 2] [3 4 5]]
}
