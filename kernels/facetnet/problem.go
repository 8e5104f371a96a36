package facetnet

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// problem is what the trials of one step share.
type problem struct {
	Options
	w     target // the snapshot
	y     matrix // of width 0 when history has no say
	blend target // α·W + (1-α)·Z, or W when history has no say
	seeds seeds
}

func newProblem(ctx context.Context, g graph.Graph, past history, o Options) (*problem, error) {
	p := &problem{Options: o, w: newTarget(distribution(g))}
	p.blend = p.w
	if o.Alpha < 1 && past.joint.width > 0 {
		if len(p.w.full.values) == 0 {
			p.Alpha = 0 // with no edges there is only history to fit
		}
		p.y = past.joint.normalised()
		z, err := past.pairs(ctx, max(g.Size(), minPairs), rand.New(rand.NewPCG(o.Seed, 2)))
		if err != nil {
			return nil, err
		}
		p.blend = newTarget(significant(p.w.full.plus(p.Alpha, z, 1-p.Alpha)))
	}
	p.seeds = newSeeds(p.blend.full, o.Seed)
	return p, ctx.Err()
}

// distribution is g's matrix of weights, scaled to sum to 1.
func distribution(g graph.Graph) matrix {
	w := matrix{g.Offsets, g.Targets, g.Weights, g.Order()}
	if g.Size() == 0 || slices.Max(g.Weights) == 0 {
		return matrix{starts: make([]int, g.Order()+1), width: g.Order()}
	}
	heaviest := slices.Max(g.Weights) // the plain sum could overflow
	return significant(w.mapped(func(_ int, _ int32, v float64) float64 { return v / heaviest }).normalised())
}

// significant raises the entries that are too small to compute with.
func significant(m matrix) matrix {
	return m.mapped(func(_ int, _ int32, v float64) float64 { return max(v, negligible) })
}

// candidate is a finished fit, without its negligible memberships.
type candidate struct {
	Trial
	joint     matrix // XΛ
	continues bool   // whether its columns are those of Y
}

// try fits k communities.
func (p *problem) try(ctx context.Context, k int) (candidate, error) {
	continues := k == p.y.width
	var f *fit
	var err error
	if labels := p.seeds.labels(k); continues {
		f, err = p.followHistory(ctx, labels)
	} else {
		f = newFit(p.blend, matrix{}, 1, spread(p.blend.full, labels, k))
		err = f.converge(ctx)
	}
	if err != nil {
		return candidate{}, err
	}
	joint := f.joint.pruned(MinProbability)
	trial := Trial{Communities: k, SoftModularity: softModularity(p.w.full, joint.stochastic()), Cost: f.cost, Iterations: f.iterations}
	return candidate{trial, joint, continues}, nil
}

// followHistory fits with the temporal cost from two starts and keeps the
// cheaper. One has each node where it was, and the other where a fresh
// clustering puts it, which frees a chain from an earlier step's poor optimum.
func (p *problem) followHistory(ctx context.Context, labels []int32) (*fit, error) {
	fresh, warm := alignedTo(p.y, labels), p.y.likeliest()
	for u, k := range warm {
		if k < 0 {
			warm[u] = fresh[u]
		}
	}
	var best *fit
	for _, labels := range slices.CompactFunc([][]int32{warm, fresh}, slices.Equal) {
		start := spread(p.w.full, labels, p.y.width).plus(p.Alpha, p.y, 1-p.Alpha)
		f := newFit(p.w, p.y, p.Alpha, start)
		if err := f.converge(ctx); err != nil {
			return nil, err
		}
		if best == nil || f.cost < best.cost {
			best = f
		}
	}
	return best, nil
}

// spread turns hard labels into a start for XΛ. The updates never revive a
// zero, so half of each node's strength goes to its neighbours' communities.
func spread(w matrix, labels []int32, k int) matrix {
	start := newBuilder(k)
	for i, own := range labels {
		others, weights := w.row(i)
		for at, j := range others {
			start.add(own, weights[at]/2)
			start.add(labels[j], weights[at]/2)
		}
		start.endRow()
	}
	return start.matrix
}

// softModularity is tr(PᵀWP) - ‖PᵀW·1‖².
func softModularity(w, p matrix) float64 {
	var q float64
	own, volumes := make([]float64, p.width), make([]float64, p.width)
	for i, strength := range w.rowSums() {
		communities, shares := p.row(i)
		for at, k := range communities {
			own[k] = shares[at]
			volumes[k] += strength * shares[at]
		}
		others, weights := w.row(i)
		for e, j := range others {
			columns, values := p.row(int(j))
			for at, k := range columns {
				q += weights[e] * own[k] * values[at]
			}
		}
		for _, k := range communities {
			own[k] = 0
		}
	}
	for _, volume := range volumes {
		q -= volume * volume
	}
	return q
}
