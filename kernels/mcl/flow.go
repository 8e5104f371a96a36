package mcl

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

// blockSize columns make one task and share one allocation.
const blockSize = 32

// flow is a column-stochastic matrix on its way to a fixed point.
type flow struct {
	columns, next    []column
	moved, nextMoved []bool  // whether the last round changed each column
	order            []int32 // in which columns are computed
	pruner           *pruner
	scratch          []*scratch // by worker, made on first use
}

// newFlow gives each node a loop as heavy as its heaviest edge. Weights are
// divided by that before they are narrowed, so any scale will do.
func newFlow(g graph.Graph, o Options) (*flow, error) {
	n := g.Order()
	f := &flow{
		columns:   make([]column, n),
		next:      make([]column, n),
		moved:     slices.Repeat([]bool{true}, n),
		nextMoved: make([]bool, n),
		order:     neighbourly(g),
		pruner:    newPruner(o.Inflation, n),
		scratch:   make([]*scratch, min(parallel.Workers(o.Workers), n/blockSize+1)),
	}
	entries := make([]entry, 0, len(g.Targets)+n)
	for u := range int32(n) {
		targets, weights := g.Row(u)
		var heaviest float64
		for i, w := range weights {
			if !(w >= 0) || math.IsInf(w, 0) {
				return nil, graph.Invalid("edge %d-%d has weight %v; it must be finite and not negative", u, targets[i], w)
			}
			heaviest = max(heaviest, w)
		}
		start := len(entries)
		entries = append(entries, entry{u, 1})
		for i, w := range weights {
			if w > 0 && w/heaviest >= faintest {
				entries = append(entries, entry{targets[i], float32(w / heaviest)})
			}
		}
		f.columns[u] = entries[start:]
		f.columns[u].normalise()
		if len(f.columns[u]) > maxEntries {
			// Expansion reads only the head of a long column. The loop stays first.
			slices.SortFunc(f.columns[u][1:], heavierFirst)
		}
	}
	return f, nil
}

// round expands, prunes and inflates every column, and reports whether any moved.
func (f *flow) round(ctx context.Context) (bool, error) {
	n := len(f.columns)
	err := parallel.For(ctx, len(f.scratch), (n+blockSize-1)/blockSize, func(worker, b int) error {
		if f.scratch[worker] == nil {
			f.scratch[worker] = newScratch(n)
		}
		f.advance(f.scratch[worker], f.order[b*blockSize:min((b+1)*blockSize, n)])
		return nil
	})
	f.columns, f.next = f.next, f.columns
	f.moved, f.nextMoved = f.nextMoved, f.moved
	clear(f.next)
	return slices.Contains(f.moved, true), err
}

// advance computes the next round's columns of some nodes. A column is
// copied when neither it nor any column that it flows to has moved.
func (f *flow) advance(s *scratch, nodes []int32) {
	var sizes [blockSize]int
	block := s.block[:0]
	for i, u := range nodes {
		c := f.columns[u]
		f.nextMoved[u] = false
		if f.moved[u] || slices.ContainsFunc(c, func(e entry) bool { return f.moved[e.node] }) {
			c = f.pruner.inflate(s.expand(f.columns, c))
			f.nextMoved[u] = s.differ(c, f.columns[u])
		}
		block, sizes[i] = append(block, c...), len(c)
	}
	s.block, block = block, slices.Clone(block)
	for i, u := range nodes {
		f.next[u], block = block[:sizes[i]], block[sizes[i]:]
	}
}
