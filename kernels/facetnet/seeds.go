package facetnet

import (
	"container/heap"
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/leiden"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// maxClusterings bounds the search for a resolution that gives enough groups.
const maxClusterings = 8

// seeds supplies hard clusterings with any number of groups, to start fits from.
type seeds struct {
	graph    graph.Graph // among the active nodes, without loops
	active   []int32     // the nodes that have any mass
	strength []float64   // of each active node
	nodes    int
	options  leiden.Options
	ladder   []partition.Partition // at rising resolutions
}

func newSeeds(w matrix, seed uint64) seeds {
	s := seeds{graph: graph.Graph{Offsets: []int{0}}, nodes: w.height(), options: leiden.Options{Resolution: 1, Seed: seed}}
	at := make([]int32, w.height())
	for u, strength := range w.rowSums() {
		if strength > 0 {
			at[u] = int32(len(s.active))
			s.active, s.strength = append(s.active, int32(u)), append(s.strength, strength)
		}
	}
	g := &s.graph
	g.Targets, g.Weights = make([]int32, 0, len(w.values)), make([]float64, 0, len(w.values))
	for _, u := range s.active {
		others, weights := w.row(int(u))
		for e, v := range others {
			if v != u {
				g.Targets, g.Weights = append(g.Targets, at[v]), append(g.Weights, weights[e])
			}
		}
		g.Offsets = append(g.Offsets, len(g.Targets))
	}
	return s
}

// prepare clusters at rising resolutions until there are k groups or more. In
// the last resort each node is a group.
func (s *seeds) prepare(ctx context.Context, k int) error {
	for {
		if len(s.ladder) > 0 {
			count := s.ladder[len(s.ladder)-1].Count()
			if count >= k {
				return nil
			}
			s.options.Resolution *= max(2, float64(k)/float64(count))
		}
		if len(s.ladder) == maxClusterings {
			s.ladder = append(s.ladder, partition.FromLabels(s.active))
			return nil
		}
		p, err := leiden.Cluster(ctx, s.graph, s.options)
		if err != nil {
			return err
		}
		s.ladder = append(s.ladder, p)
	}
}

// labels puts the active nodes in k groups, and gives the others -1. It needs
// an earlier call of prepare with k or more.
func (s *seeds) labels(k int) []int32 {
	enough := slices.IndexFunc(s.ladder, func(p partition.Partition) bool { return p.Count() >= k })
	labels := slices.Repeat([]int32{-1}, s.nodes)
	for i, c := range s.merged(s.ladder[enough], k) {
		labels[s.active[i]] = c
	}
	return labels
}

// merged joins the lightest group to the one that suits modularity best, until
// k are left.
func (s *seeds) merged(p partition.Partition, k int) partition.Partition {
	labels, members := slices.Clone(p), p.Members()
	groups := &lightest{volume: make([]float64, len(members)), place: make([]int, len(members))}
	for c, nodes := range members {
		for _, u := range nodes {
			groups.volume[c] += s.strength[u]
		}
		heap.Push(groups, int32(c))
	}
	links := make([]float64, len(members))
	for groups.Len() > k {
		from := heap.Pop(groups).(int32)
		to := s.partner(members[from], labels, groups, links)
		for _, u := range members[from] {
			labels[u] = to
		}
		members[to] = append(members[to], members[from]...)
		groups.volume[to] += groups.volume[from]
		heap.Fix(groups, groups.place[to])
	}
	return partition.FromLabels(labels)
}

// partner picks the group that gains most modularity by taking in nodes: one
// that they have edges to, or else the lightest. links is scratch space of zeros.
func (s *seeds) partner(nodes, labels []int32, groups *lightest, links []float64) int32 {
	from := labels[nodes[0]]
	choices := []int32{groups.order[0]}
	for _, u := range nodes {
		others, weights := s.graph.Row(u)
		for e, v := range others {
			if c := labels[v]; c != from {
				if links[c] == 0 {
					choices = append(choices, c)
				}
				links[c] += weights[e]
			}
		}
	}
	gain := func(c int32) float64 { return links[c] - groups.volume[from]*groups.volume[c] }
	best := choices[0]
	for _, c := range choices {
		if gain(c) > gain(best) {
			best = c
		}
	}
	for _, c := range choices {
		links[c] = 0
	}
	return best
}

// lightest is a heap of groups by volume.
type lightest struct {
	order  []int32
	place  []int // of each group in order
	volume []float64
}

func (h *lightest) Len() int           { return len(h.order) }
func (h *lightest) Less(i, j int) bool { return h.volume[h.order[i]] < h.volume[h.order[j]] }

func (h *lightest) Swap(i, j int) {
	h.order[i], h.order[j] = h.order[j], h.order[i]
	h.place[h.order[i]], h.place[h.order[j]] = i, j
}

func (h *lightest) Push(group any) {
	h.place[group.(int32)] = len(h.order)
	h.order = append(h.order, group.(int32))
}

func (h *lightest) Pop() any {
	last := h.order[len(h.order)-1]
	h.order = h.order[:len(h.order)-1]
	return last
}
