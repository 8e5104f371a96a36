package leiden_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"testing"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

// Debian's python3-igraph installs for the system's interpreter alone.
const python = "/usr/bin/python3"

const igraphScript = `
import igraph, json, random, sys, time
random.seed(1)
runs = []
for edges in json.load(sys.stdin):
    g = igraph.Graph([(e["U"], e["V"]) for e in edges])
    weights = [e["Weight"] for e in edges]
    start = time.process_time()
    found = g.community_leiden("modularity", weights=weights)
    seconds = time.process_time() - start
    runs.append({"Seconds": seconds, "Modularity": g.modularity(found, weights=weights)})
json.dump(runs, sys.stdout)
`

type igraphRun struct{ Seconds, Modularity float64 }

// igraph clusters each list of edges with igraph's Leiden at its defaults.
func igraph(t testing.TB, graphs ...[]graph.Edge) []igraphRun {
	t.Helper()
	if exec.Command(python, "-c", "import igraph").Run() != nil {
		testenv.Missing(t, "python3-igraph")
	}
	input, err := json.Marshal(graphs)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), python, "-c", igraphScript)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), t.Output()
	output, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	var runs []igraphRun
	if err := json.Unmarshal(output, &runs); err != nil {
		t.Fatal(err)
	}
	return runs
}

func TestModularityMatchesIgraphOnRealLogs(t *testing.T) {
	const day = 86400
	for _, log := range []struct {
		name, layout string
		window       int64
	}{
		{"workplace_InVS15_tij.dat.gz", "tuv", day},
		{"CollegeMsg.txt", "uvt", 7 * day},
		{"email-Eu-core-temporal.txt.gz", "uvt", 30 * day},
		{"out.munmun_digg_reply", "uv-t", day},
	} {
		t.Run(log.name, func(t *testing.T) {
			var graphs [][]graph.Edge
			var ours, theirs float64
			for _, s := range kerneltest.Snapshots(t, kerneltest.Log(t, log.name, log.layout), log.window) {
				graphs = append(graphs, s.Edges())
				ours += partition.Modularity(s.Graph, cluster(t, s.Graph, 1, 1))
			}
			for _, run := range igraph(t, graphs...) {
				theirs += run.Modularity
			}
			t.Logf("mean modularity %.4f, igraph %.4f", ours/float64(len(graphs)), theirs/float64(len(graphs)))
			if !(ours >= 0.995*theirs) {
				t.Error("over 0.5% below igraph")
			}
		})
	}
}

// BenchmarkPlanted reports igraph's CPU time and modularity beside Cluster's.
func BenchmarkPlanted(b *testing.B) {
	planted := synth.Planted{Nodes: 50_000, GroupSize: 50, Degree: 16, Mixing: 0.2, Seed: 1}
	for _, day := range planted.Days(1) {
		g := kerneltest.Graph(b, planted.Nodes, day.Edges)
		peer := igraph(b, g.Edges())[0]
		var p partition.Partition
		for b.Loop() {
			p = cluster(b, g, 1, 1)
		}
		b.ReportMetric(partition.Modularity(g, p), "modularity")
		b.ReportMetric(peer.Seconds*1e9, "igraph-ns/op")
		b.ReportMetric(peer.Modularity, "igraph-modularity")
	}
}
