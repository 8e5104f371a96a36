package cache_test

import (
	"fmt"

	"github.com/shoalgraph/shoal/kernels/internal/cache"
)

func ExamplePrefetch() {
	rows, total := [][]int{{1, 2}, nil, {3}, make([]int, 1000)}, 0
	for i, row := range rows {
		cache.Prefetch(rows[min(i+1, len(rows)-1)])
		for _, n := range row {
			total += n
		}
	}
	fmt.Println(total)
	// Output: 6
}
