package facetnet

import (
	"context"
	"math"
	"slices"
)

const (
	// A fit ends when its cost falls by under tolerance.
	tolerance     = 1e-5
	maxIterations = 500
	// negligible is the least mass of a pair or a remembered membership, and
	// floor the least entry of XΛ. Together they keep every product in range.
	negligible = 1e-30
	floor      = 1e-60
	// pollEvery is the number of rows between looks at the context.
	pollEvery = 256
)

// target is a symmetric matrix that sums to 1, arranged for fitting.
type target struct {
	full matrix
	// half has each pair once, with the mass of both its entries, in the row of
	// the node that has more neighbours: a pair then costs as much as the
	// shorter of its two rows of XΛ, however large a hub the other node is.
	half    matrix
	entropy float64
}

func newTarget(w matrix) target {
	t := target{full: w}
	degree := func(i int) int { return w.starts[i+1] - w.starts[i] }
	t.half = w.mapped(func(i int, j int32, v float64) float64 {
		t.entropy -= v * math.Log(v)
		switch more := degree(i) - degree(int(j)); {
		case i == int(j):
			return v
		case more > 0 || more == 0 && i < int(j):
			return 2 * v
		}
		return 0
	})
	return t
}

// fit minimises α·KL(W‖XΛXᵀ) + (1-α)·KL(Y‖XΛ) over the entries of XΛ that its
// start has. The paper's second update rule is the case α = 1, for a blended W.
type fit struct {
	w            target
	alpha        float64
	joint        matrix    // XΛ, which the fit changes in place
	y, r         []float64 // Y and R, at joint's entries
	lambda, sums []float64 // sums is scratch space
	sharer       *sharer

	cost       float64
	iterations int
}

// newFit needs a start that sums to 1, has every entry of y, and gives the two
// nodes of each pair in w a community in common. y is not read when α is 1.
func newFit(w target, y matrix, alpha float64, start matrix) *fit {
	entries, width := len(start.values), start.width
	f := &fit{
		w: w, alpha: alpha, joint: start, r: make([]float64, entries), y: make([]float64, entries),
		sums: make([]float64, width), sharer: newSharer(w.half, start),
	}
	f.joint.values = make([]float64, entries)
	for at, v := range start.values {
		f.joint.values[at] = max(v, floor)
	}
	f.lambda = f.joint.columnSums()
	for i := 0; alpha < 1 && i < y.height(); i++ {
		own, _ := start.row(i)
		columns, values := y.row(i)
		for at, k := range columns {
			offset, _ := slices.BinarySearch(own, k)
			f.y[start.starts[i]+offset] = values[at]
		}
	}
	return f
}

func (f *fit) converge(ctx context.Context) error {
	for last := math.Inf(1); ; last = f.cost {
		if err := f.evaluate(ctx); err != nil {
			return err
		}
		if last-f.cost < tolerance || f.iterations == maxIterations {
			return nil
		}
		f.update()
	}
}

// evaluate finds the cost and R.
func (f *fit) evaluate(ctx context.Context) error {
	static, err := f.sharer.share(ctx, -f.w.entropy, f.joint.values, f.lambda, f.r)
	if err != nil {
		return err
	}
	var temporal float64
	for at, y := range f.y {
		if y > 0 {
			temporal += y * math.Log(y/f.joint.values[at])
		}
	}
	f.cost = max(f.alpha*static+(1-f.alpha)*temporal, 0)
	return nil
}

// update sets x_ik ∝ 2α·R_ik + (1-α)·y_ik and λ_k ∝ Σ_i (α·R_ik + (1-α)·y_ik).
// R and Y each sum to 1, so λ needs no scaling.
func (f *fit) update() {
	values, sums := f.joint.values, f.sums
	clear(sums)
	clear(f.lambda)
	for at, k := range f.joint.columns {
		now, past := f.alpha*f.r[at], (1-f.alpha)*f.y[at]+floor
		values[at] = 2*now + past
		sums[k] += values[at]
		f.lambda[k] += now + past
	}
	for k, total := range sums {
		if total > 0 {
			sums[k] = f.lambda[k] / total
		}
	}
	for at, k := range f.joint.columns {
		values[at] *= sums[k]
	}
	f.iterations++
}
