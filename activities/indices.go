package activities

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/terms"
	"github.com/shoalgraph/shoal/kernels/trial"
	"github.com/shoalgraph/shoal/schemas"
)

func planIndices(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	log, frames, err := r.frames(ctx)
	if err != nil {
		return "", nil, err
	}
	h, err := r.history(ctx)
	key := store.NewKey("indices", 1, h.key())
	switch log.kind {
	case schemas.Papers:
		key = store.NewKey("newcomers", terms.Version, key, log.years, frames)
	case schemas.Measurements:
		key = store.NewKey("trial", trial.Version, key, log.groupTables(), r.Params.Trial)
	}
	return key, func(ctx context.Context, p *publication) error {
		scores, err := indices.New(indices.Options{MinActivity: r.Params.Indices.MinActivity})
		if err != nil {
			return err
		}
		stream(ctx, p, schemas.PopularityTable, func(emit func([]schemas.PopularityRow) error) error {
			return r.accumulate(ctx, h, scores, func(t int, popular []indices.Popularity) error {
				rows, err := r.popularityRows(ctx, log, frames[t], t-1, popular)
				if err != nil {
					return err
				}
				return emit(rows)
			})
		})
		nodes := scores.Nodes()
		publish(ctx, p, schemas.NodeIndexTable, convert(nodes, func(n indices.Node) schemas.NodeIndexRow {
			return schemas.NodeIndexRow{
				Node: n.Name, Activity: n.Activity, Stability: n.Stability, Retention: when(n.HasRetention, n.Retention),
				Sociability: n.Sociability, Influence: n.Influence, Moves: n.Moves, Neighbours: n.Neighbours, Follower: n.Follower,
			}
		}))
		describeIndices(p, nodes)
		return r.compareGroups(ctx, p, log, nodes)
	}, err
}

func (r *run) accumulate(ctx context.Context, h history, scores *indices.Accumulator, visit func(t int, popular []indices.Popularity) error) error {
	var before events.Clustering
	for t := range h.Len() {
		s, err := h.Load(ctx, t)
		if err != nil {
			return err
		}
		after, found := events.Clustering{Names: s.Names, Clusters: s.Clusters}, events.Result{}
		if t > 0 {
			if found, err = events.Detect(ctx, before, after, r.eventOptions()); err != nil {
				return err
			}
		}
		popular, err := scores.Add(ctx, s, found)
		if err != nil {
			return err
		}
		if err := visit(t, popular); err != nil {
			return err
		}
		before = after
	}
	return nil
}

const (
	describedClusters = 200 // the most popular of each snapshot get terms
	newcomerTerms     = 8
)

// popularityRows lists the clusters of snapshot t; next is the snapshot of their successors.
func (r *run) popularityRows(ctx context.Context, log corpus, next timeline.Frame, t int, popular []indices.Popularity) ([]schemas.PopularityRow, error) {
	rows := convert(popular, func(c indices.Popularity) schemas.PopularityRow {
		return schemas.PopularityRow{Snapshot: t, Cluster: int(c.Cluster), Joins: c.Joins, Leaves: c.Leaves, Popularity: c.Popularity, Successor: int(c.Successor)}
	})
	tables, _ := log.paperTables(next)
	papers, err := r.papers(ctx, tables, next.Spans...)
	if err != nil || len(papers) == 0 {
		return rows, err
	}
	wrote := map[string][]int{}
	for i, paper := range papers {
		for _, author := range paper.Authors {
			wrote[author] = append(wrote[author], i)
		}
	}
	var growing []int
	for i, c := range popular {
		if c.Popularity > 0 {
			growing = append(growing, i)
		}
	}
	slices.SortStableFunc(growing, func(a, b int) int { return popular[b].Popularity - popular[a].Popularity })
	for _, i := range growing[:min(len(growing), describedClusters)] {
		theirs := map[int]bool{}
		for _, author := range popular[i].Newcomers() {
			for _, paper := range wrote[author] {
				theirs[paper] = true
			}
		}
		rows[i].Terms = commonTerms(papers, theirs)
	}
	return rows, nil
}

func commonTerms(papers []schemas.Paper, chosen map[int]bool) string {
	counts := map[string]int{}
	for paper := range chosen {
		for _, term := range termsOf(papers[paper]) {
			counts[term]++
		}
	}
	ranked := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	return strings.Join(ranked[:min(len(ranked), newcomerTerms)], ", ")
}

func describeIndices(p *publication, nodes []indices.Node) {
	p.find("Scored %s.", words.Count(len(nodes), "node"))
	if len(nodes) == 0 {
		return
	}
	if top := slices.MaxFunc(nodes, func(a, b indices.Node) int { return a.Moves - b.Moves }); top.Moves > 0 {
		p.find("%q moves most, with %s.", top.Name, words.Count(top.Moves, "move"))
	}
	if top := slices.MaxFunc(nodes, func(a, b indices.Node) int { return cmp.Compare(a.Influence, b.Influence) }); top.Influence > 0 {
		p.find("%q has the highest influence: %.1f others move with it on average.", top.Name, top.Influence)
	}
	var retention, retained float64
	for _, n := range nodes {
		if n.HasRetention {
			retention, retained = retention+n.Retention, retained+1
		}
	}
	if retained > 0 {
		p.measure("retention", retention/retained)
	}
}
