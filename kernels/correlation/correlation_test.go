package correlation_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/shoalgraph/shoal/kernels/correlation"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// panel measures each subject in each variable from least to two times.
func panel(rng *rand.Rand, subjects, variables, least int) []correlation.Measurement {
	var all []correlation.Measurement
	for _, subject := range synth.Names(subjects) {
		for v, variable := range synth.Names(variables) {
			for range least + rng.IntN(3-least) {
				all = append(all, correlation.Measurement{Subject: subject, Variable: variable, Value: float64(v+1) * (50 + rng.NormFloat64())})
			}
		}
	}
	return all
}

func wide(rows map[string][]float64) []correlation.Measurement {
	var all []correlation.Measurement
	for subject, values := range rows {
		for v, value := range values {
			all = append(all, correlation.Measurement{Subject: subject, Variable: fmt.Sprint("v", v), Value: value})
		}
	}
	return all
}

func build(t testing.TB, all []correlation.Measurement, threshold float64) correlation.Result {
	t.Helper()
	result, err := correlation.Build(t.Context(), all, correlation.Options{Threshold: threshold})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func scoresByDefinition(all []correlation.Measurement) map[string]map[string]float64 {
	repeats := map[string]map[string][]float64{}
	for _, m := range all {
		if repeats[m.Variable] == nil {
			repeats[m.Variable] = map[string][]float64{}
		}
		repeats[m.Variable][m.Subject] = append(repeats[m.Variable][m.Subject], m.Value)
	}
	scores := map[string]map[string]float64{}
	for variable, column := range repeats {
		var means []float64
		for _, values := range column {
			means = append(means, stat.Mean(values, nil))
		}
		scores[variable] = map[string]float64{}
		for subject, values := range column {
			scores[variable][subject] = stat.StdScore(stat.Mean(values, nil), stat.Mean(means, nil), stat.StdDev(means, nil))
		}
	}
	return scores
}

func TestBuildMatchesDefinition(t *testing.T) {
	for seed := range uint64(10) {
		all, threshold := panel(kerneltest.Rand(seed), 40, 7, 0), float64(seed)/10
		got, scores := build(t, all, threshold).Snapshot, scoresByDefinition(all)
		edges := got.Edges()
		for u, a := range got.Names {
			for _, b := range got.Names[u+1:] {
				var x, y []float64
				for _, column := range scores {
					if column[a] != 0 && column[b] != 0 {
						x, y = append(x, column[a]), append(y, column[b])
					}
				}
				if len(x) < 3 || stat.Correlation(x, y, nil) <= threshold {
					continue
				}
				want := stat.Correlation(x, y, nil)
				if len(edges) == 0 || got.Names[edges[0].U] != a || got.Names[edges[0].V] != b || math.Abs(edges[0].Weight-want) > 1e-9 {
					t.Fatalf("seed %d: the next edge is not %s-%s with weight %v", seed, a, b, want)
				}
				edges = edges[1:]
			}
		}
		if len(edges) > 0 || got.Size() == 0 {
			t.Errorf("seed %d: %d of %d edges are not in the definition", seed, len(edges), got.Size())
		}
	}
}

func TestLeftOutIsReported(t *testing.T) {
	all := wide(map[string][]float64{"a": {0.3, 1, 9, 2, 4}, "b": {0.3, 2, 8, 1}, "c": {0.2, 7, 1}})
	all = append(all, correlation.Measurement{Subject: "c", Variable: "v0", Value: 0.4})
	got := build(t, all, 0.7)
	if !slices.Equal(got.Constant, []string{"v0", "v4"}) || len(got.Variables) != 3 || got.Sparse != 1 || got.Repeats != 1 || got.Snapshot.Order() != 3 {
		t.Errorf("got %+v", got)
	}
}

func TestFlatProfilesHaveNoEdges(t *testing.T) {
	all := wide(map[string][]float64{"a": {0.1, 7, 30}, "b": {0.2, 14, 60}, "c": {0.7, 49, 210}, "d": {0.9, 63, 270}})
	if got := build(t, all, 0).Snapshot; got.Size() != 0 {
		t.Errorf("rounding made the edges %v", got.Edges())
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	all := panel(kerneltest.Rand(1), 30, 5, 1)
	want := build(t, all, 0.7).Snapshot
	for i := range all {
		all[i].Value *= 1e305
	}
	if got := build(t, all, 0.7).Snapshot; !slices.Equal(got.Targets, want.Targets) {
		t.Errorf("got %d edges, want %d", got.Size(), want.Size())
	}
}

func TestConform(t *testing.T) {
	all := slices.Concat(panel(kerneltest.Rand(1), 60, 6, 0), panel(kerneltest.Rand(2), 60, 6, 0))
	with := func(all []correlation.Measurement, threshold float64) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := correlation.Build(ctx, all, correlation.Options{Threshold: threshold})
			return err
		}
	}
	kerneltest.Conform(t, kerneltest.Kernel[correlation.Result]{
		Run: func(ctx context.Context, workers int, order *rand.Rand) (correlation.Result, error) {
			return correlation.Build(ctx, kerneltest.Shuffled(order, all), correlation.Options{Threshold: 0.7, Workers: workers})
		},
		Empty: with(nil, 0.7),
		Bad: map[string]func(context.Context) error{
			"a negative threshold": with(all, -0.1),
			"a threshold of 1":     with(all, 1),
			"a NaN threshold":      with(all, math.NaN()),
			"an infinite value":    with([]correlation.Measurement{{Value: math.Inf(1)}}, 0.7),
		},
	})
}

func BenchmarkBuild(b *testing.B) {
	all := panel(kerneltest.Rand(1), 10_000, 8, 1)
	b.ReportAllocs()
	for b.Loop() {
		b.ReportMetric(float64(build(b, all, 0.7).Snapshot.Size()), "edges")
	}
}

func ExampleBuild() {
	var all []correlation.Measurement
	for subject, values := range map[string][]float64{"s1": {90, 80, 1}, "s2": {70, 75, 2}, "s3": {20, 25, 9}} {
		for i, variable := range []string{"ALT", "AST", "bilirubin"} {
			all = append(all, correlation.Measurement{Subject: subject, Variable: variable, Value: values[i]})
		}
	}
	result, err := correlation.Build(context.Background(), all, correlation.Options{Threshold: 0.7})
	if err != nil {
		panic(err)
	}
	for _, e := range result.Snapshot.Edges() {
		fmt.Printf("%s %s %.1f\n", result.Snapshot.Names[e.U], result.Snapshot.Names[e.V], e.Weight)
	}
	// Output: s1 s2 0.9
}
