// Package drsfit fits curves to histograms of reachability set sizes, after
// Macropol and Singh, "Reachability Analysis and Modeling of Dynamic Event
// Networks" (2012), and compares such histograms.
//
// Each fit has a field Absent. When it is not empty it says why the data allow no
// fit, and the other fields are zero and mean nothing.
package drsfit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/reach"
)

// Version changes whenever results do.
const Version = 1

// Bin says that Count sets have Size nodes.
type Bin struct{ Size, Count int64 }

// Histogram has distinct, ascending sizes of at least 2, and counts above zero.
type Histogram []Bin

// NewHistogram adds up bins, which may come in any order and repeat sizes.
func NewHistogram(bins []Bin) (Histogram, error) {
	var h Histogram
	for _, b := range slices.SortedFunc(slices.Values(bins), func(a, b Bin) int { return cmp.Compare(a.Size, b.Size) }) {
		switch {
		case b.Size < 2 || b.Count < 0:
			return nil, graph.Invalid("a bin needs a Size of at least 2 and a Count of at least 0, not %d and %d", b.Size, b.Count)
		case len(h) > 0 && h[len(h)-1].Size == b.Size:
			h[len(h)-1].Count += b.Count
		case b.Count > 0:
			h = append(h, b)
		}
	}
	return h, nil
}

// Tally counts a result of reach.Sizes.
func Tally(sizes []reach.Size) Histogram {
	var counts []int64
	for _, s := range sizes {
		if missing := int(s.Size) + 1 - len(counts); missing > 0 {
			counts = append(counts, make([]int64, missing)...)
		}
		counts[s.Size]++
	}
	var h Histogram
	for size, count := range counts {
		if count > 0 {
			h = append(h, Bin{int64(size), count})
		}
	}
	return h
}

// Total is the number of sets.
func (h Histogram) Total() int64 {
	var total int64
	for _, b := range h {
		total += b.Count
	}
	return total
}

// Quantile is the least size that a share p of the sets do not exceed, or 0 if
// there are no sets.
func (h Histogram) Quantile(p float64) int64 {
	rank := int64(math.Ceil(p*float64(h.Total()) - 1e-6)) // 0.07*100 rounds to just over 7
	for i, b := range h {
		if rank -= b.Count; rank <= 0 || i == len(h)-1 {
			return b.Size
		}
	}
	return 0
}

// KS is the Kolmogorov-Smirnov distance: the largest gap between the cumulative
// shares of a and b. An empty histogram is at 1 from any other, and 0 from itself.
func KS(a, b Histogram) float64 {
	totalA, totalB := float64(max(a.Total(), 1)), float64(max(b.Total(), 1))
	var seenA, seenB int64
	var distance float64
	for len(a) > 0 || len(b) > 0 {
		takeA := len(b) == 0 || len(a) > 0 && a[0].Size <= b[0].Size
		takeB := len(a) == 0 || len(b) > 0 && b[0].Size <= a[0].Size
		if takeA {
			seenA, a = seenA+a[0].Count, a[1:]
		}
		if takeB {
			seenB, b = seenB+b[0].Count, b[1:]
		}
		distance = max(distance, math.Abs(float64(seenA)/totalA-float64(seenB)/totalB))
	}
	return distance
}

// QuantilePair is one point of a Q-Q plot.
type QuantilePair struct {
	Probability float64
	A, B        int64
}

// QuantilePairs compares a and b at the probabilities i/(n+1), for i from 1 to n.
// There are no pairs if either is empty.
func QuantilePairs(a, b Histogram, n int) []QuantilePair {
	var pairs []QuantilePair
	for i := 1; i <= n && len(a) > 0 && len(b) > 0; i++ {
		p := float64(i) / float64(n+1)
		pairs = append(pairs, QuantilePair{p, a.Quantile(p), b.Quantile(p)})
	}
	return pairs
}

// tooSmall says why h cannot be fitted, or nothing if it can.
func (h Histogram) tooSmall() string {
	const fewestSizes, fewestSets = 3, 10
	if len(h) < fewestSizes {
		return fmt.Sprintf("needs %d distinct sizes, has %d", fewestSizes, len(h))
	}
	if h.Total() < fewestSets {
		return fmt.Sprintf("needs %d sets, has %d", fewestSets, h.Total())
	}
	return ""
}
