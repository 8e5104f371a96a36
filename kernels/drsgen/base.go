package drsgen

import (
	"cmp"
	"context"
	"slices"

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
			return nil, invalid("pair %d of the base graph needs nodes of at least 0 and Rows of at least 1", i)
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

// network is a base graph laid out for drawing. Nodes that send are numbered as
// senders; sender s owns pairs[offsets[s]:offsets[s+1]].
type network struct {
	pairs      Base
	offsets    []int32
	links      []link // by pair
	undirected bool   // every pair has its reverse
}

// link holds a pair's two ends as senders, and the pair that is its reverse. The
// last two may be none.
type link struct{ from, to, reverse int32 }

const none = -1

func newNetwork(ctx context.Context, base Base, undirected bool) (*network, error) {
	pairs, err := base.merged(ctx, undirected)
	if err != nil {
		return nil, err
	}
	if len(pairs) == 0 {
		return nil, invalid("the base graph has no pair of two different nodes")
	}
	n := &network{pairs: pairs, links: make([]link, len(pairs)), undirected: undirected}
	var senders []int32
	for i, p := range pairs {
		if i == 0 || p.Source != pairs[i-1].Source {
			senders, n.offsets = append(senders, p.Source), append(n.offsets, int32(i))
		}
		n.links[i] = link{int32(len(senders) - 1), none, none}
	}
	n.offsets = append(n.offsets, int32(len(pairs)))
	for i, p := range pairs {
		if i%pollRows == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		to, sends := slices.BinarySearch(senders, p.Target)
		if !sends {
			continue
		}
		n.links[i].to = int32(to)
		back := pairs[n.offsets[to]:n.offsets[to+1]]
		if j, ok := slices.BinarySearchFunc(back, p.Source, func(q Pair, node int32) int { return cmp.Compare(q.Target, node) }); ok {
			n.links[i].reverse = n.offsets[to] + int32(j)
		}
	}
	return n, nil
}

func (n *network) senders() int { return len(n.offsets) - 1 }

func (n *network) degree(sender int32) int32 { return n.offsets[sender+1] - n.offsets[sender] }

func (n *network) event(pair int32, time int64) reach.Event {
	return reach.Event{Source: n.pairs[pair].Source, Target: n.pairs[pair].Target, Time: time}
}

func (n *network) events(pairs []int32, times []int64) []reach.Event {
	events := make([]reach.Event, len(pairs))
	for i, pair := range pairs {
		events[i] = n.event(pair, times[i])
	}
	return events
}
