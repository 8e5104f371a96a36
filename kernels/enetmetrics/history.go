package enetmetrics

import (
	"cmp"
	"math"
	"slices"
)

// history sums up one object on one level.
type history struct {
	present, vanishings, stay, longestStay, kept int32
	similarity, normality                        ratio
	sums                                         []membershipSum // by cluster
}

type membershipSum struct {
	cluster int32
	sum     float64
}

// visit records a snapshot that holds the object. before is empty if the last did not.
func (h *history) visit(before, after []cell) {
	if len(before) == 0 {
		h.stay = 0
	} else {
		h.similarity.add(cosine(dot(before, after), dot(before, before), dot(after, after)), 1)
		if likeliest(before) == likeliest(after) {
			h.kept++
		}
	}
	h.present, h.stay, h.longestStay = h.present+1, h.stay+1, max(h.longestStay, h.stay+1)
	for _, c := range after {
		i, found := slices.BinarySearchFunc(h.sums, c.cluster, func(s membershipSum, cluster int32) int { return int(s.cluster - cluster) })
		if !found {
			h.sums = slices.Insert(h.sums, i, membershipSum{cluster: c.cluster})
		}
		h.sums[i].sum += c.probability
	}
}

// dot multiplies two sparse vectors that are sorted by cluster.
func dot(a, b []cell) (sum float64) {
	for _, x := range a {
		for len(b) > 0 && b[0].cluster < x.cluster {
			b = b[1:]
		}
		if len(b) > 0 && b[0].cluster == x.cluster {
			sum += x.probability * b[0].probability
		}
	}
	return sum
}

// likeliest breaks a tie by the lower cluster.
func likeliest(cells []cell) int32 {
	return slices.MaxFunc(cells, func(a, b cell) int { return cmp.Compare(a.probability, b.probability) }).cluster
}

// summarise fills in the measures of o, on a level of width clusters.
func (h *history) summarise(o Object, snapshots int32, width int) Object {
	all := float64(snapshots)
	o.Presence, o.Vanishing, o.LongestStay = float64(h.present)/all, float64(h.vanishings)/all, float64(h.longestStay)/all
	o.Cluster = slices.MaxFunc(h.sums, func(a, b membershipSum) int { return cmp.Compare(a.sum, b.sum) }).cluster
	for _, s := range h.sums {
		share := s.sum / float64(h.present)
		o.Sociability -= share * math.Log(share) / math.Log(float64(width))
	}
	o.Sociability = min(o.Sociability, 1)
	o.Steps, o.Moves = int32(h.similarity.weight), int32(h.normality.weight)
	o.SocialStability = float64(h.kept) / float64(max(o.Steps, 1))
	o.SoftSocialStability, _ = h.similarity.value()
	o.Normality, _ = h.normality.value()
	return o
}
