package diffusion_test

import (
	"context"
	"fmt"

	"github.com/shoalgraph/shoal/kernels/diffusion"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/indices/historytest"
)

func ExampleMaximise() {
	// Node x changes cluster at every step, so its attempts always succeed. The
	// others never move, and pass nothing on.
	h, err := historytest.Drawn("axb cd ef", "ab cxd ef", "ab cd exf", "axb cd ef")
	if err != nil {
		fmt.Println(err)
		return
	}
	r, err := diffusion.Maximise(context.Background(), h, diffusion.Options{
		Seeds: 1, Given: []string{"a"}, Trials: 100, MinActivity: 2, Events: events.Options{Kappa: 0.5, MinSize: 2},
	})
	for _, plan := range r.Plans[3:] {
		fmt.Println(plan.Strategy, plan.Seeds, plan.Spreads[0].Mean)
	}
	fmt.Println(err)
	// Output:
	// greedy [x] [3 5]
	// given [a] [1 1]
	// <nil>
}
