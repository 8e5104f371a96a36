package events_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/indices/historytest"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

func ExampleDetect() {
	before := events.Clustering{
		Names:    []string{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"},
		Clusters: partition.Partition{0, 0, 1, 1, 2, 2, 3, 3, 3, 3, 4, 4},
	}
	after := events.Clustering{
		Names:    []string{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "m"},
		Clusters: partition.Partition{0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 4},
	}
	found, err := events.Detect(context.Background(), before, after, events.Options{Kappa: 0.5, MinSize: 2})
	fmt.Println(found.Communities, err)
	fmt.Println(found.Nodes)

	before = events.Clustering{Names: []string{"a", "b", "c"}, Clusters: partition.Partition{0, 0, 0}}
	after = events.Clustering{Names: []string{"a", "b", "c"}, Clusters: partition.Partition{0, 0, 1}}
	found, err = events.Detect(context.Background(), before, after, events.Options{Kappa: 0.5, MinSize: 2})
	fmt.Println(found.Nodes, err)
	// Output:
	// [{continue [0] [0]} {merge [1 2] [1]} {split [3] [2 3]} {form [] [4]} {dissolve [4] []}] <nil>
	// [{appear m 4} {disappear l 4} {join c 1} {join d 1} {join e 1} {join f 1}]
	// [{leave c 0}] <nil>
}

func randomPair(t *testing.T, rng *rand.Rand) (before, after events.Clustering) {
	h := historytest.Random(t, rng, 1+rng.IntN(40), 2)
	coarsen := func(p partition.Partition) partition.Partition {
		p, groups := slices.Clone(p), 1+rng.Int32N(12)
		for u := range p {
			p[u] %= groups
		}
		return partition.FromLabels(p)
	}
	return events.Clustering{Names: h[0].Names, Clusters: coarsen(h[0].Clusters)}, events.Clustering{Names: h[1].Names, Clusters: coarsen(h[1].Clusters)}
}

func TestDetectEqualsTheDefinitions(t *testing.T) {
	rng, kinds := kerneltest.Rand(1), map[events.Kind]bool{}
	for range 3000 {
		before, after := randomPair(t, rng)
		percent, minSize := 5*rng.IntN(21), 1+rng.IntN(3)
		got, err := events.Detect(t.Context(), before, after, events.Options{Kappa: float64(percent) / 100, MinSize: minSize})
		if err != nil {
			t.Fatal(err)
		}
		if want := (definitions{percent, minSize}).detect(before, after); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v to %v at %d%% and size %d:\ngot  %v\nwant %v", before, after, percent, minSize, got, want)
		}
		for _, e := range got.Communities {
			kinds[e.Kind] = true
		}
		for _, e := range got.Nodes {
			kinds[e.Kind] = true
		}
	}
	if len(kinds) != 9 {
		t.Errorf("the inputs gave only %v", kinds)
	}
}

func TestKappaHoldsAtEquality(t *testing.T) {
	names := synth.Names(25)
	before := events.Clustering{Names: names[:7], Clusters: partition.Partition{0, 0, 0, 0, 1, 1, 1}}
	after := events.Clustering{Names: names, Clusters: make(partition.Partition, 25)}
	got, err := events.Detect(t.Context(), before, after, events.Options{Kappa: 0.28, MinSize: 2})
	want := []events.CommunityEvent{{Kind: events.Merge, From: []int32{0, 1}, To: []int32{0}}}
	if err != nil || !reflect.DeepEqual(got.Communities, want) {
		t.Errorf("7 of 25 nodes at 0.28 gave %v, %v", got.Communities, err)
	}
}

func TestConform(t *testing.T) {
	detect := func(c events.Clustering, o events.Options) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := events.Detect(ctx, c, c, o)
			return err
		}
	}
	two := func(a, b string, clusters ...int32) func(context.Context) error {
		return detect(events.Clustering{Names: []string{a, b}, Clusters: clusters}, historytest.Events)
	}
	before, after := randomPair(t, kerneltest.Rand(2))
	kerneltest.Conform(t, kerneltest.Kernel[events.Result]{
		Run: func(ctx context.Context, _ int, _ *rand.Rand) (events.Result, error) {
			return events.Detect(ctx, before, after, historytest.Events)
		},
		Empty: detect(events.Clustering{}, historytest.Events),
		Bad: map[string]func(context.Context) error{
			"Kappa above 1":     detect(before, events.Options{Kappa: 1.1, MinSize: 2}),
			"Kappa NaN":         detect(before, events.Options{Kappa: math.NaN(), MinSize: 2}),
			"MinSize 0":         detect(before, events.Options{Kappa: 0.5}),
			"unsorted names":    two("b", "a", 0, 0),
			"a repeated name":   two("a", "a", 0, 0),
			"a short partition": two("a", "b", 0),
			"cluster -1":        two("a", "b", 0, -1),
			"an unused cluster": two("a", "b", 1, 1),
		},
	})
}

// BenchmarkDetect merges 250,000 pairs into one cluster, the worst case for the
// search over pairs of sources.
func BenchmarkDetect(b *testing.B) {
	names := synth.Names(1_000_000)
	before := events.Clustering{Names: names[:500_000], Clusters: make(partition.Partition, 500_000)}
	for u := range before.Clusters {
		before.Clusters[u] = int32(u / 2)
	}
	after := events.Clustering{Names: names, Clusters: make(partition.Partition, len(names))}
	for b.Loop() {
		if _, err := events.Detect(b.Context(), before, after, events.Options{Kappa: 0.6, MinSize: 2}); err != nil {
			b.Fatal(err)
		}
	}
}
