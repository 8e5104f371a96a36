package activities

import (
	"context"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/schemas"
)

func planReach(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	log, err := r.flow(ctx)
	node := r.Params.Reach.Node
	return store.NewKey("reach", reach.Version, log.files, log.chunks, log.within, node, r.undirected(log)), func(ctx context.Context, p *publication) error {
		names, err := r.allNames(ctx, log)
		if err != nil {
			return err
		}
		source, known := slices.BinarySearch(names, node)
		if !known || node == "" {
			return graph.Invalid("unknown node %q: the log has no such name; did you mean %q?", node, schemas.Nearest(node, names))
		}
		arrivals, err := r.trace(ctx, log, names, int32(source))
		publish(ctx, p, schemas.ReachTable, convert(arrivals, func(a reach.Arrival) schemas.ReachRow {
			return schemas.ReachRow{Node: names[a.Node], Time: schemas.Time(a.Time), Via: names[a.Via]}
		}))
		p.find("%q reaches %s.", node, words.Count(len(arrivals), "other node"))
		return err
	}, err
}

// allNames includes the nodes of rows that were not selected: such a node is known, and reaches no one.
func (r *run) allNames(ctx context.Context, log corpus) (all []string, err error) {
	chunks := slices.Clone(log.chunks)
	for _, file := range log.files {
		chunks = append(chunks, file.Chunks...)
	}
	read := map[store.Ref]bool{}
	for _, chunk := range chunks {
		if read[chunk.Names] {
			continue
		}
		names, err := r.names(ctx, chunk.Names)
		if err != nil {
			return nil, err
		}
		all, read[chunk.Names] = graph.Union(all, names), true
	}
	return all, nil
}

func (r *run) trace(ctx context.Context, log corpus, all []string, source int32) ([]reach.Arrival, error) {
	trace, err := reach.NewTrace(reach.TraceOptions{Source: source, From: log.within.Start, Until: log.within.End, Undirected: r.undirected(log)})
	if err != nil {
		return nil, err
	}
	for _, span := range log.stretches(time.Nanosecond) {
		chunks, _ := log.index.overlapping(span)
		names, events, err := r.events(ctx, chunks, span)
		if err != nil {
			return nil, err
		}
		at := graph.Align(names, all)
		for i, e := range events {
			events[i].Source, events[i].Target = at[e.Source], at[e.Target]
		}
		if err := trace.Feed(ctx, events); err != nil {
			return nil, err
		}
	}
	return trace.Arrivals(), nil
}
