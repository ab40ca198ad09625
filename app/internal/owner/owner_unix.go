//go:build unix

// Package owner tells whose a file is, on systems that have such a thing.
package owner

import (
	"io/fs"
	"syscall"
)

// Of returns a file's user and group.
func Of(info fs.FileInfo) (user, group int, known bool) {
	stat, known := info.Sys().(*syscall.Stat_t)
	if !known {
		return 0, 0, false
	}
	return int(stat.Uid), int(stat.Gid), true
}
