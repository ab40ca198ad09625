package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"secrt/app/internal/textfile"
)

const (
	privateFile   = 0o600
	privateFolder = 0o700
)

// writeNewFile writes a private file whole or not at all. It replaces nothing
// and follows no symbolic link.
func writeNewFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, privateFile)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		_ = os.Remove(path) // The first error is the one to tell.
	}
	return err
}

// replaceFile makes path a private file that holds data, or leaves it as it was.
func replaceFile(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // Dotfile managers link config files.
	}
	if err := os.MkdirAll(filepath.Dir(path), privateFolder); err != nil {
		return err
	}
	draft, err := saveUnderFreeName(filepath.Dir(path), filepath.Base(path)+".new", data)
	if err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return errors.Join(err, os.Remove(draft))
	}
	return nil
}

// readTextFile reads a file that a person may have saved on any system.
func readTextFile(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", usageError{err}
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", usagef("%s: %w", path, err)
	}
	return text, nil
}

// saveUnderFreeName writes name in folder, or "name (1)" and so on if that is taken.
func saveUnderFreeName(folder, name string, data []byte) (string, error) {
	extension := filepath.Ext(name)
	path := filepath.Join(folder, name)
	for n := 1; ; n++ {
		if err := writeNewFile(path, data); !errors.Is(err, fs.ErrExist) {
			return path, err
		}
		path = filepath.Join(folder, fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(name, extension), n, extension))
	}
}

// checkWritable tries it out, which also finds a read-only or full disk.
func checkWritable(folder string) error {
	path, err := saveUnderFreeName(folder, ".secrt-test", []byte{0})
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", folder, withoutPath(err))
	}
	return os.Remove(path)
}

func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
