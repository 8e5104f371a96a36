// Package workflows orders a run's stages and fans their work out. It passes
// references into the store, never data.
package workflows

import (
	"errors"
	"slices"

	"go.temporal.io/sdk/workflow"

	"github.com/shoalgraph/shoal/activities"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

// needs gives the stages that must end before a stage starts.
func needs(stage schemas.Stage, plan activities.Plan) []schemas.Stage {
	switch stage {
	case schemas.Snapshots, schemas.DRS, schemas.Reach, schemas.Generate:
		return []schemas.Stage{schemas.Ingest}
	case schemas.FacetNet, schemas.ENetClus, schemas.Cliques:
		return []schemas.Stage{schemas.Snapshots}
	case schemas.Cluster:
		if plan.Method == schemas.FromFacetNet {
			return []schemas.Stage{schemas.FacetNet}
		}
		return []schemas.Stage{schemas.Snapshots}
	case schemas.Events:
		return []schemas.Stage{schemas.Cluster}
	case schemas.Indices:
		return []schemas.Stage{schemas.Events}
	case schemas.Links, schemas.Influence:
		return []schemas.Stage{schemas.Indices}
	case schemas.Report:
		others := slices.DeleteFunc(slices.Clone(plan.Stages), func(s schemas.Stage) bool { return s == schemas.Report })
		return append(others, schemas.Ingest)
	}
	return nil
}

// Subject is the input of Analysis.
type Subject struct {
	Request store.Ref
	Sweep   string // with Point, when the run is a point of a sweep
	Point   int
}

// mendings is how often a run starts over after finding the store damaged.
const mendings = 3

// Analysis is one run. Its id is the run's id in the store, where its results are.
func Analysis(ctx workflow.Context, in Subject) error {
	a := &analysis{scope: in.Sweep}
	if err := workflow.SetQueryHandler(ctx, ProgressQuery, func() ([]Progress, error) { return a.progress, nil }); err != nil {
		return err
	}
	return recorded(ctx, in, func(ctx workflow.Context, plan activities.Plan) (err error) {
		for range mendings + 1 {
			if err = a.pass(ctx, plan); !activities.Is(err, activities.Damaged) {
				break
			}
			// All that is intact is reused, so starting over computes only what was lost.
			plan.Job.Verify = true
		}
		return err
	})
}

// recorded begins a run, and records its failure or cancellation.
func recorded(ctx workflow.Context, in Subject, work func(workflow.Context, activities.Plan) error) error {
	ctx = workflow.WithActivityOptions(ctx, activityOptions())
	info := workflow.GetInfo(ctx)
	opening := activities.Opening{ID: info.WorkflowExecution.ID, Request: in.Request, Started: info.WorkflowStartTime, Sweep: in.Sweep, Point: in.Point}
	var plan activities.Plan
	err := workflow.ExecuteActivity(ctx, do.Begin, opening).Get(ctx, &plan)
	if err == nil {
		err = work(ctx, plan)
	}
	if err == nil || workflow.IsContinueAsNewError(err) {
		return err
	}
	end := activities.Abandonment{ID: opening.ID, Cancelled: ctx.Err() != nil}
	if !end.Cancelled {
		end.Error, end.BadInput = activities.Explain(err), activities.Is(err, activities.BadInput)
	}
	ctx, _ = workflow.NewDisconnectedContext(ctx)
	if failed := workflow.ExecuteActivity(ctx, do.Abandon, end).Get(ctx, nil); failed != nil {
		workflow.GetLogger(ctx).Warn("The end of the run could not be recorded", "error", failed)
	}
	return err
}

type analysis struct {
	scope    string // runs of one scope never compute the same step at once
	job      activities.Job
	progress []Progress
}

// pass runs each stage as soon as those that it needs have ended.
func (a *analysis) pass(ctx workflow.Context, plan activities.Plan) error {
	a.job, a.progress = plan.Job, nil
	for _, stage := range schemas.AllStages {
		if leadsTo(stage, plan.Stages, plan) {
			a.progress = append(a.progress, Progress{Stage: stage, State: Waiting})
		}
	}
	stagesCtx, stop := workflow.WithCancel(ctx)
	var failure error
	group := workflow.NewWaitGroup(ctx)
	for i := range a.progress {
		progress := &a.progress[i]
		group.Go(stagesCtx, func(ctx workflow.Context) {
			err := workflow.Await(ctx, func() bool { return a.ended(needs(progress.Stage, plan)) })
			if err == nil {
				err = a.runStage(ctx, progress)
			}
			if err != nil && failure == nil {
				failure = err
				stop()
			}
		})
	}
	group.Wait(ctx)
	if failure != nil {
		return failure
	}
	return workflow.ExecuteActivity(ctx, do.Finish, a.job).Get(ctx, nil)
}

// leadsTo reports whether stage is one of the goals, or is needed by one.
func leadsTo(stage schemas.Stage, goals []schemas.Stage, plan activities.Plan) bool {
	return slices.ContainsFunc(goals, func(goal schemas.Stage) bool { return goal == stage || leadsTo(stage, needs(goal, plan), plan) })
}

func (a *analysis) ended(stages []schemas.Stage) bool {
	return !slices.ContainsFunc(a.progress, func(p Progress) bool { return !p.Ended() && slices.Contains(stages, p.Stage) })
}

// runStage advances a stage, fanning out whatever is pending, until it ends.
func (a *analysis) runStage(ctx workflow.Context, progress *Progress) error {
	progress.State = Running
	started, repeats, last := workflow.Now(ctx), 0, ""
	for {
		turn := activities.Turn{Job: a.job, Stage: progress.Stage}
		var result activities.Advanced
		if err := workflow.ExecuteActivity(labelled(ctx, string(turn.Stage)), do.Advance, turn).Get(ctx, &result); err != nil {
			return err
		}
		a.job.Done = append(a.job.Done, result.Done...)
		if result.Pending == nil {
			progress.State, progress.Fanout, progress.Took = Done, "", workflow.Now(ctx).Sub(started)
			if result.Skipped != "" {
				progress.State, a.job.Skipped = Skipped, append(a.job.Skipped, activities.Skip{Stage: turn.Stage, Reason: result.Skipped})
			}
			return nil
		}
		if result.Pending.Step != last {
			repeats, last = 0, result.Pending.Step
		}
		if repeats > mendings {
			return errors.New("the work of step " + last + " does not stay in the store; check that all workers share one store and run the same release")
		}
		computed, err := a.fanOut(ctx, progress, *result.Pending, workflow.Now(ctx).Sub(started))
		if err != nil {
			return err
		}
		if computed {
			repeats++
		}
	}
}
