// Package parallel runs the iterations of a loop on several cores.
package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// ErrPanic is wrapped by the error that stands for a panic.
var ErrPanic = errors.New("panic")

// Workers resolves a requested thread count: zero or less means every core.
func Workers(requested int) int {
	if requested > 0 {
		return requested
	}
	return runtime.GOMAXPROCS(0)
}

// For calls do(worker, i) for each i from 0 to n-1 on up to Workers(workers)
// goroutines. worker names the goroutine, from 0, for indexing scratch space.
// After an error, a panic or cancellation no further call starts, and For
// returns the error of the lowest i. A panic becomes an error, because on a
// goroutine of its own it would end the process.
func For(ctx context.Context, workers, n int, do func(worker, i int) error) error {
	var (
		next   atomic.Int64
		group  sync.WaitGroup
		mu     sync.Mutex
		first  error
		lowest = n
	)
	loop := func(worker int) {
		for ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			if err := guarded(do, worker, i); err != nil {
				next.Store(int64(n))
				mu.Lock()
				if i < lowest {
					first, lowest = err, i
				}
				mu.Unlock()
			}
		}
	}
	for worker := 1; worker < min(Workers(workers), n); worker++ {
		group.Go(func() { loop(worker) })
	}
	loop(0)
	group.Wait()
	if first != nil {
		return first
	}
	return ctx.Err()
}

func guarded(do func(worker, i int) error, worker, i int) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%w: %v\n%s", ErrPanic, r, debug.Stack())
		}
	}()
	return do(worker, i)
}
