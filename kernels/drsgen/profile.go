package drsgen

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// Profile is a distribution, given by ascending quantiles. Of n+1 values, value i
// is at probability (1 - cos(πi/n))/2, which gives the tails the most detail.
// Values between them are interpolated.
type Profile []float64

const profileSteps = 20

// newProfile summarises values, and sorts them. With no values it is the constant 1.
func newProfile(values []float64) Profile {
	if len(values) == 0 {
		return Profile{1}
	}
	slices.Sort(values)
	// One extreme value would otherwise stretch a whole step.
	const trim = 0.0005
	p := make(Profile, profileSteps+1)
	for i := range p {
		at := (1 - math.Cos(math.Pi*float64(i)/profileSteps)) / 2
		p[i] = rounded(stat.Quantile(min(max(at, trim), 1-trim), stat.Empirical, values, nil))
	}
	return p
}

// at is the quantile at a probability.
func (p Profile) at(probability float64) float64 {
	if p[0] == p[len(p)-1] {
		return p[0]
	}
	position := math.Acos(1-2*probability) / math.Pi * float64(len(p)-1)
	i := min(int(position), len(p)-2)
	return p[i] + (position-float64(i))*(p[i+1]-p[i])
}

// rounded keeps four digits, so that a saved model is easy to read.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 3, 64), 64)
	return x
}
