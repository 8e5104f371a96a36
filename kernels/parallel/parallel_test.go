package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/shoalgraph/shoal/kernels/parallel"
)

func TestLowestErrorWinsAndPanicsBecomeErrors(t *testing.T) {
	err := parallel.For(t.Context(), 4, 1000, func(_, i int) error {
		if i == 10 {
			panic("boom")
		}
		if i > 10 {
			return errors.New("later")
		}
		return nil
	})
	if !errors.Is(err, parallel.ErrPanic) {
		t.Errorf("got %v", err)
	}
}

func TestCancellationStopsTheLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	err := parallel.For(ctx, 1, 1000, func(int, int) error {
		calls++
		cancel()
		return nil
	})
	if calls != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d calls, error %v", calls, err)
	}
}

func ExampleFor() {
	squares := make([]int, 5)
	err := parallel.For(context.Background(), 0, len(squares), func(_, i int) error {
		squares[i] = i * i
		return nil
	})
	fmt.Println(squares, err)
	// Output: [0 1 4 9 16] <nil>
}
