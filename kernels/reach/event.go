// Package reach finds whom a node can reach along the rows of a log when each
// row must be strictly later than the one before: the dynamic reachability sets
// of Macropol and Singh, "Reachability Analysis and Modeling of Dynamic Event
// Networks" (2012). Results are exact.
package reach

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// Version changes whenever results do.
const Version = 1

// pollRows is how many rows a loop handles between looks at its context.
const pollRows = 1 << 16

// Event is one row of a log. Nodes are any numbers from 0 up, dense or not, and
// Time is in nanoseconds from 1970.
type Event struct {
	Source, Target int32
	Time           int64
}

// WindowStart is the start of the window that holds t, when time is cut at the
// multiples of a positive delta. A start too early for int64 is math.MinInt64.
func WindowStart(t int64, delta time.Duration) int64 {
	past := t % int64(delta)
	if past < 0 {
		past += int64(delta)
	}
	if t < math.MinInt64+past {
		return math.MinInt64
	}
	return t - past
}

// WindowRows counts the leading events that share a window. There must be at
// least one event, and they must be in order of time.
func WindowRows(events []Event, delta time.Duration) int {
	start := WindowStart(events[0].Time, delta)
	last := int64(math.MaxInt64)
	if start == math.MinInt64 { // cut short, so not delta long
		last = WindowStart(start+int64(delta), delta) - 1
	} else if start <= last-int64(delta) {
		last = start + int64(delta) - 1
	}
	n := 1
	for n < len(events) && events[n].Time <= last {
		n++
	}
	return n
}

// InOrder checks events and returns them in order of time: events itself when
// it is already so, and otherwise a copy.
func InOrder(ctx context.Context, events []Event) ([]Event, error) {
	sorted := true
	for i, e := range events {
		if e.Source < 0 || e.Target < 0 {
			return nil, graph.Invalid("event %d has a negative node", i)
		}
		if i > 0 && e.Time < events[i-1].Time {
			sorted = false
		}
	}
	if sorted {
		return events, ctx.Err()
	}
	events = slices.Clone(events)
	return events, sortByTime(ctx, events, make([]Event, len(events)/2))
}

// sortByTime is a merge sort over the library's sort, which cannot be cancelled.
func sortByTime(ctx context.Context, events, scratch []Event) error {
	if len(events) <= pollRows {
		slices.SortFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
		return ctx.Err()
	}
	left, right := events[:len(events)/2], events[len(events)/2:]
	for _, half := range [][]Event{left, right} {
		if err := sortByTime(ctx, half, scratch); err != nil {
			return err
		}
	}
	left = scratch[:copy(scratch, left)]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && right[0].Time < left[0].Time {
			events[i], right = right[0], right[1:]
		} else {
			events[i], left = left[0], left[1:]
		}
	}
	return nil
}
