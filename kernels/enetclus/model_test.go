package enetclus

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// randomModel has planted papers in random clusters, and a random memory.
func randomModel(t *testing.T, seed uint64) *model {
	t.Helper()
	var papers []Paper
	for _, stars := range (synth.Stars{Papers: 40, Authors: 60, Venues: 5, Terms: 30, Seed: seed}).Years(1) {
		for _, s := range stars {
			papers = append(papers, Paper{s.ID, s.Authors, s.Venue, s.Terms})
		}
	}
	papers[0].Authors, papers[1].Authors = synth.Names(40), synth.Names(40)
	c, err := newCorpus(t.Context(), papers, nil)
	if err != nil {
		t.Fatal(err)
	}
	rng := kerneltest.Rand(seed)
	net, memory := c.subnetwork(graph.Nodes(len(papers)), nil, 3)
	for i := range memory {
		memory[i] = max(rng.NormFloat64()-0.5, 0)
	}
	clusters := make([]int32, len(papers))
	for p := range clusters {
		clusters[p] = rng.Int32N(3)
	}
	return newProblem(net, memory, Options{Clusters: 3, PriorWeight: 0.6}).newModel(clusters)
}

// weightWithout counts attribute o in cluster c, or in all for c = -1, from every paper but p and from the past.
func (m *model) weightWithout(p int, o int32, c int) (weight float64) {
	for cluster := range m.k {
		if c >= 0 && cluster != c {
			continue
		}
		weight += 0.6 / 0.4 * row(m.prior, o, m.k)[cluster]
		for q := range m.papers {
			if q != p && int(m.cluster[q]) == cluster && slices.Contains(m.star(q), o) {
				weight++
			}
		}
	}
	return weight
}

func (m *model) posteriorByDefinition(p int) []float64 {
	logs := make([]float64, m.k)
	for c := range logs {
		logs[c] = math.Log(m.size[c])
		for t := range types {
			own, all := 1.0, 1.0
			for o := m.bounds[t]; o < m.bounds[t+1]; o++ {
				own, all = own+m.weightWithout(p, o, c), all+m.weightWithout(p, o, -1)
			}
			for _, o := range m.linksOf(p, t) {
				if seen := m.weightWithout(p, o, -1); seen > 0 {
					smoothing := max(firstStrength/(firstStrength+seen), leastSmoothing)
					logs[c] += math.Log((1-smoothing)*m.weightWithout(p, o, c)/own + smoothing*seen/all)
				}
			}
		}
	}
	total := floats.LogSumExp(logs)
	for c := range logs {
		logs[c] = math.Exp(logs[c] - total)
	}
	return logs
}

func TestSweepMatchesDefinition(t *testing.T) {
	for seed := range uint64(3) {
		m := randomModel(t, seed)
		err := m.sweep(t.Context(), func(p int, posterior, share []float64) {
			if want := m.posteriorByDefinition(p); !floats.EqualApprox(posterior, want, 1e-9) {
				t.Fatalf("seed %d, paper %d: got %v, want %v", seed, p, posterior, want)
			}
			m.cluster[p] = int32(floats.MaxIdx(posterior))
			clear(share)
			share[m.cluster[p]] = 1
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestRepresentativeness(t *testing.T) {
	net := &network{objects: []int32{0, 1}, bounds: [...]int32{0, 2, 2, 2}}
	shared := 1 / (1 + math.Ln2)
	want := []float64{3 * shared / (shared + 2), 1, 3 * 2 / (shared + 2), 0}
	if got := representativeness(net, []float64{1, 1, 2, 0}, 2); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCompactnessAndEntropy(t *testing.T) {
	m := &model{problem: &problem{k: 3}, cluster: []int32{0, 0, 1}, posterior: []float64{1, 0, 0, 0.5, 0.5, 0, 0.25, 0.75, 0}}
	// The centroids point along (3, 1) and (1, 3), and the empty cluster has none.
	got := split{m, 2, 3}.describe()
	want := []Cluster{
		{Level: 2, Cluster: 3, Parent: 1, Size: 2, Compactness: (3.0/1 + 1) / 2, Entropy: math.Ln2 / 2},
		{Level: 2, Cluster: 4, Parent: 1, Size: 1, Compactness: 10.0 / 6, Entropy: 0.25*math.Log(4) + 0.75*math.Log(4.0/3)},
		{Level: 2, Cluster: 5, Parent: 1},
	}
	if !slices.EqualFunc(got, want, func(a, b Cluster) bool {
		near := floats.EqualApprox([]float64{a.Compactness, a.Entropy}, []float64{b.Compactness, b.Entropy}, 1e-12)
		a.Compactness, a.Entropy = b.Compactness, b.Entropy
		return near && a == b
	}) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
