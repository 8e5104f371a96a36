// Package correlation turns the measurements of one time window into a graph
// of subjects with like profiles, after Asur, Parthasarathy and Ucar, "An
// Event-based Framework for Characterizing the Evolutionary Behavior of
// Interaction Graphs" (2007).
package correlation

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

// Version changes whenever results do.
const Version = 1

// MinShared is the fewest variables that two subjects must share to be linked.
// Over two, every correlation is 1 or -1.
const MinShared = 3

// Measurement is one finite value. A missing value is simply not passed.
type Measurement struct {
	Subject, Variable string
	Value             float64
}

// Options configures Build.
type Options struct {
	Threshold float64 // a link needs a correlation above this; from 0 to below 1
	Workers   int     // 0 means every core
}

// Result is the graph of one window.
type Result struct {
	// Snapshot holds every measured subject. An edge's weight is its correlation.
	Snapshot graph.Snapshot
	// Variables were used. Constant were left out, because no two subjects differ
	// in them. Both ascend.
	Variables, Constant []string
	// Sparse counts the subjects that are isolated because they have fewer than
	// MinShared of Variables.
	Sparse int
	// Repeats counts the measurements beyond the first of a subject and variable.
	Repeats int
}

// Build averages each subject's repeats of a variable, standardises each
// variable over the subjects that have it (by its mean and sample deviation),
// and links two subjects when the Pearson correlation of their standard scores,
// over the variables that both have, is above the threshold. A subject whose
// scores are all equal correlates with no one. Time grows with the square of the
// number of subjects, and memory with the measurements and the edges.
func Build(ctx context.Context, measurements []Measurement, opt Options) (Result, error) {
	if !(opt.Threshold >= 0 && opt.Threshold < 1) {
		return Result{}, graph.Invalid("threshold is %v, and must be at least 0 and below 1", opt.Threshold)
	}
	result, profiles, err := standardise(ctx, measurements)
	if err != nil {
		return Result{}, err
	}
	rows := make([][]graph.Edge, len(profiles))
	scratch := make([][]float64, parallel.Workers(opt.Workers))
	err = parallel.For(ctx, opt.Workers, len(profiles), func(worker, u int) error {
		if scratch[worker] == nil {
			scratch[worker] = slices.Repeat([]float64{math.NaN()}, len(result.Variables))
		}
		rows[u] = links(profiles, u, scratch[worker], opt.Threshold)
		return nil
	})
	if err != nil {
		return Result{}, err
	}
	result.Snapshot.Graph, err = graph.New(len(profiles), slices.Concat(rows...))
	return result, err
}

// links finds u's edges to later subjects. dense is all NaN before and after.
func links(profiles [][]score, u int, dense []float64, threshold float64) []graph.Edge {
	for _, s := range profiles[u] {
		dense[s.variable] = s.value
	}
	var edges []graph.Edge
	for v := u + 1; v < len(profiles); v++ {
		if r := pearson(dense, profiles[v]); r > threshold {
			edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: r})
		}
	}
	for _, s := range profiles[u] {
		dense[s.variable] = math.NaN()
	}
	return edges
}

// pearson is 0 where the correlation is undefined. Its sums are taken about the
// first shared scores, so that a nearly flat profile loses no digits.
func pearson(dense []float64, profile []score) float64 {
	var n, x0, y0, sx, sy, sxx, syy, sxy float64
	for _, s := range profile {
		x := dense[s.variable]
		if math.IsNaN(x) {
			continue
		}
		if n == 0 {
			x0, y0 = x, s.value
		}
		dx, dy := x-x0, s.value-y0
		n, sx, sy = n+1, sx+dx, sy+dy
		sxx, syy, sxy = sxx+dx*dx, syy+dy*dy, sxy+dx*dy
	}
	const flat = 1e-16 // a spread this small is what rounding leaves of equal scores
	spreadX, spreadY, joint := n*sxx-sx*sx, n*syy-sy*sy, n*sxy-sx*sy
	if n < MinShared || spreadX < flat || spreadY < flat {
		return 0
	}
	return min(joint/math.Sqrt(spreadX*spreadY), 1)
}
