package adaptive

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// faintShare is the share of the snapshot's median edge weight under which a
// remembered weight is dropped. At the highest β a typical edge lasts 28 steps.
const faintShare = 0.05

// overlay lays a snapshot over the history, so that one set of rows serves
// every mixture of the two.
type overlay struct {
	names   []string
	present []int32 // where each node of the snapshot is in names
	pairs   []pair  // sorted by u and then v
	current []int   // the pairs that have weight in the snapshot
	faint   float64
	rows    graph.Graph // each weight is the position of its pair
}

type pair struct {
	u, v     int32
	old, now float64
	fold     int8 // the fold that hides now
}

func newOverlay(previous *State, snapshot graph.Snapshot) (overlay, error) {
	if len(snapshot.Names) != snapshot.Order() {
		return overlay{}, graph.Invalid("the snapshot has %d names for %d nodes", len(snapshot.Names), snapshot.Order())
	}
	history, err := graph.New(len(previous.Names), previous.Edges)
	if err != nil {
		return overlay{}, fmt.Errorf("the state's history: %w", err)
	}
	v := overlay{names: graph.Union(previous.Names, snapshot.Names)}
	v.present = graph.Align(snapshot.Names, v.names)
	v.pairs = mergePairs(renamed(history, graph.Align(previous.Names, v.names)), renamed(snapshot.Graph, v.present))
	positions := make([]graph.Edge, len(v.pairs))
	var weights []float64
	for i, p := range v.pairs {
		positions[i] = graph.Edge{U: p.u, V: p.v, Weight: float64(i)}
		if p.now > 0 {
			v.current, weights = append(v.current, i), append(weights, p.now)
		}
	}
	if len(weights) > 0 {
		slices.Sort(weights)
		v.faint = faintShare * weights[len(weights)/2]
	}
	v.rows, err = graph.New(len(v.names), positions)
	return v, err
}

func renamed(g graph.Graph, to []int32) []graph.Edge {
	edges := g.Edges()
	for i, e := range edges {
		edges[i].U, edges[i].V = to[e.U], to[e.V]
	}
	return edges
}

// mergePairs joins two sorted lists of edges.
func mergePairs(old, now []graph.Edge) []pair {
	pairs := make([]pair, 0, len(old)+len(now))
	for len(old) > 0 || len(now) > 0 {
		order := len(now) - len(old) // when one list is spent, the other comes first
		if len(old) > 0 && len(now) > 0 {
			order = cmp.Or(cmp.Compare(old[0].U, now[0].U), cmp.Compare(old[0].V, now[0].V))
		}
		var p pair
		if order <= 0 {
			p.u, p.v, p.old, old = old[0].U, old[0].V, old[0].Weight, old[1:]
		}
		if order >= 0 {
			p.u, p.v, p.now, now = now[0].U, now[0].V, now[0].Weight, now[1:]
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// weights gives W_t + β·H_(t-1) for each pair. With a fold hidden, the rest of
// W_t is scaled up, so that history has the share that it would have in earnest.
func (v overlay) weights(beta float64, hidden int8) []float64 {
	scale := 1.0
	if hidden != noFold {
		scale = folds / (folds - 1.0)
	}
	weights := make([]float64, len(v.pairs))
	for i, p := range v.pairs {
		if faded := beta * p.old; faded >= v.faint {
			weights[i] = faded
		}
		if p.fold != hidden {
			weights[i] = saturate(weights[i] + scale*p.now)
		}
	}
	return weights
}

// graph has the pairs that weights gives any weight.
func (v overlay) graph(weights []float64) graph.Graph {
	room := len(v.rows.Targets)
	g := graph.Graph{Offsets: make([]int, len(v.names)+1), Targets: make([]int32, 0, room), Weights: make([]float64, 0, room)}
	for u := range v.names {
		targets, positions := v.rows.Row(int32(u))
		for i, target := range targets {
			if w := weights[int(positions[i])]; w > 0 {
				g.Targets, g.Weights = append(g.Targets, target), append(g.Weights, w)
			}
		}
		g.Offsets[u+1] = len(g.Targets)
	}
	return g
}

func saturate(x float64) float64 { return min(x, math.MaxFloat64) }
