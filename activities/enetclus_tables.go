package activities

import (
	"context"
	"fmt"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/enetmetrics"
	"github.com/shoalgraph/shoal/schemas"
)

func publishENet(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	steps, err := enetStep.facts(ctx, r)
	options := enetmetrics.Options{Top: r.Params.ENetClus.Top}
	return store.NewKey("enetclus tables", enetmetrics.Version, steps, options), func(ctx context.Context, p *publication) error {
		latest := map[int32]string{}
		gather(ctx, r, p, schemas.ENetMembershipTable, steps, func(f enetFacts) store.Ref { return f.Memberships }, func(t int, row *schemas.ENetMembershipRow) { row.Snapshot = t })
		gather(ctx, r, p, schemas.ENetClusterTable, steps, func(f enetFacts) store.Ref { return f.Clusters }, func(t int, row *schemas.ENetClusterRow) {
			if row.Snapshot = t; row.Level == 1 && row.Label != "" {
				latest[row.Cluster] = row.Label
			}
		})
		gather(ctx, r, p, schemas.ENetLengthTable, steps, func(f enetFacts) store.Ref { return f.Lengths }, func(t int, row *schemas.ENetLengthRow) { row.Snapshot = t })
		gather(ctx, r, p, schemas.ENetFrequencyTable, steps, func(f enetFacts) store.Ref { return f.Frequencies }, func(t int, row *schemas.ENetFrequencyRow) { row.Snapshot = t })
		var fields []string
		for c := range int32(r.Params.ENetClus.Clusters) {
			if label, used := latest[c]; used {
				fields = append(fields, fmt.Sprintf("%q", label))
			}
		}
		if len(fields) > 0 {
			p.find("The papers fall into %s, most lately: %s.", words.Count(len(fields), "sub-field"), words.Some(fields))
		}
		return r.measureENet(ctx, p, steps, options)
	}, err
}

func (r *run) measureENet(ctx context.Context, p *publication, steps []enetFacts, options enetmetrics.Options) error {
	measures, err := enetmetrics.New(options)
	if err != nil {
		return err
	}
	var all enetmetrics.Rows
	for _, facts := range steps {
		result, err := r.enetResult(ctx, enetFacts{Clusters: facts.Clusters, Memberships: facts.Memberships})
		if err != nil {
			return err
		}
		rows, err := measures.Add(ctx, *result)
		if err != nil {
			return err
		}
		all.Metrics, all.Influences = append(all.Metrics, rows.Metrics...), append(all.Influences, rows.Influences...)
	}
	publish(ctx, p, schemas.ENetMetricTable, convert(all.Metrics, func(m enetmetrics.Metric) schemas.ENetMetricRow {
		return schemas.ENetMetricRow{Snapshot: m.Snapshot, Level: m.Level, Cluster: when(m.Cluster != enetmetrics.WholeLevel, m.Cluster), Type: string(m.Type), Measure: string(m.Measure), Value: m.Value}
	}))
	publish(ctx, p, schemas.ENetInfluenceTable, convert(all.Influences, func(i enetmetrics.Influence) schemas.ENetInfluenceRow {
		return schemas.ENetInfluenceRow{Snapshot: i.Snapshot, Level: i.Level, Type: string(i.Type), From: i.From, To: i.To, Weight: i.Weight}
	}))
	stream(ctx, p, schemas.ENetObjectTable, func(emit func([]schemas.ENetObjectRow) error) error {
		for o := range measures.Objects() {
			err := emit([]schemas.ENetObjectRow{{
				Level: o.Level, Type: string(o.Type), Object: o.Object, Cluster: o.Cluster,
				Presence: o.Presence, Vanishing: o.Vanishing, LongestStay: o.LongestStay, Sociability: o.Sociability,
				SocialStability: when(o.Steps > 0, o.SocialStability), SoftSocialStability: when(o.Steps > 0, o.SoftSocialStability),
				Normality: when(o.Moves > 0, o.Normality),
			}})
			if err != nil {
				return err
			}
		}
		return nil
	})
	for _, headline := range []enetmetrics.Measure{enetmetrics.Consistency, enetmetrics.Compactness} {
		var sum, count float64
		for _, m := range all.Metrics {
			if m.Measure == headline && m.Level == 1 && m.Cluster == enetmetrics.WholeLevel {
				sum, count = sum+m.Value, count+1
			}
		}
		if count > 0 {
			p.measure(string(headline), sum/count)
		}
	}
	return nil
}
