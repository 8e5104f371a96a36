package workflows

import (
	"cmp"
	"fmt"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/shoalgraph/shoal/activities"
)

// inFlight is the most batches of one step that wait for workers at once.
const inFlight = 64

// Work is the input of Fanout.
type Work struct {
	activities.Turn
	Pending activities.Pending
}

// Fanout computes the batches of one step. As a child workflow it keeps their
// events out of the run's history, and its id is a lock on the step.
func Fanout(ctx workflow.Context, in Work) error {
	ctx = workflow.WithActivityOptions(ctx, activityOptions())
	batches, width := in.Pending.Batches, inFlight
	if in.Pending.Ordered {
		width = 1
	}
	tally := Tally{in.Pending.Units, in.Pending.Units}
	for _, batch := range batches {
		tally.Done -= batch.End - batch.First
	}
	if err := workflow.SetQueryHandler(ctx, ProgressQuery, func() (Tally, error) { return tally, nil }); err != nil {
		return err
	}
	return bounded(ctx, len(batches), width, func(i int) workflow.Future {
		label := fmt.Sprintf("%s %d to %d", in.Pending.Step, batches[i].First, batches[i].End-1)
		return workflow.ExecuteActivity(labelled(ctx, label), do.Compute, activities.Batch{Turn: in.Turn, Step: in.Pending.Step, Units: batches[i]})
	}, func(i int, err error) error {
		tally.Done += batches[i].End - batches[i].First
		return err
	})
}

// bounded starts count futures in order, at most width at a time, and stops at
// the first error that ended returns.
func bounded(ctx workflow.Context, count, width int, start func(i int) workflow.Future, ended func(i int, err error) error) (failure error) {
	selector := workflow.NewSelector(ctx)
	for started, finished := 0, 0; finished < count && failure == nil; finished++ {
		for ; started < min(count, finished+width); started++ {
			i := started
			selector.AddFuture(start(i), func(f workflow.Future) { failure = ended(i, f.Get(ctx, nil)) })
		}
		selector.Select(ctx)
	}
	return failure
}

// fanOut computes a pending step. If another run of the scope is at it already,
// fanOut only pauses, for a share of the time so far so that history stays short.
func (a *analysis) fanOut(ctx workflow.Context, progress *Progress, pending activities.Pending, sofar time.Duration) (computed bool, err error) {
	progress.Fanout = fmt.Sprintf("%s/%s/%s", cmp.Or(a.scope, a.job.ID), pending.Step, pending.Digest)
	child := workflow.WithChildOptions(ctx, workflow.ChildWorkflowOptions{
		WorkflowID:            progress.Fanout,
		WorkflowIDReusePolicy: enums.WORKFLOW_ID_REUSE_POLICY_ALLOW_DUPLICATE,
		ParentClosePolicy:     enums.PARENT_CLOSE_POLICY_REQUEST_CANCEL,
	})
	err = workflow.ExecuteChildWorkflow(child, Fanout, Work{activities.Turn{Job: a.job, Stage: progress.Stage}, pending}).Get(ctx, nil)
	if temporal.IsWorkflowExecutionAlreadyStartedError(err) {
		return false, workflow.Sleep(ctx, time.Second+sofar/10)
	}
	return true, err
}
