package activities

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

// flow is the corpus for stages that follow its rows in order of time.
func (r *run) flow(ctx context.Context) (corpus, error) {
	log, err := r.corpus(ctx)
	if err == nil && log.kind() == schemas.Measurements {
		err = inapplicable("it needs interactions or papers, and the input holds measurements")
	}
	return log, err
}

// undirected is also true of papers: co-authors have no sender.
func (r *run) undirected(log corpus) bool { return r.Params.Undirected || log.kind() == schemas.Papers }

// deltas returns the window lengths of reachability, ascending.
func (r *run) deltas(log corpus) []window.Length {
	deltas := slices.Clone(r.Params.DRS.Deltas)
	if len(deltas) == 0 {
		grain := log.extent.Grain
		if log.kind() == schemas.Papers {
			grain = int64(365 * 24 * time.Hour)
		}
		deltas = convert(reach.Lengths(timeline.Gap(log.extent.First, log.extent.Last), grain), func(d time.Duration) window.Length { return window.Length{Clock: d} })
	}
	slices.SortFunc(deltas, func(a, b window.Length) int { return cmp.Compare(a.Mean(), b.Mean()) })
	return slices.CompactFunc(deltas, func(a, b window.Length) bool { return a.Mean() == b.Mean() })
}

const (
	leastStretchRows = 1 << 18
	mostStretchRows  = 1 << 24
)

// stretches cuts the selected time, at multiples of delta, into parts that fit in
// memory. Chunks that cross a cut are read twice, so cuts wait until as many rows have passed.
func (log corpus) stretches(delta time.Duration) []window.Span {
	spans, passed := []window.Span{log.within}, 0
	var open []chunkRef
	for _, place := range log.index.byFirst {
		chunk := log.chunks[place]
		cut := reach.WindowStart(chunk.Extent.First, delta)
		open = slices.DeleteFunc(open, func(c chunkRef) bool { return c.Extent.Last < cut })
		crossing := 0
		for _, c := range open {
			crossing += c.Rows.Rows
		}
		last := &spans[len(spans)-1]
		if cut > max(last.Start, log.extent.First) && passed >= min(max(crossing, leastStretchRows), mostStretchRows) {
			last.End, passed = cut, 0
			spans = append(spans, window.Span{Start: cut, End: log.within.End})
		}
		open, passed = append(open, chunk), passed+chunk.Rows.Rows
	}
	return spans
}

// events returns the rows that start in span, and the names that number their nodes.
func (r *run) events(ctx context.Context, chunks []chunkRef, span window.Span) ([]string, []reach.Event, error) {
	rows, err := r.cut(ctx, chunks, func(chunk timeline.Chunk, _ timeline.Extent) []schemas.LogRow {
		return slices.Clone(chunk.Starting(span))
	})
	return rows.Names, convert(rows.Rows, func(row schemas.LogRow) reach.Event {
		return reach.Event{Source: row.Source, Target: row.Target, Time: int64(row.Time)}
	}), err
}
