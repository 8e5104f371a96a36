package leiden

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/internal/cache"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// level is a graph whose nodes stand for sets of the input's nodes. Its rows
// are not sorted. A node's strength includes the edges inside it.
type level struct {
	graph.Graph
	strength []float64
}

// newLevel returns the lowest level and its summed strength. Modularity ignores
// scale, so weights whose products could overflow or vanish are rescaled.
func newLevel(g graph.Graph) (level, float64) {
	var heaviest, total float64
	for _, w := range g.Weights {
		if w > heaviest {
			heaviest = w
		}
	}
	if heaviest > 1e50 || heaviest > 0 && heaviest < 1e-50 {
		g.Weights = slices.Clone(g.Weights)
		for i := range g.Weights {
			g.Weights[i] /= heaviest
		}
	}
	l := level{g, make([]float64, g.Order())}
	for u := range l.strength {
		_, weights := g.Row(int32(u))
		for _, w := range weights {
			l.strength[u] += w
		}
		total += l.strength[u]
	}
	return l, total
}

// lookAhead is how many visits early a node's row is fetched.
const lookAhead = 8

// prefetch prepares for visits to the nodes that are coming, which lie anywhere in
// memory. A row can be asked for only once its place has arrived.
func (l *level) prefetch(coming []int32) {
	if len(coming) > 2*lookAhead {
		cache.Prefetch(l.Offsets[coming[2*lookAhead]:][:2])
		targets, weights := l.Row(coming[lookAhead])
		cache.Prefetch(targets)
		cache.Prefetch(weights)
	}
}

// quality is the modularity of the partition that has l's nodes as communities.
func (l level) quality(total, penalty float64) float64 {
	q := total
	for _, w := range l.Weights {
		q -= w
	}
	for _, d := range l.strength {
		q -= penalty * d * d
	}
	return q / total
}

// aggregate returns the level that has one node for each piece.
func (l level) aggregate(ctx context.Context, pieces partition.Partition, links *tally) (level, error) {
	members := pieces.Members()
	room := min(len(l.Targets), len(members)*len(members))
	up := level{
		graph.Graph{Offsets: make([]int, len(members)+1), Targets: make([]int32, 0, room), Weights: make([]float64, 0, room)},
		make([]float64, len(members)),
	}
	coming := slices.Concat(members...)
	for piece, nodes := range members {
		if piece%pollEvery == 0 && ctx.Err() != nil {
			return up, ctx.Err()
		}
		for _, u := range nodes {
			l.prefetch(coming)
			coming = coming[1:]
			up.strength[piece] += l.strength[u]
			links.addRow(l, u, pieces)
		}
		for _, other := range links.touched() {
			if w := links.take(other); w > 0 && int(other) != piece {
				up.Targets, up.Weights = append(up.Targets, other), append(up.Weights, w)
			}
		}
		up.Offsets[piece+1] = len(up.Targets)
	}
	return up, nil
}

// tally adds up edge weights by the label of their far end. Its user takes
// every touched label, which leaves it empty.
type tally struct {
	weight []float64
	labels []int32
}

func newTally(n int) tally { return tally{weight: make([]float64, n)} }

func (t *tally) add(label int32, w float64) {
	if t.weight[label] == 0 {
		t.labels = append(t.labels, label)
	}
	t.weight[label] += w
}

// addRow is add for each of u's edges, without a branch to mispredict.
func (t *tally) addRow(l level, u int32, labels []int32) {
	targets, weights := l.Row(u)
	count, sums := len(t.labels), t.weight
	list := slices.Grow(t.labels, len(targets))[:count+len(targets)]
	for i, v := range targets {
		label := labels[v]
		list[count] = label
		before := sums[label]
		if math.Float64bits(before) == 0 {
			count++
		}
		sums[label] = before + weights[i]
	}
	t.labels = list[:count]
}

// touched lists the labels added to since the last call. One may repeat after
// an edge of weight 0; its second take gives 0.
func (t *tally) touched() []int32 {
	labels := t.labels
	t.labels = labels[:0]
	return labels
}

func (t *tally) take(label int32) float64 {
	w := t.weight[label]
	t.weight[label] = 0
	return w
}
