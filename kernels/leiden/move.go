package leiden

import (
	"context"
	"slices"
)

// slack is the share of a node's strength by which a move must gain, so that
// rounding cannot send the node back and forth.
const slack = 1e-10

// move puts each node, in the given order, in the community that gains most,
// which may be an empty one. It returns to a node only when a neighbour has
// gone to a community other than the node's own.
func (s *search) move(ctx context.Context, l level, community, order []int32) error {
	n := l.Order()
	volume, size := make([]float64, n), make([]int32, n)
	for u, c := range community {
		volume[c] += l.strength[u]
		size[c]++
	}
	var empty []int32
	for c := range size {
		if size[c] == 0 {
			empty = append(empty, int32(c))
		}
	}
	pending := newQueue(order)
	for visits := 0; pending.length > 0; visits++ {
		if visits%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		l.prefetch(pending.ring[pending.head:])
		u := pending.pop()
		from := community[u]
		volume[from] -= l.strength[u]
		if size[from]--; size[from] == 0 {
			volume[from] = 0
		}
		to, gain := s.bestCommunity(l, u, community, volume)
		if gain < 0 && size[from] > 0 {
			to, empty = empty[len(empty)-1], empty[:len(empty)-1]
		}
		volume[to] += l.strength[u]
		size[to]++
		if to == from {
			continue
		}
		if size[from] == 0 {
			empty = append(empty, from)
		}
		community[u] = to
		targets, _ := l.Row(u)
		for _, v := range targets {
			if !pending.outside[v] || community[v] == to {
				continue
			}
			pending.push(v)
		}
	}
	return nil
}

// bestCommunity picks among u's own community and its neighbours', and says
// what u gains there over being alone. volume must leave u out.
func (s *search) bestCommunity(l level, u int32, community []int32, volume []float64) (best int32, gain float64) {
	s.links.addRow(l, u, community)
	cost := s.penalty * l.strength[u]
	best = community[u]
	gain = s.links.weight[best] - cost*volume[best] + slack*l.strength[u]
	for _, c := range s.links.touched() {
		if g := s.links.take(c) - cost*volume[c]; g > gain {
			best, gain = c, g
		}
	}
	return best, gain
}

// queue is a ring that holds each node at most once.
type queue struct {
	ring         []int32
	outside      []bool
	head, length int
}

func newQueue(all []int32) queue {
	return queue{ring: slices.Clone(all), outside: make([]bool, len(all)), length: len(all)}
}

func (q *queue) pop() int32 {
	u := q.ring[q.head]
	if q.head++; q.head == len(q.ring) {
		q.head = 0
	}
	q.length--
	q.outside[u] = true
	return u
}

func (q *queue) push(u int32) {
	tail := q.head + q.length
	if tail >= len(q.ring) {
		tail -= len(q.ring)
	}
	q.ring[tail] = u
	q.length++
	q.outside[u] = false
}
