package trial

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// fisher tests a group of size subjects, out of total, that holds hits of the
// marked ones. twoSided sums the tables no likelier than this one, and excess
// those with at least as many hits. Summing in logs keeps far tails accurate.
func fisher(hits, size, marked, total int) (twoSided, excess float64) {
	logWays := func(k int) float64 {
		return combin.LogGeneralizedBinomial(float64(marked), float64(k)) +
			combin.LogGeneralizedBinomial(float64(total-marked), float64(size-k))
	}
	const slack = 1e-7 // tables that are equally likely differ by rounding
	observed := logWays(hits)
	var all, rarer, higher []float64
	for k := max(0, size+marked-total); k <= min(size, marked); k++ {
		ways := logWays(k)
		all = append(all, ways)
		if ways <= observed+slack {
			rarer = append(rarer, ways)
		}
		if k >= hits {
			higher = append(higher, ways)
		}
	}
	share := func(part []float64) float64 {
		return min(math.Exp(floats.LogSumExp(part)-floats.LogSumExp(all)), 1)
	}
	return share(rarer), share(higher)
}
