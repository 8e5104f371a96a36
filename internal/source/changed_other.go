//go:build !unix

package source

func changed(string) int64 { return 0 }
