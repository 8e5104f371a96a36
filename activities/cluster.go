package activities

import (
	"context"
	"strconv"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/labels"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/adaptive"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/leiden"
	"github.com/shoalgraph/shoal/kernels/mcl"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/window"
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

// smoothed is the adaptive method's state.
type smoothed struct {
	History graphRef
	Scores  []adaptive.Score
	Beta    float64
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

// givenPartition leaves a node with no label alone.
func givenPartition(given []string, facts *clusterFacts) partition.Partition {
	for u, label := range given {
		if label == "" {
			given[u] = "\x00" + strconv.Itoa(u)
			facts.Unlisted++
		}
	}
	return partition.FromLabels(given)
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

// labels reads a file that puts nodes in groups.
func (r *run) labels(ctx context.Context, path schemas.Path, snapshots []snapshotFacts) (labels.Set, error) {
	log, err := r.rawCorpus(ctx)
	if err != nil {
		return labels.Set{}, err
	}
	rows, err := r.attachedTable(ctx, path)
	if err != nil {
		return labels.Set{}, err
	}
	return labels.Parse(string(path), rows, labels.Clock{
		Snapshots: convert(snapshots, func(s snapshotFacts) window.Span { return s.Shown }),
		Parse: func(text string) (int64, error) {
			at, err := ingest.ParseTime(text, log.layout, r.Params.Reading)
			return int64(at), err
		},
	})
}

// labelKey covers all that decides which labels a file gives snapshot t.
func (r *run) labelKey(path schemas.Path, t int, shown window.Span) store.Key {
	return store.NewKey("labels", 1, r.attachment(path), r.Params.Reading, t, shown)
}
