package activities

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/labels"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/lineage"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/schemas"
)

func publishClusters(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	snapshots, err := snapshotStep.facts(ctx, r)
	if err != nil {
		return "", nil, err
	}
	clusterings, err := clusterStep.facts(ctx, r)
	key := store.NewKey("cluster tables", lineage.Version, clusterings, r.Params.Cluster, r.attachment(r.Params.Truth))
	if r.Params.Truth != "" {
		key = store.NewKey("truth", 1, key, snapshots, r.Params.Truth, r.Params.Reading)
	}
	return key, func(ctx context.Context, p *publication) (err error) {
		var truth labels.Set
		if r.Params.Truth != "" {
			if truth, err = r.labels(ctx, r.Params.Truth, snapshots); err != nil {
				return err
			}
		}
		var quality []schemas.ClusterQualityRow
		stream(ctx, p, schemas.ClusterTable, func(emit func([]schemas.ClusterRow) error) error {
			trail := lineageTrail{run: r}
			for t, facts := range clusterings {
				if err := trail.next(ctx, facts.Clustering); err != nil {
					return err
				}
				quality = append(quality, qualityOf(t, facts, trail.Clusters, truth.Of(t, trail.Names)))
				if err := emit(trail.rows(t)); err != nil {
					return err
				}
			}
			return nil
		})
		publish(ctx, p, schemas.ClusterQualityTable, quality)
		r.describeClusters(p, clusterings, quality)
		return nil
	}, err
}

// lineageTrail follows lineages from one snapshot's clustering to the next.
type lineageTrail struct {
	run *run
	events.Clustering
	lineages lineage.Lineages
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

// A clustering is nearly one cluster, or nearly all singletons, from this share of the nodes.
const nearlyAll = 0.9

func (r *run) describeClusters(p *publication, clusterings []clusterFacts, quality []schemas.ClusterQualityRow) {
	var clusters, modularity, nmi, scored float64
	var nodes, largest, singletons, unlisted int
	for t, row := range quality {
		clusters, modularity = clusters+float64(row.Clusters), modularity+row.Modularity
		nodes, unlisted = nodes+clusterings[t].Clustering.Names.Rows, unlisted+clusterings[t].Unlisted
		largest, singletons = largest+row.Largest, singletons+row.Singletons
		if row.NMI != nil {
			nmi, scored = nmi+*row.NMI, scored+1
		}
	}
	count, method := float64(max(len(quality), 1)), r.Params.Cluster.Method
	p.find("Found on average %.1f clusters a snapshot with %s, at modularity %.2f.", clusters/count, method, modularity/count)
	p.measure("clusters", clusters/count)
	p.measure("modularity", modularity/count)
	if scored > 0 {
		p.find("Their mean NMI to the known labels is %.3f.", nmi/scored)
		p.measure("nmi", nmi/scored)
	} else if r.Params.Truth != "" {
		p.warn("%s names no node of any snapshot, so there is no NMI. Write node,label or snapshot,node,label, with the log's own names.", r.Params.Truth)
	}
	if unlisted > 0 {
		p.warn("In %s %s gives a node no cluster; there it is a cluster of its own.", words.Count(unlisted, "case"), r.Params.Cluster.File)
	}
	knob, tunable := map[schemas.Method]string{
		schemas.MCL: "cluster.inflation", schemas.Leiden: "cluster.resolution",
		schemas.Adaptive: "cluster.resolution", schemas.FromFacetNet: "facetnet.communities",
	}[method]
	switch {
	case !tunable || nodes == 0:
	case float64(singletons) >= nearlyAll*float64(nodes):
		p.warn("Nearly all clusters are singletons. Lower %s, or choose a longer --window.", knob)
	case float64(largest) >= nearlyAll*float64(nodes):
		p.warn("Nearly every node is in one cluster. Raise %s, or choose a shorter --window.", knob)
	}
}
