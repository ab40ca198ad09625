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
	databaseName = "secrt.db"
	lockName     = "secrt.lock"

	folderMode = 0o700
	fileMode   = 0o600
)

// claimFolder prepares the data folder and locks it against a second server.
// The system drops the lock when the process dies, so it never goes stale.
func claimFolder(folder string) (*flock.Flock, error) {
	if err := os.MkdirAll(folder, folderMode); err != nil {
		return nil, explainFolder(err)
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
		return nil, explainFolder(err)
	}
	if !locked {
		return nil, errors.New("another secrt server is using it; stop that one, or choose another folder")
	}
	// SQLite would create the file world-readable. Its WAL and index files copy this mode.
	file, err := os.OpenFile(filepath.Join(folder, databaseName), os.O_CREATE|os.O_RDWR, fileMode)
	if err == nil {
		err = file.Close()
	}
	if err != nil {
		return nil, errors.Join(explainFolder(err), lock.Unlock())
	}
	return lock, nil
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
