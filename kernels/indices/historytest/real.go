package historytest

import (
	"bytes"
	"encoding/csv"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/mcl"
)

// Real loads real histories by name, clustered as a run with the default keys does.
var Real = map[string]func(testing.TB) indices.Steps{"VIS": vis, "NeurIPS": neurIPS, "CollegeMsg": collegeMsg}

// teams holds, for each window, the papers or messages in it, each with its
// nodes. Windows sort by their keys.
type teams map[string]map[string][]string

func (w teams) add(window, id string, nodes ...string) {
	if w[window] == nil {
		w[window] = map[string][]string{}
	}
	w[window][id] = append(w[window][id], nodes...)
}

// vis is the co-authorship of visualisation researchers by year.
func vis(t testing.TB) indices.Steps {
	w := teams{}
	for _, r := range records(t, "VIS-author-articles.csv") {
		w.add(r[3], r[0], strings.FieldsFunc(r[2], func(c rune) bool { return c == ':' })...)
	}
	return w.clustered(t)
}

// neurIPS is the co-authorship at three machine learning conferences by year.
func neurIPS(t testing.TB) indices.Steps {
	w := teams{}
	for _, r := range records(t, "neurips-icml-iclr.csv") {
		w.add(r[1], r[0]+r[2], r[3])
	}
	return w.clustered(t)
}

// collegeMsg is a log of messages among students, by week from Monday.
func collegeMsg(t testing.TB) indices.Steps {
	w := teams{}
	for i, r := range kerneltest.Log(t, "CollegeMsg.txt", "uvt") {
		year, week := time.Unix(r.Time, 0).UTC().ISOWeek()
		w.add(strconv.Itoa(100*year+week), strconv.Itoa(i), r.Source, r.Target)
	}
	return w.clustered(t)
}

func records(t testing.TB, name string) [][]string {
	text, err := os.ReadFile(testenv.Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

// clustered runs MCL at inflation 2 on the weights ln(1+w).
func (w teams) clustered(t testing.TB) indices.Steps {
	var h indices.Steps
	for _, window := range slices.Sorted(maps.Keys(w)) {
		s := snapshot(t, slices.Collect(maps.Values(w[window])))
		damped := s.Graph
		damped.Weights = make([]float64, len(s.Weights))
		for i, weight := range s.Weights {
			damped.Weights[i] = math.Log1p(weight)
		}
		clusters, err := mcl.Cluster(t.Context(), damped, mcl.Options{Inflation: 2})
		if err != nil {
			t.Fatal(err)
		}
		h = append(h, indices.Step{Snapshot: s, Clusters: clusters})
	}
	return h
}

// snapshot links the members of each team of at most 100.
func snapshot(t testing.TB, all [][]string) graph.Snapshot {
	distinct := func(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
	names := distinct(slices.Concat(all...))
	var edges []graph.Edge
	for _, team := range all {
		if team = distinct(team); len(team) > 100 {
			continue
		}
		at := graph.Align(team, names)
		for i, u := range at {
			for _, v := range at[:i] {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
	}
	return graph.Snapshot{Names: names, Graph: kerneltest.Graph(t, len(names), edges)}
}
