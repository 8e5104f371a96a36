package links

import (
	"math"
)

// features describe a pair, or weigh such a description. The first is constant.
type features [11]float64

func (p *past) features(u, v int32, near [nearScores]float64) features {
	return features{
		1,
		math.Log1p(near[commonScore]),
		math.Log1p(near[adamicAdarScore]),
		near[jaccardScore],
		math.Log1p(near[recentScore]),
		math.Log1p(near[directScore]),
		math.Log1p(float64(p.Degree(u))) + math.Log1p(float64(p.Degree(v))),
		math.Log1p(p.strength[u]) + math.Log1p(p.strength[v]),
		math.Log1p(min(p.presence[u], p.presence[v])),
		math.Sqrt(p.sociability[u] * p.sociability[v]),
		min(p.company[u], p.company[v]),
	}
}

// prior is the weighting that holds until examples speak against it: common
// neighbours and a direct link count, recent ones most, and so does recent activity.
var prior = features{0, 0, 0.2, 0, 0.4, 0.2, 0, 0.2, 0.2, 0, 0}

func (f *features) dot(g *features) float64 {
	var sum float64
	for k := range f {
		sum += float64(f[k] * g[k])
	}
	return sum
}

// standardise gives each feature mean 0 and variance 1, so that weights fitted
// on a short past carry over to a longer one, where all counts are higher.
func standardise(rows []features) {
	n := float64(len(rows))
	for k := 1; k < len(prior); k++ {
		var mean, variance float64
		for i := range rows {
			mean += rows[i][k] / n
		}
		for i := range rows {
			rows[i][k] -= mean
			variance += rows[i][k] * rows[i][k] / n
		}
		for i := range rows {
			if variance < 1e-18 { // constant but for rounding
				rows[i][k] = 0
			} else {
				rows[i][k] /= math.Sqrt(variance)
			}
		}
	}
}
