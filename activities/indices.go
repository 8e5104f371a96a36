package activities

import (
	"cmp"
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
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
	switch log.kind() {
	case schemas.Papers:
		key = store.NewKey("newcomers", terms.Version, key, log.years, frames)
	case schemas.Measurements:
		key = store.NewKey("trial", trial.Version, key, log.groupTables(), r.Params.Trial)
	}
	return key, func(ctx context.Context, p *publication) error {
		var nodes []indices.Node
		stream(ctx, p, schemas.PopularityTable, func(emit func([]schemas.PopularityRow) error) error {
			options := indices.Options{MinActivity: r.Params.Indices.MinActivity}
			return indices.Replay(ctx, h, r.eventOptions(), options, func(t int, _ indices.Step, scores *indices.Accumulator) error {
				if t == h.Len()-1 {
					nodes = scores.Nodes()
				}
				rows, err := r.popularityRows(ctx, log, frames[t], t-1, scores.Popularity())
				if err != nil {
					return err
				}
				return emit(rows)
			})
		})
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
