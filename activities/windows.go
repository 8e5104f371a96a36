package activities

import (
	"context"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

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

func (log corpus) suggestedWindow() window.Length {
	if log.kind() == schemas.Papers {
		return window.Length{Months: 12}
	}
	return window.Suggest(max(log.extent.First, log.within.Start), log.extent.Last)
}
