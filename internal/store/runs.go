package store

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/url"
	"slices"
	"strings"
	"time"
)

// State is how far a run has come.
type State string

// The states of a run.
const (
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// File is one file of a result.
type File struct {
	Name string `json:"name"`
	Ref  Ref    `json:"ref"`
}

// Run is the record of a run or a sweep.
type Run struct {
	ID        string    `json:"id"`
	Parent    string    `json:"parent,omitempty"` // the sweep that it is a point of
	Sweep     bool      `json:"sweep,omitempty"`
	Schedule  string    `json:"schedule,omitempty"`
	About     string    `json:"about"`
	State     State     `json:"state"`
	Started   time.Time `json:"started"`
	Updated   time.Time `json:"updated"` // while it runs, when work on it was last seen
	Error     string    `json:"error,omitempty"`
	BadInput  bool      `json:"bad_input,omitempty"` // the error is the user's to mend
	Needs     []Ref     `json:"needs"`               // its request and uploads
	Manifests []Ref     `json:"manifests"`           // lists of the units that it used
	Files     []File    `json:"files"`
}

// SaveRun writes a run's record.
func (s *Store) SaveRun(ctx context.Context, run Run) error {
	run.Updated = time.Now().UTC()
	return writeRecord(ctx, s, runKey(run.ID), run)
}

func runKey(id string) string  { return "runs/" + url.QueryEscape(id) }
func liveKey(id string) string { return "live/" + url.QueryEscape(id) }

// Touch notes that work on a run goes on, which holds off garbage collection.
func (s *Store) Touch(ctx context.Context, id string) error {
	return s.writeBytes(ctx, liveKey(id), nil)
}

// Run reads one run's record.
func (s *Store) Run(ctx context.Context, id string) (Run, error) {
	return readRecord[Run](ctx, s, runKey(id))
}

// Runs reads the record of every run, newest first.
func (s *Store) Runs(ctx context.Context) ([]Run, error) {
	runs, err := readRecords[Run](ctx, s, "runs/")
	slices.SortFunc(runs, func(a, b Run) int { return b.Started.Compare(a.Started) })
	return runs, err
}

// readRecords passes over what is damaged, half written or just removed.
func readRecords[T any](ctx context.Context, s *Store, prefix string) ([]T, error) {
	entries, err := s.list(ctx, prefix)
	if err != nil {
		return nil, err
	}
	var records []T
	for _, entry := range entries {
		record, err := readRecord[T](ctx, s, entry.Key)
		if strings.HasSuffix(entry.Key, ".tmp") || errors.Is(err, ErrNotFound) || errors.Is(err, ErrDamaged) {
			continue
		}
		if err != nil {
			return nil, err
		}
		records = append(records, record)
	}
	return records, nil
}

// KeepSchedule protects the objects that a schedule's firings need.
func (s *Store) KeepSchedule(ctx context.Context, id string, needs []Ref) error {
	return writeRecord(ctx, s, scheduleKey(id), needs)
}

// DropSchedule undoes KeepSchedule.
func (s *Store) DropSchedule(ctx context.Context, id string) error {
	return s.remove(ctx, scheduleKey(id))
}

func scheduleKey(id string) string { return "schedules/" + url.QueryEscape(id) }

// Pointer names a schedule's latest complete result.
type Pointer struct {
	Run     string    `json:"run"`
	Started time.Time `json:"started"`
	Folder  string    `json:"folder"`
}

func latestKey(schedule string) string { return "results/" + schedule + "/latest.json" }

// Latest reads a schedule's pointer.
func (s *Store) Latest(ctx context.Context, schedule string) (pointer Pointer, err error) {
	data, err := s.read(ctx, latestKey(schedule))
	if err != nil {
		return pointer, err
	}
	if json.Unmarshal(data, &pointer) != nil {
		err = ErrDamaged
	}
	return pointer, err
}

// Publish copies a scheduled run's files, in order, to a dated folder, and only
// then moves the schedule's pointer there, unless a later run holds it.
func (s *Store) Publish(ctx context.Context, run Run) error {
	folder := "results/" + run.Schedule + "/" + run.Started.UTC().Format("2006-01-02T150405.000Z")
	for _, file := range run.Files {
		err := s.Use(ctx, file.Ref, func(data *io.SectionReader) error { return s.write(ctx, folder+"/"+file.Name, data) })
		if err != nil {
			return err
		}
	}
	latest, err := s.Latest(ctx, run.Schedule)
	if err != nil && !errors.Is(err, ErrNotFound) && !errors.Is(err, ErrDamaged) {
		return err
	}
	if latest.Started.After(run.Started) {
		return nil
	}
	data, err := json.Marshal(Pointer{run.ID, run.Started, folder})
	if err != nil {
		return err
	}
	return s.writeBytes(ctx, latestKey(run.Schedule), data)
}
