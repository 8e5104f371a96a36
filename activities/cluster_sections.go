package activities

import (
	"context"
	"slices"
	"sync"

	"github.com/shoalgraph/shoal/internal/labels"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/lineage"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/schemas"
)

// sectionRows is the size from which a section takes no further snapshot.
const sectionRows = 200_000

// sectionFacts is the finished rows of some snapshots in a row, and the lineages of the last.
type sectionFacts struct {
	Rows, Quality, Lineages store.Ref
	NextLineage             int64
}

// sectionStep writes the cluster tables in sections, so that a log which has grown writes only the last anew.
var sectionStep = step[sectionFacts]{stepInfo{name: "cluster/sections"}, func(ctx context.Context, r *run) (chain []unit[sectionFacts], err error) {
	snapshots, err := snapshotStep.facts(ctx, r)
	if err != nil {
		return nil, err
	}
	clusterings, err := clusterStep.facts(ctx, r)
	truth := sync.OnceValues(func() (labels.Set, error) {
		if r.Params.Truth == "" {
			return labels.Set{}, nil
		}
		return r.labels(ctx, r.Params.Truth, snapshots)
	})
	for end := 0; end < len(clusterings); {
		first, rows := end, 0
		var known []store.Key
		for ; end < len(clusterings) && rows < sectionRows; end++ {
			if rows += clusterings[end].Clustering.Names.Rows; r.Params.Truth != "" {
				known = append(known, r.labelKey(r.Params.Truth, end, snapshots[end].Shown))
			}
		}
		sofar := clusterings[:end]
		key := store.NewKey("cluster section", lineage.Version, sofar[first:], known)
		chain = link(r, chain, key, 3e-7*float64(rows), func(ctx context.Context, d *store.Draft, before *sectionFacts) (sectionFacts, error) {
			trail := lineageTrail{run: r}
			if before != nil {
				if err := trail.resume(ctx, sofar[first-1].Clustering, *before); err != nil {
					return sectionFacts{}, err
				}
			}
			given, err := truth()
			if err != nil {
				return sectionFacts{}, err
			}
			return trail.section(ctx, d, first, sofar[first:], given), nil
		})
	}
	return chain, err
}}

// section stores the rows of the snapshots from first on. An error comes back with the draft.
func (l *lineageTrail) section(ctx context.Context, d *store.Draft, first int, clusterings []clusterFacts, truth labels.Set) sectionFacts {
	var quality []schemas.ClusterQualityRow
	rows := store.Stream(ctx, d, func(emit func([]schemas.ClusterRow) error) error {
		for i, facts := range clusterings {
			if err := l.next(ctx, facts.Clustering); err != nil {
				return err
			}
			quality = append(quality, qualityOf(first+i, facts, l.Clusters, truth.Of(first+i, l.Names)))
			if err := emit(l.rows(first + i)); err != nil {
				return err
			}
		}
		return nil
	})
	ids := convert(l.lineages.IDs, func(id int64) schemas.Lineage { return schemas.Lineage{ID: id} })
	return sectionFacts{rows, store.Write(ctx, d, quality), store.Write(ctx, d, ids), l.lineages.Next}
}

// lineageTrail follows lineages from one snapshot's clustering to the next.
type lineageTrail struct {
	run *run
	events.Clustering
	lineages lineage.Lineages
}

// resume goes on from the clustering with which a section ended.
func (l *lineageTrail) resume(ctx context.Context, last clusteringRef, section sectionFacts) (err error) {
	if l.Clustering, err = l.run.clustering(ctx, last); err != nil {
		return err
	}
	l.lineages.Next = section.NextLineage
	l.lineages.IDs, err = store.ReadAs(ctx, l.run.store, section.Lineages, func(row schemas.Lineage) int64 { return row.ID })
	return err
}

func (l *lineageTrail) next(ctx context.Context, ref clusteringRef) error {
	after, err := l.run.clustering(ctx, ref)
	if err != nil {
		return err
	}
	l.lineages, err = lineage.Follow(ctx, l.Clustering, l.lineages, after)
	l.Clustering = after
	return err
}

func (l *lineageTrail) rows(t int) []schemas.ClusterRow {
	rows := make([]schemas.ClusterRow, 0, len(l.Names))
	for c, members := range l.Clusters.Members() {
		for _, u := range members {
			rows = append(rows, schemas.ClusterRow{Snapshot: t, Cluster: c, Node: l.Names[u], Lineage: int(l.lineages.IDs[c])})
		}
	}
	return rows
}

// qualityOf scores NMI over the nodes that have a known label.
func qualityOf(t int, facts clusterFacts, clusters partition.Partition, known []string) schemas.ClusterQualityRow {
	row := schemas.ClusterQualityRow{Snapshot: t, Clusters: clusters.Count(), Modularity: facts.Modularity}
	for _, size := range clusters.Sizes() {
		if row.Largest = max(row.Largest, size); size == 1 {
			row.Singletons++
		}
	}
	if facts.Memory != nil {
		row.Beta = &facts.Memory.Beta
	}
	var found []int32
	for u, label := range known {
		if label != "" {
			found = append(found, clusters[u])
		}
	}
	if len(found) > 0 {
		known = slices.DeleteFunc(known, func(label string) bool { return label == "" })
		row.NMI = new(partition.NMI(partition.FromLabels(found), partition.FromLabels(known)))
	}
	return row
}
