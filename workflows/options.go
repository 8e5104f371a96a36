package workflows

import (
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/shoalgraph/shoal/activities"
)

// do names the activities. Its methods are never called through it.
var do *activities.Activities

// activityOptions are those of every activity. Heartbeats find a lost worker, so
// the limit on an attempt can be long enough for any kernel.
func activityOptions() workflow.ActivityOptions {
	return workflow.ActivityOptions{
		StartToCloseTimeout: 7 * 24 * time.Hour,
		HeartbeatTimeout:    15 * time.Second,
		RetryPolicy:         &temporal.RetryPolicy{InitialInterval: time.Second, MaximumInterval: 20 * time.Second, MaximumAttempts: 8},
	}
}

// labelled says in Temporal's own interface what an activity works on.
func labelled(ctx workflow.Context, label string) workflow.Context {
	options := activityOptions()
	options.Summary = label
	return workflow.WithActivityOptions(ctx, options)
}
