package e2e

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/kernels/synth"
	"github.com/shoalgraph/shoal/schemas"
)

var example = filepath.Join(testenv.Root(), "examples", "office.csv")

// results is an output folder.
type results struct {
	user
	folder string
	schemas.Summary
}

// run runs a command that must succeed, with its results in the folder out.
func (u user) run(out, line string, more ...string) results {
	u.Helper()
	u.submit(line, append(more, "--csv", "--out", out)...).exits(0)
	return u.results(out)
}

func (u user) results(out string) results {
	u.Helper()
	r := results{user: u, folder: out}
	u.check(json.Unmarshal([]byte(u.read(out+"/run.json")), &r.Summary))
	return r
}

// rows gives some columns of a table, each row's cells joined by spaces.
func (r results) rows(table string, columns ...string) []string {
	r.Helper()
	return r.csvRows(r.folder+"/"+table+".csv", columns...)
}

func (u user) csvRows(name string, columns ...string) []string {
	u.Helper()
	lines, err := csv.NewReader(strings.NewReader(u.read(name))).ReadAll()
	u.check(err)
	var rows []string
	for _, line := range lines[1:] {
		var cells []string
		for _, column := range columns {
			at := slices.Index(lines[0], column)
			if at < 0 {
				u.Fatalf("%s has no column %s", name, column)
			}
			cells = append(cells, line[at])
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return rows
}

func (r results) mean(table, column string) (mean float64) {
	r.Helper()
	cells := r.rows(table, column)
	for _, cell := range cells {
		x, err := strconv.ParseFloat(cell, 64)
		r.check(err)
		mean += x / float64(len(cells))
	}
	return mean
}

func (u user) same(got []string, want ...string) {
	u.Helper()
	if !slices.Equal(got, want) {
		u.Errorf("got  %.300q\nwant %.300q", got[:min(len(got), 30)], want[:min(len(want), 30)])
	}
}

// equals checks that two runs wrote the same tables, byte for byte.
func (r results) equals(other results) {
	r.Helper()
	r.same(r.Files, other.Files...)
	for _, name := range r.Files {
		if name != schemas.ReportFile && r.read(r.folder+"/"+name) != other.read(other.folder+"/"+name) {
			r.Errorf("%s differs between %s and %s", name, r.folder, other.folder)
		}
	}
}

func (r results) computed(stage schemas.Stage, computed, reused int) {
	r.Helper()
	if got := r.Stages[stage]; got.Computed != computed || got.Reused != reused {
		r.Errorf("%s: %s computed %d and reused %d, want %d and %d", r.folder, stage, got.Computed, got.Reused, computed, reused)
	}
}

func (r results) computedNothing() {
	r.Helper()
	for stage, counts := range r.Stages {
		r.computed(stage, 0, counts.Reused)
	}
}

func (r results) warns(phrase string) {
	r.Helper()
	if !strings.Contains(strings.Join(r.Warnings, "\n"), phrase) {
		r.Errorf("no warning says %q: %q", phrase, r.Warnings)
	}
}

const (
	header   = "source,target,time\n"
	day      = 86400
	firstDay = 19723 * day // 1 January 2024
)

// plantedDays returns the rows of each day of a log with drifting groups.
func plantedDays(nodes, days int) []string {
	rng := rand.New(rand.NewPCG(1, 2))
	var texts []string
	for t, d := range (synth.Planted{Nodes: nodes, GroupSize: 20, Degree: 12, Mixing: 0.15, Drift: 0.1, Seed: 1}).Days(days) {
		var text strings.Builder
		for _, e := range d.Edges {
			fmt.Fprintf(&text, "n%d,n%d,%d\n", e.U, e.V, firstDay+t*day+rng.IntN(day))
		}
		texts = append(texts, text.String())
	}
	return texts
}

func plantedLog(nodes, days int) string { return header + strings.Join(plantedDays(nodes, days), "") }

// having returns the rest of each row that starts with prefix.
func having(rows []string, prefix string) (rest []string) {
	for _, row := range rows {
		if after, found := strings.CutPrefix(row, prefix); found {
			rest = append(rest, after)
		}
	}
	return rest
}
