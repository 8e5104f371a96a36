package e2e

import (
	"slices"
	"strings"
	"testing"
)

func TestSnapshotOptions(t *testing.T) {
	u := newUser(t)
	u.write("log.csv", `source,target,time,end,weight
a,b,2024-01-01T08:10:00Z,2024-01-01T08:10:00Z,1
b,a,2024-01-01T23:30:00Z,2024-01-02T00:00:00Z,2
c,c,2024-01-02T09:00:00Z,2024-01-02T09:00:00Z,1
a,d,2024-01-04T12:00:00Z,2024-01-04T12:00:00Z,1
a,b,2024-01-08T08:50:00Z,2024-01-08T08:55:00Z,1
`)
	// Each row is the start's day and hour, then nodes, edges and interactions.
	for options, want := range map[string][]string{
		"--window 1d": {"01T00 2 1 2", "02T00 3 1 2", "04T00 2 1 1", "08T00 2 1 1"},
		"--window 1w": {"01T00 4 2 4", "08T00 2 1 1"},
		"--window 1w --set snapshots.min_weight=3":                                      {"01T00 4 1 4", "08T00 2 0 1"},
		"--window 1w --set snapshots.cumulative=true":                                   {"01T00 4 2 4", "01T00 4 2 5"},
		"--window 1w --set input.nodes=a,b":                                             {"01T00 2 1 2", "08T00 2 1 1"},
		"--window 1w --set input.timezone=Asia/Tokyo":                                   {"31T15 4 2 4", "07T15 2 1 1"},
		"--window 1d --from 2024-01-02 --to 2024-01-08":                                 {"02T00 3 1 2", "04T00 2 1 1"},
		"--window 1d --from 2024-01-02 --to 2024-01-05 --set snapshots.keep_empty=true": {"02T00 3 1 2", "03T00 0 0 0", "04T00 2 1 1"},
		"--window 2d --to 2024-01-03 --set snapshots.step=1d":                           {"31T00 2 1 2", "01T00 3 1 3", "02T00 3 1 2"},
		"--set snapshots.fold=week":                                                     {"05T08 2 1 2", "05T23 2 1 1", "06T00 2 1 1", "06T09 1 0 1", "08T12 2 1 1"},
	} {
		// Every stage runs, so each must cope with empty and edgeless snapshots.
		rows := u.run("out", "run log.csv "+options).rows("snapshots", "start", "nodes", "edges", "interactions")
		for i, row := range rows {
			start, counts, _ := strings.Cut(row, " ")
			rows[i] = start[8:13] + " " + counts
		}
		if !slices.Equal(rows, want) {
			t.Errorf("%s gives %q, want %q", options, rows, want)
		}
	}
}

func TestEveryEventFromOwnClusters(t *testing.T) {
	u := newUser(t)
	var log, clusters strings.Builder
	for d, groups := range []string{"ab cd ef ghij kl mnop", "ab cdef gh ij qr mnos"} {
		for _, group := range strings.Fields(groups) {
			for _, node := range strings.Split(group, "") {
				date := []string{"2024-05-01", "2024-05-02"}[d]
				log.WriteString(node + "," + group[:1] + "," + date + "\n")
				clusters.WriteString(group + "," + node + "," + date + "\n")
			}
		}
	}
	u.write("groups.csv", "group,node,date\n"+clusters.String())
	r := u.run("out", "run --window 1d --stages events --set cluster.method=file --set cluster.file=groups.csv", u.write("log.csv", header+log.String()))
	u.same(r.rows("community_events", "snapshot", "kind", "from", "to"),
		"1 continue [2] [2]", "1 merge [3,4] [0]", "1 split [0] [3,4]", "1 form [] [5]", "1 dissolve [5] []")
	u.same(r.rows("node_events", "kind", "node"),
		"appear q", "appear r", "appear s", "disappear k", "disappear l", "disappear p",
		"join c", "join d", "join e", "join f", "join s", "leave p")

	own := u.run("own", "run log.csv --window 1d --stages events --set cluster.method=file --set cluster.file=out/clusters.csv")
	own.equals(r)
}
