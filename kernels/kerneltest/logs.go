package kerneltest

import (
	"bufio"
	"compress/gzip"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/kernels/graph"
)

// Row is one interaction of a real log, with times in seconds.
type Row struct {
	Source, Target string
	Time, End      int64
}

// Fields reads a real data set as white-space separated fields, without % comments.
func Fields(t testing.TB, name string) [][]string {
	t.Helper()
	file, err := os.Open(testenv.Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	var text io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			t.Fatal(err)
		}
	}
	var lines [][]string
	scanner := bufio.NewScanner(text)
	for scanner.Scan() {
		if fields := strings.Fields(scanner.Text()); len(fields) > 0 && fields[0][0] != '%' {
			lines = append(lines, fields)
		}
	}
	if err := scanner.Err(); err != nil {
		t.Fatal(err)
	}
	return lines
}

// Log reads a real log. layout has a letter for each column: u and v for the
// two nodes, t for the time, e for the end, and anything else to pass it over.
func Log(t testing.TB, name, layout string) []Row {
	t.Helper()
	var rows []Row
	for _, fields := range Fields(t, name) {
		cell := func(role string) string { return fields[strings.Index(layout, role)] }
		seconds := func(role string) int64 {
			n, err := strconv.ParseInt(cell(role), 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			return n
		}
		row := Row{cell("u"), cell("v"), seconds("t"), seconds("t")}
		if strings.Contains(layout, "e") {
			row.End = seconds("e")
		}
		rows = append(rows, row)
	}
	return rows
}

// Snapshots cuts rows at multiples of a length in seconds, leaves out empty
// windows, and weighs a pair of w rows ln(1+w).
func Snapshots(t testing.TB, rows []Row, length int64) []graph.Snapshot {
	t.Helper()
	windows := map[int64][]Row{}
	for _, row := range rows {
		for w := row.Time / length; w <= row.End/length; w++ {
			windows[w] = append(windows[w], row)
		}
	}
	var snapshots []graph.Snapshot
	for _, w := range slices.Sorted(maps.Keys(windows)) {
		ids := map[string]int32{}
		for _, row := range windows[w] {
			ids[row.Source], ids[row.Target] = 0, 0
		}
		names := slices.Sorted(maps.Keys(ids))
		for u, name := range names {
			ids[name] = int32(u)
		}
		var edges []graph.Edge
		for _, row := range windows[w] {
			if row.Source != row.Target {
				edges = append(edges, graph.Edge{U: ids[row.Source], V: ids[row.Target], Weight: 1})
			}
		}
		g := Graph(t, len(names), edges)
		for i, weight := range g.Weights {
			g.Weights[i] = math.Log1p(weight)
		}
		snapshots = append(snapshots, graph.Snapshot{Names: names, Graph: g})
	}
	return snapshots
}
