// Package enetmetrics measures how the clusters of an ENetClus chain and their
// members change, after Gupta, Aggarwal, Han and Sun, "Evolutionary Clustering and
// Analysis of Bibliographic Networks" (2011).
package enetmetrics

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/kernels/enetclus"
	"github.com/shoalgraph/shoal/kernels/graph"
)

// Version changes whenever results do.
const Version = 1

const types = len(enetclus.Attributes)

// Options configures an Accumulator.
type Options struct {
	Top int // how many of a cluster's highest-ranked objects RankedStability compares; from 1
}

// Accumulator is fed the results of a chain in order. It holds one snapshot's
// memberships and a summary of each object.
type Accumulator struct {
	top       int
	snapshots int32
	widths    []int // each level's number of clusters
	numbers   [types]map[string]int32
	series    [][types]series // by level
}

// New returns an accumulator that has seen no snapshot.
func New(opt Options) (*Accumulator, error) {
	if opt.Top < 1 {
		return nil, graph.Invalid("top is %d, and must be at least 1", opt.Top)
	}
	a := &Accumulator{top: opt.Top}
	for t := range a.numbers {
		a.numbers[t] = map[string]int32{}
	}
	return a, nil
}

// Add measures the next snapshot, counting from 0. It does not read result.Priors,
// and the order of the other rows does not matter. After an error the accumulator
// must not be used.
func (a *Accumulator) Add(ctx context.Context, result enetclus.Result) (Rows, error) {
	levels, err := a.tree(result.Clusters)
	if err != nil {
		return Rows{}, err
	}
	cells, err := a.cells(ctx, result.Memberships)
	if err != nil {
		return Rows{}, err
	}
	var rows Rows
	for l, clusters := range levels {
		out := writer{&rows, a.snapshots, int32(l + 1), enetclus.TypePaper}
		out.paperMetrics(clusters)
		for t, name := range enetclus.Attributes {
			if err := ctx.Err(); err != nil {
				return Rows{}, err
			}
			out.kind = name
			s := &a.series[l][t]
			s.histories = append(s.histories, make([]history, len(a.numbers[t])-len(s.histories))...)
			s.advance(out, cells[l][t], a.widths[0], a.widths[l], a.top)
		}
	}
	a.snapshots++
	return rows, nil
}

// Objects yields every attribute seen so far, by level, type and name.
func (a *Accumulator) Objects() iter.Seq[Object] {
	return func(yield func(Object) bool) {
		var names [types][]string
		for t := range names {
			names[t] = slices.Sorted(maps.Keys(a.numbers[t]))
		}
		for l := range a.series {
			for t, kind := range enetclus.Attributes {
				for _, name := range names[t] {
					h := &a.series[l][t].histories[a.numbers[t][name]]
					if h.present > 0 && !yield(h.summarise(Object{Level: int32(l + 1), Type: kind, Object: name}, a.snapshots, a.widths[l])) {
						return
					}
				}
			}
		}
	}
}

// tree sorts clusters into levels, and checks them against the chain's shape.
func (a *Accumulator) tree(clusters []enetclus.Cluster) (levels [][]enetclus.Cluster, err error) {
	clusters = slices.SortedFunc(slices.Values(clusters), func(a, b enetclus.Cluster) int {
		return cmp.Or(cmp.Compare(a.Level, b.Level), cmp.Compare(a.Cluster, b.Cluster))
	})
	whole := true
	for _, c := range clusters {
		if c.Cluster == 0 || levels == nil {
			levels = append(levels, nil)
		}
		last := &levels[len(levels)-1]
		whole = whole && int(c.Level) == len(levels) && int(c.Cluster) == len(*last)
		*last = append(*last, c)
	}
	var widths []int
	for l, level := range levels {
		whole = whole && len(level) > 1 && (l == 0 || len(level) == widths[0]*widths[l-1])
		widths = append(widths, len(level))
	}
	if a.snapshots == 0 {
		a.widths, a.series = widths, make([][types]series, len(widths))
	}
	if !whole || !slices.Equal(widths, a.widths) {
		return nil, graph.Invalid("the clusters of snapshot %d are not the whole tree of the chain", a.snapshots)
	}
	return levels, nil
}

// cell is an attribute's membership in one cluster.
type cell struct {
	object, cluster, rank int32
	probability           float64
}

// cells numbers the attributes, and sorts each level's and type's by number and cluster.
func (a *Accumulator) cells(ctx context.Context, memberships []enetclus.Membership) ([][types][]cell, error) {
	if err := a.learnNames(memberships); err != nil {
		return nil, err
	}
	cells := make([][types][]cell, len(a.widths))
	for _, m := range memberships {
		if t := slices.Index(enetclus.Attributes[:], m.Type); t >= 0 {
			cells[m.Level-1][t] = append(cells[m.Level-1][t], cell{a.numbers[t][m.Object], m.Cluster, m.Rank, m.Probability})
		}
	}
	for _, level := range cells {
		for _, list := range level {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			slices.SortFunc(list, func(a, b cell) int { return cmp.Or(int(a.object-b.object), int(a.cluster-b.cluster)) })
		}
	}
	return cells, nil
}

// learnNames numbers new attributes in order of name, so that sums do not follow the order of rows.
func (a *Accumulator) learnNames(memberships []enetclus.Membership) error {
	var fresh [types][]string
	for _, m := range memberships {
		if m.Type == enetclus.TypePaper {
			continue
		}
		t := slices.Index(enetclus.Attributes[:], m.Type)
		inTree := m.Level >= 1 && int(m.Level) <= len(a.widths) && m.Cluster >= 0 && int(m.Cluster) < a.widths[m.Level-1]
		if t < 0 || !inTree || !(m.Probability > still && m.Probability <= 1) {
			return graph.Invalid("snapshot %d has the impossible membership %+v", a.snapshots, m)
		}
		if _, known := a.numbers[t][m.Object]; !known {
			fresh[t] = append(fresh[t], m.Object)
		}
	}
	for t, names := range fresh {
		slices.Sort(names)
		for _, name := range slices.Compact(names) {
			// A copy, because name may point into a whole table's buffer.
			a.numbers[t][strings.Clone(name)] = int32(len(a.numbers[t]))
		}
	}
	return nil
}
