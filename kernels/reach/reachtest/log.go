// Package reachtest makes the logs that tests of reachability share.
package reachtest

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/reach"
)

// Real reads a real log as kerneltest.Log does, and returns it in order of time,
// with nodes numbered from 0.
func Real(t testing.TB, name, layout string) []reach.Event {
	t.Helper()
	ids := map[string]int32{}
	id := func(name string) int32 {
		if _, ok := ids[name]; !ok {
			ids[name] = int32(len(ids))
		}
		return ids[name]
	}
	var events []reach.Event
	for _, row := range kerneltest.Log(t, name, layout) {
		events = append(events, reach.Event{Source: id(row.Source), Target: id(row.Target), Time: row.Time * int64(time.Second)})
	}
	events, err := reach.InOrder(t.Context(), events)
	if err != nil {
		t.Fatal(err)
	}
	return events
}

// Random draws rows in no order, self-loops and repeats included, at a number of
// instants that are step apart and lie on both sides of 1970.
func Random(rng *rand.Rand, nodes, rows, instants int, step time.Duration) []reach.Event {
	events := make([]reach.Event, rows)
	for i := range events {
		events[i] = reach.Event{
			Source: rng.Int32N(int32(nodes)), Target: rng.Int32N(int32(nodes)),
			Time: int64(rng.IntN(instants)-instants/2) * int64(step),
		}
	}
	return events
}
