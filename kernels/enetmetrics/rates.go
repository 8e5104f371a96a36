package enetmetrics

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// rates holds one step's measures for each cluster of a level.
type rates struct {
	entropy, consistency, continued, merged, split, appeared, disappeared, ranked []ratio
}

func newRates(width int) *rates {
	each := func() []ratio { return make([]ratio, width) }
	return &rates{each(), each(), each(), each(), each(), each(), each(), each()}
}

func (r *rates) add(c change) {
	entropy := stat.Entropy(c.after)
	for i, before := range c.before {
		r.entropy[c.first+i].add(entropy, c.after[i])
		r.appeared[c.first+i].add(indicator(!c.was), c.after[i])
		r.disappeared[c.first+i].add(indicator(!c.is), before)
	}
	if !c.was || !c.is {
		return
	}
	similarity := cosine(floats.Dot(c.before, c.after), floats.Dot(c.before, c.before), floats.Dot(c.after, c.after))
	for i, before := range c.before {
		cluster, after := c.first+i, c.after[i]
		r.consistency[cluster].add(similarity, after)
		if before > 0 {
			r.continued[cluster].add(min(after/before, 1), 1)
			r.split[cluster].add(max((before-after)/before, 0), 1)
		}
		if after > 0 {
			r.merged[cluster].add(max((after-before)/after, 0), 1)
		}
	}
}

func (r *rates) addRanks(previous, current []cell, top int) {
	for before, after := range join(previous, current, func(c cell) int64 { return int64(c.object)<<32 | int64(c.cluster) }) {
		if len(before) > 0 && int(before[0].rank) <= top {
			r.ranked[before[0].cluster].add(indicator(len(after) > 0 && int(after[0].rank) <= top), 1)
		}
	}
}

// write gives the measures that compare two snapshots.
func (r *rates) write(out writer) {
	out.metric(Consistency, r.consistency)
	out.metric(ContinueRate, r.continued)
	out.metric(MergeRate, r.merged)
	out.metric(SplitRate, r.split)
	out.metric(AppearanceRate, r.appeared)
	out.metric(DisappearanceRate, r.disappeared)
	out.metric(RankedStability, r.ranked)
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// cosine takes two vectors' dot product and squared lengths.
func cosine(dot, a, b float64) float64 { return min(dot/math.Sqrt(a*b), 1) }
