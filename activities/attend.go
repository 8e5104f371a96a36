package activities

import (
	"context"
	"errors"
	"strings"
	"time"

	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/temporal"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/scratch"
	"github.com/shoalgraph/shoal/internal/source"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

// The types of the errors that are not retried.
const (
	BadInput = "BadInput" // the user must change the input or the parameters
	Damaged  = "Damaged"  // the run can mend the store by starting over
	Fatal    = "Fatal"
)

const heartbeatEvery = time.Second

// attend runs an activity's work. It sends heartbeats for as long as the work
// lasts, which is also how cancellation arrives, and it classifies the error.
func attend[R any](ctx context.Context, a *Activities, runID string, work func(context.Context) (R, error)) (result R, err error) {
	beating, stop := context.WithCancel(ctx)
	defer stop()
	go a.heartbeat(beating, runID)
	err = parallel.For(ctx, 1, 1, func(int, int) (err error) { // For turns a panic into an error
		result, err = work(ctx)
		return err
	})
	if err != nil && ctx.Err() != nil {
		return result, ctx.Err()
	}
	return result, classify(err)
}

func (a *Activities) heartbeat(ctx context.Context, runID string) {
	ticks := time.Tick(heartbeatEvery)
	for beat := time.Duration(0); ; beat += heartbeatEvery {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		activity.RecordHeartbeat(ctx)
		if beat%store.TouchEvery == 0 {
			// A slow store must not hold up a beat, and the work itself reports a broken one.
			go func() { _ = a.Store.Touch(ctx, runID) }()
		}
	}
}

// classify must come last: only the outermost error's type decides on a retry.
func classify(err error) error {
	if err == nil {
		return nil
	}
	final := func(kind string) error { return temporal.NewNonRetryableApplicationError(Explain(err), kind, nil) }
	_, unreadable := errors.AsType[*ingest.Error](err)
	switch {
	case errors.Is(err, store.ErrDamaged):
		return final(Damaged)
	case unreadable, errors.Is(err, graph.ErrInvalid), errors.Is(err, source.ErrInput):
		return final(BadInput)
	case errors.Is(err, store.ErrRefused), errors.Is(err, scratch.ErrUnusable), errors.Is(err, parallel.ErrPanic), errors.Is(err, errNoRequest):
		return final(Fatal)
	}
	return temporal.NewApplicationError(err.Error(), "")
}

// Explain gives an error's message without the wrapping of Temporal and the kernels.
func Explain(err error) string {
	if failure, ok := errors.AsType[*temporal.ApplicationError](err); ok {
		return failure.Message()
	}
	return strings.ReplaceAll(err.Error(), graph.ErrInvalid.Error()+": ", "")
}

// Is reports whether a workflow or activity failed with that type of error.
func Is(err error, kind string) bool {
	failure, ok := errors.AsType[*temporal.ApplicationError](err)
	return ok && failure.Type() == kind
}
