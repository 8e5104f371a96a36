package activities

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/shoalgraph/shoal/internal/biblio"
	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/source"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/schemas"
)

// ingestVersion changes when what was read would be stored differently.
const ingestVersion = 1

// hashStep names each file by its content. A file whose size and stamp are
// unchanged is not opened again.
var hashStep = step[store.Ref]{stepInfo{name: "ingest/hash"}, func(_ context.Context, r *run) ([]unit[store.Ref], error) {
	return convert(r.Inputs, func(input Input) unit[store.Ref] {
		if input.Upload != nil {
			return unit[store.Ref]{key: store.NewKey("upload", 1, input.Upload), compute: func(context.Context, *store.Draft) (store.Ref, error) {
				return *input.Upload, nil
			}}
		}
		return unit[store.Ref]{
			key:  store.NewKey("hash", 1, input.Location, input.Size, input.Stamp),
			cost: float64(input.Size) / 1e9,
			compute: func(ctx context.Context, _ *store.Draft) (content store.Ref, err error) {
				err = input.Use(ctx, func(data *io.SectionReader) (err error) {
					content, err = source.Hash(ctx, data)
					return err
				})
				return content, err
			},
		}
	}), nil
}}

// useContent opens an input, and afterwards checks that it was the content that
// was hashed. The store has done that for an upload.
func (r *run) useContent(ctx context.Context, input Input, content store.Ref, use func(ingest.File) error) error {
	return r.useInput(ctx, input, func(data *io.SectionReader) error {
		err := use(ingest.File{Name: input.Name, Size: data.Size(), Data: data})
		if _, fault := errors.AsType[*ingest.Error](err); err != nil && !fault || input.Upload != nil {
			return err
		}
		if now, err := source.Hash(ctx, data); err != nil {
			return err
		} else if now.Hash != content.Hash {
			return graph.Invalid("%s changed while it was read; run again once it is complete", input.Name)
		}
		return err
	})
}

// leaders is how many files are tried for a layout that settles the others.
const leaders = 8

// layoutStep gives the layout of each of the first files, or nil where the file alone does not settle it.
var layoutStep = step[*ingest.Layout]{stepInfo{name: "ingest/layout"}, func(ctx context.Context, r *run) ([]unit[*ingest.Layout], error) {
	contents, err := hashStep.facts(ctx, r)
	var units []unit[*ingest.Layout]
	for i, content := range contents[:min(len(contents), leaders)] {
		units = append(units, unit[*ingest.Layout]{
			key: store.NewKey("layout", ingest.Version, content, r.Params.Reading),
			compute: func(ctx context.Context, _ *store.Draft) (*ingest.Layout, error) {
				var layout ingest.Layout
				err := r.useContent(ctx, r.Inputs[i], content, func(file ingest.File) (err error) {
					layout, err = ingest.Detect(ctx, file, r.Params.Reading, nil)
					return err
				})
				if _, fault := errors.AsType[*ingest.Error](err); fault {
					return nil, nil // reading the file reports it
				}
				return &layout, err
			},
		})
	}
	return units, err
}}

// fileFacts is one file, read. It does not hold the file's name.
type fileFacts struct {
	Content store.Ref
	Layout  ingest.Layout
	Empty   string // the reader's word on a file with no rows
	Summary ingest.Summary
	Nodes   int
	Chunks  []chunkRef
	Papers  []yearPart
	Groups  store.Ref
	Rejects store.Ref
}

var readStep = step[fileFacts]{stepInfo{"ingest/read", true}, func(ctx context.Context, r *run) ([]unit[fileFacts], error) {
	contents, err := hashStep.facts(ctx, r)
	if err != nil {
		return nil, err
	}
	layouts, err := layoutStep.facts(ctx, r)
	var like *ingest.Layout
	if i := slices.IndexFunc(layouts, func(l *ingest.Layout) bool { return l != nil }); i >= 0 {
		like = layouts[i]
	}
	// A change in how papers are read is no reason to read a large log again.
	papersVersion := 1
	if like == nil || like.Kind == schemas.Papers {
		papersVersion = biblio.Version
	}
	units := make([]unit[fileFacts], len(contents))
	for i, content := range contents {
		units[i] = unit[fileFacts]{
			key:  store.NewKey("read", ingestVersion, ingest.Version, papersVersion, content, r.Params.Reading, like),
			cost: float64(content.Size) / 40e6,
			compute: func(ctx context.Context, d *store.Draft) (fileFacts, error) {
				facts := fileFacts{Content: content}
				err := r.useContent(ctx, r.Inputs[i], content, func(file ingest.File) error { return r.readFile(ctx, d, file, like, &facts) })
				if errors.Is(err, ingest.ErrEmpty) && len(contents) > 1 {
					return fileFacts{Content: content, Empty: "it has no rows"}, nil
				}
				return facts, err
			},
		}
	}
	return units, err
}}

func (r *run) readFile(ctx context.Context, d *store.Draft, file ingest.File, like *ingest.Layout, facts *fileFacts) (err error) {
	if facts.Layout, err = ingest.Detect(ctx, file, r.Params.Reading, like); err != nil {
		return err
	}
	sink := newSink(ctx, d, r.Params.Reading.Timezone.Location())
	defer sink.rows.Close()
	facts.Rejects = store.Stream(ctx, d, func(emit func([]schemas.Reject) error) error {
		sink.reject = emit
		facts.Summary, err = ingest.Read(ctx, file, facts.Layout, r.Params.Reading, sink)
		return nil // the reader's error is returned below, where an empty file is told apart
	})
	if err != nil {
		return err
	}
	return sink.finish(facts)
}
