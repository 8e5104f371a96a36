package reach

import "context"

// TunedSizes is Sizes with a given block size and share for direct search.
func TunedSizes(ctx context.Context, events []Event, opts Options, block int, searchShare float64) ([]Size, error) {
	return sizes(ctx, events, opts, tuning{block, searchShare})
}
