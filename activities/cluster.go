package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/leiden"
	"github.com/shoalgraph/shoal/kernels/mcl"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/schemas"
)

// clusteringRef is a stored partition of a snapshot's nodes.
type clusteringRef struct{ Names, Labels store.Ref }

type clusterFacts struct {
	Clustering clusteringRef
	Modularity float64
	Unlisted   int       `json:",omitempty"` // nodes that cluster.file lacks
	Memory     *smoothed `json:",omitempty"`
}

// divider partitions a snapshot, and may add to its facts.
type divider func(context.Context, *store.Draft, graph.Snapshot, *clusterFacts) (partition.Partition, error)

var clusterStep = step[clusterFacts]{stepInfo{"cluster/partitions", true}, func(ctx context.Context, r *run) (units []unit[clusterFacts], err error) {
	snapshots, err := snapshotStep.facts(ctx, r)
	if err != nil {
		return nil, err
	}
	if r.Params.Cluster.Method == schemas.Adaptive {
		return r.adaptiveChain(snapshots), nil
	}
	method, err := r.method(ctx, snapshots)
	if err != nil {
		return nil, err
	}
	for t, s := range snapshots {
		key, secondsPerEdge, divide := method(t)
		units = append(units, unit[clusterFacts]{
			key:  store.NewKey("cluster", 1, key, s.Graph, r.Params.Weighting),
			cost: secondsPerEdge * float64(s.Graph.Edges.Rows),
			compute: func(ctx context.Context, d *store.Draft) (clusterFacts, error) {
				return r.cluster(ctx, d, s.Graph, divide)
			},
		})
	}
	return units, nil
}}

func (r *run) cluster(ctx context.Context, d *store.Draft, ref graphRef, divide divider) (facts clusterFacts, err error) {
	s, err := r.snapshot(ctx, ref, r.Params.Weighting)
	if err != nil {
		return facts, err
	}
	clusters, err := divide(ctx, d, s, &facts)
	if err != nil {
		return facts, err
	}
	facts.Clustering = clusteringRef{ref.Names, storePartition(ctx, d, clusters)}
	facts.Modularity = partition.Modularity(s.Graph, clusters)
	return facts, nil
}

// method gives, for each snapshot, what its clusters depend on beside its graph,
// their cost in seconds for each edge, and the way to find them.
func (r *run) method(ctx context.Context, snapshots []snapshotFacts) (func(t int) (store.Key, float64, divider), error) {
	keys := r.Params.Cluster
	switch keys.Method {
	case schemas.Leiden:
		options := leiden.Options{Resolution: keys.Resolution, Seed: r.Params.Seed}
		return func(int) (store.Key, float64, divider) {
			return store.NewKey("leiden", leiden.Version, options), 2e-6, func(ctx context.Context, _ *store.Draft, s graph.Snapshot, _ *clusterFacts) (partition.Partition, error) {
				return leiden.Cluster(ctx, s.Graph, options)
			}
		}, nil
	case schemas.FromFacetNet:
		facets, err := facetStep.facts(ctx, r)
		return func(t int) (store.Key, float64, divider) {
			return store.NewKey("likeliest", 1, facets[t].Likeliest), 3e-7, func(ctx context.Context, _ *store.Draft, _ graph.Snapshot, _ *clusterFacts) (partition.Partition, error) {
				return r.partition(ctx, facets[t].Likeliest)
			}
		}, err
	case schemas.FromFile:
		given, err := r.labels(ctx, keys.File, snapshots)
		return func(t int) (store.Key, float64, divider) {
			return r.labelKey(keys.File, t, snapshots[t].Shown), 3e-7, func(_ context.Context, _ *store.Draft, s graph.Snapshot, facts *clusterFacts) (partition.Partition, error) {
				return givenPartition(given.Of(t, s.Names), facts), nil
			}
		}, err
	}
	return func(int) (store.Key, float64, divider) {
		return store.NewKey("mcl", mcl.Version, keys.Inflation), 2e-5, func(ctx context.Context, _ *store.Draft, s graph.Snapshot, _ *clusterFacts) (partition.Partition, error) {
			return mcl.Cluster(ctx, s.Graph, mcl.Options{Inflation: keys.Inflation})
		}
	}, nil
}

func storePartition(ctx context.Context, d *store.Draft, clusters partition.Partition) store.Ref {
	return store.Write(ctx, d, convert(clusters, func(c int32) schemas.Label { return schemas.Label{Cluster: c} }))
}

func (r *run) partition(ctx context.Context, ref store.Ref) (partition.Partition, error) {
	return store.ReadAs(ctx, r.store, ref, func(row schemas.Label) int32 { return row.Cluster })
}

func (r *run) clustering(ctx context.Context, ref clusteringRef) (c events.Clustering, err error) {
	if c.Names, err = r.names(ctx, ref.Names); err == nil {
		c.Clusters, err = r.partition(ctx, ref.Labels)
	}
	return c, err
}
