package leiden

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// refinement cuts communities into connected pieces, each named by its first node.
type refinement struct {
	level
	community []int32
	volume    []float64 // of each community
	piece     []int32   // of each node
	mass      []float64 // each piece's strength
	cut       []float64 // weight from each piece to the rest of its community
	grown     []bool    // whether a piece has taken in another node
}

// refine grows pieces inside each community from single nodes, and returns
// each node's piece and their number. Only well-connected nodes and pieces
// join, unless none does: then any may, so that a level is the last only when
// no two nodes of a community gain by staying together.
func (s *search) refine(ctx context.Context, l level, community, order []int32) ([]int32, int, error) {
	r := newRefinement(l, community)
	for _, strictness := range []float64{s.penalty, 0} {
		for i, u := range order {
			if i%pollEvery == 0 && ctx.Err() != nil {
				return nil, 0, ctx.Err()
			}
			l.prefetch(order[i:])
			if !r.grown[u] && r.wellConnected(u, strictness) {
				s.join(&r, u, strictness)
			}
		}
		if slices.Contains(r.grown, true) {
			break
		}
	}
	return r.piece, renumber(r.piece, l.Order()), nil
}

func newRefinement(l level, community []int32) refinement {
	n := l.Order()
	r := refinement{l, community, make([]float64, n), graph.Nodes(n), slices.Clone(l.strength), make([]float64, n), make([]bool, n)}
	for u, c := range community {
		r.volume[c] += l.strength[u]
		targets, weights := l.Row(int32(u))
		for i, v := range targets {
			if community[v] == c {
				r.cut[u] += weights[i]
			}
		}
	}
	return r
}

// wellConnected reports whether a piece has at least the expected weight of
// edges to the rest of its community.
func (r *refinement) wellConnected(piece int32, strictness float64) bool {
	return strictness == 0 || r.cut[piece] >= strictness*r.mass[piece]*(r.volume[r.community[piece]]-r.mass[piece])
}

// join adds the lone node u to the piece of its community that gains most, if
// any does. The paper draws the piece at random with a strong bias to the
// best; here the order of the nodes supplies the randomness.
func (s *search) join(r *refinement, u int32, strictness float64) {
	targets, weights := r.Row(u)
	for i, v := range targets {
		if r.community[v] == r.community[u] {
			s.links.add(r.piece[v], weights[i])
		}
	}
	best, cost := u, s.penalty*r.strength[u]
	var gain, between float64
	for _, piece := range s.links.touched() {
		w := s.links.take(piece)
		if g := w - cost*r.mass[piece]; g > gain && r.wellConnected(piece, strictness) {
			best, gain, between = piece, g, w
		}
	}
	if best != u {
		r.piece[u], r.grown[best] = best, true
		r.mass[best] += r.strength[u]
		r.cut[best] += r.cut[u] - 2*between
	}
}
