package facetnet

// prefetch asks the processor for the entries from first to last, and does not wait for them.
//
//go:noescape
func prefetch(first, last *entry)
