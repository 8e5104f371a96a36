package reach_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/reach/reachtest"
)

func TestTraceInChunksMatchesDefinition(t *testing.T) {
	const nodes = 40
	for seed := range uint64(200) {
		rng := kerneltest.Rand(seed)
		events := byTime(reachtest.Random(rng, nodes, 300, 30, 1))
		opts := reach.TraceOptions{Source: rng.Int32N(nodes), From: -rng.Int64N(16), Until: 1 + rng.Int64N(16), Undirected: seed%2 == 0}
		trace, err := reach.NewTrace(opts)
		if err != nil {
			t.Fatal(err)
		}
		for chunk := range slices.Chunk(events, 1+rng.IntN(50)) {
			if err := trace.Feed(t.Context(), kerneltest.Shuffled(rng, chunk)); err != nil {
				t.Fatal(err)
			}
		}
		events = slices.DeleteFunc(events, func(e reach.Event) bool { return e.Time < opts.From || e.Time >= opts.Until })
		arrival := make([]int64, nodes)
		sweepOne(events, opts.Source, opts.Undirected, arrival)
		var want []reach.Arrival
		for time := opts.From; time < opts.Until; time++ {
			for node := range int32(nodes) {
				for via := int32(0); arrival[node] == time; via++ {
					if arrival[via] < time && (slices.Contains(events, reach.Event{Source: via, Target: node, Time: time}) ||
						opts.Undirected && slices.Contains(events, reach.Event{Source: node, Target: via, Time: time})) {
						want = append(want, reach.Arrival{Node: node, Via: via, Time: time})
						break
					}
				}
			}
		}
		if got := trace.Arrivals(); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestTraceRefusals(t *testing.T) {
	for _, opts := range []reach.TraceOptions{{Source: -1, Until: 1}, {From: 5, Until: 5}} {
		if _, err := reach.NewTrace(opts); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
	trace, err := reach.NewTrace(reach.TraceOptions{Until: reach.Forever})
	if err != nil {
		t.Fatal(err)
	}
	if err := trace.Feed(t.Context(), []reach.Event{{0, 1, 9}}); err != nil {
		t.Fatal(err)
	}
	if err := trace.Feed(t.Context(), []reach.Event{{1, 2, 8}}); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("an earlier chunk: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := trace.Feed(ctx, []reach.Event{{1, 2, 10}}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}
