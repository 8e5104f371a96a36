package activities

import (
	"context"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/correlation"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

const snapshotVersion = 1

// windowing returns the run's windows, with a length chosen if the user gave none.
func (r *run) windowing(log corpus) schemas.Windowing {
	w := r.Params.Windowing
	if w.Window.IsZero() && w.Period() != 0 {
		w.Window = window.Length{Clock: time.Hour}
	} else if w.Window.IsZero() {
		w.Window = log.suggestedWindow()
	}
	if w.Step.IsZero() {
		w.Step = w.Window
	}
	return w
}

func (r *run) grid(log corpus) (window.Grid, error) {
	w := r.windowing(log)
	return window.NewGrid(w.Window, w.Step, r.Params.Reading.Timezone.Location())
}

// windowStep lists the windows in which each chunk has rows.
var windowStep = step[[]schemas.WindowRun]{stepInfo{name: "snapshots/windows"}, func(ctx context.Context, r *run) ([]unit[[]schemas.WindowRun], error) {
	log, err := r.corpus(ctx)
	if err != nil {
		return nil, err
	}
	w := r.windowing(log)
	grid, err := r.grid(log)
	return convert(log.chunks, func(ref chunkRef) unit[[]schemas.WindowRun] {
		return unit[[]schemas.WindowRun]{
			key:  store.NewKey("windows", snapshotVersion, ref, w.Window, w.Step, r.Params.Reading.Timezone, log.within),
			cost: float64(ref.Rows.Rows) * 1e-7,
			compute: func(ctx context.Context, _ *store.Draft) ([]schemas.WindowRun, error) {
				first, last := grid.Covering(max(ref.Extent.First, log.within.Start), min(ref.Extent.LastEnd, log.within.End-1))
				if first == last {
					return []schemas.WindowRun{{First: first, Last: last}}, nil
				}
				chunk, err := r.chunk(ctx, ref)
				if err != nil {
					return nil, err
				}
				occupied := chunk.Occupied(grid, log.within)
				return occupied, timeline.CheckLimit(occupied, w)
			},
		}
	}), err
}}

// frames returns the corpus and the time that each snapshot stands for.
func (r *run) frames(ctx context.Context) (corpus, []timeline.Frame, error) {
	log, err := r.corpus(ctx)
	if err != nil {
		return log, nil, err
	}
	occupied, err := windowStep.facts(ctx, r)
	if err != nil {
		return log, nil, err
	}
	grid, err := r.grid(log)
	if err != nil {
		return log, nil, err
	}
	frames, err := timeline.Frames(slices.Concat(occupied...), grid, r.windowing(log))
	return log, frames, err
}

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
		chunks, rows := overlapping(log.chunks, frame.Spans...)
		key, build := store.NewKey("snapshot", snapshotVersion, chunks, frame, r.Params.MinWeight), r.sumRows
		if log.kind == schemas.Measurements {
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

func publishSnapshots(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	log, err := r.corpus(ctx)
	if err != nil {
		return "", nil, err
	}
	snapshots, err := snapshotStep.facts(ctx, r)
	length := r.windowing(log).Window
	return store.NewKey("snapshot tables", snapshotVersion, snapshots, length, log.kind), func(ctx context.Context, p *publication) error {
		rows := make([]schemas.SnapshotRow, len(snapshots))
		var nodes, edges int
		for t, s := range snapshots {
			rows[t] = schemas.SnapshotRow{
				Snapshot: t, Start: schemas.Time(s.Shown.Start), End: schemas.Time(s.Shown.End),
				Nodes: s.Graph.Names.Rows, Edges: s.Graph.Edges.Rows, Interactions: s.Interactions, SelfLoops: s.SelfLoops,
			}
			nodes, edges = nodes+rows[t].Nodes, edges+rows[t].Edges
		}
		publish(ctx, p, schemas.SnapshotTable, rows)
		p.find("Cut the log into %s of %v, with on average %s and %s.", words.Count(len(rows), "snapshot"), length, words.Count(nodes/len(rows), "node"), words.Count(edges/len(rows), "edge"))
		p.measure("snapshots", float64(len(rows)))
		if log.kind == schemas.Measurements {
			warnOfMeasurements(p, snapshots)
		} else if edges == 0 {
			p.warn("No snapshot has an edge. Check that --columns names two different ends, and that snapshots.min_weight is not too high.")
		}
		return nil
	}, err
}

func warnOfMeasurements(p *publication, snapshots []snapshotFacts) {
	var constant []string
	var repeats, sparse int
	for _, s := range snapshots {
		constant, repeats, sparse = graph.Union(constant, s.Constant), repeats+s.Repeats, sparse+s.Sparse
	}
	if len(constant) > 0 {
		p.warn("Variables were left out of the windows in which they are constant across subjects: %s.", words.Some(constant))
	}
	if sparse > 0 {
		p.warn("In %s a subject had under %d usable variables in a window, and is isolated there. Choose more variables or a longer --window.", words.Count(sparse, "case"), correlation.MinShared)
	}
	if repeats > 0 {
		p.find("Averaged %s within their windows.", words.Count(repeats, "repeated value"))
	}
}
