package adaptive_test

import (
	"context"
	"fmt"
	"log"

	"github.com/shoalgraph/shoal/kernels/adaptive"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// Four noisy groups that never change earn the longest memory.
func ExampleStep() {
	network := synth.Migration{Nodes: 128, Groups: 4, Degree: 16, Outside: 6, Seed: 1}
	var state *adaptive.State
	for t, day := range network.Days(3) {
		g, err := graph.New(network.Nodes, day.Edges)
		if err != nil {
			log.Fatal(err)
		}
		snapshot := graph.Snapshot{Names: synth.Names(network.Nodes), Graph: g}
		result, err := adaptive.Step(context.Background(), state, snapshot, adaptive.Options{Resolution: 1})
		if err != nil {
			log.Fatal(err)
		}
		state = &result.State
		fmt.Println("step", t, "beta", result.Beta, "communities", result.Partition.Count())
	}
	// Output:
	// step 0 beta 0 communities 4
	// step 1 beta 0.9 communities 4
	// step 2 beta 0.9 communities 4
}
