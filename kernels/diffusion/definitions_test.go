package diffusion

import (
	"testing"

	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/indices/historytest"
)

// plain simulates step by step on names, reading every link of every snapshot.
type plain struct {
	h       indices.Steps
	weights []map[string]float64 // by snapshot
}

// laterHalf also returns what gives each name its thresholds.
func laterHalf(t *testing.T, h indices.Steps, minActivity int) (p plain, all *indices.Accumulator) {
	t.Helper()
	err := indices.Replay(t.Context(), h, historytest.Events, indices.Options{MinActivity: minActivity}, func(step int, s indices.Step, a *indices.Accumulator) error {
		if all = a; step >= len(h)/2 {
			weights := map[string]float64{}
			for _, n := range a.Nodes() {
				weights[n.Name] = n.Sociability
			}
			p.h, p.weights = append(p.h, s), append(p.weights, weights)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return p, all
}

// run counts the active nodes after each snapshot.
func (p plain) run(seeds []string, activation Activation, a *indices.Accumulator, thresholds draw) (counts []float64) {
	active, tried := map[string]bool{}, map[[2]string]bool{}
	for _, name := range seeds {
		active[name] = true
	}
	for t, s := range p.h {
		attempts := map[string]float64{}
		for link := range historytest.Links(s) {
			if from, to := link[0], link[1]; active[from] && !tried[link] {
				tried[link] = true
				if activation == Sum {
					attempts[to] += p.weights[t][from]
				} else {
					attempts[to] = max(attempts[to], p.weights[t][from])
				}
			}
		}
		for name, weight := range attempts {
			if id, _ := a.ID(name); weight >= thresholds.of(id) {
				active[name] = true
			}
		}
		counts = append(counts, float64(len(active)))
	}
	return counts
}
