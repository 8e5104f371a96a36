package timeline_test

import (
	"fmt"
	"testing"

	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/schemas"
)

func BenchmarkSorter(b *testing.B) {
	const nodes, rows = 100_000, 1_000_000
	for _, format := range []string{"n%d", "someone.%d@example.org"} {
		rng, text, ends := kerneltest.Rand(1), []byte{}, []int{0}
		for range 2 * rows {
			text = fmt.Appendf(text, format, rng.IntN(nodes))
			ends = append(ends, len(text))
		}
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				sorter := timeline.NewSorter()
				for i := 0; i < 2*rows; i += 2 {
					at := schemas.Time(rng.IntN(86400))
					if err := sorter.Add(text[ends[i]:ends[i+1]], text[ends[i+1]:ends[i+2]], at, at, 1); err != nil {
						b.Fatal(err)
					}
				}
				if err := sorter.Drain(b.Context(), func(timeline.Chunk) error { return nil }); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
