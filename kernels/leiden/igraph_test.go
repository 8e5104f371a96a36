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
)

// Debian's python3-igraph installs for the system's interpreter alone.
const python = "/usr/bin/python3"

const igraphScript = `
import igraph, json, random, sys
random.seed(1)
scores = []
for edges in json.load(sys.stdin):
    g = igraph.Graph([(e["U"], e["V"]) for e in edges])
    weights = [e["Weight"] for e in edges]
    found = g.community_leiden("modularity", weights=weights)
    scores.append(g.modularity(found, weights=weights))
json.dump(scores, sys.stdout)
`

// igraph clusters each list of edges with igraph's Leiden at its defaults, and returns the modularities.
func igraph(t testing.TB, graphs [][]graph.Edge) (modularities []float64) {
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
	if err := json.Unmarshal(output, &modularities); err != nil {
		t.Fatal(err)
	}
	return modularities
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
			for _, modularity := range igraph(t, graphs) {
				theirs += modularity
			}
			t.Logf("mean modularity %.4f, igraph %.4f", ours/float64(len(graphs)), theirs/float64(len(graphs)))
			if !(ours >= 0.995*theirs) {
				t.Error("over 0.5% below igraph")
			}
		})
	}
}
