package enetclus_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/shoalgraph/shoal/kernels/enetclus"
	"github.com/shoalgraph/shoal/kernels/enetmetrics"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// year is a snapshot with each paper's true field, by id.
type year struct {
	papers []enetclus.Paper
	fields map[string]int
}

func (y *year) add(p enetclus.Paper, field int) {
	if y.fields == nil {
		y.fields = map[string]int{}
	}
	y.papers, y.fields[p.ID] = append(y.papers, p), field
}

func plantedYear(stars []synth.Star) (y year) {
	for _, s := range stars {
		y.add(enetclus.Paper{ID: s.ID, Authors: s.Authors, Venue: s.Venue, Terms: s.Terms}, s.Leaf)
	}
	return y
}

func planted(s synth.Stars, count int) (years []year) {
	for _, stars := range s.Years(count) {
		years = append(years, plantedYear(stars))
	}
	return years
}

// chain runs the steps and checks their rows.
func chain(t testing.TB, years []year, opt enetclus.Options) []enetclus.Result {
	t.Helper()
	results := steps(t, years, opt)
	for i, y := range years {
		checkRows(t, y, results[i], opt)
	}
	return results
}

func steps(t testing.TB, years []year, opt enetclus.Options) (results []enetclus.Result) {
	t.Helper()
	var previous *enetclus.Result
	for _, y := range years {
		result, err := enetclus.Step(t.Context(), previous, y.papers, opt)
		if err != nil {
			t.Fatal(err)
		}
		// A step may count on these two tables alone.
		results, previous = append(results, result), &enetclus.Result{Clusters: result.Clusters, Priors: result.Priors}
	}
	return results
}

// placed pairs the clusters of one level with the true fields, of which every span count as one.
func placed(y year, result enetclus.Result, level int32, span int) (clusters []int32, fields []int) {
	for _, m := range result.Memberships {
		if m.Type == enetclus.TypePaper && m.Level == level {
			clusters, fields = append(clusters, m.Cluster), append(fields, y.fields[m.Object]/span)
		}
	}
	return clusters, fields
}

// recovery gives each year's NMI to the true fields.
func recovery(years []year, results []enetclus.Result, level int32, span int) (yearly []float64) {
	for i, y := range years {
		clusters, fields := placed(y, results[i], level, span)
		yearly = append(yearly, partition.NMI(partition.FromLabels(clusters), partition.FromLabels(fields)))
	}
	return yearly
}

func options(k, levels int) enetclus.Options {
	return enetclus.Options{Clusters: k, Levels: levels, PriorWeight: 0.8, Ranking: enetclus.Frequency, Seed: 1}
}

// checkRows checks what Result promises of its tables.
func checkRows(t testing.TB, y year, result enetclus.Result, opt enetclus.Options) {
	t.Helper()
	type object struct {
		level int32
		kind  enetclus.Type
		name  string
	}
	sums, homes, sizes := map[object]float64{}, map[object]int32{}, map[[2]int32]int32{}
	var last enetclus.Membership
	for _, m := range result.Memberships {
		if m.Rank > 1 && (m.Rank != last.Rank+1 || m.Score > last.Score) || !(m.Score >= 0 && m.Score <= 1+1e-9) {
			t.Fatalf("%+v follows %+v", m, last)
		}
		last = m
		sums[object{m.Level, m.Type, m.Object}] += m.Probability
		if m.Type == enetclus.TypePaper {
			homes[object{m.Level, m.Type, m.Object}] = m.Cluster
			sizes[[2]int32{m.Level, m.Cluster}]++
			if m.Cluster/int32(opt.Clusters) != homes[object{m.Level - 1, m.Type, m.Object}] {
				t.Fatalf("%+v is outside its parent", m)
			}
		}
	}
	for o, sum := range sums {
		if !(math.Abs(sum-1) < 1e-9) {
			t.Fatalf("the memberships of %+v sum to %v", o, sum)
		}
	}
	for _, c := range result.Clusters {
		if c.Size != sizes[[2]int32{c.Level, c.Cluster}] || c.Label == "" || !(c.Compactness >= 0 && c.Compactness < 2e6 && c.Entropy >= 0) {
			t.Fatalf("bad cluster %+v", c)
		}
	}
	if len(homes) != opt.Levels*len(y.papers) {
		t.Fatalf("%d papers have %d rows", len(y.papers), len(homes))
	}
}

// meanMetric averages a measure of the whole first level over a chain.
func meanMetric(t testing.TB, results []enetclus.Result, kind enetclus.Type, measure enetmetrics.Measure) float64 {
	t.Helper()
	measures, err := enetmetrics.New(enetmetrics.Options{Top: 10})
	if err != nil {
		t.Fatal(err)
	}
	var values []float64
	for _, result := range results {
		rows, err := measures.Add(t.Context(), result)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range rows.Metrics {
			if !(m.Value >= 0) || math.IsInf(m.Value, 0) {
				t.Fatalf("bad value in %+v", m)
			}
			if m.Level == 1 && m.Cluster == enetmetrics.WholeLevel && m.Type == kind && m.Measure == measure {
				values = append(values, m.Value)
			}
		}
	}
	return stat.Mean(values, nil)
}
