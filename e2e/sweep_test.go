package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/schemas"
)

func TestSweepSharesCommonStages(t *testing.T) {
	u := newUser(t)
	r := u.run("out", "sweep --stages events --grid cluster.inflation=1.5,3 --grid events.kappa=0.4,0.9", example)
	u.same(r.rows("sweep", "point", "cluster.inflation", "events.kappa", "error"), "0 1.5 0.4 ", "1 1.5 0.9 ", "2 3 0.4 ", "3 3 0.9 ")
	r.computed(schemas.Ingest, 1, 3)
	r.computed(schemas.Cluster, 24, 24)

	last := u.run("last", "fetch "+r.Points[3].Run)
	last.equals(u.run("alone", "run --stages events --set cluster.inflation=3 --set events.kappa=0.9 --store other", example))
	u.same(r.rows("sweep", "modularity")[3:], fmt.Sprint(last.Stages[schemas.Cluster].Measures[1].Value))
}

func TestSweepKeepsThePointsThatWork(t *testing.T) {
	u := newUser(t)
	u.submit("sweep --stages links --grid window=1w,1y --csv --out out", example).exits(1, "point 1 failed", "at least 4 snapshots")
	rows := u.results("out").rows("sweep", "window", "snapshots")
	u.same(rows, "1w 12", "1y ")

	values := strings.Repeat("1,", 31) + "2"
	u.submit("sweep --store unused --grid seed="+values+" --grid events.min_size="+values, example).exits(2, "1024 points", "sweep.max_points")
	u.submit("sweep --store unused --grid cluster.inflation=2,0.5", example).exits(2, "cluster.inflation=0.5")
	if u.exists("unused") {
		t.Error("a refused sweep started work")
	}
}
