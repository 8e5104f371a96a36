package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/adaptive"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/leiden"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/schemas"
)

// smoothed is the adaptive method's state.
type smoothed struct {
	History graphRef
	Scores  []adaptive.Score
	Beta    float64
}

func (r *run) adaptiveChain(snapshots []snapshotFacts) (chain []unit[clusterFacts]) {
	options := adaptive.Options{Resolution: r.Params.Cluster.Resolution, Seed: r.Params.Seed}
	for _, s := range snapshots {
		key := store.NewKey("adaptive", adaptive.Version, leiden.Version, options, s.Graph, r.Params.Weighting)
		chain = link(r, chain, key, 5e-5*float64(s.Graph.Edges.Rows), func(ctx context.Context, d *store.Draft, before *clusterFacts) (clusterFacts, error) {
			return r.cluster(ctx, d, s.Graph, func(ctx context.Context, d *store.Draft, s graph.Snapshot, facts *clusterFacts) (partition.Partition, error) {
				state, err := r.adaptiveState(ctx, before)
				if err != nil {
					return nil, err
				}
				next, err := adaptive.Step(ctx, state, s, options)
				facts.Memory = &smoothed{graphRef{storeNames(ctx, d, next.State.Names), storeEdges(ctx, d, next.State.Edges)}, next.State.Scores, next.Beta}
				return next.Partition, err
			})
		})
	}
	return chain
}

func (r *run) adaptiveState(ctx context.Context, facts *clusterFacts) (state *adaptive.State, err error) {
	if facts == nil {
		return nil, nil
	}
	state = &adaptive.State{Scores: facts.Memory.Scores}
	if state.Names, err = r.names(ctx, facts.Memory.History.Names); err == nil {
		state.Edges, err = r.edges(ctx, facts.Memory.History.Edges, schemas.Summed)
	}
	return state, err
}
