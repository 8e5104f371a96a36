package drsgen

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/reach"
)

// Pair is a directed link of a base graph, and the number of rows that used it.
type Pair struct {
	Source, Target int32
	Rows           int64
}

// Base is the static graph on which a log is generated. Its pairs may come in any
// order and may repeat. Self-loops are passed over.
type Base []Pair

// NewBase returns each pair of distinct nodes in events once, sorted.
func NewBase(ctx context.Context, events []reach.Event) (Base, error) {
	pairs := make(Base, len(events))
	for i, e := range events {
		pairs[i] = Pair{e.Source, e.Target, 1}
	}
	merged, err := pairs.merged(ctx, false)
	return slices.Clone(merged), err
}

// merged is b in canonical form, with every pair mirrored if bothWays is set.
func (b Base) merged(ctx context.Context, bothWays bool) (Base, error) {
	pairs := make(Base, 0, len(b))
	for i, p := range b {
		if p.Source < 0 || p.Target < 0 || p.Rows < 1 || p.Rows > maxValue {
			return nil, graph.Invalid("pair %d of the base graph needs nodes of at least 0 and Rows of at least 1", i)
		}
		if p.Source != p.Target {
			pairs = append(pairs, p)
			if bothWays {
				pairs = append(pairs, Pair{p.Target, p.Source, p.Rows})
			}
		}
	}
	pairs, err := sortPairs(ctx, pairs)
	if err != nil {
		return nil, err
	}
	out := pairs[:0]
	for _, p := range pairs {
		if n := len(out) - 1; n >= 0 && out[n].Source == p.Source && out[n].Target == p.Target {
			out[n].Rows = min(out[n].Rows+p.Rows, maxValue)
		} else {
			out = append(out, p)
		}
	}
	return out, nil
}

// sortPairs is a radix sort by Source and Target, which can stop between passes.
func sortPairs(ctx context.Context, pairs Base) (Base, error) {
	const bits = 11
	key := func(p Pair) uint64 { return uint64(p.Source)<<(3*bits) | uint64(p.Target) }
	var used uint64
	for _, p := range pairs {
		used |= key(p)
	}
	spare := make(Base, len(pairs))
	for shift := 0; used>>shift != 0 && ctx.Err() == nil; shift += bits {
		const mask = 1<<bits - 1
		if used>>shift&mask == 0 {
			continue
		}
		var next [mask + 2]int
		for _, p := range pairs {
			next[key(p)>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, p := range pairs {
			digit := key(p) >> shift & mask
			spare[next[digit]] = p
			next[digit]++
		}
		pairs, spare = spare, pairs
	}
	return pairs, ctx.Err()
}
