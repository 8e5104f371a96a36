package activities

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

// corpus is all input files together.
type corpus struct {
	files  []fileFacts
	layout ingest.Layout // of the first file with rows
	within window.Span   // --from and --to
	chunks []chunkRef

	index              chunkIndex
	years              []yearFacts
	extent             timeline.Extent
	filtered, repeated int64
}

func (log corpus) kind() schemas.Kind { return log.layout.Kind }

var always = window.Span{Start: math.MinInt64, End: math.MaxInt64}

// rawCorpus is the corpus before a part of it is selected.
func (r *run) rawCorpus(ctx context.Context) (log corpus, err error) {
	if log.files, err = readStep.facts(ctx, r); err != nil {
		return log, err
	}
	lead := slices.IndexFunc(log.files, func(f fileFacts) bool { return f.Empty == "" })
	if lead < 0 {
		return log, graph.Invalid("%s: the input is empty; name files that hold rows", r.About())
	}
	log.layout = log.files[lead].Layout
	for i, file := range log.files {
		if file.Empty == "" && file.Layout.Kind != log.kind() {
			return log, graph.Invalid("%s holds %s, but %s holds %s; run one kind at a time, or set --kind", r.Inputs[lead].Name, log.kind(), r.Inputs[i].Name, file.Layout.Kind)
		}
		log.chunks = append(log.chunks, file.Chunks...)
	}
	log.within, err = r.within(log.layout)
	return log, err
}

func (r *run) within(layout ingest.Layout) (window.Span, error) {
	span, selection := always, r.Params.Selection
	for _, bound := range []struct {
		flag, text string
		at         *int64
	}{{"--from", selection.From, &span.Start}, {"--to", selection.To, &span.End}} {
		if bound.text == "" {
			continue
		}
		at, err := ingest.ParseTime(bound.text, layout, r.Params.Reading)
		if err != nil {
			return span, graph.Invalid("%s: %w", bound.flag, err)
		}
		*bound.at = int64(at)
	}
	if span.Start >= span.End {
		return span, graph.Invalid("--from %s is not before --to %s, which is itself left out; widen them", selection.From, selection.To)
	}
	return span, nil
}

// corpus is the log that the stages after ingest work on. It has rows.
func (r *run) corpus(ctx context.Context) (corpus, error) {
	log, err := r.rawCorpus(ctx)
	if err != nil {
		return log, err
	}
	selected, err := selectStep.facts(ctx, r)
	if err != nil {
		return log, err
	}
	if log.years, err = mergeStep.facts(ctx, r); err != nil {
		return log, err
	}
	for _, year := range log.years {
		selected = append(selected, year.selection)
		log.repeated += int64(year.Repeated)
	}
	if len(selected) > 0 {
		log.chunks = nil
	}
	for _, part := range selected {
		log.chunks, log.filtered = append(log.chunks, part.Chunks...), log.filtered+int64(part.Filtered)
	}
	if len(log.chunks) == 0 {
		return log, r.nothingLeft(log)
	}
	log.index, log.extent = indexChunks(log.chunks), log.chunks[0].Extent
	for _, chunk := range log.chunks {
		log.extent = log.extent.Union(chunk.Extent)
	}
	return log, nil
}

func (r *run) nothingLeft(log corpus) error {
	in := r.inputSummary(log)
	if log.filtered > 0 {
		return graph.Invalid("%s: no row is left after --from, --to and the list of nodes; `submit inspect` without them shows what the input spans", r.About())
	}
	return graph.Invalid("%s: no usable rows: of %d, %d were rejected and %d filtered out; check --columns and input.where", r.About(), in.Rows, in.Rejected, in.Filtered)
}
