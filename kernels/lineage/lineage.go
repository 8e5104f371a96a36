// Package lineage gives clusters names that follow them through time.
package lineage

import (
	"context"

	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/graph"
)

// Version changes whenever results do.
const Version = 1

// Lineages name the clusters of one snapshot. The zero value, with an empty
// clustering, comes before the first snapshot.
type Lineages struct {
	IDs  []int64 // of each cluster, all distinct
	Next int64   // the lowest id that no snapshot so far has used
}

// Follow names the clusters of after, given those of before.
//
// A cluster takes over an earlier one's id when each is the other's best
// overlap: the most shared nodes, then the smaller cluster, then the lower
// number. They must share two nodes or be the same lone node, so a cluster
// that forms starts a lineage. Other clusters get new ids in order, and an id
// that ends never returns. Time is linear in the nodes.
func Follow(ctx context.Context, before events.Clustering, known Lineages, after events.Clustering) (Lineages, error) {
	earlier, later, err := events.Compare(before, after)
	if err != nil {
		return Lineages{}, err
	}
	if err := known.validate(len(earlier.Sizes)); err != nil {
		return Lineages{}, err
	}
	if err := ctx.Err(); err != nil {
		return Lineages{}, err
	}
	heirs := bestOverlaps(earlier, later)
	now := Lineages{make([]int64, len(later.Sizes)), known.Next}
	for b, a := range bestOverlaps(later, earlier) {
		if a != events.None && heirs[a] == int32(b) {
			now.IDs[b] = known.IDs[a]
		} else {
			now.IDs[b] = now.Next
			now.Next++
		}
	}
	return now, nil
}

func (l Lineages) validate(clusters int) error {
	if len(l.IDs) != clusters {
		return graph.Invalid("%d lineage ids for %d clusters", len(l.IDs), clusters)
	}
	for _, id := range l.IDs {
		if id >= l.Next {
			return graph.Invalid("lineage id %d is in use, so Next cannot be %d", id, l.Next)
		}
	}
	return nil
}

func bestOverlaps(own, other events.Side) []int32 {
	best := make([]int32, len(own.Sizes))
	for c, overlaps := range own.Overlaps {
		top := events.Overlap{Cluster: events.None}
		for _, o := range overlaps {
			size := other.Sizes[o.Cluster]
			if o.Shared < 2 && max(size, own.Sizes[c]) > 1 {
				continue
			}
			if o.Shared > top.Shared || o.Shared == top.Shared && size < other.Sizes[top.Cluster] {
				top = o
			}
		}
		best[c] = top.Cluster
	}
	return best
}
