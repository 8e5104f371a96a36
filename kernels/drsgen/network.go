package drsgen

import (
	"cmp"
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/reach"
)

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
		return nil, graph.Invalid("the base graph has no pair of two different nodes")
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
