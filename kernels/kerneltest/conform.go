// Package kerneltest holds the checks and inputs that the kernels' tests share.
package kerneltest

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// Kernel adapts one kernel to Conform.
type Kernel[R any] struct {
	// Run computes a result from a fixed input that is not trivial. It must pass
	// the input in an order drawn from order, where the kernel's input has one.
	Run func(ctx context.Context, workers int, order *rand.Rand) (R, error)
	// Empty runs the kernel on an input with nothing in it.
	Empty func(ctx context.Context) error
	// Bad runs the kernel with each kind of option or input that it must refuse.
	Bad map[string]func(ctx context.Context) error
}

// Conform checks what every kernel promises: the same result on any thread
// count and input order, an end on cancellation, an answer for empty input, and
// graph.ErrInvalid for bad options.
func Conform[R any](t *testing.T, k Kernel[R]) {
	t.Helper()
	t.Run("same result", func(t *testing.T) {
		want, err := k.Run(t.Context(), 1, Rand(0))
		if err != nil {
			t.Fatal(err)
		}
		for i, workers := range []int{1, 2, 5} {
			got, err := k.Run(t.Context(), workers, Rand(uint64(i+1)))
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%d threads and another input order changed the result (error: %v)", workers, err)
			}
		}
	})
	t.Run("cancelled", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := k.Run(ctx, 2, Rand(0)); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want context.Canceled", err)
		}
	})
	t.Run("empty", func(t *testing.T) {
		if err := k.Empty(t.Context()); err != nil {
			t.Error(err)
		}
	})
	for name, run := range k.Bad {
		t.Run("refuses "+name, func(t *testing.T) {
			if err := run(t.Context()); !errors.Is(err, graph.ErrInvalid) {
				t.Errorf("got %v, want graph.ErrInvalid", err)
			}
		})
	}
}
