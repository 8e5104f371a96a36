package adaptive_test

import (
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/shoalgraph/shoal/kernels/adaptive"
	"github.com/shoalgraph/shoal/kernels/facetnet"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/leiden"
	"github.com/shoalgraph/shoal/kernels/mcl"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// A method starts a chain, and returns the function that clusters its next snapshot.
type method func(t testing.TB, seed uint64) clusterer

type clusterer func(graph.Snapshot) (partition.Partition, error)

func byMCL(t testing.TB, _ uint64) clusterer {
	return func(s graph.Snapshot) (partition.Partition, error) {
		return mcl.Cluster(t.Context(), s.Graph, mcl.Options{Inflation: 2})
	}
}

func byLeiden(t testing.TB, seed uint64) clusterer {
	return func(s graph.Snapshot) (partition.Partition, error) {
		return leiden.Cluster(t.Context(), s.Graph, leiden.Options{Resolution: 1, Seed: seed})
	}
}

func byAdaptive(t testing.TB, seed uint64) clusterer {
	var state *adaptive.State
	return func(s graph.Snapshot) (partition.Partition, error) {
		r, err := adaptive.Step(t.Context(), state, s, adaptive.Options{Resolution: 1, Seed: seed})
		state = &r.State
		return r.Partition, err
	}
}

func byFacetNet(communities int) method {
	return func(t testing.TB, seed uint64) clusterer {
		var state *facetnet.State
		return func(s graph.Snapshot) (partition.Partition, error) {
			r, err := facetnet.Step(t.Context(), state, s, facetnet.Options{Alpha: 0.8, Communities: communities, Seed: seed})
			state = &r.State
			return r.Partition, err
		}
	}
}

// labelled is a sequence of snapshots with their true groups.
type labelled struct {
	snapshots []graph.Snapshot
	truth     []partition.Partition
}

type dataset func(t testing.TB, seed uint64) labelled

func migration(t testing.TB, m synth.Migration, steps int) (l labelled) {
	l.snapshots, l.truth = kerneltest.Days(t, m.Days(steps))
	return l
}

func paperBenchmark(z float64) dataset {
	return func(t testing.TB, seed uint64) labelled { return migration(t, synth.FacetNetBenchmark(z, seed), 10) }
}

// workplace is the contact log by day, with departments as the truth.
func workplace(t testing.TB) dataset {
	departments := map[string]string{}
	for _, fields := range kerneltest.Fields(t, "workplace_InVS15_metadata.txt") {
		departments[fields[0]] = fields[1]
	}
	l := labelled{snapshots: kerneltest.Snapshots(t, kerneltest.Log(t, "workplace_InVS15_tij.dat.gz", "tuv"), 86400)}
	for _, s := range l.snapshots {
		labels := make([]string, len(s.Names))
		for u, name := range s.Names {
			labels[u] = departments[name]
		}
		l.truth = append(l.truth, partition.FromLabels(labels))
	}
	return func(testing.TB, uint64) labelled { return l }
}

// meanNMI is taken over every snapshot of ten seeds.
func meanNMI(t testing.TB, m method, data dataset) float64 {
	t.Helper()
	var scores []float64
	for seed := range uint64(10) {
		l, next := data(t, seed), m(t, seed)
		for i, s := range l.snapshots {
			p, err := next(s)
			if err != nil {
				t.Fatal(err)
			}
			scores = append(scores, partition.NMI(p, l.truth[i]))
		}
	}
	return stat.Mean(scores, nil)
}

func TestHoldsSteadyThroughNoise(t *testing.T) {
	if got := meanNMI(t, byAdaptive, paperBenchmark(7)); got < 0.93 {
		t.Errorf("mean NMI %.3f, want at least 0.93", got)
	}
}

func TestFindsTheDepartmentsOfAWorkplace(t *testing.T) {
	if got := meanNMI(t, byAdaptive, workplace(t)); got < 0.79 {
		t.Errorf("mean NMI %.3f, want at least 0.79", got)
	}
}

// BenchmarkMethods gives the table of docs/communities.md.
func BenchmarkMethods(b *testing.B) {
	for _, data := range []struct {
		name   string
		make   dataset
		groups int
	}{{"z=3", paperBenchmark(3), 4}, {"z=5", paperBenchmark(5), 4}, {"z=7", paperBenchmark(7), 4}, {"workplace", workplace(b), 12}} {
		for _, m := range []struct {
			name  string
			start method
		}{
			{"mcl", byMCL}, {"leiden", byLeiden}, {"adaptive", byAdaptive},
			{"facetnet-auto", byFacetNet(facetnet.Auto)}, {"facetnet-told", byFacetNet(data.groups)},
		} {
			b.Run(data.name+"/"+m.name, func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(meanNMI(b, m.start, data.make), "NMI")
				}
			})
		}
	}
}
