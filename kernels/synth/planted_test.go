package synth_test

import (
	"fmt"

	"github.com/shoalgraph/shoal/kernels/synth"
)

func ExamplePlanted() {
	for t, day := range (synth.Planted{Nodes: 100, GroupSize: 25, Degree: 8}).Days(2) {
		across := 0
		for _, e := range day.Edges {
			if day.Groups[e.U] != day.Groups[e.V] {
				across++
			}
		}
		fmt.Println(t, day.Groups.Sizes(), len(day.Edges), across)
	}
	// Output:
	// 0 [25 25 25 25] 400 0
	// 1 [25 25 25 25] 400 0
}
