package drsfit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/reach"
)

func TestComparisonsMatchThoseOfTheRawSamples(t *testing.T) {
	for seed := range uint64(100) {
		rng := kerneltest.Rand(seed)
		draw := func() ([]float64, Histogram) {
			values, sizes := make([]float64, 1+rng.IntN(80)), []reach.Size{}
			for i := range values {
				sizes = append(sizes, reach.Size{Size: 2 + rng.Int32N(20)})
				values[i] = float64(sizes[i].Size)
			}
			slices.Sort(values)
			return values, Tally(sizes)
		}
		x, a := draw()
		y, b := draw()
		if got, want := KS(a, b), stat.KolmogorovSmirnov(x, nil, y, nil); math.Abs(got-want) > 1e-12 {
			t.Fatalf("seed %d: KS is %v, want %v", seed, got, want)
		}
		var want []QuantilePair
		for p := 0.125; p < 1; p += 0.125 {
			want = append(want, QuantilePair{p, int64(stat.Quantile(p, stat.Empirical, x, nil)), int64(stat.Quantile(p, stat.Empirical, y, nil))})
		}
		if got := QuantilePairs(a, b, 7); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestComparisonsWithNothing(t *testing.T) {
	h := Histogram{{2, 5}}
	if KS(nil, nil) != 0 || KS(h, nil) != 1 || QuantilePairs(nil, h, 9) != nil {
		t.Errorf("got %v, %v and %v", KS(nil, nil), KS(h, nil), QuantilePairs(nil, h, 9))
	}
}

func TestNewHistogramAddsUp(t *testing.T) {
	got, err := NewHistogram([]Bin{{5, 1}, {2, 3}, {9, 0}, {5, 2}})
	if want := (Histogram{{2, 3}, {5, 3}}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
