package links_test

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/indices/historytest"
	"github.com/shoalgraph/shoal/kernels/links"
)

// definitions scores every pair of a history, one by one.
type definitions struct {
	links.Options
	active     []indices.Node // by rank
	neighbours map[string]map[string]bool
	together   map[[2]string]bool
}

func together(h indices.Steps) map[[2]string]bool {
	pairs := map[[2]string]bool{}
	for _, s := range h {
		for _, members := range s.Clusters.Members() {
			for _, u := range members {
				for _, v := range members {
					pairs[[2]string{s.Names[u], s.Names[v]}] = true
				}
			}
		}
	}
	return pairs
}

func define(t *testing.T, h indices.Steps, o links.Options) definitions {
	d := definitions{Options: o, neighbours: map[string]map[string]bool{}, together: together(h)}
	for _, n := range historytest.Nodes(t, h, o.MinActivity) {
		d.neighbours[n.Name] = map[string]bool{}
		if n.Activity >= o.MinActivity {
			d.active = append(d.active, n)
		}
	}
	for _, s := range h {
		for link := range historytest.Links(s) {
			d.neighbours[link[0]][link[1]] = true
		}
	}
	slices.SortStableFunc(d.active, func(x, y indices.Node) int { return y.Neighbours - x.Neighbours })
	return d
}

func (d definitions) score(m links.Method, x, y indices.Node) float64 {
	var common, rarity float64
	for _, name := range slices.Sorted(maps.Keys(d.neighbours[x.Name])) {
		if d.neighbours[y.Name][name] {
			common++
			rarity += 1 / math.Log(float64(len(d.neighbours[name])))
		}
	}
	switch {
	case m == links.CommonNeighbours:
		return common
	case m == links.AdamicAdar:
		return rarity
	case m == links.Jaccard && common > 0:
		return common / (float64(x.Neighbours+y.Neighbours) - common)
	case m == links.PreferentialAttachment:
		return float64(x.Neighbours * y.Neighbours)
	case m == links.Sociability && min(x.Sociability, y.Sociability) > d.SociabilityThreshold && min(x.Neighbours, y.Neighbours) > d.DegreeThreshold:
		return x.Sociability * y.Sociability
	}
	return 0
}

// candidates lists them all, best first.
func (d definitions) candidates(m links.Method) []links.Pair {
	nodes := slices.Clone(d.active)
	if m == links.Sociability {
		slices.SortStableFunc(nodes, func(x, y indices.Node) int { return cmp.Compare(y.Sociability, x.Sociability) })
	}
	var pairs []links.Pair
	for i, x := range nodes {
		for _, y := range nodes[i+1:] {
			if !d.together[[2]string{x.Name, y.Name}] {
				pairs = append(pairs, links.Pair{Source: min(x.Name, y.Name), Target: max(x.Name, y.Name), Score: d.score(m, x, y)})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b links.Pair) int { return cmp.Compare(b.Score, a.Score) })
	return pairs
}

// check compares one predictor's list with the best of all candidates.
func (d definitions) check(t *testing.T, m links.Method, got []links.Pair) {
	t.Helper()
	all := d.candidates(m)
	scores := map[[2]string]float64{}
	for _, p := range all {
		scores[[2]string{p.Source, p.Target}] = p.Score
	}
	if m != links.Combination {
		all = slices.DeleteFunc(all, func(p links.Pair) bool { return p.Score == 0 })
	}
	if len(got) != min(len(all), d.Top) {
		t.Fatalf("%s lists %d pairs of %d at Top %d", m, len(got), len(all), d.Top)
	}
	for i, p := range got {
		score, ok := scores[[2]string{p.Source, p.Target}]
		delete(scores, [2]string{p.Source, p.Target})
		switch m {
		case links.Combination:
			ok = ok && p.Score <= got[max(i-1, 0)].Score
		case links.AdamicAdar: // the order of a sum can round a tie either way
			ok = ok && math.Abs(p.Score-score) < 1e-12 && math.Abs(p.Score-all[i].Score) < 1e-12
		default:
			ok = p == all[i]
		}
		if !ok {
			t.Fatalf("%s, place %d: got %v, want %v", m, i, p, all[i])
		}
	}
}
