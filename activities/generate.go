package activities

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/shoalgraph/shoal/internal/source"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/drsfit"
	"github.com/shoalgraph/shoal/kernels/drsgen"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

// wholeLog loads every selected row.
func (r *run) wholeLog(ctx context.Context, log corpus) ([]string, []reach.Event, error) {
	names, events, err := r.events(ctx, log.chunks, log.within)
	if err == nil && !slices.ContainsFunc(events, func(e reach.Event) bool { return e.Source != e.Target }) {
		err = graph.Invalid("%s: %s", r.About(), noSources)
	}
	return names, events, err
}

// fitStep stores the fitted model as YAML. It has no unit when the user brings one.
var fitStep = step[store.Ref]{stepInfo{"generate/fit", true}, func(ctx context.Context, r *run) ([]unit[store.Ref], error) {
	log, err := r.flow(ctx)
	if err != nil || r.Params.Generate.File != "" {
		return nil, err
	}
	options := drsgen.Options{Kind: drsgen.Kind(r.Params.Generate.Model), Deltas: convert(r.deltas(log), window.Length.Mean), Undirected: r.undirected(log), Seed: r.Params.Seed}
	return []unit[store.Ref]{{
		key: store.NewKey("drsgen fit", drsgen.Version, log.chunks, log.within, options),
		compute: func(ctx context.Context, d *store.Draft) (store.Ref, error) {
			_, events, err := r.wholeLog(ctx, log)
			if err != nil {
				return store.Ref{}, err
			}
			model, err := drsgen.Fit(ctx, events, options)
			if err != nil {
				return store.Ref{}, err
			}
			return d.Put(ctx, func(w io.Writer) error { return yaml.NewEncoder(w).Encode(model) }), nil
		},
	}}, nil
}}

func planGenerate(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	log, err := r.flow(ctx)
	if err != nil {
		return "", nil, err
	}
	fitted, err := fitStep.facts(ctx, r)
	saved := append(fitted, r.attachment(r.Params.Generate.File))[0]
	deltas := r.deltas(log)
	key := store.NewKey("drsgen", drsgen.Version, drsfit.Version, saved, log.chunks, log.within, deltas, r.undirected(log), r.Params.Seed)
	return key, func(ctx context.Context, p *publication) error {
		model, err := r.model(ctx, p, saved)
		if err != nil {
			return err
		}
		names, real, err := r.wholeLog(ctx, log)
		if err != nil {
			return err
		}
		base, err := drsgen.NewBase(ctx, real)
		if err != nil {
			return err
		}
		made, err := drsgen.Generate(ctx, model, base, r.Params.Seed)
		if err != nil {
			return err
		}
		publish(ctx, p, schemas.GeneratedTable, convert(made, func(e reach.Event) schemas.GeneratedRow {
			return schemas.GeneratedRow{Source: names[e.Source], Target: names[e.Target], Time: schemas.Time(e.Time)}
		}))
		p.find("Generated %s.", words.Count(len(made), "row"))
		return compareLogs(ctx, p, [2][]reach.Event{real, made}, deltas, model.Undirected || r.undirected(log))
	}, err
}

// model reads saved parameters, and publishes them as they were written.
func (r *run) model(ctx context.Context, p *publication, saved store.Ref) (model drsgen.Model, err error) {
	err = r.store.Use(ctx, saved, func(text *io.SectionReader) error {
		p.file(ctx, schemas.ModelFile, func(w io.Writer) error { return source.Copy(ctx, w, io.NewSectionReader(text, 0, text.Size())) })
		decoder := yaml.NewDecoder(text)
		decoder.KnownFields(true)
		if err := decoder.Decode(&model); err != nil {
			return graph.Invalid("%s: %v; start from a file that `submit generate` saved", r.Params.Generate.File, err)
		}
		if err := model.Validate(); err != nil {
			return fmt.Errorf("%s: %w", r.Params.Generate.File, err)
		}
		return nil
	})
	return model, err
}

const quantiles = 199

func compareLogs(ctx context.Context, p *publication, logs [2][]reach.Event, deltas []window.Length, undirected bool) error {
	var distances []schemas.DistanceRow
	var pairs []schemas.QuantileRow
	var said []string
	for _, length := range deltas {
		var histograms [2]drsfit.Histogram
		for i, events := range logs {
			sizes, err := reach.Sizes(ctx, events, reach.Options{Delta: length.Mean(), Undirected: undirected})
			if err != nil {
				return err
			}
			histograms[i] = drsfit.Tally(sizes)
		}
		seconds, ks := length.Mean().Seconds(), drsfit.KS(histograms[0], histograms[1])
		distances, said = append(distances, schemas.DistanceRow{Delta: seconds, KS: ks}), append(said, fmt.Sprintf("%.3f at %v", ks, length))
		for _, q := range drsfit.QuantilePairs(histograms[0], histograms[1], quantiles) {
			pairs = append(pairs, schemas.QuantileRow{Delta: seconds, Probability: q.Probability, Real: q.A, Generated: q.B})
		}
	}
	publish(ctx, p, schemas.DistanceTable, distances)
	publish(ctx, p, schemas.QuantileTable, pairs)
	p.find("The KS distance between real and generated set sizes is %s.", strings.Join(said, ", "))
	return nil
}
