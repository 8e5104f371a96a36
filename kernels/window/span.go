package window

import "sort"

// Span is the instants from Start up to, but without, End.
type Span struct{ Start, End int64 }

// EndingAfter returns the place of the first of some ascending spans that ends after t, or their number.
func EndingAfter(spans []Span, t int64) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].End > t })
}

// Grain is the longest step of which two gaps are both multiples, or 0 if both are 0.
func Grain(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
