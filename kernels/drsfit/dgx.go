package drsfit

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
)

// MaxDGXSigma bounds a DGX's Sigma. A tail as heavy as a power law's would send
// it to infinity, and Mu to minus infinity.
const MaxDGXSigma = 100

// DGX is the discrete log-normal distribution of Bi, Faloutsos and Korn, "The DGX
// Distribution for Mining Massive, Skewed Data" (2001), on sizes k of at least 2:
//
//	P(k) ∝ exp(-(ln k - Mu)² / 2Sigma²) / k
type DGX struct {
	Mu, Sigma     float64
	LogLikelihood float64
	KS            float64 // goodness of fit: the largest gap between the fitted and the measured cumulative shares
	AtBound       bool    // Sigma is MaxDGXSigma: all but a power law with exponent 1 - Mu/Sigma²
	Absent        string
}

// FitDGX fits by maximum likelihood. It takes milliseconds, and its only error is ctx's.
func FitDGX(ctx context.Context, h Histogram) (DGX, error) {
	if reason := h.tooSmall(); reason != "" {
		return DGX{Absent: reason}, ctx.Err()
	}
	logs, counts := make([]float64, len(h)), make([]float64, len(h))
	for i, b := range h {
		logs[i], counts[i] = math.Log(float64(b.Size)), float64(b.Count)
	}
	mean, variance := stat.PopMeanVariance(logs, counts)
	const leastBend = 0.5 / (MaxDGXSigma * MaxDGXSigma)
	// The likelihood is concave in tilt and bend, whereas in Mu and Sigma it has a
	// long curved ridge. Both are scaled by the data's spread.
	shapeAt := func(x []float64) shape {
		return shape{mean, x[0] / math.Sqrt(variance), leastBend + x[1]*x[1]/variance}
	}
	cost := func(x []float64) float64 {
		s := shapeAt(x)
		return s.logTails()[2] + s.bend*variance + mean
	}
	best, err := optimize.Minimize(optimize.Problem{Func: cost}, []float64{0, math.Sqrt(0.5)},
		&optimize.Settings{Converger: &optimize.FunctionConverge{Absolute: 1e-13, Iterations: 40}, FuncEvaluations: 5000},
		&optimize.NelderMead{SimplexSize: 0.3})
	if err != nil || best.Status != optimize.FunctionConvergence {
		return DGX{Absent: "the likelihood did not converge"}, ctx.Err()
	}
	s := shapeAt(best.X)
	fit := DGX{Sigma: math.Sqrt(0.5 / s.bend), LogLikelihood: -best.F * floats.Sum(counts), KS: s.distance(h)}
	if s.bend < 1.01*leastBend {
		fit.Sigma, fit.AtBound = MaxDGXSigma, true
	}
	fit.Mu = mean - s.tilt*fit.Sigma*fit.Sigma
	return fit, ctx.Err()
}

// shape weighs size k by exp(-tilt·u - bend·u²)/k, where u = ln k - centre.
type shape struct{ centre, tilt, bend float64 }

// summed is the size from which sums of weights are replaced by integrals.
const summed = 512

// logTails returns, at each k from 2 to summed, the log of the weight of all sizes from k up.
func (s shape) logTails() *[summed + 1]float64 {
	var tails [summed + 1]float64
	tails[summed] = s.logIntegral(summed)
	for k := summed - 1; k >= 2; k-- {
		logK := math.Log(float64(k))
		u := logK - s.centre
		tails[k] = floats.LogSumExp([]float64{tails[k+1], -s.tilt*u - s.bend*u*u - logK})
	}
	return &tails
}

// logIntegral is the log of the integral of the weight from k - ½ up.
func (s shape) logIntegral(k int64) float64 {
	u, root := math.Log(float64(k)-0.5)-s.centre, math.Sqrt(s.bend)
	z := root*u + s.tilt/(2*root)
	if z < 20 {
		return s.tilt*s.tilt/(4*s.bend) + math.Log(math.Erfc(z)*math.SqrtPi/(2*root))
	}
	// Erfc would soon underflow: use its asymptotic series.
	w := 1 / (2 * z * z)
	return -s.tilt*u - s.bend*u*u + math.Log((1-w+3*w*w-15*w*w*w)/(2*z*root))
}

// distance is the Kolmogorov-Smirnov distance to h.
func (s shape) distance(h Histogram) float64 {
	tails := s.logTails()
	total, left := float64(h.Total()), h.Total()
	gapFrom := func(k int64) float64 {
		tail := tails[min(k, summed)]
		if k > summed {
			tail = s.logIntegral(k)
		}
		return math.Abs(math.Exp(tail-tails[2]) - float64(left)/total)
	}
	var distance float64
	for _, b := range h {
		distance = max(distance, gapFrom(b.Size))
		left -= b.Count
		distance = max(distance, gapFrom(b.Size+1))
	}
	return distance
}
