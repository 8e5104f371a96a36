package enetmetrics

import (
	"iter"

	"github.com/shoalgraph/shoal/kernels/enetclus"
)

// series follows the objects of one type through the clusters of one level.
type series struct {
	previous  []cell
	histories []history // by object
	chained   float64
	linked    bool // whether chained has a factor yet
}

// advance measures the step from the previous cells to these, on a level of width
// clusters in splits of k.
func (s *series) advance(out writer, cells []cell, k, width, top int) {
	rates, flows := newRates(width), newFlows(k, width)
	for c := range changes(s.previous, cells, k) {
		rates.add(c)
		flows.add(c)
	}
	rates.addRanks(s.previous, cells, top)
	out.metric(Entropy, rates.entropy)
	if out.snapshot > 0 {
		rates.write(out)
		flows.write(out)
	}
	if consistency, ok := pool(rates.consistency).value(); ok {
		if s.linked {
			consistency *= s.chained
		}
		s.chained, s.linked = consistency, true
		out.value(WholeLevel, ChainedConsistency, consistency)
	}
	for c := range changes(s.previous, cells, k) {
		if cosine, moved := flows.normality(c); moved {
			s.histories[c.object].normality.add(cosine, 1)
		}
	}
	for before, after := range join(s.previous, cells, func(c cell) int64 { return int64(c.object) }) {
		if len(after) > 0 {
			s.histories[after[0].object].visit(before, after)
		} else {
			s.histories[before[0].object].vanishings++
		}
	}
	s.previous = cells
}

// change is one object's memberships in the clusters of one split, before and after
// a step. Each sums to 1, or is all 0 when the split did not hold the object.
type change struct {
	object        int32
	first         int // the number of the split's first cluster
	before, after []float64
	was, is       bool
}

// changes yields every change between two sorted lists. It reuses the vectors.
func changes(previous, current []cell, k int) iter.Seq[change] {
	return func(yield func(change) bool) {
		c := change{before: make([]float64, k), after: make([]float64, k)}
		spread := func(cells []cell, vector []float64) bool {
			clear(vector)
			sum := 0.0
			for _, x := range cells {
				sum += x.probability
			}
			for _, x := range cells {
				c.object, c.first, vector[int(x.cluster)%k] = x.object, int(x.cluster)/k*k, x.probability/sum
			}
			return len(cells) > 0
		}
		for before, after := range join(previous, current, func(x cell) int64 { return int64(x.object)<<32 | int64(int(x.cluster)/k) }) {
			if c.was, c.is = spread(before, c.before), spread(after, c.after); !yield(c) {
				return
			}
		}
	}
}

// join walks two lists sorted by key, and yields each key's run in both. One of the two may be empty.
func join(a, b []cell, key func(cell) int64) iter.Seq2[[]cell, []cell] {
	take := func(list *[]cell, want int64) (run []cell) {
		n := 0
		for n < len(*list) && key((*list)[n]) == want {
			n++
		}
		run, *list = (*list)[:n], (*list)[n:]
		return run
	}
	return func(yield func([]cell, []cell) bool) {
		for len(a)+len(b) > 0 {
			lowest := b
			if len(b) == 0 || len(a) > 0 && key(a[0]) < key(b[0]) {
				lowest = a
			}
			if want := key(lowest[0]); !yield(take(&a, want), take(&b, want)) {
				return
			}
		}
	}
}

// ratio is a weighted mean in the making.
type ratio struct{ sum, weight float64 }

func (r *ratio) add(value, weight float64) { r.sum, r.weight = r.sum+value*weight, r.weight+weight }

func (r ratio) value() (float64, bool) {
	if r.weight == 0 {
		return 0, false
	}
	return r.sum / r.weight, true
}

func pool(ratios []ratio) (all ratio) {
	for _, r := range ratios {
		all.sum, all.weight = all.sum+r.sum, all.weight+r.weight
	}
	return all
}

// writer appends the rows of one snapshot, level and type.
type writer struct {
	rows            *Rows
	snapshot, level int32
	kind            enetclus.Type
}

func (w writer) value(cluster int, measure Measure, value float64) {
	w.rows.Metrics = append(w.rows.Metrics, Metric{w.snapshot, w.level, int32(cluster), w.kind, measure, value})
}

// metric writes a measure for the whole level and for each cluster.
func (w writer) metric(measure Measure, clusters []ratio) {
	for i, r := range append([]ratio{pool(clusters)}, clusters...) {
		if value, ok := r.value(); ok {
			w.value(WholeLevel+i, measure, value)
		}
	}
}

func (w writer) paperMetrics(clusters []enetclus.Cluster) {
	compactness, entropy := make([]ratio, len(clusters)), make([]ratio, len(clusters))
	for i, c := range clusters {
		entropy[i].add(c.Entropy, float64(c.Size))
		if c.Compactness > 0 {
			compactness[i].add(c.Compactness, float64(c.Size))
		}
	}
	w.metric(Compactness, compactness)
	w.metric(Entropy, entropy)
}
