package reach_test

import (
	"context"
	"fmt"
	"log"

	"github.com/shoalgraph/shoal/kernels/reach"
)

func ExampleSizes() {
	// Node 2 writes to 3 too early to pass on anything from 0 or 1.
	events := []reach.Event{
		{Source: 0, Target: 1, Time: 1},
		{Source: 1, Target: 2, Time: 2},
		{Source: 2, Target: 3, Time: 2},
	}
	sizes, err := reach.Sizes(context.Background(), events, reach.Options{Delta: 10})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range sizes {
		fmt.Println("node", s.Node, "size", s.Size)
	}
	// Output:
	// node 0 size 3
	// node 1 size 2
	// node 2 size 2
}
