package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/schemas"
)

func TestGrowthRecomputesOnlyWhatItTouches(t *testing.T) {
	u := newUser(t)
	days := plantedDays(120, 12)
	const line = "run log --window 1d"
	u.write("log/all.csv", header+strings.Join(days[:10], ""))
	u.run("ten", line)
	u.run("ten-adaptive", line+" --stages cluster --set cluster.method=adaptive")

	u.write("log/all.csv", header+strings.Join(days, ""))
	grown := u.run("twelve", line)
	for _, stage := range []schemas.Stage{schemas.Cluster, schemas.FacetNet, schemas.Cliques} {
		grown.computed(stage, 2, 10)
	}
	grown.equals(u.run("fresh", line+" --store other"))
	adaptive := u.run("twelve-adaptive", line+" --stages cluster --set cluster.method=adaptive")
	adaptive.computed(schemas.Cluster, 2, 10)
	adaptive.equals(u.run("fresh-adaptive", line+" --stages cluster --set cluster.method=adaptive --store other"))

	u.write("log/late.csv", fmt.Sprintf("%sn1,newcomer,%d\n", header, firstDay+2*day+5))
	late := u.run("late", line)
	late.computed(schemas.Ingest, 1, 1)
	late.computed(schemas.Snapshots, 1, 11)
	late.computed(schemas.Cluster, 1, 11)
	late.computed(schemas.Events, 2, 9)
	late.computed(schemas.FacetNet, 10, 2)
	late.equals(u.run("fresh", line+" --store third"))
}

// The cluster table of this log is written in sections of three days and of two.
func TestLineagesCrossTheSectionsOfALargeTable(t *testing.T) {
	u := newUser(t)
	const pairs, line = 34_000, "run log --window 1d --stages cluster --truth truth.csv"
	u.write("truth.csv", "snapshot,node,label\n3,a0,x\n3,b0,x\n3,a2,y\n")
	for d := range 5 {
		if d == 4 {
			u.run("four", line)
		}
		log := []byte(header)
		for i := range pairs {
			log = fmt.Appendf(log, "a%d,b%d,%d\n", i, i+i%2*pairs*d, firstDay+d*day) // odd nodes find a new partner each day
		}
		u.write(fmt.Sprintf("log/%d.csv", d), string(log))
	}
	grown := u.run("five", line)
	grown.equals(u.run("fresh", line+" --store other"))
	u.same(grown.rows("cluster_quality", "snapshot", "nmi"), "0 ", "1 ", "2 ", "3 1", "4 ")
	rows := grown.rows("clusters", "node", "lineage")
	if lasting := having(rows, "a2 "); len(lasting) != 5 || len(slices.Compact(lasting)) != 1 {
		t.Errorf("a lasting pair has the lineages %v", having(rows, "a2 "))
	}
	if lineages := slices.Compact(slices.Sorted(slices.Values(grown.rows("clusters", "lineage")))); len(lineages) != pairs+4*pairs/2 {
		t.Errorf("there are %d lineages", len(lineages))
	}
}
