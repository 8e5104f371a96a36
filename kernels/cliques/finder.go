package cliques

import (
	"context"
	"slices"
)

// finder searches one size after another. Knowing the size makes every bound sharper.
type finder struct {
	*network
	ledger
	workers  int
	searches [maxTasks]*search // by worker
}

func (f *finder) run(ctx context.Context, o Options) error {
	nodes := make([]int32, f.Order())
	for u := range nodes {
		nodes[u] = int32(u)
	}
	slices.SortStableFunc(nodes, func(a, b int32) int { return int(f.degree[b] - f.degree[a]) })
	for size := o.MinSize; size <= f.Order() && !f.exhausted; size++ {
		g := o.goal(size)
		nodes = slices.DeleteFunc(nodes, func(u int32) bool {
			return int(f.degree[u]) < g.minAnchorDegree() || f.components[u].size < size
		})
		roots, dense, err := f.anchors(ctx, nodes, g)
		// A connected dense set holds a dense one of each smaller size, so the
		// first size without any is the end.
		if err != nil || !dense || f.exhausted {
			return err
		}
		if err := f.searchFrom(ctx, roots, g, o.goal(size+1)); err != nil {
			return err
		}
	}
	return nil
}

// anchors returns those of nodes that may anchor a set which meets g, and
// whether any might if isolation were no concern.
func (f *finder) anchors(ctx context.Context, nodes []int32, g goal) (roots []int32, anyDense bool, err error) {
	dense, isolated := make([]bool, len(nodes)), make([]bool, len(nodes))
	err = f.spend(ctx, f.workers, len(nodes), func(worker, i int, m *meter) {
		dense[i] = f.mayAnchorDense(nodes[i], g, m)
		isolated[i] = dense[i] && f.mayAnchorIsolated(nodes[i], g, &f.searchOf(worker).leaks, m)
	})
	for i, u := range nodes {
		if isolated[i] {
			roots = append(roots, u)
		}
	}
	return roots, slices.Contains(dense, true), err
}

// searchFrom finds each set that meets g from the first of roots that it holds.
func (f *finder) searchFrom(ctx context.Context, roots []int32, g, larger goal) error {
	err := f.spend(ctx, f.workers, len(roots), func(worker, i int, m *meter) {
		f.searchOf(worker).start(roots[:i], roots[i], g, larger, m)
	})
	for _, s := range f.searches {
		if s != nil {
			s.readmit(0)
		}
	}
	return err
}

func (f *finder) searchOf(worker int) *search {
	if f.searches[worker] == nil {
		f.searches[worker] = newSearch(f.network)
	}
	return f.searches[worker]
}
