package activities

// when gives a cell that is null unless the value is present.
func when[T any](present bool, value T) *T {
	if !present {
		return nil
	}
	return &value
}

func convert[T, R any](items []T, to func(T) R) []R {
	converted := make([]R, len(items))
	for i, item := range items {
		converted[i] = to(item)
	}
	return converted
}
