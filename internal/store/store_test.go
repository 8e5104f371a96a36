package store_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

func open(t *testing.T) *store.Store {
	t.Helper()
	s, err := store.Open(t.Context(), t.TempDir())
	check(t, err)
	return s
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func committed(t *testing.T, s *store.Store, key store.Key) bool {
	t.Helper()
	_, found, err := s.Lookup(t.Context(), key, true)
	check(t, err)
	return found
}

func commit(t *testing.T, s *store.Store, name string) store.Unit {
	t.Helper()
	draft := s.Draft()
	store.Write(t.Context(), draft, []schemas.Name{{Name: name}})
	key := store.NewKey(name, 1)
	if committed(t, s, key) {
		t.Fatal("a unit counts before its commit")
	}
	unit, err := draft.Commit(t.Context(), key, "run", []byte("{}"))
	check(t, err)
	return unit
}

func TestAFailedDraftCannotCommit(t *testing.T) {
	s, broken := open(t), errors.New("broken")
	draft, key := s.Draft(), store.NewKey("kernel", 1)
	store.Stream(t.Context(), draft, func(emit func([]schemas.Name) error) error {
		return errors.Join(emit([]schemas.Name{{Name: "a"}}), broken)
	})
	if _, err := draft.Commit(t.Context(), key, "run", nil); !errors.Is(err, broken) || committed(t, s, key) {
		t.Errorf("got %v", err)
	}
}

func TestLargeObjectsGoThroughScratchSpace(t *testing.T) {
	s, want := open(t), bytes.Repeat([]byte("0123456789"), 4<<20)
	ref, err := s.Put(t.Context(), func(w io.Writer) error {
		_, err := io.Copy(w, io.NewSectionReader(bytes.NewReader(want), 0, int64(len(want))))
		return err
	})
	check(t, err)
	check(t, s.Use(t.Context(), ref, func(data *io.SectionReader) error {
		got, err := io.ReadAll(data)
		if !bytes.Equal(got, want) {
			t.Errorf("%d bytes came back as %d others", len(want), len(got))
		}
		return err
	}))
}

func TestCollectionWaitsForRunningRuns(t *testing.T) {
	s, ctx := open(t), t.Context()
	used, unused := commit(t, s, "used"), commit(t, s, "unused")
	manifest, err := store.PutJSON(ctx, s, []store.Unit{used})
	check(t, err)
	collect := func(run store.Run) {
		check(t, s.SaveRun(ctx, run))
		garbage, err := s.FindGarbage(ctx, store.Retention{Runs: 1})
		check(t, errors.Join(err, s.Remove(ctx, garbage)))
	}
	run := store.Run{ID: "a", State: store.Running, Started: time.Now()}
	if collect(run); !committed(t, s, unused.Key) {
		t.Error("a unit that a running run may reuse was removed")
	}
	run.State, run.Manifests = store.Done, []store.Ref{manifest}
	if collect(run); !committed(t, s, used.Key) || committed(t, s, unused.Key) {
		t.Error("only the finished run's own unit should be left")
	}
}

func TestLocations(t *testing.T) {
	for text, want := range map[string]store.Location{
		"data/x":                      {Path: "data/x"},
		"file:///data/x":              {Path: "/data/x"},
		"file://data/x":               {Path: "data/x"},
		"s3://logs/a/*.csv?region=eu": {Bucket: "s3://logs?region=eu", Path: "a/*.csv"},
	} {
		if got, err := store.ParseLocation(text); got != want || err != nil {
			t.Errorf("%s is read as %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"s3://id:hunter2@logs", "s3://logs?secret_key=hunter2", "s3://logs?endpoint=http://id:hunter2@host", "s3://logs?sig=hunter2%zz", "ftp://logs"} {
		if _, err := store.ParseLocation(text); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
