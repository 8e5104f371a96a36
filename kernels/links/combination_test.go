package links

import (
	"math"
	"testing"

	"github.com/shoalgraph/shoal/kernels/kerneltest"
)

func TestRegressRecoversTheWeightsBehindItsExamples(t *testing.T) {
	var (
		rng   = kerneltest.Rand(1)
		truth = features{-1, 0.8, -0.5, 0, -0.4, 0.3}
		e     = examples{rows: make([]features, 20_000)}
	)
	for i := range e.rows {
		e.rows[i][0] = 1
		for k := 1; k < len(truth); k++ {
			e.rows[i][k] = rng.NormFloat64()
		}
		e.met = append(e.met, rng.Float64() < 1/(1+math.Exp(-truth.dot(&e.rows[i]))))
	}
	got, err := e.regress(t.Context())
	for k := range truth {
		if err != nil || math.Abs(got[k]-truth[k]) > 0.06 {
			t.Fatalf("got %.2f, %v, want %v", got, err, truth)
		}
	}
}

func TestRegressKeepsThePriorWithoutExamples(t *testing.T) {
	if got, err := (examples{}).regress(t.Context()); err != nil || got != prior {
		t.Errorf("got %v, %v", got, err)
	}
}
