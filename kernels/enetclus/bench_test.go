package enetclus_test

import (
	"testing"

	"github.com/shoalgraph/shoal/kernels/enetclus"
	"github.com/shoalgraph/shoal/kernels/enetmetrics"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// BenchmarkChain clusters and measures a corpus as large as that of the method's paper.
func BenchmarkChain(b *testing.B) {
	const years = 16
	corpus := synth.Stars{Papers: 654_000 / years, Authors: 484_000, Venues: 3900, Terms: 107_000, Clusters: 4, Levels: 2, Mixing: 0.3, Seed: 1}
	for b.Loop() {
		measures, err := enetmetrics.New(enetmetrics.Options{Top: 10})
		if err != nil {
			b.Fatal(err)
		}
		var previous *enetclus.Result
		var memberships, priors, objects, nmi float64
		for _, stars := range corpus.Years(years) {
			y := plantedYear(stars)
			result, err := enetclus.Step(b.Context(), previous, y.papers, options(4, 2))
			if err != nil {
				b.Fatal(err)
			}
			if _, err := measures.Add(b.Context(), result); err != nil {
				b.Fatal(err)
			}
			previous, memberships, priors = &result, memberships+float64(len(result.Memberships)), priors+float64(len(result.Priors))
			nmi += recovery([]year{y}, []enetclus.Result{result}, 2, 1)[0] / years
		}
		for range measures.Objects() {
			objects++
		}
		b.ReportMetric(memberships, "memberships")
		b.ReportMetric(priors, "priors")
		b.ReportMetric(objects, "objects")
		b.ReportMetric(nmi, "leaf-NMI")
	}
}
