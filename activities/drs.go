package activities

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/drsfit"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

// flow is the corpus for stages that follow its rows in order of time.
func (r *run) flow(ctx context.Context) (corpus, error) {
	log, err := r.corpus(ctx)
	if err == nil && log.kind == schemas.Measurements {
		err = inapplicable("it needs interactions or papers, and the input holds measurements")
	}
	return log, err
}

// undirected is also true of papers: co-authors have no sender.
func (r *run) undirected(log corpus) bool { return r.Params.Undirected || log.kind == schemas.Papers }

// deltas returns the window lengths of reachability, ascending.
func (r *run) deltas(log corpus) []window.Length {
	deltas := slices.Clone(r.Params.DRS.Deltas)
	if len(deltas) == 0 {
		grain := log.extent.Grain
		if log.kind == schemas.Papers {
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
	chunks := slices.SortedFunc(slices.Values(log.chunks), func(a, b chunkRef) int { return cmp.Compare(a.Extent.First, b.Extent.First) })
	spans, passed := []window.Span{log.within}, 0
	var open []chunkRef
	for _, chunk := range chunks {
		cut := reach.WindowStart(chunk.Extent.First, delta)
		open = slices.DeleteFunc(open, func(c chunkRef) bool { return c.Extent.Last < cut })
		crossing := 0
		for _, c := range open {
			crossing += c.Rows.Rows
		}
		last := &spans[len(spans)-1]
		if cut > max(last.Start, chunks[0].Extent.First) && passed >= min(max(crossing, leastStretchRows), mostStretchRows) {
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

// drsFacts is the set sizes of one block of sources in one stretch of windows.
type drsFacts struct {
	Delta     time.Duration
	Block     int
	Sizes     store.Ref
	Histogram store.Ref
}

var drsStep = step[drsFacts]{stepInfo{"drs/sizes", true}, func(ctx context.Context, r *run) (units []unit[drsFacts], err error) {
	log, err := r.flow(ctx)
	if err != nil {
		return nil, err
	}
	for _, length := range r.deltas(log) {
		for _, span := range log.stretches(length.Mean()) {
			chunks, rows := overlapping(log.chunks, span)
			if len(chunks) == 0 {
				continue
			}
			cost := sweepSeconds(chunks, span, rows, length.Mean())
			blocks := cmp.Or(int(r.Params.DRS.Blocks), int(math.Ceil(cost/blockSeconds)))
			for block := range min(blocks, mostBlocks) {
				options := reach.Options{Delta: length.Mean(), Undirected: r.undirected(log), Part: block, Parts: min(blocks, mostBlocks)}
				units = append(units, unit[drsFacts]{
					key:  store.NewKey("drs", reach.Version, options, chunks, span),
					cost: cost / float64(options.Parts),
					compute: func(ctx context.Context, d *store.Draft) (drsFacts, error) {
						return r.setSizes(ctx, d, chunks, span, options)
					},
				})
			}
		}
	}
	return units, nil
}}

const (
	blockSeconds = 10
	mostBlocks   = 256
)

// sweepSeconds guesses the work on a stretch: each row is visited once for every few hundred sources of its window.
func sweepSeconds(chunks []chunkRef, span window.Span, rows float64, delta time.Duration) float64 {
	extent, nodes := chunks[0].Extent, 0.0
	for _, chunk := range chunks {
		extent, nodes = extent.Union(chunk.Extent), max(nodes, float64(chunk.Names.Rows))
	}
	windows := max(float64(timeline.Gap(max(span.Start, extent.First), min(span.End-1, extent.LastEnd)))/float64(delta), 1)
	return (rows + 1) * (1e-6 + 2e-11*min(nodes, rows/windows))
}

func (r *run) setSizes(ctx context.Context, d *store.Draft, chunks []chunkRef, span window.Span, options reach.Options) (drsFacts, error) {
	names, events, err := r.events(ctx, chunks, span)
	if err != nil {
		return drsFacts{}, err
	}
	sizes, err := reach.Sizes(ctx, events, options)
	seconds := options.Delta.Seconds()
	return drsFacts{
		options.Delta, options.Part,
		store.Write(ctx, d, convert(sizes, func(s reach.Size) schemas.DRSSizeRow {
			return schemas.DRSSizeRow{Delta: seconds, WindowStart: schemas.Time(s.Start), Node: names[s.Node], Size: int(s.Size)}
		})),
		store.Write(ctx, d, histogramRows(options.Delta, drsfit.Tally(sizes))),
	}, err
}

func histogramRows(delta time.Duration, h drsfit.Histogram) []schemas.DRSHistogramRow {
	return convert(h, func(b drsfit.Bin) schemas.DRSHistogramRow {
		return schemas.DRSHistogramRow{Delta: delta.Seconds(), Size: b.Size, Count: b.Count}
	})
}
