package enetmetrics_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/shoalgraph/shoal/kernels/enetclus"
	em "github.com/shoalgraph/shoal/kernels/enetmetrics"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// table gives each author's memberships in the leaves of a tree.
type table map[string][]float64

// result lays a table out as the last level of a tree. Ranks follow membership.
func result(k, levels int, authors table) (r enetclus.Result) {
	width := 1
	for level := range int32(levels) {
		width *= k
		for c := range int32(width) {
			r.Clusters = append(r.Clusters, enetclus.Cluster{Level: level + 1, Cluster: c})
		}
	}
	for name, b := range authors {
		for c, probability := range b {
			m := enetclus.Membership{Level: int32(levels), Cluster: int32(c), Type: enetclus.TypeAuthor, Object: name, Probability: probability, Rank: 1}
			for other, x := range authors {
				if x[c] > probability || x[c] == probability && other < name {
					m.Rank++
				}
			}
			if probability > 0 {
				r.Memberships = append(r.Memberships, m)
			}
		}
	}
	return r
}

type outcome struct {
	em.Rows
	Objects []em.Object
}

func measure(ctx context.Context, top int, results ...enetclus.Result) (out outcome, err error) {
	a, err := em.New(em.Options{Top: top})
	if err != nil {
		return out, err
	}
	for _, r := range results {
		rows, err := a.Add(ctx, r)
		if err != nil {
			return out, err
		}
		out.Metrics, out.Influences = append(out.Metrics, rows.Metrics...), append(out.Influences, rows.Influences...)
	}
	out.Objects = slices.Collect(a.Objects())
	return out, nil
}

