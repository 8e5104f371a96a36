package drsfit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// MaxCurveSigma bounds a Curve's Sigma. Slopes that do not bend downwards on
// log-log axes would send it to infinity.
const MaxCurveSigma = 20

// Point is the slope B measured at one window length.
type Point struct {
	Delta time.Duration
	B     float64
}

// Curve gives the slope at a length of Δ seconds:
//
//	b(Δ) = Amplitude · exp(-(ln Δ - Mu)² / 2Sigma²) / (Δ·Sigma·√2π)
type Curve struct {
	Amplitude, Mu, Sigma float64
	R2                   float64 // the share of the variance of ln b explained
	AtBound              bool    // Sigma is MaxCurveSigma: the curve is all but a power law
	Absent               string
}

// At is b(delta).
func (c Curve) At(delta time.Duration) float64 {
	x := math.Log(delta.Seconds())
	z := (x - c.Mu) / c.Sigma
	return math.Exp(math.Log(c.Amplitude) - z*z/2 - x - math.Log(c.Sigma*math.Sqrt(2*math.Pi)))
}

// FitCurve fits by least squares on ln b, which is a parabola in ln Δ. It uses
// the points whose length and slope are finite and above zero, in any order.
func FitCurve(points []Point) Curve {
	x, y := logPoints(points)
	if n := len(slices.Compact(slices.Clone(x))); n < 3 {
		return Curve{Absent: fmt.Sprintf("needs a falling histogram at 3 lengths, has %d", n)}
	}
	centre := stat.Mean(x, nil)
	design := mat.NewDense(len(x), 3, nil)
	for i := range x {
		x[i] -= centre
		design.SetRow(i, []float64{1, x[i], -x[i] * x[i]})
	}
	var parabola mat.VecDense
	if err := parabola.SolveVec(design, mat.NewVecDense(len(y), y)); err != nil {
		return Curve{Absent: "the lengths are too close together"}
	}
	c := Curve{Sigma: MaxCurveSigma, AtBound: true}
	if bend := parabola.AtVec(2); 2*bend*MaxCurveSigma*MaxCurveSigma > 1 {
		c = Curve{Sigma: math.Sqrt(0.5 / bend)}
	}
	// With Sigma settled, what is left is a straight line.
	variance := c.Sigma * c.Sigma
	straight, fitted := make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		straight[i] = y[i] + x[i]*x[i]/(2*variance)
	}
	level, tilt := stat.LinearRegression(x, straight, nil, false)
	for i := range x {
		fitted[i] = level + tilt*x[i] - x[i]*x[i]/(2*variance)
	}
	c.Mu = centre + (tilt+1)*variance
	c.Amplitude = math.Exp(level + centre + (tilt+1)*(tilt+1)*variance/2 + math.Log(c.Sigma*math.Sqrt(2*math.Pi)))
	c.R2 = explained(fitted, y)
	if math.IsInf(c.Amplitude, 0) {
		return Curve{Absent: "the slopes do not follow a log-normal curve"}
	}
	return c
}

func logPoints(points []Point) (x, y []float64) {
	for _, p := range slices.SortedFunc(slices.Values(points), func(a, b Point) int {
		return cmp.Or(cmp.Compare(a.Delta, b.Delta), cmp.Compare(a.B, b.B))
	}) {
		// Rounding leaves a level histogram with a slope near zero, of either sign.
		if p.Delta > 0 && p.B > 1e-9 && !math.IsInf(p.B, 0) {
			x, y = append(x, math.Log(p.Delta.Seconds())), append(y, math.Log(p.B))
		}
	}
	return x, y
}
