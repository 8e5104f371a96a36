// Package cache lets a hot loop ask for memory before it needs it.
package cache

import "unsafe"

// most is the bytes of a slice that are asked for. The processor follows a longer run by itself.
const most = 512

// Prefetch starts to load the head of items into the processor's cache, and does
// not wait. It changes no result, and does nothing except on amd64.
func Prefetch[T any](items []T) {
	prefetch(unsafe.Pointer(unsafe.SliceData(items)), min(uintptr(len(items))*unsafe.Sizeof(items[0]), most))
}
