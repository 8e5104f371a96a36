package enetclus

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// freshStarts is the number of spectral starts for a split with no priors. Each
// reads one more dimension of the embedding than the last.
const freshStarts = 6

// starts lists first guesses at each paper's cluster. The priors give one, and
// spectral starts compete with it, so that a chain can outgrow poor early snapshots.
// When seeded, the user has chosen the clusters, and nothing competes.
func (p *problem) starts(ctx context.Context, rng *rand.Rand, seeded bool) ([][]int32, error) {
	count := freshStarts
	if floats.Sum(p.prior) > float64(len(p.links))/4 {
		count = 1
	}
	points, err := p.embed(ctx, rng, p.k+count)
	if err != nil {
		return nil, err
	}
	var starts [][]int32
	for i := range count {
		clusters, err := kMeans(ctx, rng, points.leading(p.k+i), p.k)
		if err != nil {
			return nil, err
		}
		starts = append(starts, clusters)
	}
	if !p.remembers {
		return starts, nil
	}
	recalled := p.highestPrior()
	for _, clusters := range starts {
		translate(clusters, match(clusters, recalled, p.k))
	}
	p.fillUnclaimed(recalled, starts[0])
	if seeded {
		return [][]int32{recalled}, nil
	}
	return append([][]int32{recalled}, starts...), nil
}

// highestPrior puts each paper in the cluster where its attributes' prior
// probabilities sum highest, or in -1 when none of them has one.
func (p *problem) highestPrior() []int32 {
	clusters, sums, totals := make([]int32, len(p.papers)), make([]float64, p.k), p.totals(p.prior, p.k)
	for paper := range clusters {
		clear(sums)
		for t := range types {
			for _, o := range p.linksOf(paper, t) {
				for c, weight := range row(p.prior, o, p.k) {
					if weight > 0 {
						sums[c] += weight / totals[t][c]
					}
				}
			}
		}
		if clusters[paper] = int32(floats.MaxIdx(sums)); sums[clusters[paper]] == 0 {
			clusters[paper] = -1
		}
	}
	return clusters
}

// fillUnclaimed starts the clusters to which the priors gave no paper, such as those
// without seed terms, with the unplaced papers that a spectral start puts there.
func (p *problem) fillUnclaimed(recalled, spectral []int32) {
	for c := range int32(p.k) {
		if slices.Contains(recalled, c) {
			continue
		}
		for paper := range recalled {
			if recalled[paper] < 0 && spectral[paper] == c {
				recalled[paper] = c
			}
		}
	}
}

// match pairs each cluster of from with one of to, those that share most papers first.
func match(from, to []int32, k int) []int32 {
	shared := make([]float64, k*k)
	for p, c := range to {
		if c >= 0 {
			row(shared, from[p], k)[c]++
		}
	}
	pairs := make([]int32, k)
	for range k {
		best := floats.MaxIdx(shared)
		a, b := best/k, best%k
		pairs[a] = int32(b)
		for i := range k {
			shared[a*k+i], shared[i*k+b] = -1, -1
		}
	}
	return pairs
}
