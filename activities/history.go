package activities

import (
	"context"
	"fmt"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/schemas"
)

// history gives kernels the snapshots and their clusters, one at a time.
type history struct {
	run    *run
	graphs []graphRef
	labels []store.Ref
}

func (r *run) history(ctx context.Context) (history, error) {
	snapshots, err := snapshotStep.facts(ctx, r)
	if err != nil {
		return history{}, err
	}
	clusterings, err := clusterStep.facts(ctx, r)
	return history{
		r,
		convert(snapshots, func(s snapshotFacts) graphRef { return s.Graph }),
		convert(clusterings, func(c clusterFacts) store.Ref { return c.Clustering.Labels }),
	}, err
}

// halvedHistory is the history for stages that learn from its first half.
func (r *run) halvedHistory(ctx context.Context) (history, error) {
	h, err := r.history(ctx)
	if err == nil && h.Len() < indices.MinSnapshots {
		err = inapplicable(fmt.Sprintf("it needs at least %d snapshots to split in two, and there are %d; choose a shorter --window", indices.MinSnapshots, h.Len()))
	}
	return h, err
}

// key covers the history and the events and indices that follow from it.
func (h history) key() store.Key {
	return store.NewKey("history", 1, h.graphs, h.labels, events.Version, h.run.eventOptions(), indices.Version, h.run.Params.Indices)
}

func (h history) Len() int { return len(h.graphs) }

func (h history) Load(ctx context.Context, t int) (s indices.Step, err error) {
	if s.Snapshot, err = h.run.snapshot(ctx, h.graphs[t], schemas.Summed); err == nil {
		s.Clusters, err = h.run.partition(ctx, h.labels[t])
	}
	return s, err
}
