package activities

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/drsfit"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

const noSources = "no row links two different nodes, so there are no usable rows; check that --columns names two different ends"

func publishDRS(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	log, err := r.flow(ctx)
	if err != nil {
		return "", nil, err
	}
	parts, err := drsStep.facts(ctx, r)
	if err == nil && !slices.ContainsFunc(parts, func(f drsFacts) bool { return f.Sizes.Rows > 0 }) {
		err = inapplicable(noSources)
	}
	deltas := r.deltas(log)
	return store.NewKey("drs tables", drsfit.Version, parts, deltas), func(ctx context.Context, p *publication) error {
		stream(ctx, p, schemas.DRSSizeTable, func(emit func([]schemas.DRSSizeRow) error) error { return r.mergeBlocks(ctx, parts, emit) })
		var bins []schemas.DRSHistogramRow
		var fits []schemas.DRSFitRow
		var slopes []drsfit.Point
		for i, length := range deltas {
			h, err := r.histogram(ctx, parts, length.Mean())
			if err != nil {
				return err
			}
			dgx, err := drsfit.FitDGX(ctx, h)
			if err != nil {
				return err
			}
			slope := drsfit.FitSlope(h)
			if slope.Absent == "" {
				slopes = append(slopes, drsfit.Point{Delta: length.Mean(), B: slope.B})
			}
			bins, fits = append(bins, histogramRows(length.Mean(), h)...), append(fits, slopeRow(length, slope), dgxRow(length, dgx))
			if i == 0 || i == len(deltas)-1 {
				p.find("Within %v, the median sender's set holds %s, and the largest %s.", length, words.Count(h.Quantile(0.5), "node"), words.Number(h.Quantile(1)))
			}
			if i == len(deltas)-1 {
				p.measure("median_reach", float64(h.Quantile(0.5)))
			}
		}
		publish(ctx, p, schemas.DRSHistogramTable, bins)
		publish(ctx, p, schemas.DRSFitTable, append(fits, curveRow(drsfit.FitCurve(slopes))))
		return nil
	}, err
}

// mergeBlocks emits all sizes by length, window and node, however they were divided into blocks.
func (r *run) mergeBlocks(ctx context.Context, parts []drsFacts, emit func([]schemas.DRSSizeRow) error) error {
	var stretch []schemas.DRSSizeRow
	for i, part := range parts {
		err := store.Scan(ctx, r.store, part.Sizes, func(rows []schemas.DRSSizeRow) error {
			stretch = append(stretch, rows...)
			return nil
		})
		if err != nil {
			return err
		}
		if i+1 < len(parts) && parts[i+1].Block > 0 {
			continue
		}
		if part.Block > 0 {
			slices.SortFunc(stretch, func(a, b schemas.DRSSizeRow) int {
				return cmp.Or(cmp.Compare(a.WindowStart, b.WindowStart), strings.Compare(a.Node, b.Node))
			})
		}
		if err := emit(stretch); err != nil {
			return err
		}
		stretch = stretch[:0]
	}
	return nil
}

func (r *run) histogram(ctx context.Context, parts []drsFacts, delta time.Duration) (drsfit.Histogram, error) {
	var all []drsfit.Bin
	for _, part := range parts {
		if part.Delta != delta {
			continue
		}
		bins, err := store.ReadAs(ctx, r.store, part.Histogram, func(row schemas.DRSHistogramRow) drsfit.Bin { return drsfit.Bin{Size: row.Size, Count: row.Count} })
		if err != nil {
			return nil, err
		}
		all = append(all, bins...)
	}
	return drsfit.NewHistogram(all)
}

func slopeRow(length window.Length, s drsfit.Slope) schemas.DRSFitRow {
	fitted := s.Absent == ""
	return schemas.DRSFitRow{
		Fit: schemas.SlopeFit, Delta: new(length.Mean().Seconds()), Absent: s.Absent,
		Slope: when(fitted, s.B), Intercept: when(fitted, s.Intercept), R2: when(fitted, s.R2),
	}
}

func dgxRow(length window.Length, d drsfit.DGX) schemas.DRSFitRow {
	fitted := d.Absent == ""
	return schemas.DRSFitRow{
		Fit: schemas.DGXFit, Delta: new(length.Mean().Seconds()), Absent: d.Absent, AtBound: d.AtBound,
		Mu: when(fitted, d.Mu), Sigma: when(fitted, d.Sigma), KS: when(fitted, d.KS), LogLikelihood: when(fitted, d.LogLikelihood),
	}
}

func curveRow(c drsfit.Curve) schemas.DRSFitRow {
	fitted := c.Absent == ""
	return schemas.DRSFitRow{
		Fit: schemas.CurveFit, Absent: c.Absent, AtBound: c.AtBound,
		Mu: when(fitted, c.Mu), Sigma: when(fitted, c.Sigma), Amplitude: when(fitted, c.Amplitude), R2: when(fitted, c.R2),
	}
}
