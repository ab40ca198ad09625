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
	"strings"
	"time"

	"secrt/app/backup"
	"secrt/app/certs"
	"secrt/app/internal/durable"
	"secrt/app/internal/owner"
	"secrt/app/internal/random"
	"secrt/store"
)

const (
	upgradeBackups = "backups"
	restoring      = ".restoring"
	// epochSetting changes at a restore. Machines' sessions are not stored, and end by it.
	epochSetting = "session_epoch"

	backupCheckInterval = time.Second
	backupRetryInterval = 10 * time.Minute
)

func backUpBeforeUpgrade(ctx context.Context, data string, log *slog.Logger) func(schema int) error {
	return func(schema int) error {
		path := filepath.Join(data, upgradeBackups, fmt.Sprintf("secrt-schema-%d.zip", schema))
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700), backup.Write(ctx, data, path, time.Now())); err != nil {
			return fmt.Errorf("nothing was upgraded, because the backup before it failed: %w", err)
		}
		log.Info("backed up before upgrading the database", "file", path)
		return nil
	}
}

func (s *Server) backUpOnSchedule(ctx context.Context) {
	for schedule := s.config.Backups; schedule.Folder != "" && ctx.Err() == nil; {
		pause := min(max(schedule.Every/100, backupCheckInterval), time.Minute)
		if now := s.now(); schedule.IsDue(now) {
			err := schedule.Run(ctx, s.config.Data, now)
			if err == nil {
				s.log.Info("backed up")
				err = s.store.RecordBackup(ctx)
			}
			if err != nil && ctx.Err() == nil {
				s.log.Error("the scheduled backup failed", "cause", err.Error())
				pause = min(backupRetryInterval, schedule.Every)
			}
		}
		sleep(ctx, pause)
	}
}

// ErrOccupied means that a restore would replace a database.
var ErrOccupied = errors.New("the folder holds a database already")

// Restored describes what a restore has put back.
type Restored struct {
	CreatedAt time.Time
	// AuditProblem is why its audit chain does not verify, or nil.
	AuditProblem error
}

// Restore puts a backup in place, once all of it is verified. Until then the folder is as it was.
func Restore(ctx context.Context, folder, path string, replace bool) (restored Restored, err error) {
	if _, err := os.Stat(path); err != nil {
		return restored, err
	}
	unlock, err := store.Lock(folder)
	if err != nil {
		return restored, err
	}
	staging := filepath.Join(folder, restoring)
	defer func() { err = errors.Join(err, os.RemoveAll(staging), giveToOwner(folder), unlock()) }()
	if info, err := os.Stat(filepath.Join(folder, store.DatabaseName)); err == nil && info.Size() > 0 && !replace {
		return restored, ErrOccupied
	}
	if err := errors.Join(os.RemoveAll(staging), os.Mkdir(staging, 0o700)); err != nil {
		return restored, err
	}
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
	return auditProblem, cmp.Or(db.SetSetting(ctx, epochSetting, random.Token()), db.RecordRestore(ctx, manifest.CreatedAt))
}

// moveIntoPlace removes the old database first and brings the new one last, so that a crash never pairs either with the other's key or log.
func moveIntoPlace(staging, folder string) error {
	for _, suffix := range []string{"", "-wal", "-shm"} {
		if err := os.Remove(filepath.Join(folder, store.DatabaseName+suffix)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for _, name := range []string{certs.FolderName, backup.KeyFileName, store.DatabaseName} {
		if _, err := os.Stat(filepath.Join(staging, name)); errors.Is(err, fs.ErrNotExist) && name == certs.FolderName {
			continue
		}
		if err := cmp.Or(os.RemoveAll(filepath.Join(folder, name)), durable.Rename(filepath.Join(staging, name), filepath.Join(folder, name))); err != nil {
			return err
		}
	}
	return nil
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
