package activities

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

// Opening is the input of Begin.
type Opening struct {
	ID      string
	Request store.Ref
	Started time.Time
	Sweep   string // with Point, when the run is a point of a sweep
	Point   int
}

// Plan is what a workflow needs to know of a request.
type Plan struct {
	Job              Job
	Stages           []schemas.Stage
	Method           schemas.Method
	Points, Parallel int // of a sweep
}

// Begin settles a run's files and parameters, and records that it is running.
func (a *Activities) Begin(ctx context.Context, in Opening) (Plan, error) {
	return attend(ctx, a, in.ID, func(ctx context.Context) (plan Plan, err error) {
		r, err := a.open(ctx, Job{Request: in.Request})
		if err != nil {
			return plan, err
		}
		q := r.Request
		var fault error // recorded with the run before it is returned
		if len(q.Inputs) == 0 {
			fault = q.List(ctx)
		}
		if in.Sweep != "" {
			q.Params, _, fault = q.Point(in.Point)
			q.Grid = nil
		}
		ref, err := store.PutJSON(ctx, a.Store, q)
		if err != nil {
			return plan, err
		}
		plan = Plan{Job{ID: in.ID, Request: ref, Verify: q.Verify, Shared: in.Sweep != ""}, q.Params.Stages, q.Params.Cluster.Method, q.Points(), q.Params.Parallel}
		if len(plan.Stages) == 0 {
			plan.Stages = slices.DeleteFunc(slices.Clone(schemas.DefaultStages), func(s schemas.Stage) bool { return s == schemas.Report && in.Sweep != "" })
		}
		record := store.Run{ID: in.ID, Parent: in.Sweep, Sweep: len(q.Grid) > 0, Schedule: q.Schedule, About: q.About(), State: store.Running, Started: in.Started, Needs: append(q.Needs(ref), in.Request)}
		return plan, errors.Join(fault, a.Store.SaveRun(ctx, record))
	})
}

// Finish writes run.json and records that the run is done. A schedule's run is also published.
func (a *Activities) Finish(ctx context.Context, job Job) error {
	_, err := attend(ctx, a, job.ID, func(ctx context.Context) (none struct{}, err error) {
		r, err := a.open(ctx, job)
		if err != nil {
			return none, err
		}
		summarise := r.summary
		if len(r.Grid) > 0 {
			summarise = r.sweepSummary
		}
		summary, files, err := summarise(ctx)
		if err != nil {
			return none, err
		}
		return none, r.finish(ctx, summary, files)
	})
	return err
}

func (r *run) finish(ctx context.Context, summary schemas.Summary, files []store.File) error {
	record, err := r.store.Run(ctx, r.job.ID)
	if errors.Is(err, store.ErrNotFound) || errors.Is(err, store.ErrDamaged) {
		record, err = store.Run{ID: r.job.ID, Schedule: r.Schedule, About: r.About(), Started: time.Now(), Needs: r.Needs(r.job.Request)}, nil
	}
	if err != nil {
		return err
	}
	for _, file := range files {
		summary.Files = append(summary.Files, file.Name)
	}
	ref, err := r.store.Put(ctx, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(summary)
	})
	if err != nil {
		return err
	}
	// run.json comes last, so a folder that has it is whole.
	record.State, record.Files, record.Manifests = store.Done, append(files, store.File{Name: schemas.SummaryFile, Ref: ref}), nil
	for _, manifest := range r.job.Done {
		record.Manifests = append(record.Manifests, manifest.Ref)
	}
	if r.Schedule != "" {
		if err := r.store.Publish(ctx, record); err != nil {
			return err
		}
	}
	return r.store.SaveRun(ctx, record)
}

// Abandonment is the input of Abandon.
type Abandonment struct {
	ID        string
	Cancelled bool
	Error     string
	BadInput  bool
}

// Abandon records that a run failed or was cancelled.
func (a *Activities) Abandon(ctx context.Context, in Abandonment) error {
	return classify(in.Record(ctx, a.Store))
}

// Record ends the run's record, unless the run has finished or has none.
func (in Abandonment) Record(ctx context.Context, s *store.Store) error {
	record, err := s.Run(ctx, in.ID)
	if errors.Is(err, store.ErrNotFound) || record.State == store.Done {
		return nil
	}
	if err != nil {
		return err
	}
	record.State, record.Error, record.BadInput = store.Failed, in.Error, in.BadInput
	if in.Cancelled {
		record.State = store.Cancelled
	}
	return s.SaveRun(ctx, record)
}
