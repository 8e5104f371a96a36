package e2e

import (
	"os"
	"path/filepath"
	"testing"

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
