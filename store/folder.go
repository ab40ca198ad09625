package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"
)

const (
	// DatabaseName is the file in the data folder.
	DatabaseName = "secrt.db"
	lockName     = "secrt.lock"

	folderMode = 0o700
	fileMode   = 0o600
)

// Lock prepares the data folder and keeps any server out of it.
// The system drops the lock when the process dies, so it never goes stale.
func Lock(folder string) (unlock func() error, err error) {
	defer func() {
		if err != nil {
			err = folderError(folder, explainFolder(err))
		}
	}()
	if err := os.MkdirAll(folder, folderMode); err != nil {
		return nil, err
	}
	// A folder with other things in it may be shared on purpose; the files are private anyway.
	if entries, err := os.ReadDir(folder); err == nil && len(entries) == 0 {
		if info, err := os.Stat(folder); err == nil {
			_ = os.Chmod(folder, info.Mode()&folderMode) // A mount point may belong to someone else.
		}
	}
	lock := flock.New(filepath.Join(folder, lockName), flock.SetPermissions(fileMode), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		return nil, errors.New("another secrt server is using it; stop that one, or choose another folder")
	}
	return lock.Unlock, nil
}

// createPrivately comes first because SQLite would create the file world-readable. Its WAL and index files copy this mode.
func createPrivately(folder string) error {
	file, err := os.OpenFile(filepath.Join(folder, DatabaseName), os.O_CREATE|os.O_RDWR, fileMode)
	if err != nil {
		return explainFolder(err)
	}
	return file.Close()
}

func explainFolder(err error) error {
	switch {
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return fmt.Errorf("it is not writable by this user: %w", err)
	case errors.Is(err, syscall.ENOSPC):
		return fmt.Errorf("%w: %w", ErrDiskFull, err)
	}
	return err
}
