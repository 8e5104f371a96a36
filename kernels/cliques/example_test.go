package cliques_test

import (
	"context"
	"fmt"
	"log"

	"github.com/shoalgraph/shoal/kernels/cliques"
	"github.com/shoalgraph/shoal/kernels/graph"
)

func ExampleFind() {
	// A square with one diagonal, and a tail.
	g, err := graph.New(6, []graph.Edge{
		{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}, {U: 0, V: 2}, {U: 3, V: 4}, {U: 4, V: 5},
	})
	if err != nil {
		log.Fatal(err)
	}
	found, err := cliques.Find(context.Background(), g,
		cliques.Options{Density: 0.8, Isolation: 1, MinSize: 3, Budget: cliques.DefaultBudget})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Sets, found.Complete)
	// Output: [[0 1 2 3]] true
}

func ExampleEvolve() {
	monday := cliques.Family{Names: []string{"a", "b", "x", "y"}, Sets: [][]int32{{0, 1}, {2, 3}}}
	tuesday := cliques.Family{Names: []string{"a", "b", "c"}, Sets: [][]int32{{0, 1, 2}}}
	events, err := cliques.Evolve(context.Background(), monday, tuesday)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range events {
		fmt.Println(e.Kind, e.Set, e.Related)
	}
	// Output:
	// growth 0 [0]
	// extinction 1 []
}
