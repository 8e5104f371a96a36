package ingest_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/schemas"
)

type discard struct{ result }

func (*discard) Interaction(_, _ []byte, _, _ schemas.Time, _ float64) error { return nil }

var logFormats = map[string]func(u, v int, t schemas.Time) string{
	"numbers": func(u, v int, t schemas.Time) string { return fmt.Sprintf("%d %d %d\n", u, v, t/1e9) },
	"dates":   func(u, v int, t schemas.Time) string { return fmt.Sprintf("n%d,n%d,%s\n", u, v, t) },
}

// logReader returns a function that reads a random log.
func logReader(t testing.TB, format string, rows int) func() {
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	for i := range rows {
		text.WriteString(logFormats[format](random.IntN(50000), random.IntN(50000), schemas.Time(1.7e9+i)*1e9))
	}
	f, o := file(text.String()), options()
	layout, err := ingest.Detect(t.Context(), f, o, nil)
	check(t, err)
	return func() {
		_, err := ingest.Read(t.Context(), f, layout, o, &discard{})
		check(t, err)
	}
}

func TestNoAllocationPerRow(t *testing.T) {
	for format := range logFormats {
		if allocations := testing.AllocsPerRun(1, logReader(t, format, 50000)); allocations > 500 {
			t.Errorf("50000 rows of %s took %v allocations", format, allocations)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	const rows = 1_000_000
	for format := range logFormats {
		b.Run(format, func(b *testing.B) {
			read := logReader(b, format, rows)
			b.ReportAllocs()
			for b.Loop() {
				read()
			}
			b.ReportMetric(float64(b.N)*rows/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
