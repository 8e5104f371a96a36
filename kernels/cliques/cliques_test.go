package cliques

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
)

// subset describes the nodes of one bit mask.
type subset struct {
	size, edges, cut int
	connected        bool
}

func allSubsets(g graph.Graph) []subset {
	rows := make([]uint, g.Order())
	for _, e := range g.Edges() {
		rows[e.U] |= 1 << e.V
		rows[e.V] |= 1 << e.U
	}
	subsets := make([]subset, 1<<g.Order())
	for mask := range uint(len(subsets)) {
		s := subset{size: bits.OnesCount(mask)}
		s.connected = s.size == 1
		for u, row := range rows {
			if mask>>u&1 == 1 {
				s.edges += bits.OnesCount(row & mask & (1<<u - 1))
				s.cut += bits.OnesCount(row &^ mask)
				s.connected = s.connected || row&mask != 0 && subsets[mask&^(1<<u)].connected
			}
		}
		subsets[mask] = s
	}
	return subsets
}

// enumerate applies the definition in whole numbers, with thresholds in
// hundredths. It also counts the valid sets that lie exactly on each threshold.
func enumerate(subsets []subset, density, isolation, minSize int) (valid []int, onDensity, onIsolation int) {
	margins := func(s subset) (int, int) {
		return 200*s.edges - density*s.size*(s.size-1), isolation*s.size - 100*s.cut
	}
	qualifies := func(s subset) bool {
		dense, isolated := margins(s)
		return s.connected && dense >= 0 && isolated >= 0
	}
	for mask, s := range subsets {
		ok := s.size >= minSize && qualifies(s)
		for bit := 1; ok && bit < len(subsets); bit *= 2 {
			ok = mask&bit != 0 || !qualifies(subsets[mask|bit])
		}
		if ok {
			valid = append(valid, mask)
			dense, isolated := margins(s)
			onDensity += 1 - min(dense, 1)
			onIsolation += 1 - min(isolated, 1)
		}
	}
	return valid, onDensity, onIsolation
}

func masks(sets [][]int32) []int {
	all := make([]int, len(sets))
	for i, set := range sets {
		for _, u := range set {
			all[i] |= 1 << u
		}
	}
	slices.Sort(all)
	return all
}

func mustFind(t testing.TB, g graph.Graph, o Options) Result {
	t.Helper()
	r, err := Find(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// lumpyGraph lays a few cliques over a random graph.
func lumpyGraph(t testing.TB, seed uint64, n int) graph.Graph {
	rng := kerneltest.Rand(seed)
	edges := kerneltest.RandomGraph(t, rng, n, rng.Float64()*rng.Float64()).Edges()
	for range rng.IntN(4) {
		edges = append(edges, clique(rng.Perm(n)[:rng.IntN(n)])...)
	}
	return kerneltest.Graph(t, n, edges)
}

func clique(nodes []int) (edges []graph.Edge) {
	for i, u := range nodes {
		for _, v := range nodes[:i] {
			edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
		}
	}
	return edges
}

func TestFindEqualsEnumeration(t *testing.T) {
	var onDensity, onIsolation int
	for seed := range uint64(120) {
		g := lumpyGraph(t, seed, 5+int(seed%10))
		subsets := allSubsets(g)
		for _, density := range []int{20, 50, 60, 70, 80, 90, 100} {
			for i, isolation := range []int{0, 60, 100, 140, 200, 300, 450, 2000} {
				minSize := 2 + (int(seed)+i)%4
				want, dense, isolated := enumerate(subsets, density, isolation, minSize)
				onDensity, onIsolation = onDensity+dense, onIsolation+isolated
				o := Options{Density: float64(density) / 100, Isolation: float64(isolation) / 100, MinSize: minSize, Budget: DefaultBudget, Workers: 1}
				if got := mustFind(t, g, o); !got.Complete || !slices.Equal(masks(got.Sets), want) {
					t.Fatalf("seed %d, %+v: got %b (complete: %v), want %b", seed, o, masks(got.Sets), got.Complete, want)
				}
			}
		}
	}
	if onDensity < 100 || onIsolation < 100 {
		t.Errorf("only %d sets lay on a density threshold and %d on an isolation threshold", onDensity, onIsolation)
	}
}

func usual(density float64) Options {
	return Options{Density: density, Isolation: 4.5, MinSize: 4, Budget: DefaultBudget}
}

func TestThresholdsSurviveRounding(t *testing.T) {
	for hundredths := 1; hundredths <= 100; hundredths++ {
		o := Options{Density: float64(hundredths) / 100, Isolation: float64(hundredths) / 10}
		for size := 2; size <= 300; size++ {
			minEdges, maxCut := max((hundredths*size*(size-1)+199)/200, size-1), hundredths*size/10
			if g := o.goal(size); g.minEdges != minEdges || g.maxCut != maxCut {
				t.Fatalf("%+v: got %+v, want %d edges and a cut of %d", o, g, minEdges, maxCut)
			}
		}
	}
}

func TestLargeCliqueIsFoundWithoutItsSubsets(t *testing.T) {
	const n = 2 * maxCounted
	g := kerneltest.Graph(t, n, clique(kerneltest.Rand(1).Perm(n)))
	if r := mustFind(t, g, usual(0.8)); !r.Complete || len(r.Sets) != 1 || len(r.Sets[0]) != n {
		t.Errorf("got %d sets (complete: %v), want the whole graph alone", len(r.Sets), r.Complete)
	}
}

func TestConform(t *testing.T) {
	run := func(change func(*Options)) func(context.Context) error {
		return func(ctx context.Context) error {
			o := usual(0.8)
			change(&o)
			_, err := Find(ctx, graph.Graph{}, o)
			return err
		}
	}
	edges := kerneltest.RandomGraph(t, kerneltest.Rand(1), 200, 0.03).Edges()
	kerneltest.Conform(t, kerneltest.Kernel[Result]{
		Run: func(ctx context.Context, workers int, order *rand.Rand) (Result, error) {
			o := usual(0.6)
			o.Workers = workers
			return Find(ctx, kerneltest.Graph(t, 200, kerneltest.Shuffled(order, edges)), o)
		},
		Empty: run(func(*Options) {}),
		Bad: map[string]func(context.Context) error{
			"density 0":          run(func(o *Options) { o.Density = 0 }),
			"density above 1":    run(func(o *Options) { o.Density = 1.01 }),
			"density NaN":        run(func(o *Options) { o.Density = math.NaN() }),
			"negative isolation": run(func(o *Options) { o.Isolation = -1 }),
			"size 1":             run(func(o *Options) { o.MinSize = 1 }),
			"no budget":          run(func(o *Options) { o.Budget = 0 }),
		},
	})
}