func mustMeasure(t *testing.T, results ...enetclus.Result) outcome {
	t.Helper()
	out, err := measure(t.Context(), 2, results...)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// metric is NaN when there is no such row.
func (o outcome) metric(snapshot, cluster int32, measure em.Measure) float64 {
	for _, m := range o.Metrics {
		if m.Snapshot == snapshot && m.Cluster == cluster && m.Measure == measure {
			return m.Value
		}
	}
	return math.NaN()
}

func same(a, b float64) bool { return math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }

// worked is small enough to measure on paper: a gives half to cluster 1, b stays and
// then goes, c skips a snapshot, d comes late, and e moves wholly to cluster 0.
func worked() []enetclus.Result {
	return []enetclus.Result{
		result(2, 1, table{"a": {1, 0}, "b": {0, 1}, "c": {0.5, 0.5}, "e": {0, 1}}),
		result(2, 1, table{"a": {0.5, 0.5}, "b": {0, 1}, "d": {0.25, 0.75}, "e": {1, 0}}),
		result(2, 1, table{"a": {0, 1}, "c": {0.5, 0.5}, "e": {1, 0}}),
	}
}

func TestWorkedClusterMeasures(t *testing.T) {
	got, half, absent := mustMeasure(t, worked()...), math.Sqrt(0.5), math.NaN()
	for _, c := range []struct {
		snapshot, cluster int32
		measure           em.Measure
		want              float64
	}{
		{0, em.WholeLevel, em.Entropy, math.Ln2 / 4},
		{0, 0, em.Entropy, 0.5 * math.Ln2 / 1.5},
		{0, 0, em.AppearanceRate, absent},
		{0, em.WholeLevel, em.ChainedConsistency, absent},
		{1, em.WholeLevel, em.Consistency, (half + 1 + 0) / 3},
		{1, 0, em.Consistency, (0.5*half + 0) / 1.5},
		{2, em.WholeLevel, em.ChainedConsistency, (half + 1) / 3 * (half + 1) / 2},
		{1, 0, em.ContinueRate, 0.5},
		{1, 1, em.ContinueRate, (1 + 0) / 2.0},
		{2, 0, em.ContinueRate, (0 + 1) / 2.0},
		{2, 1, em.ContinueRate, 1},
		{1, 0, em.MergeRate, (0 + 1) / 2.0},
		{2, 1, em.MergeRate, 0.5},
		{2, 0, em.MergeRate, 0},
		{1, 0, em.SplitRate, 0.5},
		{2, 1, em.SplitRate, 0},
		{2, em.WholeLevel, em.SplitRate, 1.0 / 3},
		{1, 0, em.AppearanceRate, 0.25 / 1.75},
		{1, em.WholeLevel, em.AppearanceRate, 0.25},
		{1, 1, em.DisappearanceRate, 0.5 / 2.5},
		{2, 1, em.DisappearanceRate, 1.75 / 2.25},
		{1, 0, em.RankedStability, 0.5},
		{2, 1, em.RankedStability, 0},
	} {
		if value := got.metric(c.snapshot, c.cluster, c.measure); !same(value, c.want) {
			t.Errorf("%+v: got %v", c, value)
		}
	}
	author := enetclus.TypeAuthor
	want := []em.Influence{
		{Snapshot: 1, Level: 1, Type: author, From: 0, To: 1, Weight: 0.5},
		{Snapshot: 1, Level: 1, Type: author, From: 1, To: 0, Weight: 0.5},
		{Snapshot: 2, Level: 1, Type: author, From: 0, To: 1, Weight: 1},
	}
	if !slices.Equal(got.Influences, want) {
		t.Errorf("got %v, want %v", got.Influences, want)
	}
}

func TestWorkedObjectMeasures(t *testing.T) {
	half, third := math.Sqrt(0.5), 1.0/3
	bits := func(p float64) float64 { return -p*math.Log2(p) - (1-p)*math.Log2(1-p) }
	want := map[string][]float64{
		// cluster, presence, vanishing, longest stay, sociability, steps, social, soft, moves, normality
		"a": {0, 1, 0, 1, 1, 2, 0.5, half, 2, (half + 1) / 2},
		"b": {1, 2 * third, third, 2 * third, 0, 1, 1, 1, 0, 0},
		"c": {0, 2 * third, third, third, 1, 0, 0, 0, 0, 0},
		"d": {1, third, third, third, bits(0.25), 0, 0, 0, 0, 0},
		"e": {0, 1, 0, 1, bits(third), 2, 0.5, 0.5, 1, half},
	}
	objects := mustMeasure(t, worked()...).Objects
	for _, o := range objects {
		got := []float64{
			float64(o.Cluster), o.Presence, o.Vanishing, o.LongestStay, o.Sociability,
			float64(o.Steps), o.SocialStability, o.SoftSocialStability, float64(o.Moves), o.Normality,
		}
		if !slices.EqualFunc(got, want[o.Object], same) {
			t.Errorf("%s: got %v, want %v", o.Object, got, want[o.Object])
		}
	}
	if len(objects) != len(want) {
		t.Errorf("got %d objects, want %d", len(objects), len(want))
	}
}

func TestPaperMeasuresAreWeightedBySize(t *testing.T) {
	got := mustMeasure(t, enetclus.Result{Clusters: []enetclus.Cluster{
		{Level: 1, Cluster: 0, Size: 3, Compactness: 10, Entropy: 0.2},
		{Level: 1, Cluster: 1, Size: 1, Compactness: 2, Entropy: 0.6},
		{Level: 1, Cluster: 2},
	}})
	if !same(got.metric(0, em.WholeLevel, em.Compactness), 8) || !same(got.metric(0, em.WholeLevel, em.Entropy), 0.3) || len(got.Metrics) != 6 {
		t.Errorf("got %v", got.Metrics)
	}
}

// randomTable gives most of 30 authors a few of 9 leaves.
func randomTable(rng *rand.Rand) table {
	authors := table{}
	for _, name := range kerneltest.Shuffled(rng, synth.Names(30))[:24] {
		b := make([]float64, 9)
		for range 4 {
			b[rng.IntN(9)] += 0.1 + rng.Float64()
		}
		sum := floats.Sum(b)
		for c := range b {
			b[c] /= sum
		}
		authors[name] = b
	}
	return authors
}

func TestSecondLevelMatchesDefinition(t *testing.T) {
	rng := kerneltest.Rand(1)
	for range 20 {
		earlier, later := randomTable(rng), randomTable(rng)
		got := mustMeasure(t, result(3, 2, earlier), result(3, 2, later))
		var cosines []float64
		want, movers := make([]float64, 81), [3]float64{}
		for name := range later {
			for parent := range 3 {
				before, after := within(earlier[name], parent), within(later[name], parent)
				if before == nil || after == nil {
					continue
				}
				cosines = append(cosines, floats.Dot(before, after)/floats.Norm(before, 2)/floats.Norm(after, 2))
				own := make([]float64, 81)
				for i := range 9 {
					from, to := i/3, i%3
					own[(3*parent+from)*9+3*parent+to] = max(before[from]-after[from], 0) * max(after[to]-before[to], 0)
				}
				if floats.Sum(own) > 0 {
					floats.AddScaled(want, 1/floats.Sum(own), own)
					movers[parent]++
				}
			}
		}
		if value := got.metric(1, em.WholeLevel, em.Consistency); !same(value, floats.Sum(cosines)/float64(len(cosines))) {
			t.Errorf("consistency %v is not the mean of %v", value, cosines)
		}
		sums := make([]float64, 81)
		for _, cell := range got.Influences {
			sums[cell.From*9+cell.To] = cell.Weight * movers[cell.From/3]
		}
		if !slices.EqualFunc(sums, want, same) {
			t.Errorf("influence: got %v, want %v", sums, want)
		}
	}
}

// within scales a membership to one split of three, and is nil outside it.
func within(b []float64, parent int) []float64 {
	if b == nil || floats.Sum(b[3*parent:][:3]) == 0 {
		return nil
	}
	part := b[3*parent:][:3]
	sum := floats.Sum(part)
	return []float64{part[0] / sum, part[1] / sum, part[2] / sum}
}

func TestConform(t *testing.T) {
	with := func(top int, results ...enetclus.Result) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := measure(ctx, top, results...)
			return err
		}
	}
	kerneltest.Conform(t, kerneltest.Kernel[outcome]{
		Run: func(ctx context.Context, _ int, order *rand.Rand) (outcome, error) {
			var results []enetclus.Result
			for seed := range uint64(4) {
				r := result(3, 2, randomTable(kerneltest.Rand(seed)))
				results = append(results, enetclus.Result{Clusters: kerneltest.Shuffled(order, r.Clusters), Memberships: kerneltest.Shuffled(order, r.Memberships)})
			}
			return measure(ctx, 3, results...)
		},
		Empty: with(1, result(2, 2, nil), result(2, 2, nil)),
		Bad: map[string]func(context.Context) error{
			"no top":             with(0),
			"a change of tree":   with(1, result(2, 1, nil), result(3, 1, nil)),
			"a missing cluster":  with(1, enetclus.Result{Clusters: result(2, 2, nil).Clusters[:5]}),
			"an unknown cluster": with(1, result(2, 1, table{"a": {0, 0, 1}})),
			"a membership of 2":  with(1, result(2, 1, table{"a": {2, 0}})),
		},
	})
}

func ExampleAccumulator() {
	a, err := em.New(em.Options{Top: 10})
	if err != nil {
		panic(err)
	}
	for _, cluster := range []int32{0, 0, 1} {
		rows, err := a.Add(context.Background(), enetclus.Result{
			Clusters:    []enetclus.Cluster{{Level: 1, Cluster: 0}, {Level: 1, Cluster: 1}},
			Memberships: []enetclus.Membership{{Level: 1, Cluster: cluster, Type: enetclus.TypeAuthor, Object: "Author A", Probability: 1, Rank: 1}},
		})
		if err != nil {
			panic(err)
		}
		for _, cell := range rows.Influences {
			fmt.Printf("snapshot %d: from %d to %d\n", cell.Snapshot, cell.From, cell.To)
		}
	}
	for o := range a.Objects() {
		fmt.Printf("%s: social stability %.1f\n", o.Object, o.SocialStability)
	}
	// Output:
	// snapshot 2: from 0 to 1
	// Author A: social stability 0.5
}
