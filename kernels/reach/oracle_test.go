package reach_test

import (
	"cmp"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/reach"
)

// sweepOne is the definition: it fills arrival with the time at which source first
// reaches each node along events in order of time, and returns the set's size.
func sweepOne(events []reach.Event, source int32, undirected bool, arrival []int64) int32 {
	for i := range arrival {
		arrival[i] = reach.Forever
	}
	arrival[source] = math.MinInt64
	size := int32(1)
	for _, e := range events {
		if arrival[e.Source] < e.Time && arrival[e.Target] == reach.Forever {
			arrival[e.Target] = e.Time
			size++
		} else if undirected && arrival[e.Target] < e.Time && arrival[e.Source] == reach.Forever {
			arrival[e.Source] = e.Time
			size++
		}
	}
	return size
}

// sweepEach makes one sweep for each source of each window, from its first row on.
func sweepEach(events []reach.Event, opts reach.Options) []reach.Size {
	windows, nodes := map[int64][]reach.Event{}, int32(0)
	for _, e := range byTime(events) {
		start := e.Time - (e.Time%int64(opts.Delta)+int64(opts.Delta))%int64(opts.Delta)
		windows[start], nodes = append(windows[start], e), max(nodes, e.Source+1, e.Target+1)
	}
	var sizes []reach.Size
	arrival := make([]int64, nodes)
	for start, rows := range windows {
		done := map[int32]bool{}
		for i, e := range rows {
			for k, source := range []int32{e.Source, e.Target} {
				if e.Source != e.Target && !done[source] && (k == 0 || opts.Undirected) {
					done[source] = true
					sizes = append(sizes, reach.Size{Start: start, Node: source, Size: sweepOne(rows[i:], source, opts.Undirected, arrival)})
				}
			}
		}
	}
	return sorted(sizes)
}

func byTime(events []reach.Event) []reach.Event {
	return slices.SortedFunc(slices.Values(events), func(a, b reach.Event) int { return cmp.Compare(a.Time, b.Time) })
}

func sorted(sizes []reach.Size) []reach.Size {
	slices.SortFunc(sizes, func(a, b reach.Size) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Node, b.Node)) })
	return sizes
}
