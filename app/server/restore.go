package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"secrt/app/backup"
	"secrt/app/certs"
	"secrt/app/internal/durable"
	"secrt/app/internal/owner"
	"secrt/app/internal/random"
	"secrt/store"
)

const restoring = ".restoring"

// ErrOccupied means that a restore would replace a database or keys.
var ErrOccupied = errors.New("the folder holds a server's data already")

var errHalfRestored = errors.New("a restore has not finished; run 'secrt admin restore --force' again. Whatever it was replacing is in the data folder's " + restoring)

// Restored describes what a restore has put back.
type Restored struct {
	CreatedAt time.Time
	// AuditProblem is why its audit chain does not verify, or nil.
	AuditProblem error
}

// Restore puts a backup in place, once all of it is verified. Until then the folder is as it was.
func Restore(ctx context.Context, folder, path string, replace bool) (restored Restored, err error) {
	if _, err := os.Stat(path); err != nil {
		return restored, fmt.Errorf("cannot read the backup %s: %w", path, errors.Unwrap(err))
	}
	unlock, err := store.Lock(folder)
	if err != nil {
		return restored, err
	}
	defer func() { err = errors.Join(err, giveToOwner(folder), unlock()) }()
	for _, name := range []string{store.DatabaseName, backup.KeyFileName, certs.FolderName, restoring} {
		if exists(filepath.Join(folder, name)) && !replace {
			return restored, fmt.Errorf("%w (%s)", ErrOccupied, name)
		}
	}
	// What an interrupted restore has set aside stays until one succeeds.
	attempts := filepath.Join(folder, restoring)
	staging := filepath.Join(attempts, random.Text(random.Alphanumeric, 8))
	if err := os.MkdirAll(staging, 0o700); err != nil {
		return restored, err
	}
	defer func() {
		if err == nil {
			err = os.RemoveAll(attempts)
		} else if !errors.Is(err, errHalfRestored) {
			err = errors.Join(err, os.RemoveAll(staging))
			_ = os.Remove(attempts) // Only if it is empty.
		}
	}()
	manifest, err := backup.Extract(path, staging)
	if restored.CreatedAt = manifest.CreatedAt; err == nil {
		restored.AuditProblem, err = prepareRestored(ctx, staging, manifest)
	}
	if err != nil {
		return restored, err
	}
	return restored, moveIntoPlace(staging, folder)
}

func prepareRestored(ctx context.Context, staging string, manifest backup.Manifest) (auditProblem, err error) {
	if err := store.CheckIntegrity(ctx, staging); err != nil {
		return nil, err
	}
	db, err := store.Open(staging, slog.New(slog.DiscardHandler), nil) // The backup is its own backup.
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if err := (&Host{Store: db}).record(ctx, staging); err != nil && !errors.Is(err, errNotStarted) {
		return nil, err
	}
	_, auditProblem = db.VerifyAudit(ctx, store.Mark{})
	return auditProblem, db.RecordRestore(ctx, manifest.CreatedAt)
}

// moveIntoPlace takes the old database away first and brings the new one last, so that a crash never pairs either with the
// other's key or log. After a failure it puts everything back.
func moveIntoPlace(staging, folder string) error {
	var away, in [][2]string
	for _, name := range []string{store.DatabaseName, store.DatabaseName + "-wal", store.DatabaseName + "-shm", backup.KeyFileName, certs.FolderName} {
		replacement := [2]string{filepath.Join(staging, name), filepath.Join(folder, name)}
		if exists(replacement[0]) {
			in = slices.Insert(in, 0, replacement)
		} else if name == certs.FolderName {
			continue
		}
		if exists(replacement[1]) {
			away = append(away, [2]string{replacement[1], filepath.Join(staging, "replaced-"+name)})
		}
	}
	moves := slices.Concat(away, in)
	for i, move := range moves {
		if err := durable.Rename(move[0], move[1]); err != nil {
			for _, done := range slices.Backward(moves[:i]) {
				if undoErr := durable.Rename(done[1], done[0]); undoErr != nil {
					return errors.Join(err, undoErr, errHalfRestored)
				}
			}
			return fmt.Errorf("nothing was restored: %w", err)
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// giveToOwner leaves what root has written in a service's folder to that service.
func giveToOwner(folder string) error {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	defer root.Close()
	info, err := root.Stat(".")
	if err != nil || os.Geteuid() != 0 {
		return err
	}
	user, group, _ := owner.Of(info)
	return fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		switch top, _, _ := strings.Cut(name, "/"); {
		case top == certs.FolderName, strings.HasPrefix(top, "secrt."):
			return cmp.Or(err, root.Lchown(name, user, group))
		case name != "." && entry.IsDir():
			return fs.SkipDir
		}
		return nil
	})
}
