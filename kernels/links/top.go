package links

import (
	"cmp"
	"math"
	"slices"
)

// scored is a pair of ranks, u < v.
type scored struct {
	u, v  int32
	score float64
}

// byScore is a total order, best first, so the best pairs do not depend on the
// order in which they are offered.
func byScore(a, b scored) int {
	if a.score != b.score {
		return cmp.Compare(b.score, a.score)
	}
	return byPair(a, b)
}

func byPair(a, b scored) int { return cmp.Or(cmp.Compare(a.u, b.u), cmp.Compare(a.v, b.v)) }

// top keeps the best size pairs of positive score. It trims in batches, which
// costs less per pair than a heap.
type top struct {
	size  int
	pairs []scored
	floor scored // no pair this bad or worse can be among the best
}

func newTop(size int) top { return top{size: size, floor: scored{u: math.MinInt32}} }

func (t *top) admits(s scored) bool { return s.score >= t.floor.score && byScore(s, t.floor) < 0 }

func (t *top) offer(s scored) {
	if s.score >= t.floor.score {
		t.add(s)
	}
}

func (t *top) add(s scored) {
	if !t.admits(s) {
		return
	}
	if t.pairs = append(t.pairs, s); len(t.pairs)/2 >= t.size {
		t.floor = t.best()[t.size-1]
	}
}

func (t *top) best() []scored {
	t.pairs = best(t.pairs, t.size)
	return t.pairs
}

// best sorts pairs in place and returns the first size.
func best(pairs []scored, size int) []scored {
	slices.SortFunc(pairs, byScore)
	return first(pairs, size)
}

func first(pairs []scored, size int) []scored { return pairs[:min(size, len(pairs))] }
