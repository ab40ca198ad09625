//go:build !unix

// Package owner tells whose a file is, on systems that have such a thing.
package owner

import "io/fs"

// Of knows nothing here.
func Of(fs.FileInfo) (user, group int, known bool) { return 0, 0, false }
