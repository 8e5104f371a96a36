package facetnet

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/synth"
)

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

// checkSound tests what holds for every result. A NaN fails each comparison.
func checkSound(t *testing.T, previous *State, s graph.Snapshot, r Result) {
	t.Helper()
	if err := r.State.validate(); err != nil {
		t.Fatal(err)
	}
	if len(r.Partition) != s.Order() || slices.Contains(r.Partition.Sizes(), 0) {
		t.Fatalf("%v is no partition of %d nodes", r.Partition, s.Order())
	}
	probabilities := make([]float64, s.Order())
	for _, m := range r.State.Memberships {
		probabilities[m.Node] += m.Probability
	}
	for u, total := range probabilities {
		_, weights := s.Row(int32(u))
		if active := sum(weights) > 0 || r.State.Activity[u] > 0; active && !near(total, 1) || !active && total != 0 {
			t.Fatalf("node %d has strength %v and probabilities that sum to %v", u, sum(weights), total)
		}
	}
	var weight, linked, chosen float64
	for _, c := range r.Communities {
		weight += c.Weight
	}
	for _, link := range r.CommunityNet {
		linked += link.Weight
	}
	for _, trial := range r.Trials {
		if !(trial.Cost >= 0 && trial.Cost < 1000 && math.Abs(trial.SoftModularity) <= 1) {
			t.Fatalf("unsound trial %+v", trial)
		}
		if trial.Chosen {
			chosen++
		}
	}
	for _, total := range []float64{weight, linked, chosen, sum(r.State.Activity)} {
		if !near(total, float64(min(len(r.State.Memberships), 1))) {
			t.Fatalf("weights sum to %v, links to %v, chosen trials to %v, activity to %v", weight, linked, chosen, sum(r.State.Activity))
		}
	}
	for _, e := range r.EvolutionNet {
		if !isShare(e.Conditional) || !isShare(e.Joint) || e.From >= previous.NextID || e.To >= r.State.NextID {
			t.Fatalf("unsound transition %+v", e)
		}
	}
}

// memberships gives P and XΛ in full, with a row for each of names and a column for each id.
func memberships(s State, names []string, width int) (p, joint *mat.Dense) {
	p, joint = mat.NewDense(len(names), width, nil), mat.NewDense(len(names), width, nil)
	for _, m := range s.Memberships {
		u := slices.Index(names, s.Names[m.Node])
		p.Set(u, int(m.Community), m.Probability)
		joint.Set(u, int(m.Community), m.Probability*s.Activity[m.Node])
	}
	return p, joint
}

func TestResultsFollowTheirDefinitions(t *testing.T) {
	snapshots, _ := kerneltest.Days(t, synth.FacetNetBenchmark(5, 2).Days(2))
	names := synth.Names(148)
	snapshots[0].Names, snapshots[1].Names = names[:128], names[20:] // twenty leave and twenty come
	results := chain(t, snapshots, Options{Alpha: 0.8, Communities: 4})
	r := results[1]
	_, before := memberships(results[0].State, names, 4)
	p, joint := memberships(r.State, names, 4)

	net, conditional, both := mat.NewDense(4, 4, nil), mat.NewDense(4, 4, nil), mat.NewDense(4, 4, nil)
	for _, link := range r.CommunityNet {
		net.Set(int(link.From), int(link.To), link.Weight)
	}
	for _, e := range r.EvolutionNet {
		conditional.Set(int(e.From), int(e.To), e.Conditional)
		both.Set(int(e.From), int(e.To), e.Joint)
	}
	xBefore, _ := factor(before)
	for name, pair := range map[string][2]mat.Matrix{
		"community net":             {net, product(joint.T(), p)},
		"conditional evolution net": {conditional, product(xBefore.T(), p)},
		"joint evolution net":       {both, product(before.T(), p)},
	} {
		if !mat.EqualApprox(pair[0], pair[1], 1e-12) {
			t.Errorf("%s:\n%v\nwant\n%v", name, mat.Formatted(pair[0]), mat.Formatted(pair[1]))
		}
	}

	x, lambda := factor(joint)
	ids := idsOf(r)
	for k, c := range r.Communities {
		nodes := len(slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return id != c.ID }))
		if !near(c.Weight, lambda.At(k, k)) || !near(c.Size, mat.Sum(p.ColView(k))) || c.Nodes != nodes || len(c.Top) != TopMembers {
			t.Errorf("community %+v does not match its memberships", c)
		}
		shares := slices.Sorted(slices.Values(mat.Col(nil, k, x)))
		for rank, m := range c.Top {
			if !near(m.Share, shares[len(shares)-1-rank]) || !near(m.Share, x.At(20+int(m.Node), k)) {
				t.Errorf("community %d has %+v at rank %d", c.ID, m, rank)
			}
		}
	}
}

func TestNetsDropFaintLinksAndKeepTheirSums(t *testing.T) {
	rows := newBuilder(2)
	for k := range int32(2) {
		rows.add(k, 0.4999)
		rows.add(1-k, 0.0001)
		rows.endRow()
	}
	ids := []int64{3, 7}
	links := communityNet(rows.matrix, []Community{{ID: 3, Weight: 0.5}, {ID: 7, Weight: 0.5}})
	transitions := evolutionNet(history{joint: rows.matrix, lambda: []float64{1, 1}, ids: ids}, indicator([]int32{0, 1}, 2), ids)
	if len(links) != 2 || len(transitions) != 2 {
		t.Fatalf("got %v and %v, want two of each", links, transitions)
	}
	for k, id := range ids {
		if l, e := links[k], transitions[k]; l.To != id || e.To != id || !near(l.Weight, 0.5) || !near(e.Conditional, 0.5) {
			t.Errorf("got %+v and %+v, want 0.5 from %d to itself", l, e, id)
		}
	}
}
