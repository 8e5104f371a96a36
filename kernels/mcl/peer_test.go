package mcl

import (
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// peer clusters g with van Dongen's own program at inflation 2.
func peer(t *testing.T, g graph.Graph) partition.Partition {
	t.Helper()
	var input []byte
	for _, e := range g.Edges() {
		input = fmt.Appendf(input, "%d\t%d\t%g\n", e.U, e.V, e.Weight)
	}
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "mcl"), "-", "--abc", "-I", "2", "-o", "-")
	cmd.Stdin = strings.NewReader(string(input))
	output, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	// The program never hears of isolated nodes, so each starts with a label of its own.
	labels := make([]int, g.Order())
	for u := range labels {
		labels[u] = -1 - u
	}
	for c, line := range strings.Split(string(output), "\n") {
		for _, field := range strings.Fields(line) {
			u, err := strconv.Atoi(field)
			if err != nil {
				t.Fatal(err)
			}
			labels[u] = c
		}
	}
	return partition.FromLabels(labels)
}

func TestAgreesWithMCLOnRealLogs(t *testing.T) {
	for _, log := range []struct {
		file, layout string
		days         int64
	}{
		{"workplace_InVS15_tij.dat.gz", "tuv", 1},
		{"CollegeMsg.txt", "uvt", 7},
		{"email-Eu-core-temporal.txt.gz", "uvt", 30},
	} {
		t.Run(log.file, func(t *testing.T) {
			t.Parallel()
			snapshots := kerneltest.Snapshots(t, kerneltest.Log(t, log.file, log.layout), log.days*86400)
			if len(snapshots) < 10 {
				t.Fatalf("got only %d snapshots", len(snapshots))
			}
			lowest := 1.0
			for _, s := range snapshots {
				lowest = min(lowest, partition.NMI(mustCluster(t, s.Graph, 2), peer(t, s.Graph)))
			}
			t.Logf("lowest NMI over %d snapshots: %.4f", len(snapshots), lowest)
			if lowest < 0.97 {
				t.Error("want at least 0.97")
			}
		})
	}
}
