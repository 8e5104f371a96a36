package drsfit_test

import (
	"fmt"

	"github.com/shoalgraph/shoal/kernels/drsfit"
)

func ExampleFitSlope() {
	h := drsfit.Histogram{{Size: 2, Count: 160}, {Size: 4, Count: 40}, {Size: 8, Count: 10}}
	slope := drsfit.FitSlope(h)
	fmt.Printf("b = %.2f, R² = %.2f\n", slope.B, slope.R2)
	fmt.Println(drsfit.FitSlope(h[:2]).Absent)
	// Output:
	// b = 2.00, R² = 1.00
	// needs 3 distinct sizes, has 2
}
