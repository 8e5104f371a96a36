package mcl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

const (
	// blockSize columns make one task and share one allocation.
	blockSize = 32
	// stillness is the relative change below which a share counts as unchanged.
	stillness = 1e-5
)

// flow is a column-stochastic matrix on its way to a fixed point.
type flow struct {
	columns, next    []column
	moved, nextMoved []bool // whether the last round changed each column
	pruner           *pruner
	scratch          []scratch // one for each worker
}

// scratch is one worker's space for computing columns.
type scratch struct {
	sums    []float32 // by node; all zero between columns
	touched []int32
	product column
	block   []entry
}

func newFlow(g graph.Graph, o Options) (*flow, error) {
	n := g.Order()
	f := &flow{
		columns:   make([]column, n),
		next:      make([]column, n),
		moved:     slices.Repeat([]bool{true}, n),
		nextMoved: make([]bool, n),
		pruner:    newPruner(o.Inflation, n),
		scratch:   make([]scratch, min(parallel.Workers(o.Workers), n/blockSize+1)),
	}
	entries := make([]entry, 0, len(g.Targets)+n)
	for u := range int32(n) {
		targets, weights := g.Row(u)
		var heaviest float64
		for i, w := range weights {
			if !(w >= 0) || math.IsInf(w, 0) {
				return nil, fmt.Errorf("%w: edge %d-%d has weight %v; it must be finite and not negative", graph.ErrInvalid, u, targets[i], w)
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
	}
	return f, nil
}

// round expands, prunes and inflates every column, and reports whether any moved.
func (f *flow) round(ctx context.Context) (bool, error) {
	n := len(f.columns)
	err := parallel.For(ctx, len(f.scratch), (n+blockSize-1)/blockSize, func(worker, b int) error {
		f.advance(&f.scratch[worker], b*blockSize, min((b+1)*blockSize, n))
		return nil
	})
	f.columns, f.next = f.next, f.columns
	f.moved, f.nextMoved = f.nextMoved, f.moved
	clear(f.next)
	return slices.Contains(f.moved, true), err
}

// advance computes the next round's columns from lo up to hi.
func (f *flow) advance(s *scratch, lo, hi int) {
	if s.sums == nil {
		s.sums, s.touched = make([]float32, len(f.columns)), make([]int32, len(f.columns)+1)
	}
	var sizes [blockSize]int
	block := s.block[:0]
	for u := lo; u < hi; u++ {
		c := f.columns[u]
		f.nextMoved[u] = false
		if f.moved[u] || slices.ContainsFunc(c, func(e entry) bool { return f.moved[e.node] }) {
			c = f.pruner.inflate(s.expand(f.columns, c))
			f.nextMoved[u] = s.differ(c, f.columns[u])
		}
		block, sizes[u-lo] = append(block, c...), len(c)
	}
	s.block, block = block, slices.Clone(block)
	for i, size := range sizes[:hi-lo] {
		f.next[lo+i], block = block[:size], block[size:]
	}
}

// expand multiplies the matrix by c. The result is valid until the next call.
func (s *scratch) expand(columns []column, c column) column {
	count := 0
	for _, via := range c {
		count = scatter(s.sums, s.touched, count, columns[via.node], via.share)
	}
	s.product = slices.Grow(s.product[:0], count)[:count]
	product, sums := s.product, s.sums
	for i, v := range s.touched[:count] {
		product[i] = entry{v, sums[v]}
		sums[v] = 0
	}
	return product
}

// scatter adds scale times c to sums, lists the nodes that it is first to reach
// in touched from position count, and returns the new count.
//
//go:noinline
func scatter(sums []float32, touched []int32, count int, c column, scale float32) int {
	for _, e := range c {
		old := sums[e.node]
		// The conversion forbids a fused multiply-add, which only some processors have.
		sums[e.node] = old + float32(scale*e.share)
		// A branch here would be mispredicted: the sign of bits-1 tells whether old is zero.
		touched[count] = e.node
		count += int((math.Float32bits(old) - 1) >> 31)
	}
	return count
}

// differ reports whether two columns are further apart than rounding explains.
func (s *scratch) differ(a, b column) bool {
	if len(a) != len(b) {
		return true
	}
	for _, e := range a {
		s.sums[e.node] = e.share
	}
	apart := slices.ContainsFunc(b, func(e entry) bool {
		return math.Abs(float64(s.sums[e.node]-e.share)) > stillness*float64(e.share)
	})
	for _, e := range a {
		s.sums[e.node] = 0
	}
	return apart
}
