package enetclus

import (
	"context"
	"math"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/floats"
)

const kMeansRounds = 15

// kMeans groups unit points by angle.
func kMeans(ctx context.Context, rng *rand.Rand, x points, k int) ([]int32, error) {
	clusters := make([]int32, x.len())
	if len(clusters) == 0 {
		return clusters, nil
	}
	centres := spreadCentres(rng, x, k)
	for range kMeansRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sums, moved := make([]float64, len(centres)), 0.0
		for i, old := range clusters {
			if clusters[i] = nearest(centres, x.at(i)); clusters[i] != old {
				moved++
			}
			floats.Add(row(sums, clusters[i], x.width), x.at(i))
		}
		if moved <= settled*float64(len(clusters)) {
			break
		}
		centres = sums
		for c := range k {
			toUnit(row(centres, c, x.width))
		}
	}
	return clusters, nil
}

// spreadCentres is greedy k-means++: for each centre it draws a few points, by their
// distance from the centres so far, and keeps the one that leaves the least distance.
func spreadCentres(rng *rand.Rand, x points, k int) (centres []float64) {
	const draws = 4
	n := x.len()
	distance, trial, kept, running := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range distance {
		distance[i] = 2 * floats.Dot(x.at(i), x.at(i)) // 0 for a paper linked to no other
	}
	for range k {
		floats.CumSum(running, distance)
		best, least := 0, math.Inf(1)
		for range draws {
			pick := min(sort.SearchFloat64s(running, rng.Float64()*running[n-1]), n-1)
			for i := range trial {
				trial[i] = min(distance[i], max(1-floats.Dot(x.at(i), x.at(pick)), 0))
			}
			if sum := floats.Sum(trial); sum < least {
				best, least, trial, kept = pick, sum, kept, trial
			}
		}
		centres, distance, kept = append(centres, x.at(best)...), kept, distance
	}
	return centres
}
