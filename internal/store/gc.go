package store

import (
	"context"
	"errors"
	"slices"
	"time"

	"gocloud.dev/blob"

	"github.com/shoalgraph/shoal/kernels/parallel"
)

// Workers touch a run every TouchEvery, so one that is silent for much longer has no worker.
const (
	TouchEvery = time.Minute
	silence    = 15 * TouchEvery
)

// Retention says what garbage collection keeps. It always keeps unfinished
// runs, and each schedule's latest complete one.
type Retention struct {
	Runs   int           // this many of the newest runs
	MinAge time.Duration // and all that is younger than this
}

// Garbage is what collection would remove.
type Garbage struct {
	Runs     []string
	Keys     []string // the records of those runs, then units, then objects
	Bytes    int64
	Deferred []string // runs under way; they may reuse any unit, so none is listed
}

// FindGarbage lists what no kept run or schedule needs.
func (s *Store) FindGarbage(ctx context.Context, keep Retention) (Garbage, error) {
	var garbage Garbage
	now := time.Now()
	// Listing comes before marking, so that nothing written meanwhile is taken.
	entries, err := s.listAll(ctx, "runs/", "live/", "units/", "objects/")
	if err != nil {
		return garbage, err
	}
	runs, err := s.Runs(ctx)
	if err != nil {
		return garbage, err
	}
	kept, cutoff := keptRuns(runs, keep, now), now.Add(-keep.MinAge)
	needed := map[string]bool{}
	for _, run := range runs {
		if !kept[run.ID] && !kept[run.Parent] {
			garbage.Runs = append(garbage.Runs, run.ID)
			continue
		}
		if err := s.markRun(ctx, run, needed); err != nil {
			return garbage, err
		}
		if run.State == Running && run.Started.Before(cutoff) {
			cutoff = run.Started
		}
		if run.State == Running && now.Sub(lastSeen(run, entries)) < silence {
			garbage.Deferred = append(garbage.Deferred, run.ID)
		}
	}
	schedules, err := readRecords[[]Ref](ctx, s, "schedules/")
	if err != nil {
		return garbage, err
	}
	mark(needed, slices.Concat(schedules...)...)
	expired := map[string]bool{}
	for _, id := range garbage.Runs {
		expired[runKey(id)], expired[liveKey(id)] = true, true
	}
	for _, entry := range entries {
		if expired[entry.Key] || len(garbage.Deferred) == 0 && !needed[entry.Key] && entry.ModTime.Before(cutoff) {
			garbage.Keys, garbage.Bytes = append(garbage.Keys, entry.Key), garbage.Bytes+entry.Size
		}
	}
	return garbage, nil
}

// Remove deletes garbage. A unit that loses an object no longer counts, so
// stopping part-way is safe.
func (s *Store) Remove(ctx context.Context, garbage Garbage) error {
	return parallel.For(ctx, 16, len(garbage.Keys), func(_, i int) error { return s.remove(ctx, garbage.Keys[i]) })
}

func (s *Store) listAll(ctx context.Context, prefixes ...string) (all []*blob.ListObject, err error) {
	for _, prefix := range prefixes {
		entries, err := s.list(ctx, prefix)
		if err != nil {
			return nil, err
		}
		all = append(all, entries...)
	}
	return all, nil
}

func keptRuns(newestFirst []Run, keep Retention, now time.Time) map[string]bool {
	kept, published, count := map[string]bool{}, map[string]bool{}, 0
	for _, run := range newestFirst {
		latest := run.Schedule != "" && run.State == Done && !published[run.Schedule]
		if latest {
			published[run.Schedule] = true
		}
		recent := run.Parent == "" && count < keep.Runs
		if recent && run.State == Done {
			count++
		}
		kept[run.ID] = recent || latest || run.State == Running || now.Sub(run.Updated) < keep.MinAge
	}
	return kept
}

func lastSeen(run Run, entries []*blob.ListObject) time.Time {
	key := liveKey(run.ID)
	if i := slices.IndexFunc(entries, func(e *blob.ListObject) bool { return e.Key == key }); i >= 0 && entries[i].ModTime.After(run.Updated) {
		return entries[i].ModTime
	}
	return run.Updated
}

func mark(needed map[string]bool, refs ...Ref) {
	for _, ref := range refs {
		needed[ref.key()] = true
	}
}

func (s *Store) markRun(ctx context.Context, run Run, needed map[string]bool) error {
	needed[runKey(run.ID)], needed[liveKey(run.ID)] = true, true
	mark(needed, slices.Concat(run.Needs, run.Manifests)...)
	for _, file := range run.Files {
		mark(needed, file.Ref)
	}
	for _, manifest := range run.Manifests {
		units, err := GetJSON[[]Unit](ctx, s, manifest)
		if err != nil && !errors.Is(err, ErrDamaged) {
			return err
		}
		for _, unit := range units {
			needed[unit.Key.path()] = true
			mark(needed, unit.Objects...)
		}
	}
	return nil
}
