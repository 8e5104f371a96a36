//go:build !amd64

package facetnet

func prefetch(_, _ *entry) {}
