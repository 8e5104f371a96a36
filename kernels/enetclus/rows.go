package enetclus

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// slightest is the least membership that gets a row, as a share of the attribute's largest.
	slightest = 0.01
	// leastCosine bounds compactness, which has no limit as clusters grow certain.
	leastCosine = 1e-6
)

// appendLevel writes the rows of one level's splits.
func (c *corpus) appendLevel(ctx context.Context, result *Result, splits []split, earlier []Cluster) error {
	largest, kept := make([]float64, len(c.names)), make([]float64, len(c.names))
	sums := make([][]float64, len(splits))
	for i, s := range splits {
		sums[i] = s.posteriorSums()
		for local, o := range s.objects {
			largest[o] = max(largest[o], floats.Max(row(sums[i], local, s.k)))
		}
	}
	rows := len(c.ids)
	for i, s := range splits {
		for j, sum := range sums[i] {
			if o := s.objects[j/s.k]; sum == 0 || sum < slightest*largest[o] {
				sums[i][j] = 0
			} else {
				kept[o], rows = kept[o]+sum, rows+1
			}
		}
	}
	result.Memberships = slices.Grow(result.Memberships, rows)
	for i, s := range splits {
		for child, cluster := range s.describe() {
			if err := ctx.Err(); err != nil {
				return err
			}
			cluster.Label = c.label(s, child, earlier)
			result.Clusters = append(result.Clusters, cluster)
			result.Memberships = appendRanking(result.Memberships, cluster, TypePaper, c.ids, s.paperEntries(child))
			for t, name := range Attributes {
				result.Memberships = appendRanking(result.Memberships, cluster, name, c.names, s.attributeEntries(child, t, sums[i], kept))
			}
		}
		result.Priors = c.appendPriors(result.Priors, s, len(splits)*s.k)
	}
	return nil
}

// posteriorSums adds up the posteriors of each attribute's papers.
func (m *model) posteriorSums() []float64 {
	sums := make([]float64, len(m.objects)*m.k)
	for p := range m.papers {
		for _, o := range m.star(p) {
			floats.Add(row(sums, o, m.k), row(m.posterior, p, m.k))
		}
	}
	return sums
}

func (m *model) paperEntries(child int) (entries []entry) {
	for p, c := range m.cluster {
		if int(c) == child {
			entries = append(entries, entry{m.papers[p], min(m.posterior[p*m.k+child], 1), 1})
		}
	}
	return entries
}

func (m *model) attributeEntries(child, t int, sums, kept []float64) (entries []entry) {
	for local := m.bounds[t]; local < m.bounds[t+1]; local++ {
		if o, sum := m.objects[local], row(sums, local, m.k)[child]; sum > 0 {
			entries = append(entries, entry{o, m.score(t, local, child), sum / kept[o]})
		}
	}
	return entries
}

func appendRanking(rows []Membership, in Cluster, kind Type, names []string, entries []entry) []Membership {
	sortEntries(entries)
	for i, e := range entries {
		rows = append(rows, Membership{in.Level, in.Cluster, kind, names[e.object], e.probability, e.score, int32(i + 1)})
	}
	return rows
}

// describe gives the children's rows, but for their labels.
func (s split) describe() []Cluster {
	clusters := make([]Cluster, s.k)
	for c, size := range s.sizes() {
		clusters[c] = Cluster{Level: s.level, Cluster: s.first + int32(c), Parent: s.first / int32(s.k), Size: size}
		if s.level == 1 {
			clusters[c].Parent = -1
		}
	}
	centroids := s.centroids()
	for p, c := range s.cluster {
		posterior, own := row(s.posterior, p, s.k), &clusters[c]
		own.Entropy += entropy(posterior) / float64(own.Size)
		cosine := func(c int) float64 {
			return floats.Dot(posterior, row(centroids, c, s.k)) / math.Sqrt(floats.Dot(posterior, posterior))
		}
		var sum, siblings float64
		for other := range clusters {
			if other != int(c) && clusters[other].Size > 0 {
				sum, siblings = sum+cosine(other), siblings+1
			}
		}
		if siblings > 0 {
			own.Compactness += cosine(int(c)) / max(sum/siblings, leastCosine) / float64(own.Size)
		}
	}
	return clusters
}
