// Package activities does a run's work: it reads tables, calls kernels, and
// commits tables.
//
// A stage is a list of steps, and a step is a list of units, each stored under
// the hash of its inputs. Advance takes a stage as far as one activity should,
// and names the batches of units that are left; Compute does one batch. A
// stage's file only says what its units are.
package activities

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

// Activities has one exported method for each activity.
type Activities struct {
	Store *store.Store
}

// stages gives each stage's steps, in order. The last is its publisher.
func stages() map[schemas.Stage][]stepper {
	return map[schemas.Stage][]stepper{
		schemas.Ingest:    {hashStep, layoutStep, readStep, selectStep, mergeStep, publisher(schemas.Ingest, publishIngest)},
		schemas.Snapshots: {windowStep, snapshotStep, publisher(schemas.Snapshots, publishSnapshots)},
		schemas.Cluster:   {clusterStep, sectionStep, publisher(schemas.Cluster, publishClusters)},
		schemas.Events:    {eventStep, publisher(schemas.Events, publishEvents)},
		schemas.Indices:   {sole(schemas.Indices, planIndices)},
		schemas.Links:     {sole(schemas.Links, planLinks)},
		schemas.Influence: {sole(schemas.Influence, planInfluence)},
		schemas.FacetNet:  {facetStep, publisher(schemas.FacetNet, publishFacets)},
		schemas.ENetClus:  {enetStep, publisher(schemas.ENetClus, publishENet)},
		schemas.Cliques:   {cliqueStep, evolveStep, publisher(schemas.Cliques, publishCliques)},
		schemas.DRS:       {drsStep, publisher(schemas.DRS, publishDRS)},
		schemas.Reach:     {sole(schemas.Reach, planReach)},
		schemas.Generate:  {fitStep, sole(schemas.Generate, planGenerate)},
		schemas.Report:    {sole(schemas.Report, planReport)},
	}
}

// Job is a run as its workflow knows it: by references only.
type Job struct {
	ID      string
	Request store.Ref
	Verify  bool // read all that is reused, because something was found damaged
	Shared  bool // other runs may want the same units now, so Advance computes none
	Done    []Manifest
	Skipped []Skip
}

// Manifest names the list of a finished step's units.
type Manifest struct {
	Step string
	Ref  store.Ref
}

// Skip says why a stage does not apply.
type Skip struct {
	Stage  schemas.Stage
	Reason string
}

func (j Job) manifest(step string) (store.Ref, bool) {
	if i := slices.IndexFunc(j.Done, func(m Manifest) bool { return m.Step == step }); i >= 0 {
		return j.Done[i].Ref, true
	}
	return store.Ref{}, false
}

// Turn is the input of Advance.
type Turn struct {
	Job   Job
	Stage schemas.Stage
}

// Advanced is what Advance did. With no Pending, the stage has ended.
type Advanced struct {
	Done    []Manifest
	Skipped string
	Pending *Pending
}

// Pending is a step with units left to compute.
type Pending struct {
	Step    string
	Digest  string // equal for runs whose step has the same units
	Ordered bool   // each batch needs the one before
	Units   int
	Batches []Range
}

// Range is the units from First up to, but without, End.
type Range struct{ First, End int }

// Advance finishes a stage's steps in order, up to one that is worth fanning out.
func (a *Activities) Advance(ctx context.Context, turn Turn) (Advanced, error) {
	return attend(ctx, a, turn.Job.ID, func(ctx context.Context) (result Advanced, err error) {
		r, err := a.open(ctx, turn.Job)
		if err != nil {
			return result, err
		}
		for _, s := range stages()[turn.Stage] {
			if _, done := r.job.manifest(s.about().name); done {
				continue
			}
			result.Pending, err = r.advance(ctx, s)
			if result.Skipped, err = r.skipReason(turn.Stage, err); err != nil || result.Pending != nil || result.Skipped != "" {
				break
			}
		}
		result.Done = r.job.Done[len(turn.Job.Done):]
		return result, err
	})
}

// Batch is the input of Compute.
type Batch struct {
	Turn
	Step  string
	Units Range
}

// Compute commits those of a batch's units that are not yet committed.
func (a *Activities) Compute(ctx context.Context, batch Batch) error {
	_, err := attend(ctx, a, batch.Job.ID, func(ctx context.Context) (struct{}, error) {
		r, err := a.open(ctx, batch.Job)
		if err != nil {
			return struct{}{}, err
		}
		return struct{}{}, r.computeBatch(ctx, stages()[batch.Stage], batch)
	})
	return err
}
