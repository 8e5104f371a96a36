package drsfit

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Slope is the line ln(share of sets) = Intercept - B·ln(size). B is positive
// for a histogram that falls.
type Slope struct {
	B, Intercept float64
	R2           float64 // the share of variance explained
	Absent       string
}

// FitSlope fits the line by least squares, with one point for each bin.
func FitSlope(h Histogram) Slope {
	if reason := h.tooSmall(); reason != "" {
		return Slope{Absent: reason}
	}
	x, y, total := make([]float64, len(h)), make([]float64, len(h)), float64(h.Total())
	for i, b := range h {
		x[i], y[i] = math.Log(float64(b.Size)), math.Log(float64(b.Count)/total)
	}
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	fitted := make([]float64, len(x))
	for i := range x {
		fitted[i] = intercept + slope*x[i]
	}
	return Slope{B: 0 - slope, Intercept: intercept, R2: explained(fitted, y)}
}

// explained is R², kept in [0, 1]. Values that do not vary leave nothing unexplained.
func explained(fitted, values []float64) float64 {
	if stat.Variance(values, nil) < 1e-24 {
		return 1
	}
	return max(0, stat.RSquaredFrom(fitted, values, nil))
}
