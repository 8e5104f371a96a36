package reach

import (
	"slices"
	"time"
)

const (
	day  = 24 * time.Hour
	year = 365 * day
)

// ladder is fixed, so that a growing log keeps most of its lengths.
var ladder = []time.Duration{
	time.Millisecond, 10 * time.Millisecond, 100 * time.Millisecond, time.Second, 10 * time.Second,
	time.Minute, 10 * time.Minute, time.Hour, 6 * time.Hour, day, 7 * day, 30 * day,
	year, 2 * year, 5 * year, 10 * year, 25 * year,
}

// Lengths returns four to six round window lengths, ascending and roughly
// geometric, for a log whose first and last rows are span nanoseconds apart. The
// longest fits into the span four times where the resolution allows.
//
// resolution is the least gap between two distinct times, or 0 if it is unknown.
// Shorter lengths would all give the same sets, and are left out.
func Lengths(span, resolution int64) []time.Duration {
	const fewest, most = 4, 6
	if span == 0 && resolution == 0 {
		resolution = int64(time.Second)
	}
	first, _ := slices.BinarySearch(ladder, time.Duration(resolution))
	first = min(first, len(ladder)-fewest)
	end := first + fewest
	// As unsigned, a span is right even where last - first overflowed.
	for end < len(ladder) && uint64(ladder[end]) <= uint64(span)/4 {
		end++
	}
	return slices.Clone(ladder[max(first, end-most):end])
}
