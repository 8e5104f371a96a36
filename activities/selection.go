package activities

import (
	"context"
	"strconv"
	"strings"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/schemas"
)

// selection is what --from, --to and the list of nodes leave of some rows.
type selection struct {
	Chunks   []chunkRef
	Filtered int
}

// selectStep filters each chunk. It has no units when everything is kept, or for papers, which have no chunks yet.
var selectStep = step[selection]{stepInfo{name: "ingest/select"}, func(ctx context.Context, r *run) ([]unit[selection], error) {
	log, err := r.rawCorpus(ctx)
	if err != nil {
		return nil, err
	}
	nodes, err := r.nodeFilter(ctx)
	if err != nil || log.within == always && nodes.keepsAll() {
		return nil, err
	}
	return convert(log.chunks, func(ref chunkRef) unit[selection] {
		key := store.NewKey("select", ingestVersion, ref, log.kind(), log.within, nodes)
		return unit[selection]{key: key, cost: float64(ref.Rows.Rows) * 3e-7, compute: func(ctx context.Context, d *store.Draft) (selection, error) {
			if !ref.Extent.Overlaps(log.within) {
				return selection{Filtered: ref.Rows.Rows}, nil
			}
			kept, err := r.cut(ctx, []chunkRef{ref}, func(chunk timeline.Chunk, extent timeline.Extent) (rows []schemas.LogRow) {
				listed := convert(chunk.Names, nodes.keeps)
				for row := range chunk.During(log.within, extent) {
					// A measurement's target is its variable.
					if listed[row.Source] && (listed[row.Target] || log.kind() == schemas.Measurements) {
						rows = append(rows, row)
					}
				}
				return rows
			})
			facts := selection{Filtered: ref.Rows.Rows - len(kept.Rows)}
			if len(kept.Rows) > 0 {
				facts.Chunks = []chunkRef{storeChunk(ctx, d, kept)}
			}
			return facts, err
		}}
	}), nil
}}

// nodeFilter is the nodes that the user listed. Its exported fields identify it in keys.
type nodeFilter struct {
	Listed []string
	File   store.Ref
	names  map[string]bool
	ranges [][2]int
}

func (r *run) nodeFilter(ctx context.Context) (nodeFilter, error) {
	keys := r.Params.Selection
	f := nodeFilter{Listed: keys.Nodes, File: r.attachment(keys.NodesFile), names: map[string]bool{}}
	for _, item := range keys.Nodes {
		f.names[item] = true
		lowText, highText, _ := strings.Cut(item, "..")
		low, lowErr := strconv.Atoi(lowText)
		if high, err := strconv.Atoi(highText); err == nil && lowErr == nil {
			f.ranges = append(f.ranges, [2]int{low, high})
		}
	}
	if keys.NodesFile == "" {
		return f, nil
	}
	rows, err := r.attachedTable(ctx, keys.NodesFile)
	for _, row := range rows {
		f.names[row.Cells[0]] = true
	}
	return f, err
}

func (f nodeFilter) keepsAll() bool { return len(f.Listed) == 0 && f.File == store.Ref{} }

func (f nodeFilter) keeps(name string) bool {
	if f.keepsAll() || f.names[name] {
		return true
	}
	n, err := strconv.Atoi(name)
	for _, r := range f.ranges {
		// 007 is not the node 7.
		if err == nil && r[0] <= n && n <= r[1] && strconv.Itoa(n) == name {
			return true
		}
	}
	return false
}
