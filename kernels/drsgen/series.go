package drsgen

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Series is a sequence of values that come in runs of high and low. Each is read
// from Quantiles by a normal score, of whose variance the share Slow changes
// slowly, keeping the share Persistence from one value to the next.
type Series struct {
	Quantiles   Profile `json:"quantiles" yaml:"quantiles,flow"`
	Slow        float64 `json:"slow" yaml:"slow"`
	Persistence float64 `json:"persistence" yaml:"persistence"`
}

// fitSeries matches the rank correlation of values at a short and a long lag,
// which is Slow·Persistence^lag.
func fitSeries(values []float64) Series {
	const lag = 32
	sorted := slices.Clone(values)
	s := Series{Quantiles: newProfile(sorted)}
	ranks := make([]float64, len(values))
	for i, v := range values {
		below, _ := slices.BinarySearch(sorted, v)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		ranks[i] = float64(below + upTo)
	}
	if near := autocorrelation(ranks, 1); near > 0 {
		s.Persistence = rounded(min(maxPersistence, max(near, math.Pow(autocorrelation(ranks, lag)/near, 1.0/(lag-1)))))
		s.Slow = rounded(min(1, near/s.Persistence))
	}
	return s
}

// autocorrelation is kept in [0, maxPersistence], and is 0 where values cannot tell.
func autocorrelation(values []float64, lag int) float64 {
	if len(values) < lag+3 {
		return 0
	}
	r := stat.Correlation(values[:len(values)-lag], values[lag:], nil)
	if math.IsNaN(r) {
		return 0
	}
	return min(max(r, 0), maxPersistence)
}

// sampler returns a function that draws the next value.
func (s Series) sampler(rng *rand.Rand) func() float64 {
	slow := drift(s.Persistence, rng)
	return func() float64 {
		score := math.Sqrt(s.Slow)*slow() + math.Sqrt(1-s.Slow)*rng.NormFloat64()
		return s.Quantiles.at(distuv.UnitNormal.CDF(score))
	}
}

// drift returns a function that steps a standard normal autoregressive process.
func drift(persistence float64, rng *rand.Rand) func() float64 {
	x := rng.NormFloat64()
	return func() float64 {
		x = persistence*x + math.Sqrt(1-persistence*persistence)*rng.NormFloat64()
		return x
	}
}

func (s Series) validate(key string, least float64) error {
	return cmp.Or(
		s.Quantiles.validate(key+".quantiles", least),
		inRange(key+".slow", s.Slow, 0, 1),
		inRange(key+".persistence", s.Persistence, 0, maxPersistence),
	)
}
