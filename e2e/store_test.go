package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.temporal.io/api/temporalproto"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/schemas"
)

// damage changes every step-th file under a pattern.
func (u user) damage(pattern string, step int, change func([]byte) []byte) {
	paths, err := filepath.Glob(u.path(pattern))
	u.check(err)
	if len(paths) == 0 {
		u.Fatal("nothing matches " + pattern)
	}
	for i := 0; i < len(paths); i += step {
		content, err := os.ReadFile(paths[i])
		u.check(err)
		if len(content) > 0 {
			u.check(os.WriteFile(paths[i], change(content), 0o666))
		}
	}
}

func flip(content []byte) []byte {
	content[len(content)/2] ^= 1
	return content
}

func cut(content []byte) []byte { return content[:len(content)/2] }

func TestDamageIsFoundAndRecomputed(t *testing.T) {
	u := newUser(t)
	want := u.run("want", "run", example)
	other := u.run("other", "run --set events.kappa=0.9 --store other", example)

	u.damage(".shoal/objects/*/*", 3, cut)
	u.run("cut", "run", example).equals(want)

	u.damage(".shoal/units/*/*", 2, flip)
	u.run("records", "run", example).equals(want)

	// With nothing left to compute, only delivery reads the tables.
	u.damage(".shoal/objects/*/*", 1, flip)
	delivered := u.run("delivered", "run", example)
	delivered.equals(want)
	if delivered.Stages[schemas.Cluster].Computed == 0 {
		t.Error("damaged clusters were not computed again")
	}

	// Here a stage reads them first.
	u.damage(".shoal/objects/*/*", 1, flip)
	u.run("read", "run --set events.kappa=0.9", example).equals(other)
}

func TestCollectionKeepsWhatKeptRunsNeed(t *testing.T) {
	u := newUser(t)
	old := u.run("old", "run --stages events --window 2w", example)
	kept := u.run("kept", "run --stages events", example)
	u.submit("gc --keep 1").exits(0, "Removed 0 runs: 0 files")
	u.submit("gc --keep 1 --min-age 0 --dry-run").exits(0, "Would remove 1 run")
	u.run("old", "fetch "+old.Run)

	u.submit("gc --keep 1 --min-age 0").exits(0, "Removed 1 run")
	u.submit("fetch "+old.Run).exits(2, "no run")
	u.run("fetched", "fetch "+kept.Run).equals(kept)
	u.run("again", "run --stages events", example).computedNothing()
	u.run("old", "run --stages events --window 2w", example).computed(schemas.Cluster, old.Stages[schemas.Cluster].Computed, 0)
}

func TestNewerStoreIsRefusedByName(t *testing.T) {
	u := newUser(t)
	u.write("future/format.json", `{"format": 99}`)
	u.submit("run --store future", example).exits(2, "format 99", "upgrade")
	u.start("worker", "--store", "future", "--address", "127.0.0.1:"+u.freePort()).exits(2, "format 99")
}

// Each folder of testdata/stores holds a store that a release wrote, the log that
// it analysed, and the results. Every later release must give those results back.
func TestReleasedStoresOpenWhole(t *testing.T) {
	u := newUser(t)
	fixtures := filepath.Join(testenv.Root(), "e2e", "testdata", "stores")
	const line = "run log.csv --stages events --window 1d --store store"
	current := filepath.Join(fixtures, fmt.Sprint("format-", store.Format))
	if _, err := os.Stat(current); err != nil && *update {
		c := u.cluster(u.path("new/store"))
		c.worker()
		recorder := u
		recorder.dir = u.path("new")
		recorder.write("log.csv", plantedLog(40, 3))
		recorder.run("out", line+c.flags)
		u.check(os.CopyFS(current, os.DirFS(recorder.dir)))
	}
	_, err := os.Stat(current)
	u.check(err)
	entries, err := os.ReadDir(fixtures)
	u.check(err)
	for _, entry := range entries {
		released := u
		released.dir = u.path(entry.Name())
		u.check(os.CopyFS(released.dir, os.DirFS(filepath.Join(fixtures, entry.Name()))))
		want := released.results("out")
		released.submit("gc --min-age 0 --store store").exits(0)
		released.submit("runs --store store").exits(0, want.Run+"  done")
		released.run("fetched", "fetch --store store "+want.Run).equals(want)
		released.same(released.run("again", line).rows("snapshots", "start", "nodes", "edges"), want.rows("snapshots", "start", "nodes", "edges")...)
	}
}

// TestRecordHistories keeps histories for the workflows' replay test.
func TestRecordHistories(t *testing.T) {
	if !*update {
		t.Skip("this only records fixtures, with -update")
	}
	u := newUser(t)
	c := u.cluster(u.path("store"))
	c.worker()
	u.write("log.csv", plantedLog(1500, 4))
	record := func(name, id string) {
		raw, err := temporalproto.CustomJSONMarshalOptions{}.Marshal(c.histories(id)[id])
		u.check(err)
		host, err := os.Hostname()
		u.check(err)
		path := filepath.Join(testenv.Root(), "workflows", "testdata", name+".json")
		if _, err := os.Stat(path); err != nil {
			u.check(os.WriteFile(path, []byte(strings.NewReplacer("@"+host, "@host", `"`+host+":", `"host:`).Replace(string(raw))), 0o666))
		}
	}
	run := u.run("out", "run log.csv --window 1d"+c.flags).Run
	record("analysis", run)
	for id := range c.histories(run) {
		if strings.Contains(id, "cluster/partitions") {
			record("fanout", id)
		}
	}
	sweep := u.run("out", "sweep log.csv --window 2d --stages events --grid events.kappa=0.4,0.6"+c.flags)
	record("sweep", sweep.Run)
	record("point-0", sweep.Points[0].Run)
	record("point-1", sweep.Points[1].Run)
	record("failure", strings.Fields(u.submit("run log.csv --window 1y --stages links" + c.flags).exits(2).stderr.String())[2])
}
