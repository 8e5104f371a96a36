package facetnet

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/internal/cache"
)

// sharer divides the mass of each pair among the communities that explain it.
// It keeps its own copy of XΛ and of the pairs, laid out community by community,
// so that most of a node's neighbours are in the processor's cache at any size of graph.
type sharer struct {
	rows    []packedRow
	entries []entry
	pairs   []pair
	// x is one row of X in full, and gathered that row's part of R.
	x, gathered []float64
	models      []float64 // of one row's pairs
}

type packedRow struct {
	own      span
	from     int // where its entries start in XΛ
	pairsEnd int
}

// span is a row's part of the entries.
type span struct{ lo, hi int }

type entry struct {
	column   int32
	joint, r float64
}

type pair struct {
	other span
	mass  float64
}

// newSharer takes the pairs, each listed once, and the pattern of XΛ.
func newSharer(half, joint matrix) *sharer {
	s := &sharer{
		entries: make([]entry, 0, len(joint.columns)), pairs: make([]pair, 0, len(half.columns)),
		x: make([]float64, joint.width), gathered: make([]float64, joint.width),
	}
	order := indicator(joint.likeliest(), joint.width).transposed().columns
	spans := make([]span, joint.height())
	for _, i := range order {
		columns, _ := joint.row(int(i))
		spans[i] = span{len(s.entries), len(s.entries) + len(columns)}
		for _, k := range columns {
			s.entries = append(s.entries, entry{column: k})
		}
	}
	for _, i := range order {
		others, masses := half.row(int(i))
		for e, j := range others {
			s.pairs = append(s.pairs, pair{spans[j], masses[e]})
		}
		s.rows = append(s.rows, packedRow{spans[i], joint.starts[i], len(s.pairs)})
	}
	return s
}

// share sets R_ik = x_ik·λ_k·Σ_j w_ij·x_jk/(XΛXᵀ)_ij at the entries of joint,
// and returns static less the pairs' log-likelihood.
func (s *sharer) share(ctx context.Context, static float64, joint, lambda, r []float64) (float64, error) {
	for _, row := range s.rows {
		own := s.entries[row.own.lo:row.own.hi]
		for at, value := range joint[row.from:][:len(own)] {
			own[at].joint, own[at].r = value, 0
		}
	}
	start := 0
	for done, row := range s.rows {
		if done%pollEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		static -= s.shareRow(s.entries[row.own.lo:row.own.hi], s.pairs[start:row.pairsEnd], lambda)
		start = row.pairsEnd
	}
	for _, row := range s.rows {
		for at, e := range s.entries[row.own.lo:row.own.hi] {
			r[row.from+at] = e.r
		}
	}
	return static, nil
}

// lookAhead is how many pairs early a row is fetched, in case it is in another community.
const lookAhead = 16

// shareRow adds one row's shares to R, and returns its pairs' log-likelihood.
func (s *sharer) shareRow(own []entry, pairs []pair, lambda []float64) (likelihood float64) {
	if len(pairs) == 0 {
		return 0
	}
	x, gathered, entries := s.x, s.gathered, s.entries
	for _, e := range own {
		x[e.column], gathered[e.column] = e.joint/lambda[e.column], 0
	}
	models := slices.Grow(s.models[:0], len(pairs))[:len(pairs)]
	s.models = models
	coming := pairs[min(lookAhead, cap(pairs)):cap(pairs)]
	for i, p := range pairs {
		if i < len(coming) {
			cache.Prefetch(entries[coming[i].other.lo:coming[i].other.hi])
		}
		other := entries[p.other.lo:p.other.hi]
		var model float64
		for at := range other {
			model += x[other[at].column] * other[at].joint
		}
		models[i] = model
		scale := p.mass / (2 * model)
		for at := range other {
			e := &other[at]
			share := scale * x[e.column] * e.joint
			e.r += share
			gathered[e.column] += share
		}
	}
	for at, e := range own {
		own[at].r += gathered[e.column]
		x[e.column] = 0
	}
	for i, model := range models {
		likelihood += pairs[i].mass * math.Log(model)
	}
	return likelihood
}
