package drsfit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/reach"
)

// dgxSums adds up the weights of the sizes from 2, straight from the definition.
func dgxSums(mu, sigma float64) []float64 {
	sums := make([]float64, 300_000)
	for k := 2; k < len(sums); k++ {
		z := (math.Log(float64(k)) - mu) / sigma
		sums[k] = sums[k-1] + math.Exp(-z*z/2)/float64(k)
	}
	floats.Scale(1/sums[len(sums)-1], sums)
	return sums
}

func sample(sums []float64, n int) Histogram {
	rng, sizes := kerneltest.Rand(1), make([]reach.Size, n)
	for i := range sizes {
		k, _ := slices.BinarySearch(sums, rng.Float64())
		sizes[i].Size = int32(k)
	}
	return Tally(sizes)
}

func mustDGX(t *testing.T, h Histogram) DGX {
	t.Helper()
	fit, err := FitDGX(t.Context(), h)
	if err != nil || fit.Absent != "" {
		t.Fatalf("no fit: %v %s", err, fit.Absent)
	}
	return fit
}

func TestDGXRecoversParameters(t *testing.T) {
	for _, c := range []struct{ mu, sigma, muError float64 }{{1.1, 0.99, 0.02}, {0, 1.88, 0.05}, {-7.67, 3.03, 0.8}, {-12, 2.5, 2}, {6.3, 0.4, 0.01}} {
		h := sample(dgxSums(c.mu, c.sigma), 1_000_000)
		fit := mustDGX(t, h)
		if math.Abs(fit.Mu-c.mu) > c.muError || math.Abs(fit.Sigma/c.sigma-1) > 0.08 || fit.KS > 0.002 || fit.AtBound {
			t.Errorf("%+v gave %+v", c, fit)
		}
	}
}

func TestDGXGoodnessMatchesDefinition(t *testing.T) {
	h := Histogram{{3, 40}, {4, 10}, {30, 70}, {600, 9}}
	fit := mustDGX(t, h)
	sums := dgxSums(fit.Mu, fit.Sigma)
	var likelihood, distance, share float64
	for k := 2; k < 1000; k++ {
		if i := slices.IndexFunc(h, func(b Bin) bool { return b.Size == int64(k) }); i >= 0 {
			likelihood += float64(h[i].Count) * math.Log(sums[k]-sums[k-1])
			share += float64(h[i].Count) / float64(h.Total())
		}
		distance = max(distance, math.Abs(share-sums[k]))
	}
	if math.Abs(fit.LogLikelihood-likelihood) > 1e-3 || math.Abs(fit.KS-distance) > 1e-5 {
		t.Errorf("got %+v, want likelihood %v and KS %v", fit, likelihood, distance)
	}
}

func TestDGXStopsAtItsBoundOnAHeavyTail(t *testing.T) {
	if fit := mustDGX(t, Histogram{{2, 1000}, {3, 100}, {5000, 30}}); !fit.AtBound || fit.Sigma != MaxDGXSigma || !(fit.Mu < -100) {
		t.Errorf("got %+v", fit)
	}
}

func TestCurveRecoversParameters(t *testing.T) {
	rng := kerneltest.Rand(2)
	for _, want := range []Curve{{Amplitude: 3e5, Mu: 15, Sigma: 3}, {Amplitude: 40, Mu: -6, Sigma: 4}} {
		var points []Point
		for delta := time.Millisecond; delta < 1000*time.Hour; delta *= 2 {
			x := delta.Seconds()
			b := want.Amplitude / (x * want.Sigma * math.Sqrt(2*math.Pi)) * math.Exp(-math.Pow(math.Log(x)-want.Mu, 2)/(2*want.Sigma*want.Sigma))
			if math.Abs(want.At(delta)/b-1) > 1e-9 {
				t.Fatalf("At(%v) is %v, want %v", delta, want.At(delta), b)
			}
			points = append(points, Point{delta, b * math.Exp(0.01*rng.NormFloat64())})
		}
		got := FitCurve(points)
		if math.Abs(got.Mu-want.Mu) > 0.1 || math.Abs(got.Sigma-want.Sigma) > 0.02 || math.Abs(got.Amplitude/want.Amplitude-1) > 0.05 || got.R2 < 0.99 || got.AtBound {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestCurveStopsAtItsBoundWhenSlopesBendUpwards(t *testing.T) {
	got := FitCurve([]Point{{time.Minute, 4}, {time.Hour, 1.9}, {60 * time.Hour, 1}})
	if !got.AtBound || math.Abs(got.At(time.Hour)-2) > 0.05 {
		t.Errorf("got %+v, which is %v at an hour", got, got.At(time.Hour))
	}
}

func TestTooLittleDataGivesAReasonAndNoNumber(t *testing.T) {
	for _, h := range []Histogram{nil, {{2, 900}, {3, 50}}, {{2, 1}, {3, 1}, {4, 1}}} {
		dgx, err := FitDGX(t.Context(), h)
		slope := FitSlope(h)
		if err != nil || dgx.Absent == "" || dgx != (DGX{Absent: dgx.Absent}) || slope != (Slope{Absent: dgx.Absent}) {
			t.Errorf("%v gave %+v, %+v and %v", h, slope, dgx, err)
		}
	}
	if c := FitCurve([]Point{{1, 2}, {1, 3}, {2, 1}, {3, -1}, {4, math.NaN()}}); c.Absent == "" || c != (Curve{Absent: c.Absent}) {
		t.Errorf("got %+v", c)
	}
}

func TestConform(t *testing.T) {
	bins := sample(dgxSums(1, 1), 1000)
	fit := func(ctx context.Context, bins []Bin) (DGX, error) {
		h, err := NewHistogram(bins)
		if err != nil {
			return DGX{}, err
		}
		return FitDGX(ctx, h)
	}
	only := func(bins ...Bin) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := fit(ctx, bins)
			return err
		}
	}
	kerneltest.Conform(t, kerneltest.Kernel[DGX]{
		Run: func(ctx context.Context, _ int, order *rand.Rand) (DGX, error) {
			return fit(ctx, kerneltest.Shuffled(order, bins))
		},
		Empty: only(),
		Bad:   map[string]func(context.Context) error{"size 1": only(Bin{1, 1}), "negative count": only(Bin{2, -1})},
	})
}
