// Package labels reads a user's assignment of nodes to groups.
package labels

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/window"
)

// Set holds the labels of each snapshot.
type Set struct {
	always     map[string]string
	bySnapshot map[int]map[string]string
}

// Of returns each node's label in a snapshot, or "" where it has none.
func (s Set) Of(snapshot int, names []string) []string {
	labels := s.always
	if s.bySnapshot != nil {
		labels = s.bySnapshot[snapshot]
	}
	found := make([]string, len(names))
	for u, name := range names {
		found[u] = labels[name]
	}
	return found
}

// Clock places the first column of a file whose labels change over time.
type Clock struct {
	Snapshots []window.Span
	Parse     func(string) (int64, error)
}

type columns struct{ when, node, label int }

const absent = -1

// Parse reads rows of node and label, or of snapshot, node and label. A header
// may name the columns, in any order. Where the snapshot column holds anything
// but small whole numbers, it holds times.
func Parse(file string, rows []ingest.Row, clock Clock) (Set, error) {
	fault := func(row ingest.Row, format string, args ...any) (Set, error) {
		return Set{}, graph.Invalid("%s, line %d: %s", file, row.Line, fmt.Sprintf(format, args...))
	}
	if len(rows) == 0 {
		return Set{}, graph.Invalid("%s has no rows; write one node and its label a line", file)
	}
	at, named := header(rows[0].Cells)
	numbered := named && at.when != absent && strings.EqualFold(rows[0].Cells[at.when], "snapshot")
	if named {
		rows = rows[1:]
	} else {
		at = guess(rows)
	}
	for _, row := range rows {
		if len(row.Cells) <= max(at.when, at.node, at.label) {
			return fault(row, "the row is short; write node,label or snapshot,node,label")
		}
	}
	set := Set{always: map[string]string{}}
	if at.when != absent {
		set.bySnapshot = map[int]map[string]string{}
		numbered = numbered || !slices.ContainsFunc(rows, func(row ingest.Row) bool { return !isSmallNumber(row.Cells[at.when], len(clock.Snapshots)) })
	}
	for _, row := range rows {
		targets := []map[string]string{set.always}
		if at.when != absent {
			var err error
			if targets, err = set.at(row.Cells[at.when], numbered, clock); err != nil {
				return fault(row, "%q is neither a snapshot number nor a time; write snapshot,node,label", row.Cells[at.when])
			}
		}
		node, label := row.Cells[at.node], row.Cells[at.label]
		for _, labels := range targets {
			if earlier, seen := labels[node]; seen && earlier != label {
				return fault(row, "node %q is in both %q and %q; keep one of them", node, earlier, label)
			}
			labels[node] = label
		}
	}
	return set, nil
}

// isSmallNumber tells snapshot numbers from years and Unix times. Labels may run past the last snapshot.
func isSmallNumber(text string, snapshots int) bool {
	n, err := strconv.Atoi(text)
	return err == nil && n >= 0 && n < max(snapshots, 1000)
}

// at returns the labels of the snapshots that a cell refers to.
func (s Set) at(cell string, numbered bool, clock Clock) ([]map[string]string, error) {
	var found []map[string]string
	add := func(t int) {
		if s.bySnapshot[t] == nil {
			s.bySnapshot[t] = map[string]string{}
		}
		found = append(found, s.bySnapshot[t])
	}
	if numbered {
		t, err := strconv.Atoi(cell)
		add(t)
		return found, err
	}
	when, err := clock.Parse(cell)
	for t := window.EndingAfter(clock.Snapshots, when); t < len(clock.Snapshots) && clock.Snapshots[t].Start <= when; t++ {
		add(t)
	}
	return found, err
}

func header(cells []string) (at columns, named bool) {
	find := func(names string) int {
		for name := range strings.FieldsSeq(names) {
			if i := slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(cell, name) }); i >= 0 {
				return i
			}
		}
		return absent
	}
	at = columns{
		find("snapshot time timestamp date day week month year step window"),
		find("node node_id id name subject author person user vertex"),
		find("cluster label group community class department truth category"),
	}
	if at.node == absent && at.label == absent {
		return at, false
	}
	for i := range max(len(cells), 2) {
		if free := i != at.when && i != at.node && i != at.label; free && at.node == absent {
			at.node = i
		} else if free && at.label == absent {
			at.label = i
		}
	}
	return at, at.node != absent && at.label != absent
}

// guess takes a third column for a further attribute when the first names each node once.
func guess(rows []ingest.Row) columns {
	seen := map[string]bool{}
	for _, row := range rows {
		if len(row.Cells) >= 3 && seen[row.Cells[0]] {
			return columns{0, 1, 2}
		}
		seen[row.Cells[0]] = true
	}
	return columns{absent, 0, 1}
}
