//go:build !windows

// Package disk measures free space.
package disk

import "golang.org/x/sys/unix"

// Free returns how many bytes an ordinary user can still write in a folder.
func Free(folder string) (int64, error) {
	var stats unix.Statfs_t
	err := unix.Statfs(folder, &stats)
	return int64(stats.Bavail) * int64(stats.Bsize), err //nolint:gosec,unconvert // The types differ between systems, and no disk overflows them.
}
