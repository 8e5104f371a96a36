package activities

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/drsfit"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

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
			chunks, rows := log.index.overlapping(span)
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
