// Package durable writes private files that appear whole or not at all, and survive a power cut.
package durable

import (
	"errors"
	"io"
	"os"
	"path/filepath"
)

// Write makes or replaces the file at path with what fill writes.
func Write(path string, fill func(io.Writer) error) error {
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	if err = errors.Join(fill(file), file.Sync(), file.Close()); err == nil {
		err = Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // The first error is the one to tell.
	}
	return err
}

// WriteFile is Write for bytes.
func WriteFile(path string, data []byte) error {
	return Write(path, func(to io.Writer) error {
		_, err := to.Write(data)
		return err
	})
}

// Rename is os.Rename that lasts.
func Rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	folder, err := os.Open(filepath.Dir(to))
	if err != nil {
		return err
	}
	_ = folder.Sync() // Windows cannot, and need not.
	return folder.Close()
}
