// Package leiden finds connected communities of high modularity, by the method
// of Traag, Waltman and van Eck, "From Louvain to Leiden: guaranteeing
// well-connected communities" (2019).
package leiden

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// Version changes whenever results do.
const Version = 1

const (
	// Passes stop at the first that adds less than this share to the quality.
	settled   = 5e-4
	maxPasses = 12
	// pollEvery is the number of nodes visited between looks at the context.
	pollEvery = 1024
)

// Options control Cluster.
type Options struct {
	// Resolution is γ, above zero. 1 gives Newman's modularity, and higher
	// values give smaller communities.
	Resolution float64
	Seed       uint64
}

// Validate refuses options that Cluster cannot use.
func (o Options) Validate() error {
	if !(o.Resolution > 0) || math.IsInf(o.Resolution, 0) {
		return graph.Invalid("resolution is %v; it must be finite and above 0", o.Resolution)
	}
	return nil
}

// Cluster divides g's nodes so as to maximise Σ_c (w_c/W - γ·(d_c/W)²), with the
// symbols of partition.Modularity. Each community is connected by edges of
// positive weight, so a node with no such edge is alone.
func Cluster(ctx context.Context, g graph.Graph, o Options) (partition.Partition, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	base, total := newLevel(g)
	labels := graph.Nodes(g.Order())
	if total == 0 {
		return labels, ctx.Err()
	}
	s := search{
		rng:     rand.New(rand.NewPCG(o.Seed, 0)),
		penalty: o.Resolution / total,
		links:   newTally(g.Order()),
	}
	best := math.Inf(-1)
	for range maxPasses {
		top, err := s.pass(ctx, base, labels)
		if err != nil {
			return nil, err
		}
		quality := top.quality(total, s.penalty)
		if quality-best <= settled*math.Abs(quality) {
			break
		}
		best = quality
	}
	return partition.FromLabels(labels), nil
}

// search holds what the phases share. Putting nodes of strengths a and b
// together gains the weight between them and loses penalty·a·b.
type search struct {
	rng     *rand.Rand
	penalty float64
	links   tally
}

// pass improves labels in place by moving, refining and aggregating until each
// community is one node of the level that it returns. Such a node was built by
// joining neighbours alone, which is why communities are connected.
func (s *search) pass(ctx context.Context, l level, labels []int32) (level, error) {
	community := append([]int32(nil), labels...)
	for u := range labels {
		labels[u] = int32(u)
	}
	for {
		order := s.shuffled(l.Order())
		if err := s.move(ctx, l, community, order); err != nil {
			return l, err
		}
		pieces, count, err := s.refine(ctx, l, community, order)
		if err != nil || count == l.Order() {
			return l, err
		}
		for u, node := range labels {
			labels[u] = pieces[node]
		}
		above := make([]int32, count)
		for u, piece := range pieces {
			above[piece] = community[u]
		}
		renumber(above, l.Order())
		community = above
		if l, err = l.aggregate(ctx, pieces, &s.links); err != nil {
			return l, err
		}
	}
}

func (s *search) shuffled(n int) []int32 {
	order := graph.Nodes(n)
	s.rng.Shuffle(n, func(i, j int) { order[i], order[j] = order[j], order[i] })
	return order
}

// renumber replaces labels, all below limit, by numbers from 0 and counts them.
func renumber(labels []int32, limit int) int {
	ids := make([]int32, limit)
	var count int32
	for u, label := range labels {
		if ids[label] == 0 {
			count++
			ids[label] = count
		}
		labels[u] = ids[label] - 1
	}
	return int(count)
}
