package trial

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/shoalgraph/shoal/kernels/kerneltest"
)

var usual = Options{Share: 0.2, Level: 0.05}

// study draws three arms of equal size, with scores coarse enough to tie. Arm 0's are lowered by shift.
func study(rng *rand.Rand, n int, shift float64) []Subject {
	subjects := make([]Subject, n)
	for i := range subjects {
		subjects[i] = Subject{fmt.Sprint(i % 3), math.Round(10*rng.NormFloat64()) / 10}
		if i%3 == 0 {
			subjects[i].Stability -= shift
		}
	}
	return subjects
}

func screen(t *testing.T, subjects []Subject, opt Options) Result {
	t.Helper()
	result, err := Screen(t.Context(), subjects, opt)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func exactFisher(hits, size, marked, total int64) (twoSided, excess float64) {
	ways := func(k int64) *big.Int {
		return new(big.Int).Mul(new(big.Int).Binomial(marked, k), new(big.Int).Binomial(total-marked, size-k))
	}
	rarer, higher, observed := new(big.Int), new(big.Int), ways(hits)
	for k := range size + 1 {
		w := ways(k)
		if w.Cmp(observed) <= 0 {
			rarer.Add(rarer, w)
		}
		if k >= hits {
			higher.Add(higher, w)
		}
	}
	all := new(big.Int).Binomial(total, size)
	twoSided, _ = new(big.Rat).SetFrac(rarer, all).Float64()
	excess, _ = new(big.Rat).SetFrac(higher, all).Float64()
	return twoSided, excess
}

func TestFisherMatchesIntegerArithmetic(t *testing.T) {
	tables := [][4]int{{3, 4, 4, 8}, {190, 300, 200, 900}}
	rng := kerneltest.Rand(1)
	for range 300 {
		a, b, c, d := rng.IntN(12), rng.IntN(12), rng.IntN(12), rng.IntN(12)
		tables = append(tables, [4]int{a, a + b, a + c, a + b + c + d})
	}
	for _, x := range tables {
		two, excess := fisher(x[0], x[1], x[2], x[3])
		wantTwo, wantExcess := exactFisher(int64(x[0]), int64(x[1]), int64(x[2]), int64(x[3]))
		if !(math.Abs(two/wantTwo-1) < 1e-9 && math.Abs(excess/wantExcess-1) < 1e-9) {
			t.Errorf("%v: got %v and %v, want %v and %v", x, two, excess, wantTwo, wantExcess)
		}
	}
}

func TestTiesStayTogether(t *testing.T) {
	for _, c := range []struct {
		scores []float64
		want   int
	}{
		{[]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, 2},
		{[]float64{1, 2, 2, 2, 2, 6, 7, 8, 9, 10}, 1},
		{[]float64{1, 1, 1, 4, 5, 6, 7, 8, 9, 10}, 3},
		{[]float64{1, 1, 1, 1}, 0},
	} {
		var subjects []Subject
		for i, score := range c.scores {
			subjects = append(subjects, Subject{fmt.Sprint(i % 2), score})
		}
		got := screen(t, subjects, usual)
		if got.Unstable != c.want || got.Groups[0].Unstable+got.Groups[1].Unstable != c.want {
			t.Errorf("%v: got %+v, want %d unstable", c.scores, got, c.want)
		}
	}
}

func TestHolm(t *testing.T) {
	groups := []Group{{PExcess: 0.04}, {PExcess: 0.01}, {PExcess: 0.03}}
	holm(groups, 0.05)
	for i, want := range []float64{0.06, 0.03, 0.06} {
		if math.Abs(groups[i].PAdjusted-want) > 1e-12 || groups[i].Flagged != (i == 1) {
			t.Errorf("got %+v, want an adjusted %v", groups[i], want)
		}
	}
}

func TestFlagRates(t *testing.T) {
	const studies = 2000
	rng := kerneltest.Rand(1)
	var nullArms, nullStudies, erratic float64
	for range studies {
		flagged := 0.0
		for _, g := range screen(t, study(rng, 300, 0), usual).Groups {
			if g.PExcess <= usual.Level {
				nullArms += 1.0 / (3 * studies)
			}
			if g.Flagged {
				flagged = 1
			}
		}
		nullStudies += flagged / studies
		if screen(t, study(rng, 300, 1), usual).Groups[0].Flagged {
			erratic += 1.0 / studies
		}
	}
	t.Logf("null arms at the level %.3f, null studies flagged %.3f, erratic arms flagged %.3f", nullArms, nullStudies, erratic)
	// An exact test of counts stays somewhat under its level.
	if min(nullArms, nullStudies) < usual.Level/2 || max(nullArms, nullStudies) > usual.Level || erratic < 0.95 {
		t.Error("the rates do not fit the level")
	}
}

func TestConform(t *testing.T) {
	subjects := study(kerneltest.Rand(1), 90, 1)
	with := func(subjects []Subject, opt Options) func(context.Context) error {
		return func(ctx context.Context) error {
			_, err := Screen(ctx, subjects, opt)
			return err
		}
	}
	kerneltest.Conform(t, kerneltest.Kernel[Result]{
		Run: func(ctx context.Context, _ int, order *rand.Rand) (Result, error) {
			return Screen(ctx, kerneltest.Shuffled(order, subjects), usual)
		},
		Empty: with(nil, usual),
		Bad: map[string]func(context.Context) error{
			"a share of 1": with(subjects, Options{Share: 1, Level: 0.05}),
			"no level":     with(subjects, Options{Share: 0.2}),
			"a NaN score":  with([]Subject{{Stability: math.NaN()}}, usual),
		},
	})
}

func ExampleScreen() {
	var subjects []Subject
	for i := range 10 {
		subjects = append(subjects, Subject{"drug", float64(i)}, Subject{"placebo", float64(i + 6)})
	}
	result, err := Screen(context.Background(), subjects, Options{Share: 0.3, Level: 0.05})
	if err != nil {
		panic(err)
	}
	for _, g := range result.Groups {
		fmt.Printf("%s: %d of %d, p = %.4f, flagged: %v\n", g.Name, g.Unstable, result.Unstable, g.PExcess, g.Flagged)
	}
	// Output:
	// drug: 6 of 6, p = 0.0054, flagged: true
	// placebo: 0 of 6, p = 1.0000, flagged: false
}
