package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/schemas"
)

// chunkRef is a stored timeline.Chunk.
type chunkRef struct {
	Names, Rows store.Ref
	Extent      timeline.Extent
}

func storeChunk(ctx context.Context, d *store.Draft, chunk timeline.Chunk) chunkRef {
	return chunkRef{storeNames(ctx, d, chunk.Names), store.Write(ctx, d, chunk.Rows), chunk.Extent()}
}

func storeSorted(ctx context.Context, d *store.Draft, rows *timeline.Sorter) (chunks []chunkRef, err error) {
	err = rows.Drain(ctx, func(chunk timeline.Chunk) error {
		chunks = append(chunks, storeChunk(ctx, d, chunk))
		return d.Err()
	})
	return chunks, err
}

func storeNames(ctx context.Context, d *store.Draft, names []string) store.Ref {
	return store.Write(ctx, d, convert(names, func(name string) schemas.Name { return schemas.Name{Name: name} }))
}

func (r *run) names(ctx context.Context, ref store.Ref) ([]string, error) {
	return store.ReadAs(ctx, r.store, ref, func(row schemas.Name) string { return row.Name })
}

// cachedRows bounds the chunks that an activity keeps, at 32 bytes a row.
// Neighbouring windows mostly read the same ones.
const cachedRows = 4 << 20

type chunkCache struct {
	chunks map[chunkRef]timeline.Chunk
	order  []chunkRef
	rows   int
}

// chunk returns a chunk, which the caller must not modify.
func (r *run) chunk(ctx context.Context, ref chunkRef) (chunk timeline.Chunk, err error) {
	c := &r.chunks
	if chunk, cached := c.chunks[ref]; cached {
		return chunk, nil
	}
	for ; len(c.order) > 0 && c.rows+ref.Rows.Rows > cachedRows; c.order = c.order[1:] {
		c.rows -= c.order[0].Rows.Rows
		delete(c.chunks, c.order[0])
	}
	if chunk.Names, err = r.names(ctx, ref.Names); err != nil {
		return chunk, err
	}
	if chunk.Rows, err = store.Read[schemas.LogRow](ctx, r.store, ref.Rows); err != nil {
		return chunk, err
	}
	if c.chunks == nil {
		c.chunks = map[chunkRef]timeline.Chunk{}
	}
	c.chunks[ref], c.order, c.rows = chunk, append(c.order, ref), c.rows+ref.Rows.Rows
	return chunk, nil
}

// cut joins the rows that pick copies out of each chunk.
func (r *run) cut(ctx context.Context, chunks []chunkRef, pick func(timeline.Chunk, timeline.Extent) []schemas.LogRow) (timeline.Chunk, error) {
	var parts []timeline.Chunk
	for _, ref := range chunks {
		chunk, err := r.chunk(ctx, ref)
		if err != nil {
			return chunk, err
		}
		parts = append(parts, timeline.Compact(chunk.Names, pick(chunk, ref.Extent)))
	}
	return timeline.Join(parts), nil
}
