package activities

import (
	"context"
	"strings"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/links"
	"github.com/shoalgraph/shoal/schemas"
)

func planLinks(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	h, err := r.halvedHistory(ctx)
	if err != nil {
		return "", nil, err
	}
	keys := r.Params.Links
	options := links.Options{
		Top: keys.Top, SociabilityThreshold: keys.Sociability, DegreeThreshold: keys.Degree,
		MinActivity: r.Params.Indices.MinActivity, Events: r.eventOptions(),
	}
	return store.NewKey("links", links.Version, h.key(), options), func(ctx context.Context, p *publication) error {
		result, err := links.Predict(ctx, h, options)
		if err != nil {
			return err
		}
		var forecast []schemas.LinkPredictionRow
		for _, predictor := range result.Predictors {
			for i, pair := range predictor.Forecast {
				forecast = append(forecast, schemas.LinkPredictionRow{Method: string(predictor.Method), Source: pair.Source, Target: pair.Target, Score: pair.Score, Rank: i + 1})
			}
		}
		publish(ctx, p, schemas.LinkPredictionTable, forecast)
		publish(ctx, p, schemas.LinkEvaluationTable, convert(result.Predictors, func(m links.Predictor) schemas.LinkEvaluationRow {
			return schemas.LinkEvaluationRow{
				Method: string(m.Method), Precision: when(m.HasPrecision, m.Precision), Factor: when(m.HasFactor, m.Factor),
				Predicted: len(m.Evaluated), Hits: m.Hits, Candidates: result.Candidates, Positives: result.Positives,
			}
		}))
		describeLinks(p, result)
		return nil
	}, nil
}

func describeLinks(p *publication, result links.Result) {
	var best links.Predictor
	for _, predictor := range result.Predictors {
		if predictor.HasFactor && predictor.Hits > best.Hits {
			best = predictor
		}
	}
	if best.HasFactor {
		p.find("The best predictor of new cluster-mates is %s: %d of its top %d pairs came true, %.1f times as many as at random.",
			strings.ReplaceAll(string(best.Method), "_", " "), best.Hits, len(best.Evaluated), best.Factor)
		p.measure("link_factor", best.Factor)
	} else {
		p.find("No predicted pair came to share a cluster in the later half, so the forecast is untested.")
	}
	if result.Approximate {
		p.warn("Some nodes have over %d active neighbours. Link scores are exact, but pairs that owe their score to such hubs may be missing.", links.HubReach)
	}
}
