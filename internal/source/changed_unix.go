//go:build unix

package source

import "golang.org/x/sys/unix"

// changed is when a file's inode last changed. Unlike the modification time,
// tools that copy or restore files cannot set it back.
func changed(path string) int64 {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return 0
	}
	return stat.Ctim.Nano()
}
