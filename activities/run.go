package activities

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/schemas"
)

// run is what one activity knows of a run.
type run struct {
	Request
	store     *store.Store
	job       Job
	manifests map[string][]store.Unit
	chunks    chunkCache
}

var errNoRequest = errors.New("the worker's store lacks this run's request; give submit and every worker the same --store, and run again")

func (a *Activities) open(ctx context.Context, job Job) (*run, error) {
	request, err := store.GetJSON[Request](ctx, a.Store, job.Request)
	if errors.Is(err, store.ErrDamaged) {
		return nil, fmt.Errorf("%s: %w", a.Store, errNoRequest)
	}
	return &run{Request: request, store: a.Store, job: job, manifests: map[string][]store.Unit{}}, err
}

// units returns a finished step's commit records, or none if it has not run.
func (r *run) units(ctx context.Context, step string) ([]store.Unit, error) {
	units, loaded := r.manifests[step]
	ref, done := r.job.manifest(step)
	if loaded || !done {
		return units, nil
	}
	units, err := store.GetJSON[[]store.Unit](ctx, r.store, ref)
	if err == nil {
		r.manifests[step] = units
	}
	return units, err
}

// attachment returns the content of a small file that a key names, or the zero Ref for none.
func (r *run) attachment(path schemas.Path) store.Ref {
	if i := slices.IndexFunc(r.Attached, func(f store.File) bool { return f.Name == string(path) }); i >= 0 {
		return r.Attached[i].Ref
	}
	return store.Ref{}
}

// attachedTable reads an attachment as rows. The log's own reading keys do not apply to it.
func (r *run) attachedTable(ctx context.Context, path schemas.Path) (rows []ingest.Row, err error) {
	err = r.store.Use(ctx, r.attachment(path), func(data *io.SectionReader) (err error) {
		rows, err = ingest.ReadTable(ctx, ingest.File{Name: string(path), Size: data.Size(), Data: data}, schemas.Defaults().Reading)
		return err
	})
	return rows, err
}

// inapplicable is the error of a stage that cannot work on this input.
type inapplicable string

func (e inapplicable) Error() string { return string(e) }

// skipReason lets a run go on without a stage that cannot apply, unless the user asked for it.
func (r *run) skipReason(stage schemas.Stage, err error) (string, error) {
	reason, skip := errors.AsType[inapplicable](err)
	switch {
	case !skip:
		return "", err
	case slices.Contains(r.Params.Stages, stage):
		return "", graph.Invalid("stage %s cannot run: %s", stage, reason)
	}
	return string(reason), nil
}
