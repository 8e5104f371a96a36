package lineage_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/indices/historytest"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/lineage"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// In a split the larger part keeps the lineage, and in a merge it passes it on.
func ExampleFollow() {
	var (
		before events.Clustering
		known  lineage.Lineages
		err    error
	)
	for _, p := range []partition.Partition{{0, 0, 0, 0, 0}, {0, 0, 1, 1, 1}, {0, 0, 0, 0, 0}, {1, 1, 1, 0, 0}} {
		after := events.Clustering{Names: []string{"a", "b", "c", "d", "e"}, Clusters: p}
		known, err = lineage.Follow(context.Background(), before, known, after)
		fmt.Println(known.IDs, err)
		before = after
	}
	// Output:
	// [0] <nil>
	// [1 0] <nil>
	// [0] <nil>
	// [2 0] <nil>
}

// bestOverlap tries cluster c of own against every cluster of other.
func bestOverlap(own, other events.Clustering, c int) int {
	best, bestKey := -1, []int{0}
	for k, size := range other.Clusters.Sizes() {
		shared := 0
		for u, name := range own.Names {
			if v := slices.Index(other.Names, name); v >= 0 && int(own.Clusters[u]) == c && int(other.Clusters[v]) == k {
				shared++
			}
		}
		lone := shared == 1 && size == 1 && own.Clusters.Sizes()[c] == 1
		if key := []int{shared, -size, -k}; (shared >= 2 || lone) && slices.Compare(key, bestKey) > 0 {
			best, bestKey = k, key
		}
	}
	return best
}

func TestFollowEqualsTheDefinition(t *testing.T) {
	rng, inherited := kerneltest.Rand(1), 0
	for range 200 {
		var (
			before events.Clustering
			known  lineage.Lineages
		)
		for _, s := range historytest.Random(t, rng, 1+rng.IntN(30), 5) {
			after := events.Clustering{Names: s.Names, Clusters: s.Clusters}
			want := lineage.Lineages{Next: known.Next}
			for b := range after.Clusters.Count() {
				if a := bestOverlap(after, before, b); a >= 0 && bestOverlap(before, after, a) == b {
					want.IDs = append(want.IDs, known.IDs[a])
					inherited++
				} else {
					want.IDs, want.Next = append(want.IDs, want.Next), want.Next+1
				}
			}
			got, err := lineage.Follow(t.Context(), before, known, after)
			if err != nil || !slices.Equal(got.IDs, want.IDs) || got.Next != want.Next {
				t.Fatalf("%v to %v: got %v, %v, want %v", before, after, got, err, want)
			}
			before, known = after, got
		}
	}
	if inherited == 0 {
		t.Error("no lineage in the inputs was handed on")
	}
}

func TestConform(t *testing.T) {
	c := events.Clustering{Names: []string{"a", "b", "c"}, Clusters: partition.Partition{0, 0, 1}}
	follow := func(before events.Clustering, next int64, ids ...int64) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := lineage.Follow(ctx, before, lineage.Lineages{IDs: ids, Next: next}, events.Clustering{})
			return err
		}
	}
	kerneltest.Conform(t, kerneltest.Kernel[lineage.Lineages]{
		Run: func(ctx context.Context, _ int, _ *rand.Rand) (lineage.Lineages, error) {
			return lineage.Follow(ctx, c, lineage.Lineages{IDs: []int64{4, 2}, Next: 5}, c)
		},
		Empty: follow(events.Clustering{}, 0),
		Bad: map[string]func(context.Context) error{
			"too few ids":      follow(c, 1, 0),
			"a Next in use":    follow(c, 1, 0, 1),
			"a bad clustering": follow(events.Clustering{Names: c.Names}, 0),
		},
	})
}
