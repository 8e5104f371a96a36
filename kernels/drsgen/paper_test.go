package drsgen

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/shoalgraph/shoal/kernels/kerneltest"
)

func TestFlowSizesFollowThePowerLaw(t *testing.T) {
	const largest, draws = 9, 100_000
	for _, b := range []float64{0.5, 1.000001, 2.7} {
		var shares [largest + 1]float64
		for i := range draws {
			shares[flowSize(b, largest, (float64(i)+0.5)/draws)] += 1.0 / draws
		}
		integral := func(from, to float64) float64 { return math.Pow(to, 1-b) - math.Pow(from, 1-b) }
		for k := 2.0; k <= largest; k++ {
			if want := integral(k, k+1) / integral(2, largest+1); math.Abs(shares[int(k)]-want) > 1e-4 {
				t.Errorf("b %v: size %v has the share %v, want %v", b, k, shares[int(k)], want)
			}
		}
	}
}

func TestCombiningMatchesItsDivergences(t *testing.T) {
	const b = 1.7
	for _, sizes := range [][3]int{{2, 3, 4}, {3, 3, 5}, {6, 2, 6}} {
		var law, joined, apart [7]float64
		for _, size := range sizes {
			law[size] = math.Pow(float64(size), -b)
		}
		floats.Scale(1/floats.Sum(law[:]), law[:])
		joined[sizes[2]] = 1
		apart[sizes[0]] += 0.5
		apart[sizes[1]] += 0.5
		r, u := stat.KullbackLeibler(joined[:], law[:]), stat.KullbackLeibler(apart[:], law[:])
		if got, want := combining(b, sizes[0], sizes[1], sizes[2]), 1-r/(r+u); math.Abs(got-want) > 1e-12 {
			t.Errorf("%v: got %v, want %v", sizes, got, want)
		}
	}
}

func TestGapsAreDrawnInProportionToCombining(t *testing.T) {
	const draws, cut = 50_000, 200
	p, rng := *plainModel(KindPaper).Paper, kerneltest.Rand(1)
	var below, total, drawn float64
	for gap := p.MinDelta + 0.5; gap < p.MaxDelta; gap++ {
		if total += combining(p.slope(gap), 2, 2, 3); gap < cut {
			below = total
		}
	}
	sampler := newGapSampler(p)
	for range draws {
		if sampler.draw(2, 2, 3, rng) < cut {
			drawn++
		}
	}
	if math.Abs(drawn/draws-below/total) > 0.006 {
		t.Errorf("%v of gaps are short, want %v", drawn/draws, below/total)
	}
}

func TestOffsetsKeepEveryGap(t *testing.T) {
	const n = 300
	rng, groups, times := kerneltest.Rand(2), newOffsets(n), make([]float64, n)
	for i := range times {
		times[i] = float64(rng.IntN(1000))
	}
	for range 5 * n {
		if a, b := rng.Int32N(n), rng.Int32N(n); !groups.together(a, b) {
			groups.tie(a, b, times[b]-times[a])
		}
	}
	for i := range int32(n) {
		if root, after := groups.find(i); root > i || after != times[i]-times[root] {
			t.Fatalf("flow %d is %v after %d, want %v", i, after, root, times[i]-times[root])
		}
	}
}

func TestFlowsAreTreesAndOverlappingOnesAreTied(t *testing.T) {
	rng, p := kerneltest.Rand(3), *plainModel(KindPaper).Paper
	var base Base
	for range 6000 {
		base = append(base, Pair{rng.Int32N(2000), rng.Int32N(2500), 1})
	}
	net, err := newNetwork(t.Context(), base, false)
	if err != nil {
		t.Fatal(err)
	}
	flows, err := growFlows(t.Context(), p, net, rng)
	if err != nil {
		t.Fatal(err)
	}
	groups, err := combineFlows(t.Context(), p, flows, rng)
	if err != nil {
		t.Fatal(err)
	}
	// label is the first flow of each one's group, found by relabelling.
	holder, label := map[int32]int32{}, make([]int32, flows.count())
	for i := range int32(len(label)) {
		nodes := []int32{net.pairs[flows.rows(int(i))[0]].Source}
		for _, pair := range flows.rows(int(i)) {
			if !slices.Contains(nodes, net.pairs[pair].Source) || slices.Contains(nodes, net.pairs[pair].Target) {
				t.Fatalf("flow %d does not grow by one new node a row", i)
			}
			nodes = append(nodes, net.pairs[pair].Target)
		}
		label[i] = i
		for _, node := range nodes {
			if j, ok := holder[node]; ok {
				low, high := min(label[i], label[j]), max(label[i], label[j])
				for k := range label {
					if label[k] == high {
						label[k] = low
					}
				}
			}
			holder[node] = i
		}
	}
	for i, want := range label {
		if root, _ := groups.find(int32(i)); root != want {
			t.Fatalf("flow %d is tied to %d, want %d", i, root, want)
		}
	}
}
