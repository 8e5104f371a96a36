package activities

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/correlation"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

const snapshotVersion = 1

// graphRef is a stored graph. It says nothing of when it was, so work on it is
// reused wherever the same graph turns up.
type graphRef struct{ Names, Edges store.Ref }

type snapshotFacts struct {
	Graph                   graphRef
	Shown                   window.Span
	Interactions, SelfLoops int
	Constant                []string // variables that were left out
	Repeats, Sparse         int
}

var snapshotStep = step[snapshotFacts]{stepInfo{"snapshots/graphs", true}, func(ctx context.Context, r *run) ([]unit[snapshotFacts], error) {
	log, frames, err := r.frames(ctx)
	return convert(frames, func(frame timeline.Frame) unit[snapshotFacts] {
		chunks, rows := log.index.overlapping(frame.Spans...)
		key, build := store.NewKey("snapshot", snapshotVersion, chunks, frame, r.Params.MinWeight), r.sumRows
		if log.kind() == schemas.Measurements {
			key, build = store.NewKey("correlation", correlation.Version, key, r.Params.Threshold), r.correlate
		}
		return unit[snapshotFacts]{key: key, cost: rows * 4e-7, compute: func(ctx context.Context, d *store.Draft) (snapshotFacts, error) {
			facts := snapshotFacts{Shown: frame.Shown}
			held, err := r.cut(ctx, chunks, func(chunk timeline.Chunk, extent timeline.Extent) (rows []schemas.LogRow) {
				for _, span := range frame.Spans {
					rows = slices.AppendSeq(slices.Grow(rows, len(chunk.Starting(span))), chunk.During(span, extent))
				}
				return rows
			})
			if err != nil {
				return facts, err
			}
			g, err := build(ctx, held, &facts)
			facts.Interactions, facts.SelfLoops = g.Interactions, g.SelfLoops
			facts.Graph = graphRef{storeNames(ctx, d, g.Names), storeEdges(ctx, d, g.Edges)}
			return facts, err
		}}
	}), err
}}

func (r *run) sumRows(_ context.Context, rows timeline.Chunk, _ *snapshotFacts) (timeline.Graph, error) {
	return rows.Graph(r.Params.MinWeight), nil
}

func (r *run) correlate(ctx context.Context, rows timeline.Chunk, facts *snapshotFacts) (timeline.Graph, error) {
	measurements := convert(rows.Rows, func(row schemas.LogRow) correlation.Measurement {
		return correlation.Measurement{Subject: rows.Names[row.Source], Variable: rows.Names[row.Target], Value: row.Weight}
	})
	built, err := correlation.Build(ctx, measurements, correlation.Options{Threshold: r.Params.Threshold})
	facts.Constant, facts.Repeats, facts.Sparse = built.Constant, built.Repeats, built.Sparse
	edges := slices.DeleteFunc(built.Snapshot.Edges(), func(e graph.Edge) bool { return e.Weight < r.Params.MinWeight })
	return timeline.Graph{Names: built.Snapshot.Names, Edges: edges, Interactions: len(measurements)}, err
}

func storeEdges(ctx context.Context, d *store.Draft, edges []graph.Edge) store.Ref {
	return store.Write(ctx, d, convert(edges, func(e graph.Edge) schemas.Edge { return schemas.Edge(e) }))
}

func (r *run) edges(ctx context.Context, ref store.Ref, weighting schemas.Weighting) ([]graph.Edge, error) {
	return store.ReadAs(ctx, r.store, ref, func(e schemas.Edge) graph.Edge {
		return graph.Edge{U: e.U, V: e.V, Weight: weighting.Apply(e.Weight)}
	})
}

// snapshot loads a graph. Sums are stored and weighted here, so all weightings share the stored graphs.
func (r *run) snapshot(ctx context.Context, ref graphRef, weighting schemas.Weighting) (s graph.Snapshot, err error) {
	if s.Names, err = r.names(ctx, ref.Names); err != nil {
		return s, err
	}
	edges, err := r.edges(ctx, ref.Edges, weighting)
	if err != nil {
		return s, err
	}
	s.Graph, err = graph.New(len(s.Names), edges)
	return s, err
}
